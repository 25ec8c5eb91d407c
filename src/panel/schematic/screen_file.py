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
    when: Written
    colour: Hue | None = None
    flash: bool = False
    text: Text | None = None


class Common(Struct, frozen=True, kw_only=True):
    label: Text | None = None
    label_at: Point | None = None
    title: Text | None = None
    word: tuple[Written, ...] = ()
    commands: tuple[Written, ...] = ()
    inputs: tuple[Name, ...] = ()
    show: Annotated[tuple[Show, ...], Meta(max_length=40)] = ()
    hidden: bool = False


class Placed(Common, frozen=True, kw_only=True):
    at: Where | None = None
    shift: Point = (0, 0)


class Signal(Placed, frozen=True, kw_only=True):
    facing: Literal["left", "right"] | None = None
    symbol: SignalSymbol | None = None
    flashes: bool = True


class End(Placed, frozen=True, kw_only=True):
    flashes: bool = True


class Marker(Placed, frozen=True, kw_only=True):
    symbol: MarkerSymbol = "text"
    text: Text | None = None
    colour: Hue = "grey"
    device: Name | None = None
    box: Written | None = None
    area: tuple[Where, ...] = ()


class Box(Struct, frozen=True):
    title: Text | None = None


class Alarm(Struct, frozen=True):
    when: Written
    text: Text
    sound: bool = True
    about: Name | None = None


class Fold(Struct, frozen=True):
    after: _Number
    shift: Point


class Bend(Struct, frozen=True):
    ends: Annotated[tuple[Name, ...], Meta(min_length=2, max_length=2)]
    via: Annotated[tuple[Point, ...], Meta(max_length=20)]


class Caption(Struct, frozen=True):
    text: Text
    at: Point
    size: Annotated[float, Meta(ge=8, le=60)] = 15
    colour: Hue = "grey"


class Platform(Struct, frozen=True):
    corners: tuple[Point, Point]
    text: Text | None = None


class Overlaps(Struct, frozen=True):
    shown: tuple[Written, ...] | None = None
    stroke: bool = False


_Tables = dict[str, dict[str, Any]]


class File(Struct, frozen=True):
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
    return structs.replace(signal, at=None)
