"""The command that proves a station safe. The solver is imported only when it runs."""

import json
import sys
import time
from pathlib import Path

import click

from panel.cli.context import FAILED, language, language_option, say
from panel.cli.options import FILE
from panel.files.interrupts import stop_if_interrupted
from panel.files.loading import uncollected
from panel.files.problems import InputError
from panel.files.saving import save
from panel.files.text import read_bytes
from panel.layout import load_station
from panel.operations import load_operations
from panel.script.parse import MOST_MEGABYTES
from panel.script.statements import RECORDING_MARK, SCRIPT_MARK
from panel.words import Words, msg

_QUIET_SECONDS = 0.5


class _Meter:
    """On standard error: one line that is rewritten on a terminal, and else a line now and then."""

    def __init__(self) -> None:
        self._shown = time.monotonic()
        self._rewrites = sys.stderr.isatty()

    def show(self, what: Words, done: int, total: int) -> None:
        if time.monotonic() - self._shown >= (0.1 if self._rewrites else _QUIET_SECONDS):
            self._shown = time.monotonic()
            line = f"{100 * done // total:3} %  {language().capitalised(what)}"
            click.echo(
                f"\r{line[:79]:<79}" if self._rewrites else line, nl=not self._rewrites, err=True
            )

    def clear(self) -> None:
        if self._rewrites:
            click.echo(f"\r{'':79}\r", nl=False, err=True)


def _refuse_if_precious(path: Path) -> None:
    """A script may be replaced, but not a recording or a station's file."""
    start = read_bytes(path, MOST_MEGABYTES)[:100] if path.is_file() else b""
    is_script = path.suffix.casefold() == ".panel" or start.startswith(SCRIPT_MARK.encode())
    if start and (start.startswith(RECORDING_MARK.encode()) or not is_script):
        raise InputError(msg("this file holds something else, and is not replaced."), path)


@click.command("verify")
@click.argument("station")
@click.option(
    "--counterexample", type=FILE, metavar="FILE", help="Write a violation's script here."
)
@click.option("--json", "as_json", is_flag=True, help="Print only JSON.")
@language_option
@click.pass_context
def prove(context: click.Context, station: str, counterexample: Path | None, as_json: bool) -> None:
    """Prove a station's safety properties, or show how one is broken."""
    from panel.proof import Outcome, verify
    from panel.proof.counterexample import script_lines
    from panel.proof.wording import report_json, report_lines

    if counterexample:
        _refuse_if_precious(counterexample)
    meter = _Meter()
    try:
        with uncollected():  # a proof takes 7 to 13 % longer with the collector on
            operations = load_operations(load_station(station))
            report = verify(operations) if as_json else verify(operations, meter.show)
    finally:
        meter.clear()
    finding = report.counterexample
    script = "\n".join(script_lines(operations.station, finding, language())) if finding else None
    if as_json:
        text = json.dumps(report_json(report, language()) | {"counterexample": script})
    else:
        text = "\n".join(report_lines(operations.station, report, language()))
    stop_if_interrupted()
    click.echo(text)
    if script and counterexample:
        save(counterexample, f"{script}\n".encode())
        if not as_json:
            say(
                msg("The script is in {file}. See it with 'panel watch'.", file=str(counterexample))
            )
    elif script and not as_json:
        click.echo(f"\n{script}")
    context.exit(0 if report.outcome is Outcome.PROVED else FAILED)
