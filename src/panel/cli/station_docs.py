"""Commands that describe a station or its files to an author."""

import json
from pathlib import Path

import click

from panel.cli.context import language, language_option, say
from panel.cli.options import FILE
from panel.files.interrupts import uninterrupted
from panel.files.saving import save
from panel.layout import built_in_stations, load_station
from panel.logic.charts import Role
from panel.words import msg


@click.command("table")
@click.argument("station")
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE.html")
@language_option
def print_table(station: str, output: Path) -> None:
    """Write the interlocking table as a page to print, with each rule's source."""
    from panel.authoring.printed_table import table_page

    page = table_page(load_station(station), language())
    save(output, page.encode(errors="replace"), make_folder=True)
    say(msg("Wrote {file}.", file=str(output)))


@click.command("schema")
@click.argument("folder", type=FILE)
@language_option
def write_schemas(folder: Path) -> None:
    """Write a JSON Schema for each station file, for editors to check and complete with."""
    from panel.authoring.schema import schemas

    files = {folder / f"{name}.schema.json": schema for name, schema in schemas().items()}
    with uninterrupted():
        for path, schema in files.items():
            save(path, json.dumps(schema, indent=1).encode(), make_folder=True)
    for path in files:
        say(msg("Wrote {file}.", file=str(path)))


@click.command("diagram")
@click.argument("station", required=False)
@click.argument("devices", nargs=-1, metavar="[DEVICE]...")
@language_option
def print_diagrams(station: str | None, devices: tuple[str, ...]) -> None:
    """Print state diagrams as Markdown with Mermaid: of these devices, or of one of each kind."""
    from panel.authoring.state_diagrams import diagram_of, diagram_page

    if station is None:
        click.echo(diagram_page(built_in_stations()).encode(), nl=False)
        return
    loaded = load_station(station)
    relays = (d for d in loaded.devices.values() if d.chart.role is Role.MEMORY and d.written_kind)
    for device in list(map(loaded.devices.find, devices)) or relays:
        click.echo(diagram_of(loaded, device).encode())  # Markdown is UTF-8 on Windows too
