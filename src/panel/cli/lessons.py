"""Commands for lessons, simulated traffic and reports."""

import json
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import click

from panel.cli.context import FAILED, Commands, language, language_option, say, warn
from panel.cli.options import FILE, SEED, find_lesson, operations_at, station_with
from panel.cli.scripts import read_script_for
from panel.files.interrupts import stop_if_interrupted, uninterrupted
from panel.files.problems import InputError
from panel.layout import load_station
from panel.layout.explain import source_words
from panel.layout.listing import built_in_listings
from panel.operations import load_operations
from panel.operations.actions import Setup
from panel.operations.services import lesson_titles
from panel.railway.journal import time_of_day
from panel.records.book_tables import save_books
from panel.records.report import outcome_of, save_report
from panel.records.training_session import mode_and_trainee, recorded_mode
from panel.script import play, read_script
from panel.script.parse import parse_period
from panel.script.record import Recorder
from panel.script.transcript import in_words
from panel.script.write import solution_lines
from panel.training import Run
from panel.training.grading import LONGEST_LESSON, Verdict, final_verdict, model_solution, verdict
from panel.training.operator import Operator
from panel.words import Text, joined, msg

MOST_HOURS = 24 * 366

_LONGEST_JOB = 3_600_000
_STRETCH = 600_000  # of simulated time, which Ctrl-C waits for

_json_option = click.option("--json", "as_json", is_flag=True, help="Print only JSON.")
_station_option = click.option(
    "--station", metavar="STATION", help="Look here, not in the built-in stations."
)


@click.group(cls=Commands)
def lesson() -> None:
    """List lessons, print their solutions and grade attempts."""


@lesson.command("list")
@_json_option
@_station_option
@language_option
def list_lessons(as_json: bool, station: str | None) -> None:
    """List the lessons."""
    rows = [
        {"id": name, "station": reference, "title": language()(title)}
        for reference, titles in _lessons_at(station).items()
        for name, title in titles.items()
    ]
    click.echo(
        json.dumps(rows, indent=2)
        if as_json
        else "\n".join(f"{r['id']:<24}{r['title']}" for r in rows)
    )


@lesson.command("script")
@click.argument("name", metavar="ID")
@click.option("--seed", type=SEED, metavar="N", help="For the situation that this seed gives.")
@_station_option
@language_option
def print_solution(name: str, station: str | None, seed: int | None = None) -> None:
    """Print a lesson's model solution as a script."""
    operations, name = find_lesson(name, operations_at(station or station_with(name)))
    solution = model_solution(operations, name, seed)
    lines = solution_lines(operations, name, language(), solution, seed)
    click.echo("\n".join(lines).encode())  # a script is UTF-8 whatever the console is
    if solution[1] >= LONGEST_LESSON:
        warn(msg("the steps do not finish this lesson. Play the script to see where it stops."))
        click.get_current_context().exit(FAILED)


@lesson.command()
@click.argument("name", metavar="ID")
@click.argument("path", metavar="SCRIPT", type=FILE)
@_station_option
@_json_option
@language_option
@click.pass_context
def grade(
    context: click.Context, name: str, path: Path, station: str | None, as_json: bool
) -> None:
    """Grade a script as an attempt: status 0 if it passes, 1 if not."""
    operations, name = find_lesson(name, operations_at(station or station_with(name)))
    script = read_script_for(operations, path)
    if script.setup.lesson not in (None, name) or script.setup.seed is not None:
        if as_json:
            click.echo(json.dumps(_as_json(Verdict(False, ()), [])))
        else:
            say(msg("Not passed: the script is an attempt at something else."))
        context.exit(FAILED)
    run = replace(script, setup=Setup(lesson=name, lesson_seed=script.setup.lesson_seed)).start()
    play(script, run)
    result = final_verdict(run)
    if as_json:
        mode = recorded_mode(path) or "unaided"
        click.echo(json.dumps(_as_json(result, [] if mode == "unaided" else [mode]), indent=2))
    else:
        _tell(run, result)
    context.exit(0 if result.passed else FAILED)


@click.command()
@click.argument("station")
@click.option("--hours", type=float, default=24, show_default=True)
@click.option("--seed", type=SEED, default=1, show_default=True, metavar="N")
@click.option("--period", default="1", metavar="N", help="The track period.")
@click.option("--faults", is_flag=True, help="With faults and urgent work.")
@click.option("--record", type=FILE, metavar="FILE", help="Write the run to a new script.")
@_json_option
@language_option
@click.pass_context
def simulate(
    context: click.Context,
    station: str,
    hours: float,
    seed: int,
    period: str,
    record: Path | None,
    as_json: bool,
    faults: bool,
) -> None:
    """Run timetabled traffic with the automatic operator and no window."""
    if not 0 <= hours <= MOST_HOURS:
        raise InputError(msg("--hours must be from 0 to {most}.", most=MOST_HOURS))
    operations = load_operations(load_station(station))
    run = Run(operations, Setup(parse_period(operations, period), seed=seed, faults=faults))
    with ExitStack() as closing:
        if record:
            with uninterrupted():
                closing.callback(uninterrupted()(Recorder(record, run, warn).close))
        Operator(run)
        whole, rest = divmod(round(hours * 3_600_000), _STRETCH)
        for stretch in [_STRETCH] * whole + [rest]:
            with uninterrupted():  # so that a recording ends between two actions
                run.advance(stretch)
    if as_json:
        figures = {"movements": run.watch.movements_completed, "breaches": len(run.breaches)}
        figures["unfinished"] = len(run.world.older_than(_LONGEST_JOB))
        click.echo(json.dumps({**figures, "digest": run.digest()}))
    else:
        _tell(run, verdict(run))
        click.echo(f"digest {run.digest()}")
    _warn_of_stuck_jobs(run)
    context.exit(FAILED if run.breaches else 0)


@click.command("report")
@click.argument("path", metavar="SCRIPT", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE.html")
@click.option("--books", type=FILE, metavar="FOLDER", help="Also write each book here as CSV.")
@click.option("--trainee", default="", metavar="NAME", help="In place of the recorded name.")
@language_option
def write_report(path: Path, output: Path, books: Path | None, trainee: str) -> None:
    """Write the debrief of a recording as a printable page."""
    if output.suffix.casefold() not in (".html", ".htm"):
        raise InputError(msg("the report's name must end in .html."), output)
    script = read_script(path)
    run = script.start()
    play(script, run)
    if run.lesson:
        final_verdict(run)  # lets the trains finish, as grading does
    with uninterrupted():
        save_report(run, language(), output, trainee or mode_and_trainee(path)[1])
        if books:
            save_books(run, language(), books)


def _as_json(result: Verdict, aids: list[str]) -> dict[str, object]:
    breaches = [
        {
            "time": time_of_day(breach.time, seconds=True),
            "source": language()(source_words(breach.source)),
            "text": language().capitalised(breach.words),
        }
        for breach in result.breaches
    ]
    return {
        "passed": result.passed,
        "finished": result.finished,
        "aids": aids,
        "breaches": breaches,
    }


def _lessons_at(station: str | None) -> dict[str, dict[str, Text]]:
    """A station that is asked for is checked whole. The built-in ones are only looked up."""
    if not station:
        return {each.reference: lesson_titles(each.folder) for each in built_in_listings()}
    (operations,) = operations_at(station)
    return {operations.station.reference: {n: each.title for n, each in operations.lessons.items()}}


def _warn_of_stuck_jobs(run: Run) -> None:
    for task in (each for each in run.world.tasks if run.now - each.started > _LONGEST_JOB):
        job = run.operations.speech.wording(task.job.label, task.values)
        stuck = msg("this job began at {time} and may be stuck: {job}.", job=job)
        warn(stuck.about(time=time_of_day(task.started)))


def _tell(run: Run, result: Verdict) -> None:
    for breach in result.breaches:
        say(joined((time_of_day(breach.time, seconds=True), in_words(breach)), "  "))
    outcome = language()(outcome_of(run, result))
    stop_if_interrupted()
    click.echo(outcome)
