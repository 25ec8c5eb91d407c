"""board.toml into a plan that is sure to draw, with a control for every input."""

import re

from msgspec.structs import replace

from panel.devices.spec import Device, Name, Place
from panel.devices.traits import Kind, Trait
from panel.files.problems import InputError, duplicate, quoted
from panel.layout.board_plan import (
    BoardPlan,
    Colour,
    Group,
    Part,
    Point,
    Shortcut,
    Tile,
    WrittenBoard,
    WrittenPart,
    WrittenTile,
)
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.names import Devices, word_of
from panel.words import joined, msg

MOST_IN_A_ROW = 18  # tiles and titles

_USUAL_COLOURS: dict[str, Colour] = {"lever": "red", "button": "black", "section": "red"}


def read_board(document: Document, devices: Devices) -> BoardPlan:
    """Raises `InputError` for a part that cannot be drawn, or an input with no control."""
    written = convert(document, (), document.tables, WrittenBoard)
    _check_bounds(document, written)
    reader = _Reader(document, devices)
    parts = tuple(map(reader.part, written.parts))
    shortcuts = {part.device: part.keys for part in parts if part.keys}
    parts = tuple(
        replace(part, keys=shortcuts.get(part.device, ())) if part.holds_a_key else part
        for part in parts
    )
    field = tuple(Group(g.title, tuple(map(reader.tile, g.tiles)), g.row) for g in written.field)
    for row in (1, 2):
        if sum(len(group.tiles) + 1 for group in field if group.row == row) > MOST_IN_A_ROW:
            cause = msg(
                "a row of the field strip holds {limit} tiles and titles.", limit=MOST_IN_A_ROW
            )
            raise document.error(("field",), cause)
    inputs = (d.name for d in devices.values() if d.chart.is_input and d.kind != "failure")
    missing = [name for name in inputs if name not in reader.controls]
    if missing:
        cause = msg("the board has no control for {names}.", names=joined(missing[:10]))
        raise document.error(("parts",), cause)
    drawing = (written.plates, written.tracks, written.marks, written.lettering)
    return BoardPlan(written.size, *drawing, parts, field)


def _check_bounds(document: Document, board: WrittenBoard) -> None:
    points: list[tuple[Place, Point]] = []
    for n, plate in enumerate(board.plates):
        points.append((("plates", n), (plate.at[0] + plate.size[0], plate.at[1] + plate.size[1])))
    points += [(("tracks", n), at) for n, track in enumerate(board.tracks) for at in track.through]
    for key in ("marks", "lettering", "parts"):
        points += [((key, n), item.at) for n, item in enumerate(getattr(board, key))]
    for place, (x, y) in points:
        if x > board.size[0] or y > board.size[1]:
            raise document.error(place, msg("this lies outside the board's size."))


class _Reader:
    def __init__(self, document: Document, devices: Devices) -> None:
        self._document = document
        self._devices = devices
        self._shortcuts: dict[str, str] = {}
        self.controls: set[str] = set()

    def part(self, part: WrittenPart) -> Part:
        """With its device, lamp and keys checked, and its usual colour filled in."""
        lit = None
        if part.lit:
            device = self._find(part.device, *(("key",) if part.shape in ("hook", "lock") else ()))
            with self._document.at(part.lit.place):
                lit = word_of(device, part.lit.text)
        else:
            place = Trait.UNDER_A_LEGEND if part.shape == "legend" else Trait.ON_THE_DESK
            device = self._control(part.device, place)
        lamp = self._find(part.lamp, "lamp").name if part.lamp else None
        colour = part.colour or _USUAL_COLOURS.get("" if lit else device.kind, "white")
        keys = self._keys(part.keys, device, workable=lit is None)
        shows = self._find(part.shows).name if part.shows else None
        look = (part.at, colour, part.facing, part.shape, lamp, lit, part.tag)
        is_outside = device.kind == "section" and lit is None
        return Part(device.name, *look, keys, shows, part.width, is_outside)

    def tile(self, tile: WrittenTile) -> Tile:
        """With its device and keys checked."""
        device = self._control(tile.device, Trait.IN_THE_FIELD)
        return Tile(device.name, tile.label, self._keys(tile.keys, device, workable=True))

    def _find(self, name: Name, *kinds: Kind) -> Device:
        with self._document.at(name.place):
            return self._devices.find(name.text, *kinds)

    def _control(self, name: Name, place: Trait) -> Device:
        device = self._find(name, place)
        if device.chart.is_input and device.name in self.controls:
            cause = duplicate(name.text)
            raise self._document.error(name.place, cause)
        if (
            device.kind == "lever"
            and "reverse" in (states := device.chart.states)
            and len(states) > 2
        ):
            cause = msg(
                "{name} is a hand lever, so reverse is its only position.", name=device.name
            )
            raise self._document.error(name.place, cause)
        self.controls.add(device.name)
        return device

    def _keys(self, keys: tuple[Shortcut, ...], device: Device, workable: bool) -> tuple[str, ...]:
        needed = len(device.chart.states) - 1 if workable and device.chart.is_input else 0
        found = []
        for key in keys:
            text = key.text.casefold().replace(" ", "")
            with self._document.at(key.place):
                if len(keys) != needed:
                    cause = msg(
                        "{name} takes {count} keys, one a position.", name=device.name, count=needed
                    )
                    raise InputError(cause)
                if not re.fullmatch(r"(shift\+)?[a-z0-9]", text):
                    cause = msg(
                        "{key} is not a letter or digit, alone or after shift+.",
                        key=quoted(key.text),
                    )
                    raise InputError(cause)
                if text in self._shortcuts:
                    cause = msg(
                        "the key {key} already works {name}.",
                        key=quoted(text),
                        name=self._shortcuts[text],
                    )
                    raise InputError(cause)
            self._shortcuts[text] = device.name
            found.append(text)
        return tuple(found)
