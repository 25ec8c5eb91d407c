"""Playing scripts as text."""

import click

from panel.cli.context import language, report, say
from panel.files.problems import InputError
from panel.layout import built_in_stations
from panel.layout.load import file_in
from panel.logic.engine import Engine, Instant
from panel.script import Script, read_script
from panel.script.play import failures
from panel.script.statements import Expect, ExpectRefusal
from panel.script.transcript import transcribe
from panel.words import msg

DEMONSTRATION_FILE = "demo.panel"


def run_checked(script: Script, engine: Engine) -> int:
    """Play the script, report each expectation that fails, and count them."""
    count = 0
    for failure in failures(script, engine):
        report(InputError(failure.cause, script.path, failure.line))
        count += 1
    return count


def play_aloud(script: Script) -> bool:
    """Print what changes, and tell whether every expectation held."""
    speaker = language()

    def print_instant(instant: Instant) -> None:
        for line in transcribe(instant, script.station, speaker):
            click.echo(line)

    engine = script.station.start()
    engine.subscribe(print_instant)
    failed = run_checked(script, engine)
    total = sum(isinstance(each, Expect | ExpectRefusal) for _, each in script.statements)
    say(
        msg(
            "{file}: {held} of {total} expectations held.",
            file=script.path.name,
            held=total - failed,
            total=total,
        )
    )
    return not failed


def demonstrate() -> None:
    station = built_in_stations()[0]
    say(
        msg(
            "There is no display, so here is a short demonstration of {station} as text.",
            station=station.name,
        )
    )
    play_aloud(read_script(file_in(station.folder, DEMONSTRATION_FILE)))
