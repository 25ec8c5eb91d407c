"""From a route table to the files of a working station."""

from pathlib import Path

from panel.authoring import toml_text
from panel.authoring.station_folder import check_loads, refuse_if_taken, title_of, write_folder
from panel.authoring.tables.board_arrangement import arrange
from panel.authoring.tables.inference import sections_under
from panel.authoring.tables.route_table import Table, read_table
from panel.files.templates import render_template
from panel.words import msg

FILES = ("station.toml", "board.toml", "safety.toml")


def import_station(path: Path, folder: Path, force: bool = False) -> Table:
    """Write a station from the table, once it is seen to load. `force` replaces files."""
    if not force:
        advice = msg("Choose another folder, or add --force to replace the station's three files.")
        refuse_if_taken(folder, advice)
    table = read_table(path)
    files = station_files(table, title_of(folder))
    check_loads(files, path)
    write_folder(folder, files)
    return table


def station_files(table: Table, title: str) -> dict[str, bytes]:
    """The content of each file by its name. Nothing is written."""
    board = arrange(table, title)
    values = {
        "title": title,
        "table": table,
        "under": sections_under(table),
        "board": board,
        "has_lamps": any(part.get("colour") == "blue" and "lamp" in part for part in board.parts),
        "toml": toml_text,
    }
    return {name: render_template(f"imported/{name}", **values).encode() for name in FILES}
