"""The symbol of each kind of object."""

from collections.abc import Iterator

from panel.schematic.indications import Look
from panel.schematic.plan import SIGNAL_LENGTH, Thing
from panel.ui.widgets.scaling import XY
from panel.ui.widgets.typeface import Colour
from panel.ui.workstation.palette import BLOCKED, GROUND, HUES, TRACK, faded
from panel.ui.workstation.shapes import (
    Disc,
    Shape,
    Writing,
    around,
    bar,
    block,
    line,
    outline,
    polygon,
    size_of,
)
from panel.words import Language

TEXT_SIZE = 13

_SIGNALS: dict[str, tuple[XY, ...]] = {
    "main": ((-8, -9.5), (8.5, 0), (-8, 9.5)),
    "dwarf": ((-6, -7.5), (-1, -7.5), (6, 0), (-1, 7.5), (-6, 7.5), (0.4, 0)),
    "distant": ((-7, -8), (7.5, 0), (-7, 8)),
    "high": ((-6.5, 0), (0, -8.5), (6.5, 0), (0, 8.5)),
}
_ARROW = ((-13, -2.5), (2, -2.5), (2, -7.5), (13, 0), (2, 7.5), (2, 2.5), (-13, 2.5))
_BELL = ((-8, 5), (-5.5, 1), (-4.5, -5), (0, -8), (4.5, -5), (5.5, 1), (8, 5))
_MARKER_SIZES: dict[str, XY] = {
    "dot": (13, 13),
    "square": (13, 13),
    "arrow_left": (26, 15),
    "arrow_right": (26, 15),
    "key": (24, 12),
    "crank": (22, 17),
    "detector": (14, 13),
    "frog": (9, 8),
    "heat": (18, 17),
    "bell": (16, 17),
}
_SIZES: dict[str, XY] = {"end": (13, 13), "derailer": (12, 22), "crossing": (22, 34)}


def size_of_symbol(thing: Thing, language: Language) -> XY:
    """With the longest of its texts."""
    if thing.kind == "signal":
        return SIGNAL_LENGTH[thing.symbol], 19 if thing.symbol == "main" else 16
    if thing.kind != "marker":
        return _SIZES.get(thing.kind, (0, 0))
    if thing.symbol in _MARKER_SIZES:
        return _MARKER_SIZES[thing.symbol]
    texts = (thing.text, *(case.text or "" for case in thing.cases))
    width = max(size_of(language(text), TEXT_SIZE, True)[0] for text in texts)
    return (max(width + 14, 24), 22) if thing.symbol == "button" else (width + 2, TEXT_SIZE * 0.92)


def symbol_of(thing: Thing, look: Look, lit: bool, language: Language) -> Iterator[Shape]:
    """`lit` is the half of the flashing period in which flashing things are shown."""
    colour = HUES[look.colour] if lit or not look.flash else faded(HUES[look.colour], 0.22)
    if look.colour == "none":
        return
    match thing.kind:
        case "signal":
            yield from _signal(thing, look, colour, lit)
        case "end":
            yield Disc(thing.at, 8, GROUND)
            if look.releasing and not lit:
                colour = faded(colour, 0.22)
            yield Disc(thing.at, 6.2, colour)
            if look.colour == "grey":
                yield Disc(thing.at, 4, GROUND)
        case "derailer":
            yield from _derailer(thing.at, look, colour)
        case "crossing":
            yield from _crossing(thing.at, look, colour)
        case "marker":
            yield from _marker(thing, look, colour, language)


def _signal(thing: Thing, look: Look, colour: Colour, lit: bool) -> Iterator[Shape]:
    """During a time release it takes turns with the end point's ball."""
    at, length, corners = thing.at, SIGNAL_LENGTH[thing.symbol], _SIGNALS[thing.symbol]
    yield block(around(at, (length + 3, 13.5)), GROUND)
    if look.releasing and lit:
        yield Disc(at, length / 2, HUES["white"])
        yield Disc(at, length / 2 - 1.8, HUES["red"])
    elif look.state == "dark" or thing.symbol == "distant":
        ring = [
            (at[0] + thing.way * x * 0.9, at[1] + y * 0.85) for x, y in (*corners, *corners[:2])
        ]
        yield from line(ring, 2, colour)
    else:
        yield polygon(at, corners, colour, thing.way)
    if look.blocked:
        yield from outline(around(at, (length + 6, 23)), 1.8, BLOCKED)


def _derailer(at: XY, look: Look, colour: Colour) -> Iterator[Shape]:
    """Across the track while it is on the rail, and beside it while it is off."""
    x, y = at
    if look.state in ("off", "reverse"):
        yield block((x - 6, y - 10, 12, 3.5), colour)
    else:
        yield block(around(at, (9, 9)), GROUND)
        yield block(around(at, (4, 20)), colour)
    if look.blocked:
        yield from outline(around(at, (18, 27)), 1.8, BLOCKED)


def _crossing(at: XY, look: Look, colour: Colour) -> Iterator[Shape]:
    x, y = at
    for side in (-1, 1):
        for edge in (-9, 9):
            yield bar((x + edge, y + side * 6), (x + edge, y + side * 17), 1.6, TRACK)
        if look.state == "closed" or look.colour != "grey":
            yield block(around((x, y + side * 11), (22, 3.5)), colour)


def _marker(thing: Thing, look: Look, colour: Colour, language: Language) -> Iterator[Shape]:
    at, text = thing.at, language(look.text)

    def path(*points: XY, width: float = 2.2) -> Iterator[Shape]:
        return line([(at[0] + x, at[1] + y) for x, y in points], width, colour)

    match thing.symbol:
        case "text":
            yield Writing(text, at, TEXT_SIZE, colour, bold=True)
        case "button":
            box, idle = around(at, size_of_symbol(thing, language)), look.colour == "grey"
            bright = not idle and colour == HUES[look.colour]
            dark_ink = bright and look.colour not in ("red", "blue")
            yield block(box, faded(colour, 0.2) if idle else colour)
            yield from outline(box, 1.2, faded(HUES[look.colour], 0.6 if idle else 1))
            yield Writing(text, at, TEXT_SIZE, GROUND if dark_ink else HUES["white"], bold=True)
        case "dot":
            yield Disc(at, 6.5, colour)
        case "square":
            yield block(around(at, (13, 13)), colour)
        case "arrow_left" | "arrow_right":
            yield polygon(at, _ARROW, colour, 1 if thing.symbol == "arrow_right" else -1)
        case "key":
            yield Disc((at[0] - 6, at[1]), 6, colour)
            yield Disc((at[0] - 6, at[1]), 3, GROUND)
            yield from path((-1, 0), (11, 0), (11, 5.5), width=2.4)
            yield from path((6.5, 0), (6.5, 4.5))
        case "crank":
            yield from path((-11, 6), (-1, 6), (-1, -6), (4, -6), width=2.4)
            yield from path((3, -6), (11, -6), width=5)
        case "detector":
            yield polygon(at, ((-7, 6.5), (0, -6.5), (7, 6.5)), colour)
            yield block(around((at[0], at[1] + 1.8), (2, 6)), GROUND)
        case "frog":
            yield polygon(at, ((-4.5, 0), (0, -4), (4.5, 0), (0, 4)), colour)
        case "heat":
            for x in (-6, 0, 6):
                yield from path((x + 1, -8), (x - 1.5, -3.5), (x + 1.5, 3.5), (x - 1, 8), width=2)
        case "bell":
            yield polygon(at, _BELL, colour)
            yield Disc((at[0], at[1] + 6.5), 2.2, colour)
