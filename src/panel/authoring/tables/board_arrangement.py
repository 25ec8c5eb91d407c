"""A plain board for a route table: one band for each kind of thing, as large as will fit."""

import itertools
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from panel.authoring.tables.route_table import Table
from panel.frozen import frozen

Item = dict[str, object]

_WIDTH, _HEIGHT = 1600, 570
_RIM, _HEADING, _TITLE, _PADDING = 32, 176, 64, 8
_LETTER = 10.5  # the width of one, in a bold face of 17 units
_LARGEST_ROOMY = 1.5  # a board that needs more has legend keys in place of buttons and lamps
_KEY_HEIGHT = 34


@dataclass
class Board:
    """The tables of a board.toml in the making. Places are rounded to whole units."""

    size: tuple[int, int]
    plates: list[Item] = field(default_factory=list)
    lettering: list[Item] = field(default_factory=list)
    parts: list[Item] = field(default_factory=list)

    def part(self, device: str, x: float, y: float, **settings: object) -> None:
        """Put a device's control or lamp here. `settings` are further keys of its table."""
        self.parts.append({"device": device, "at": [round(x), round(y)], **settings})

    def text(self, text: str, x: float, y: float, **settings: object) -> None:
        """Engrave lettering here. `settings` are further keys of its table."""
        self.lettering.append({"text": text, "at": [round(x), round(y)], **settings})

    def plate(self, finish: str, x: float, y: float, width: float, height: float) -> None:
        """Lay a surface in this finish, over those that are laid already."""
        at, size = [round(x), round(y)], [round(width), round(height)]
        self.plates.append({"finish": finish, "at": at, "size": size})


@frozen
class _Band:
    heading: str
    names: Sequence[str]
    cell: tuple[float, float]
    place: Callable[[Board, str, float, float], None]  # around the middle of a cell

    def columns(self, room: float) -> int:
        return max(1, min(len(self.names), int(room // self.cell[0])))

    def height(self, room: float) -> float:
        return math.ceil(len(self.names) / self.columns(room)) * self.cell[1] + 2 * _PADDING


def arrange(table: Table, title: str) -> Board:
    """The last band, which has the routes, stands on the green plate."""
    roomy, dense = ([band for band in style(table) if band.names] for style in (_roomy, _dense))
    bands = roomy if _spare(roomy, _LARGEST_ROOMY) >= 0 else dense
    zoom = next(zoom for zoom in itertools.count(1, 0.05) if _spare(bands, zoom) >= 0)
    return _board(bands, title, zoom)


def _room(zoom: float) -> float:
    return _WIDTH * zoom - 2 * _RIM - _HEADING - _PADDING


def _spare(bands: Sequence[_Band], zoom: float) -> float:
    return _HEIGHT * zoom - 50 - _TITLE - sum(band.height(_room(zoom)) for band in bands)


def _board(bands: Sequence[_Band], title: str, zoom: float) -> Board:
    width, height = round(_WIDTH * zoom), round(_HEIGHT * zoom)
    board, room, gap = Board((width, height)), _room(zoom), _spare(bands, zoom) / len(bands)
    green = bands[-1].height(room) + gap
    board.plate("frame", 10, 2, width - 20, height - 6)
    board.plate("enamel", _RIM, 24, width - 2 * _RIM, height - 53 - green)
    board.plate("green", _RIM, height - 26 - green, width - 2 * _RIM, green)
    board.text(title.upper()[:40], width / 2, 60, size=36)
    board.text("Signalstopp", width - 200, 62, style="sign")
    board.part("desk.stop", width - 86, 62, colour="red", lamp="desk.stop_lamp", keys="s")
    top: float = 24 + _TITLE
    for band in bands:
        columns, middle = band.columns(room), top + (band.height(room) + gap) / 2
        board.text(band.heading, _RIM + _HEADING / 2, middle, style="sign")
        pitch = min(room / columns, band.cell[0] * 1.6)
        for number, name in enumerate(band.names):
            row, column = divmod(number, columns)
            y = top + gap / 2 + _PADDING + (row + 0.5) * band.cell[1]
            band.place(board, name, _RIM + _HEADING + (column + 0.5) * pitch, y)
        top += band.height(room) + gap
    return board


def _roomy(table: Table) -> Iterator[_Band]:
    def signal(board: Board, name: str, x: float, y: float) -> None:
        board.part(f"signal.{name}", x - 14 + signals / 2, y, tag=name)
        board.part(f"cancel.{name}", x + 62 + signals / 2, y, shape="legend", tag="Utløs", width=60)

    def points(board: Board, name: str, x: float, y: float) -> None:
        board.text(name, x, y - 34)
        board.part(f"throw.{name}", x, y + 8)
        for side, sign, lie in ((-54, "+", "normal"), (54, "–", "reverse")):
            board.text(sign, x + side, y - 22, size=22)
            board.part(f"points.{name}", x + side, y + 8, lit=lie)

    def section(board: Board, name: str, x: float, y: float) -> None:
        board.text(name, x, y - 14)
        board.part(f"section.{name}", x, y + 13, colour="red", shape="slot")

    def route(board: Board, name: str, x: float, y: float) -> None:
        board.part(f"button.{name}", x, y + 14, colour="blue", lamp=f"lamp.{name}", tag=name)

    signals, routes = _widest(table.signals), [each.name for each in table.routes]
    yield _Band("Signaler", _in_order(table.signals), (signals + 196, 52), signal)
    yield _Band("Sporfelter", _in_order(table.sections), _cell(table.sections, 70, 60), section)
    yield _Band("Sporveksler", _in_order(table.points), _cell(table.points, 164, 96), points)
    yield _Band("Togveier", routes, _cell(routes, 80, 104), route)


def _dense(table: Table) -> Iterator[_Band]:
    def band(heading: str, names: Sequence[str], works: str, shows: str, colour: str) -> _Band:
        width = round(max(_widest(names) + (30 if shows == "points" else 12), 44))

        def key(board: Board, name: str, x: float, y: float) -> None:
            settings = {"shape": "legend", "tag": name, "width": width, "colour": colour}
            shown = {"shows": f"{shows}.{name}"} if shows else {}
            board.part(f"{works}.{name}", x, y, **settings, **shown)

        return _Band(heading, names, (width + 4, _KEY_HEIGHT), key)

    yield band("Utløs signal", _in_order(table.signals), "cancel", "signal", "red")
    yield band("Sporfelter", _in_order(table.sections), "section", "", "red")
    yield band("Sporveksler", _in_order(table.points), "throw", "points", "white")
    yield band("Togveier", [each.name for each in table.routes], "button", "route", "blue")


def _widest(names: Sequence[str]) -> float:
    return max(map(len, names), default=0) * _LETTER


def _cell(names: Sequence[str], least: float, height: float) -> tuple[float, float]:
    return max(least, _widest(names) * 1.15 + 14), height


def _in_order(names: Sequence[str]) -> list[str]:
    """2 comes before 10."""
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(40), name.casefold()))
