"""What board.toml may say. Lengths are in board units, from the top left corner."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from panel.devices.spec import Name, Written
from panel.words import Text

LARGEST = 20_000

Coordinate = Annotated[float, Meta(ge=0, le=LARGEST)]
Length = Annotated[float, Meta(ge=40, le=LARGEST)]
Point = tuple[Coordinate, Coordinate]
Colour = Literal["red", "green", "blue", "yellow", "white", "black"]
Finish = Literal["frame", "enamel", "green", "wood"]
Shape = Literal["round", "slot", "hook", "lock", "flag", "circle", "arm", "disc", "legend"]


class Shortcut(Written):
    """A letter or digit, alone or after `shift+`."""


class Plate(Struct, frozen=True):
    """A rectangle of the desk's surface."""

    finish: Finish
    at: Point
    size: tuple[Length, Length]


class Track(Struct, frozen=True):
    """A line of the track diagram."""

    through: Annotated[tuple[Point, ...], Meta(min_length=2, max_length=50)]


class Mark(Struct, frozen=True):
    """A fixed symbol in the track diagram."""

    shape: Literal["road", "derailer", "joint", "buffer", "arrow_left", "arrow_right", "house"]
    at: Point


class Lettering(Struct, frozen=True):
    """Text on the desk, which is never translated."""

    text: Annotated[str, Meta(max_length=80)]
    at: Point
    size: Annotated[float, Meta(ge=8, le=80)] = 18
    style: Literal["engraved", "sign"] = "engraved"


class WrittenPart(Struct, frozen=True):
    """A `Part` before its names are checked."""

    device: Name
    at: Point
    colour: Colour | None = None
    facing: Literal["left", "right"] = "right"
    shape: Shape = "round"
    lamp: Name | None = None
    lit: Written | None = None
    tag: Annotated[str, Meta(max_length=40)] = ""
    keys: tuple[Shortcut, ...] = ()
    shows: Name | None = None
    width: Annotated[float, Meta(ge=30, le=600)] = 72


class WrittenTile(Struct, frozen=True):
    """A `Tile` before its names are checked."""

    device: Name
    label: Text | None = None
    keys: tuple[Shortcut, ...] = ()


class WrittenGroup(Struct, frozen=True):
    """A `Group` before its names are checked."""

    title: Text
    tiles: Annotated[tuple[WrittenTile, ...], Meta(min_length=1)]
    row: Literal[1, 2] = 1


class WrittenBoard(Struct, frozen=True):
    """The whole of board.toml."""

    size: tuple[
        Annotated[float, Meta(ge=400, le=LARGEST)], Annotated[float, Meta(ge=200, le=LARGEST)]
    ]
    plates: Annotated[tuple[Plate, ...], Meta(max_length=20)] = ()
    tracks: Annotated[tuple[Track, ...], Meta(max_length=300)] = ()
    marks: Annotated[tuple[Mark, ...], Meta(max_length=300)] = ()
    lettering: Annotated[tuple[Lettering, ...], Meta(max_length=600)] = ()
    parts: Annotated[tuple[WrittenPart, ...], Meta(max_length=8000)] = ()
    field: tuple[WrittenGroup, ...] = ()


class Part(Struct, frozen=True):
    """A control or an indicator on the desk."""

    device: str
    at: Point
    colour: Colour
    facing: str = "right"
    shape: str = "round"
    lamp: str | None = None  # the lamp inside a button
    lit: str | None = None  # draws any device as a lamp that is lit at this value
    tag: str = ""
    keys: tuple[str, ...] = ()  # one for each position away from rest
    shows: str | None = None  # what lights a legend key, in place of its own device
    width: float = 72  # of a legend key
    is_outside: bool = False  # a section, which a press occupies as a train would

    @property
    def holds_a_key(self) -> bool:
        """A second place for a key, where it is while it has the value `lit`."""
        return self.lit is not None and self.shape in ("hook", "lock")


class Tile(Struct, frozen=True):
    """Something out in the field, which could not be seen from the desk."""

    device: str
    label: Text | None
    keys: tuple[str, ...]


class Group(Struct, frozen=True):
    """Tiles under one title in the field strip."""

    title: Text
    tiles: tuple[Tile, ...]
    row: int


class BoardPlan(Struct, frozen=True):
    """A desk and its field strip, checked against the station's devices."""

    size: tuple[float, float]
    plates: tuple[Plate, ...]
    tracks: tuple[Track, ...]
    marks: tuple[Mark, ...]
    lettering: tuple[Lettering, ...]
    parts: tuple[Part, ...]
    field: tuple[Group, ...]

    @property
    def in_the_field(self) -> frozenset[str]:
        """The devices that are not the operator's to work."""
        tiles = (tile.device for group in self.field for tile in group.tiles)
        return frozenset((*tiles, *(part.device for part in self.parts if part.is_outside)))

    @property
    def placed(self) -> tuple[Part | Tile, ...]:
        """The desk's parts, and then the field's tiles."""
        return (*self.parts, *(tile for group in self.field for tile in group.tiles))
