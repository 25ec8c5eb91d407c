"""What stands where in the diagram. Positions are in units, with the rows already folded."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from panel.frozen import frozen
from panel.logic.conditions import Condition, States
from panel.operations.track import XY, Edge, Switch, TrackPlan
from panel.words import Words

Hue = Literal[
    "none", "grey", "white", "red", "green", "yellow", "orange", "blue", "light_blue", "violet"
]
MarkerSymbol = Literal[
    "text", "button", "dot", "square", "arrow_left", "arrow_right", "key", "crank", "detector",
    "frog", "heat", "bell",
]  # fmt: skip
SignalSymbol = Literal["main", "dwarf", "distant", "high"]
Kind = Literal["signal", "points", "section", "end", "derailer", "crossing", "marker"]
Spelled = tuple[str, ...]  # a verb and its arguments

SIGNAL_LENGTH = {"main": 17, "dwarf": 12, "distant": 15, "high": 13}


@frozen
class Case:
    """Another look for a thing while a condition holds. None keeps what it would have had."""

    when: Condition
    colour: Hue | None
    flash: bool
    text: Words | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Thing:
    """Anything that has a symbol or a menu."""

    kind: Kind
    name: str
    at: XY
    title: Words  # of its menu
    symbol: str = ""
    way: int = 1
    node: str | None = None
    device: str | None = None
    switch: Switch | None = None
    words: tuple[str, ...] = ()  # the arguments that stand for it
    commands: tuple[Spelled, ...] = ()  # besides those
    inputs: tuple[str, ...] = ()  # field inputs, besides its own fault
    text: Words = ""  # inside its symbol
    label: Words = ""
    label_at: XY | None = None  # from `at`; or else wherever there is room
    colour: Hue = "grey"
    cases: tuple[Case, ...] = ()
    flashes: bool = True  # as an end point, during a time release
    area: tuple[XY, ...] = ()  # outlined while it is chosen
    box: str | None = None
    id: str = ""  # one word that no other thing of its plan has; as a rule, its `key`

    @property
    def key(self) -> str:
        """The name of its device if it is one, and otherwise a name that no device has."""
        return (
            f"{self.kind}:{self.name}"
            if self.kind in ("end", "derailer", "crossing")
            else self.name
        )

    def case(self, states: States) -> Case | None:
        """The first that holds."""
        return next((case for case in self.cases if case.when.holds(states)), None)


@frozen
class Caption:
    """A fixed text, centred on its position."""

    text: Words
    at: XY
    size: float = 15
    colour: Hue = "grey"


@frozen
class Platform:
    """A rectangle, from its top left to its bottom right."""

    corners: tuple[XY, XY]
    text: Words


@frozen
class StationBox:
    """A name and a row of markers, which stay in view above the diagram."""

    title: Words
    markers: tuple[Thing, ...]
    id: str = ""  # of its name, which can be clicked like a thing


@dataclass(frozen=True, eq=False)
class Alarm:
    """It is raised each time that its condition turns true."""

    when: Condition
    text: Words
    sound: bool = True
    about: str | None = None


@dataclass(frozen=True, eq=False)
class ScreenPlan:
    """All of a diagram that never changes."""

    track: TrackPlan
    lines: Mapping[Edge, tuple[tuple[XY, ...], ...]]  # from left to right, cut at each fold
    buffers: frozenset[str]  # nodes
    things: tuple[Thing, ...]
    captions: tuple[Caption, ...]
    platforms: tuple[Platform, ...]
    boxes: tuple[StationBox, ...]
    alarms: tuple[Alarm, ...]
    note: Words
    overlaps: frozenset[str]  # those that are shown
    overlap_stroke: bool

    @property
    def everything(self) -> tuple[Thing, ...]:
        """The things of the diagram, and then the markers of the boxes."""
        return (*self.things, *(marker for box in self.boxes for marker in box.markers))

    @cached_property
    def by_id(self) -> Mapping[str, Thing]:
        """Every thing, in the diagram or in a box."""
        return {thing.id: thing for thing in self.everything}
