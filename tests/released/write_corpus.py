"""Writes a corpus with the release whose interpreter runs it. See README.md."""

import ast
import importlib
import inspect
import json
import os
import shutil
import subprocess
import sys
import tempfile
from datetime import date
from pathlib import Path

from interface import commands_of, parameters_of
from outcome import device_values, outcome_of

import panel
from panel.board.settings import Settings, settings_store
from panel.cli import main
from panel.files.shipped import LAYOUTS
from panel.kiosk.counts import Counts, kiosk_folder
from panel.layout import built_in_stations, load_station
from panel.operations import actions, load_operations
from panel.operations.actions import Reply, Send, Setup, Strike, Wait, Write
from panel.proof import Outcome
from panel.records.folders import data_folder
from panel.records.sitting import Sitting
from panel.script import read_script
from panel.script.record import resume
from panel.training import Run
from panel.training.grading import final_verdict, model_solution
from panel.training.operator import Operator

HOUR = 3_600_000

PUBLIC = {
    "panel.layout": "load_station built_in_stations Station Station.start Station.reference "
    "Station.folder Station.name Station.summary Station.instruction Station.order Station.devices "
    "Station.board Station.commands Station.table Station.is_worked_by_screen",
    "panel.script": "parse_script read_script play Script.start",
    "panel.logic.engine": "Engine Engine.set Engine.advance Engine.value Engine.is_ Engine.now "
    "Engine.why_not Engine.latest_refusals Engine.subscribe",
    "panel.operations": "load_operations",
    "panel.training": "Run Run.engine Run.now Run.set Run.perform Run.advance Run.breaches "
    "Run.digest",
    "panel.proof": "verify Report.outcome Report.verdicts Report.never_set",
    "panel.files.problems": "InputError InputError.cause InputError.file InputError.line",
}

BREACHED = (
    ("narvik", "narvik-exit"),
    ("narvik", "narvik-6.2"),
    ("follum", "follum-2.2"),
    ("museum", "museum-loop"),
    ("nsi63", "nsi63-train"),
    ("drammen", "drammen-6-entry"),
    ("stabekk-hovik", "stabekk-2-lbt"),
)

TABLE = """\
togvei;fra;til;sporveksler;sporfelter;fiendtlige
A1;A;L;1+;A 01;A2 B1 Ø1
A2;A;N;1-;A 02;A1 Ø1
B1;B;M;2+;B 01;A1 L1
L1;L;øst;2+;B 1;B1
Ø1;Ø;vest;1- 3+;A 2;A1 A2
"""
IMPORTED_SCRIPT = """\
station .
press button.A2
wait 5
expect points.1 reverse
expect signal.A 21
press button.A1
expect route.A1 free
set section.A occupied
expect signal.A stop
set section.02 occupied
set section.A clear
expect route.A2 free
press button.B1
wait 5
expect signal.B 22
press cancel.B
wait 89
expect route.B1 not free
wait 2
expect route.B1 free
press button.L1
wait 5
"""


def command(*words):
    """What `panel` prints."""
    line = [sys.executable, "-m", "panel", *map(str, words)]
    return subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout


def write(path, data):
    """Bytes as they are, and anything else as JSON."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data if isinstance(data, bytes) else f"{_json(data)}\n".encode())


def _json(data, indent=""):
    """A small table of plain values goes on one line."""
    inner = indent + " "
    if isinstance(data, list) and data:
        items, ends = [_json(each, inner) for each in data], "[]"
    elif isinstance(data, dict) and (
        len(data) > 4 or any(isinstance(each, dict | list) for each in data.values())
    ):
        items, ends = [f"{_json(k)}: {_json(v, inner)}" for k, v in data.items()], "{}"
    else:
        return json.dumps(data, ensure_ascii=False)
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{ends[1]}"


def write_built_in(corpus):
    """Three hours at each station, every model solution and every bit map."""
    (corpus / "traffic").mkdir(exist_ok=True)
    for station in built_in_stations():
        name = station.reference
        command("simulate", name, "--hours", 3, "--record", corpus / "traffic" / f"{name}.panel")
        if not station.is_worked_by_screen:
            write(corpus / "wiring" / f"{name}.json", json.loads(command("wiring", name, "--json")))
        for lesson in load_operations(station).lessons:
            path = corpus / "solutions" / name / f"{lesson}.panel"
            write(path, command("lesson", "script", lesson))


def sit(path, run, work, mode="guided", trainee=""):
    """Record as the window does, and see that the recording replays as it was made."""
    path.parent.mkdir(exist_ok=True)
    sitting = Sitting(run, sys.exit, mode, trainee)
    sitting.record_to(path)
    work(sitting)
    sitting.pass_time(0)
    sitting.close()
    assert resume(path).digest() == run.digest(), path


def _make_moves(run, moves):
    for time, move in moves:
        run.advance(max(0, time - run.now))
        run.perform(move.action)
    return final_verdict(run)


def _with_a_breach(operations, lesson):
    """The model solution less one move, so that a duty is breached. If possible, it still ends."""
    moves, found = model_solution(operations, lesson)[0], []
    for n in range(len(moves)):
        run, fewer = Run(operations, Setup(lesson=lesson)), moves[:n] + moves[n + 1 :]
        result = _make_moves(run, fewer)
        if run.breaches:
            found.append((not result.finished, len(run.breaches), n, fewer))
    return min(found)[-1]


def _watch(sitting):
    while not sitting.result:
        sitting.pass_time(2000)


def _practise(sitting):
    """Two hours by the rules, then an hour of the instructor's train and a desk left alone."""
    run = sitting.run
    Operator(run)
    run.advance(2 * HOUR)
    run.agent = None
    entry = run.world.books.entries[-1]
    run.perform(Strike(entry.number))
    run.perform(Write(entry.content, 'Ført på nytt, "rettet" # 2'))
    run.perform(Send(next(iter(run.operations.services))))
    run.perform(next(_calls(run)))
    run.perform(Reply(accepted=False))
    run.perform(Wait(HOUR))


def _calls(run):
    jobs = (job for variants in run.operations.jobs[0].values() for job in variants)
    rings = (cue for job in jobs for cue in job.cues if isinstance(cue, actions.Ring))
    return (ring for ring in rings if all(ring.message.values.values()))


def write_sittings(folder):
    """Lessons that are passed, failed, watched and abandoned, and free practice with faults."""

    def attempt(name, operations, lesson, moves, mode, trainee):
        run = Run(operations, Setup(lesson=lesson))
        sit(folder / f"{name}.panel", run, lambda _: _make_moves(run, moves), mode, trainee)

    for station, lesson in BREACHED:
        operations = load_operations(load_station(station))
        moves = _with_a_breach(operations, lesson)
        attempt(f"breach-{lesson}", operations, lesson, moves, "unaided", "Per")
    narvik, lesson = load_operations(load_station("narvik")), "narvik-entry"
    moves = model_solution(narvik, lesson)[0]
    attempt("passed", narvik, lesson, moves, "unaided", "Åse Ødegård")
    attempt("abandoned", narvik, lesson, moves[:2], "guided", "Per")
    sit(folder / "watched.panel", Run(narvik, Setup(lesson="narvik-first")), _watch, "watch", "Per")
    sit(folder / "practice.panel", Run(narvik, Setup(3, seed=7, faults=True)), _practise)


def write_stations(folder):
    """A new station, an imported one and a zipped one, each with a recording."""
    write(folder / "table.csv", TABLE.replace("\n", "\r\n").encode("cp1252"))
    command("new", folder / "new")
    command("import", folder / "table.csv", "-o", folder / "imported")
    write(folder / "imported" / "routes.panel", IMPORTED_SCRIPT.encode())
    for path in sorted(folder.glob("*/*.panel")):
        script = read_script(path)
        run = script.start()
        sit(folder / f"{path.parent.name}.panel", run, lambda s, p=script: _play(p, s.run))
    shutil.unpack_archive(folder.parent / "station.zip", folder / "zipped")
    command("simulate", folder / "zipped", "--hours", 3, "--record", folder / "zipped.panel")


def _play(script, run):
    assert panel.script.play(script, run) == []


def write_kept(folder, home):
    """Progress, which the sittings have noted, the settings, and the kiosk's files."""
    chosen = Settings(language="nb", why=False, field=False, sound=False, trainee="Åse Ødegård")
    settings_store(sys.exit).save(chosen)
    counts = Counts(kiosk_folder(), sys.exit)
    for day, station, challenge, finished in (
        (1, "narvik", "ore_in", True),
        (1, "narvik", "ore_in", False),
        (1, "narvik", "over_the_road", True),
        (1, "follum", "to_hen", False),
        (2, "follum", "to_hen", True),
    ):
        counts.add_visit(date(2026, 12, day), station)
        for has_ended in (False, True)[: 1 + finished]:
            counts.add_challenge(date(2026, 12, day), station, challenge, has_ended)
    for path in (
        data_folder() / "progress.json",
        next(home.rglob("settings.json")),
        kiosk_folder() / "counts.json",
        LAYOUTS.parent / "hardware" / "kiosk" / "kiosk.toml",
    ):
        write(folder / path.name, path.read_bytes())
    command("kiosk", "--counts", folder / "counts.csv")


def write_outcomes(corpus):
    """Beside each script, what came of it; and each station's devices as they start."""
    for path in sorted(corpus.rglob("*.panel")):
        script = read_script(path)
        write(path.with_suffix(".json"), outcome_of(script))
        at_start = device_values(script.station.start())
        write(corpus / "devices" / f"{script.station.folder.name}.json", at_start)
    for path in corpus.glob("stations/*.panel"):
        path.write_bytes(path.read_bytes().replace(bytes(corpus), b"{corpus}"))
    shutil.rmtree(corpus / "stations" / "zipped")


def write_interface(folder):
    """The public signatures, the commands, and the names that each module defines."""
    signatures = {}
    for module, names in PUBLIC.items():
        for name in names.split():
            found = importlib.import_module(module)
            for part in name.split("."):
                found = getattr(found, part, None)
            signatures[f"{module}:{name}"] = parameters_of(found) if callable(found) else None
    fields = {
        name: parameters_of(each, with_defaults=True)
        for name, each in vars(actions).items()
        if inspect.isclass(each) and each.__module__ == actions.__name__
    }
    outcomes = {each.name: each.value for each in Outcome}
    write(folder / "python.json", {"names": signatures, "actions": fields, "outcomes": outcomes})
    write(folder / "commands.json", commands_of(main))
    source, lines = Path(panel.__file__).parent, []
    for path in source.rglob("*.py"):
        module = ".".join(path.relative_to(source.parent).with_suffix("").parts)
        names = sorted({n for n in _defined(ast.parse(path.read_bytes())) if n[0] != "_"})
        lines.append(" ".join((module.removesuffix(".__init__"), *names)) + "\n")
    write(folder / "modules.txt", "".join(sorted(lines)).encode())


def _defined(node):
    for each in ast.iter_child_nodes(node):
        match each:
            case ast.ClassDef(name) | ast.FunctionDef(name) | ast.Name(name, ast.Store()):
                yield name
            case ast.Assign([ast.Name("__all__")], value):
                yield from ast.literal_eval(value)
            case ast.Assign() | ast.AnnAssign() | ast.Tuple() | ast.If() | ast.Try():
                yield from _defined(each)


if __name__ == "__main__":
    target = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {f"XDG_{k}_HOME": f"{scratch}/{k}" for k in ("DATA", "CONFIG", "CACHE")}
        os.environ["LANGUAGE"] = "en"
        if not data_folder().is_relative_to(scratch):
            sys.exit("Run this on Linux: here it would write in your own progress and settings.")
        write_interface(target / "interface")
        write_sittings(target / "sittings")
        write_stations(target / "stations")
        write_kept(target / "kept", Path(scratch))
        write_built_in(target)
        write_outcomes(target)
