"""Finding a station by name or path, and reading its files."""

import os
from pathlib import Path
from typing import Any

import msgspec

from panel.devices.spec import Rule
from panel.files.loading import uncollected
from panel.files.problems import InputError, quoted, with_nearest
from panel.files.shipped import LAYOUTS
from panel.layout.board_check import read_board
from panel.layout.board_plan import BoardPlan
from panel.layout.commands import Verb
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.interlocking import Supply, read_interlocking
from panel.layout.station import Station
from panel.words import Text, msg

STATION_FILE = "station.toml"
BOARD_FILE = "board.toml"

_NO_BOARD = BoardPlan((1600, 570), (), (), (), (), (), ())


class _Heading(msgspec.Struct, frozen=True, kw_only=True):
    name: str
    summary: Text = Text("", "")
    instruction: Text = Text("", "")
    order: int = 1000
    powered_when: Rule | None = None
    signal_stop_when: tuple[Rule, ...] = ()
    commands: dict[str, Verb] = {}
    templates: dict[str, dict[str, Any]] = {}


def built_in_stations() -> list[Station]:
    """Every station that comes with the program, in the order in which they are offered.

    Each is loaded and checked. Its `reference` is the name that `load_station` takes.
    """
    return sorted(map(load_station, built_in_names()), key=lambda station: station.order)


@uncollected()
def load_station(reference: str | Path, relative_to: Path = Path()) -> Station:
    """Read and check a station. A mistake is an `InputError` with its file and line.

    `reference` is a built-in name, or the path of a station's folder or its station file.
    """
    built_in = isinstance(reference, str) and reference.casefold() in built_in_names()
    name = str(reference).casefold()
    path = LAYOUTS / name / STATION_FILE if built_in else _find(str(reference), relative_to)
    document = Document(path)
    heading = take_heading(document)
    verbs = {word.upper(): verb for word, verb in heading.commands.items()}
    supply = Supply(heading.powered_when, heading.signal_stop_when, verbs, heading.templates)
    interlocking = read_interlocking(document, supply)
    devices, board = interlocking.devices, _NO_BOARD
    if not interlocking.commands:
        board = read_board(Document(file_in(path.parent, BOARD_FILE)), devices)
    return Station(
        reference=name if built_in else str(path.resolve()),
        folder=path.parent,
        name=heading.name,
        summary=heading.summary,
        instruction=heading.instruction,
        order=heading.order,
        devices=devices,
        board=board,
        interlocking=interlocking,
    )


def take_heading(document: Document) -> _Heading:
    """Remove `[station]` from the document, which leaves only devices."""
    key, table = document.take("station")
    return convert(document, (key,), {} if table is None else table, _Heading)


def file_in(folder: Path, name: str) -> Path:
    """The file of this name in any letter case."""
    try:
        alike = [path for path in folder.iterdir() if path.name.casefold() == name]
    except OSError:
        alike = []
    return max(alike, default=folder / name)


def built_in_names() -> list[str]:
    """In alphabetical order, and without loading any."""
    return sorted(path.parent.name for path in LAYOUTS.glob(f"*/{STATION_FILE}"))


def _find(reference: str, relative_to: Path) -> Path:
    # A script written on Windows has backslashes. `os.path` is false where `Path` would raise.
    for path in (relative_to / reference, relative_to / reference.replace("\\", "/")):
        if os.path.isdir(path):  # noqa: PTH112
            return file_in(path, STATION_FILE)
        if os.path.isfile(path):  # noqa: PTH113
            is_board = path.name.casefold() == BOARD_FILE
            return file_in(path.parent, STATION_FILE) if is_board else path
    cause = msg("{name} is neither a built-in station nor a path.", name=quoted(reference))
    raise InputError(with_nearest(cause, reference, built_in_names()))
