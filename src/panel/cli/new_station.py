"""The commands that make a station's folder."""

import os
from pathlib import Path

import click

from panel.cli.context import language_option, report, say
from panel.cli.options import FILE
from panel.files.problems import quoted
from panel.files.shipped import LAYOUTS
from panel.words import joined, msg


@click.command("import")
@click.argument("table", type=FILE)
@click.option(
    "-o", "--output", type=FILE, required=True, metavar="STATION", help="The folder to write."
)
@click.option("--force", is_flag=True, help="Replace the station that is in the folder.")
@language_option
def import_table(table: Path, output: Path, force: bool) -> None:
    """Build a station from a route table in CSV or XLSX."""
    from panel.authoring.tables.importer import import_station
    from panel.authoring.tables.inference import sections_under

    read = import_station(table, output, force)
    counts = {
        kind: len(getattr(read, kind)) for kind in ("routes", "signals", "points", "sections")
    }
    wrote = msg(
        "Wrote {folder}. Routes: {routes}, signals: {signals}, points: {points}, "
        "sections: {sections}."
    )
    say(wrote.about(folder=str(output), **counts))
    for doubt in read.doubts[:12]:
        report(doubt)
    if read.ignored_columns:
        names = joined(map(quoted, read.ignored_columns[:12]))
        say(msg("These columns were not read: {names}.", names=names))
    if read.ignored_sheets:
        names = joined(map(quoted, read.ignored_sheets[:12]))
        say(msg("These sheets also have a table, and were not read: {names}.", names=names))
    if read.routes[0].conflicts is None:
        say(msg("The table lists no conflicts, so they follow from shared sections and points."))
    if read.points:
        say(msg("The sections that the points lie in are inferred. Check them in station.toml."))
    if doubtful := [name for name, under in sections_under(read).items() if under.is_doubtful]:
        say(msg("For these points it is only a guess: {names}.", names=joined(doubtful[:30])))
    _say_next(output)


@click.command("new")
@click.argument("folder", type=FILE)
@click.option("--from", "original", metavar="STATION", help="Copy this station instead.")
@language_option
def new(folder: Path, original: str | None) -> None:
    """Start a station of your own from a small template."""
    from panel.authoring.starter import new_station

    names = joined(new_station(folder, original))
    say(msg("Wrote {names} in {folder}.", names=names, folder=str(folder)))
    _say_next(folder)


def _say_next(folder: Path) -> None:
    path = str(folder)
    if path == folder.name and (LAYOUTS / path.casefold()).is_dir():  # a built-in name would win
        path = f"{os.curdir}{os.sep}{path}"
    path = f'"{path}"' if " " in path else path
    say(msg("Next: panel run {path}, and panel verify {path}", path=path))
