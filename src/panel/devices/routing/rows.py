"""The rows of the table, with every name resolved, and the states that a route goes through.

free -> setting -> cleared -> passing_1 -> passing_2 ... -> free

In `passing_3` the tail of the train is in the third section, and the first two are released.
A route that is put to stop is `stopped`. While its manual release runs it is `releasing`, or
`releasing_3` if it came from `passing_3`. Some installations leave it `stuck` after a power cut.
"""

from collections.abc import Mapping
from functools import cache
from typing import Literal

from panel.devices.spec import Rule
from panel.frozen import frozen
from panel.logic.conditions import Condition

Purpose = Literal["train", "shunting"]

AWAITING = ("setting", "cleared", "stopped", "releasing")  # no movement has entered
STUCK = ("stuck", "unsticking")


def stages(sections: int) -> range:
    """The last section needs none: a train that is wholly in it releases the route."""
    return range(1, max(sections, 2))


@cache  # 300 routes take 31 % longer to load without
def holding(position: int) -> frozenset[str]:
    """The states in which a route still holds its section number `position`, or all at 0."""
    passing = (f"{how}_{n}" for n in range(1, position + 1) for how in ("passing", "releasing"))
    return frozenset((*AWAITING, *STUCK, *passing))


@frozen
class OverlapRow:
    """The track beyond a route's end, and how its points must lie."""

    name: str
    source: str
    sections: tuple[str, ...]
    points: Mapping[str, str]
    onward: frozenset[str]  # the signals whose routes may go on through it
    thrown: bool
    continuous: bool


@frozen
class RouteRow:
    """What a route runs over, locks and needs."""

    name: str
    purpose: Purpose
    source: str
    signal: str
    end: str  # as written: a signal's number, or any other name for the place
    sections: tuple[str, ...]
    points: Mapping[str, str]
    flank: Mapping[str, str]
    flank_until: Mapping[str, int]
    dwarfs: Mapping[str, int]  # the number of the section just past each
    overlap: str | None
    conflicts: tuple[str, ...] | None  # as written, in place of those that follow from sections
    also_conflicts: tuple[str, ...]
    aspect: str
    clears_again: bool
    needs: tuple[Rule, ...]  # rules may ask what the table locks, so they are read after it
    holds: tuple[Rule, ...]
    shown_when: tuple[Rule, ...]

    @property
    def locked(self) -> frozenset[str]:
        """Every state in which it holds anything."""
        return holding(len(self.sections))

    @property
    def passing(self) -> tuple[str, ...]:
        """The states that a train takes it through, in order."""
        return tuple(f"passing_{n}" for n in stages(len(self.sections)))

    def holding_section(self, section: str) -> frozenset[str]:
        """The states in which it has not yet released this section."""
        return holding(self.sections.index(section) + 1)


@frozen
class PointsRow:
    """Where powered points lie, and what they need to move."""

    name: str
    source: str
    sections: tuple[str, ...]
    needs: tuple[Rule, ...]
    flank_instead: Rule | None


@frozen
class RestrictionRow:
    """One restriction on one thing. `lifted` holds while it is off."""

    name: str
    lifted: Condition
    only: Purpose | None
    bars_overlaps: bool


@frozen
class ItineraryRow:
    """An itinerary: alternatives, each one or more routes in a row."""

    name: str
    ways: tuple[tuple[str, ...], ...]
