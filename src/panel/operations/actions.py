"""Everything that a user can do. The window, a script and the automatic operator all do these."""

from collections.abc import Mapping
from dataclasses import dataclass

FLICK_MILLISECONDS = 1000
PRESS_MILLISECONDS = 200


@dataclass(frozen=True)
class Set:
    inputs: Mapping[str, str]


@dataclass(frozen=True)
class Hold:
    """`flick` and `press`."""

    inputs: Mapping[str, str]
    milliseconds: int


@dataclass(frozen=True)
class Wait:
    milliseconds: int


@dataclass(frozen=True)
class Filled:
    """A phrase or a kind of book entry, with a value in each of its slots."""

    form: str
    values: Mapping[str, str]


@dataclass(frozen=True)
class Say:
    person: str
    message: Filled


@dataclass(frozen=True)
class Answer:
    person: str | None = None  # or whoever has waited longest


@dataclass(frozen=True)
class Reply:
    """To a read-back: `confirm` or `correct`."""

    accepted: bool


@dataclass(frozen=True)
class Write:
    entry: Filled
    remark: str = ""


@dataclass(frozen=True)
class Strike:
    number: int


@dataclass(frozen=True)
class Ring:
    """The instructor makes a call."""

    person: str
    message: Filled


@dataclass(frozen=True)
class Send:
    """The instructor sends a train."""

    service: str


Action = Set | Hold | Wait | Say | Answer | Reply | Write | Strike | Ring | Send


@dataclass(frozen=True)
class Setup:
    """What a run starts with. With no lesson and no seed, the station is at rest and empty."""

    period: int = 1
    lesson: str | None = None
    seed: int | None = None
    faults: bool = False
