"""The tables of screen.toml, as they are written."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, structs

from panel.devices.spec import Name, Written
from panel.schematic.plan import Hue, MarkerSymbol, SignalSymbol
from panel.words import Text

_Number = Annotated[float, Meta(ge=-20_000, le=20_000)]
Point = tuple[_Number, _Number]
Where = str | Point  # a node, a device, or [x, y]


class Show(Struct, frozen=True):
    """Another colour or text while a condition holds. The first that holds is used."""

    when: Written
    colour: Hue | None = None
    flash: bool = False
    text: Text | None = None


class Common(Struct, frozen=True, kw_only=True):
    """What can be set for any object of the diagram."""

    label: Text | None = None
    label_at: Point | None = None
    title: Text | None = None
    word: tuple[Written, ...] = ()
    commands: tuple[Written, ...] = ()
    inputs: tuple[Name, ...] = ()
    show: Annotated[tuple[Show, ...], Meta(max_length=40)] = ()
    hidden: bool = False


class Placed(Common, frozen=True, kw_only=True):
    """An object that can be moved from where the track plan puts it."""

    at: Where | None = None
    shift: Point = (0, 0)


class Signal(Placed, frozen=True, kw_only=True):
    """A signal. One that the track plan lacks needs `at`."""

    facing: Literal["left", "right"] | None = None
    symbol: SignalSymbol | None = None
    flashes: bool = True


class End(Placed, frozen=True, kw_only=True):
    """An end point of routes that is not a signal."""

    flashes: bool = True


class Marker(Placed, frozen=True, kw_only=True):
    """An extra symbol, text or button, in the diagram or in a station box."""

    symbol: MarkerSymbol = "text"
    text: Text | None = None
    colour: Hue = "grey"
    device: Name | None = None
    box: Written | None = None
    area: tuple[Where, ...] = ()


class Box(Struct, frozen=True):
    """A station box, which stays in view above the diagram."""

    title: Text | None = None


class Alarm(Struct, frozen=True):
    """An alarm besides those for power, points and signals."""

    when: Written
    text: Text
    sound: bool = True
    about: Name | None = None


class Fold(Struct, frozen=True):
    """What lies to the right of `after` is moved by `shift`, to make a new row."""

    after: _Number
    shift: Point


class Bend(Struct, frozen=True):
    """The corners of the track between two nodes."""

    ends: Annotated[tuple[Name, ...], Meta(min_length=2, max_length=2)]
    via: Annotated[tuple[Point, ...], Meta(max_length=20)]


class Caption(Struct, frozen=True):
    """A fixed text in the diagram."""

    text: Text
    at: Point
    size: Annotated[float, Meta(ge=8, le=60)] = 15
    colour: Hue = "grey"


class Platform(Struct, frozen=True):
    """A rectangle between two opposite corners."""

    corners: tuple[Point, Point]
    text: Text | None = None


class Overlaps(Struct, frozen=True):
    """Which overlaps are shown, and whether as a short stroke."""

    shown: tuple[Written, ...] | None = None
    stroke: bool = False


_Tables = dict[str, dict[str, Any]]


class File(Struct, frozen=True):
    """The whole of screen.toml."""

    note: Text | None = None
    folds: Annotated[tuple[Fold, ...], Meta(max_length=8)] = ()
    bends: tuple[Bend, ...] = ()
    buffers: tuple[Written, ...] = ()
    captions: Annotated[tuple[Caption, ...], Meta(max_length=500)] = ()
    platforms: Annotated[tuple[Platform, ...], Meta(max_length=200)] = ()
    overlaps: Overlaps = Overlaps()
    templates: _Tables = {}
    signal: _Tables = {}
    points: _Tables = {}
    section: _Tables = {}
    stop: _Tables = {}
    end: _Tables = {}
    marker: _Tables = {}
    box: _Tables = {}
    alarm: _Tables = {}


def without_place(signal: Signal) -> Signal:
    """The same table with no `at`."""
    return structs.replace(signal, at=None)
