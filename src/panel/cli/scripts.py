"""Commands that play scripts as text, and the check of a station."""

import os
import re
from pathlib import Path

import click

from panel.cli.context import FAILED, UNUSABLE, language, language_option, report, say
from panel.cli.options import FILE
from panel.files.problems import InputError
from panel.files.text import read_bytes
from panel.layout.listing import built_in_listings
from panel.layout.load import file_in
from panel.operations import Operations
from panel.script import Script, read_script
from panel.script.parse import MOST_MEGABYTES
from panel.script.play import failures
from panel.script.statements import Expect, ExpectRefusal
from panel.script.transcript import Transcript
from panel.training import Run
from panel.words import msg

DEMONSTRATION_FILE = "demo.panel"


@click.command()
@click.argument("scripts", nargs=-1, required=True, type=FILE, metavar="SCRIPT...")
@language_option
@click.pass_context
def play(context: click.Context, scripts: tuple[Path, ...]) -> None:
    """Run scripts with no window and print what changed."""
    status = 0
    for path in scripts:
        try:
            if not _play_aloud(read_script(path)):
                status = max(status, FAILED)
        except InputError as error:
            report(error)
            status = UNUSABLE
    context.exit(status)


@click.command()
@click.argument("station")
@language_option
def check(station: str) -> None:
    """Validate a station's files."""
    from panel.authoring.checking import load_whole

    loaded = load_whole(station).station
    devices = (d for d in loaded.devices.values() if d.kind not in ("failure", "command"))
    count = sum(not device.chart.auxiliary for device in devices)
    say(msg("{station}: {count} devices, no faults found.", station=loaded.name, count=count))


def demonstrate() -> None:
    """Play the first built-in station's demonstration as text, for want of a display."""
    station = built_in_listings()[0]
    say(
        msg(
            "There is no display, so here is a short demonstration of {station} as text.",
            station=station.name,
        )
    )
    _play_aloud(read_script(file_in(station.folder, DEMONSTRATION_FILE)))


def read_script_for(operations: Operations, path: Path) -> Script:
    """The script, with its statements read for this station in place of the one that it names."""
    if _names_built_in(path, operations.station.reference):
        return read_script(path, operations)  # which spares loading it again
    script = read_script(path)
    if script.station.reference == operations.station.reference:
        return script
    if script.station.devices.keys() != operations.station.devices.keys():
        cause = msg(
            "the script is for {theirs}, not {ours}.",
            theirs=script.station.name,
            ours=operations.station.name,
        )
        raise InputError(cause, path, script.station_line)
    return read_script(path, operations)


def _names_built_in(path: Path, reference: str) -> bool:
    start = rb"(?:(?:#.*)?\r?\n)*+station +([\w-]+)\r?\n"
    found = re.match(start, read_bytes(path, MOST_MEGABYTES)) if os.path.isfile(path) else None  # noqa: PTH113
    return found is not None and found[1].decode() == reference


def run_checked(script: Script, run: Run) -> int:
    """Play the script, report each expectation that fails, and count them."""
    count = 0
    for failure in failures(script, run):
        report(InputError(failure.cause, script.path, failure.line))
        count += 1
    return count


def _play_aloud(script: Script) -> bool:
    """Print what changes, and tell whether every expectation held."""
    run = script.start()
    transcript = Transcript(run, language(), click.echo)
    failed = run_checked(script, run)
    transcript.catch_up()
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
