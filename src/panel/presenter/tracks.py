"""The tracks as they really lie, with the trains on them. The desk shows none of this.

Places are in the units of the track plan.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Literal

from panel.frozen import frozen
from panel.operations.track import XY, Edge, Stop
from panel.railway.movement import Movement
from panel.training import Run
from panel.words import Words

_WHISTLE_SHOWN, _SIGHT_SHOWN = 8000, 30_000  # simulated milliseconds


@frozen
class Rail:
    """It has a gap at its start if points lie away from it there."""

    start: XY
    end: XY
    has_gap: bool
    is_blocked: bool


@frozen
class Marker:
    """Something that can stop a movement. `way` is 1 if it faces those that go to the right."""

    name: str
    kind: str  # "signal", "hand", "crossing" or "derailer"
    at: XY
    way: int
    shows: Literal["clear", "stop", "dark"]


@frozen
class Stretch:
    """A rail in a train's direction, with the shares of it at which its tail and head are."""

    start: XY
    end: XY
    tail: float
    head: float


@frozen
class Train:
    """Its stretches run from tail to head."""

    number: str
    stretches: tuple[Stretch, ...]
    has_goal: bool

    @property
    def head(self) -> XY:
        """Where its front is."""
        last = self.stretches[-1]
        (x, y), (to_x, to_y) = last.start, last.end
        return x + (to_x - x) * last.head, y + (to_y - y) * last.head


@frozen
class TracksView:
    """`seen` is something just seen or heard outside, and `seen_at` the train that whistled it."""

    size: XY
    captions: tuple[tuple[Words, XY], ...]
    rails: tuple[Rail, ...]
    markers: tuple[Marker, ...]
    trains: tuple[Train, ...]
    seen: Words | None
    seen_at: str | None


class Tracks:
    """Gives the view for each frame. Rails and markers are kept until one of them changes."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._plan = run.world.yard.plan
        self._lie: tuple[object, tuple[Rail, ...]] = (None, ())
        self._shown: tuple[object, tuple[Marker, ...]] = (None, ())

    def view(self) -> TracksView:
        """As at this millisecond."""
        run, sighting = self._run, self._run.journal.sighting
        trains = tuple(map(self._train, run.world.yard.movements.values()))
        lasts = _WHISTLE_SHOWN if sighting and sighting.movement else _SIGHT_SHOWN
        if sighting and run.now - sighting.time >= lasts:
            sighting = None
        return TracksView(
            self._plan.size,
            self._captions,
            self._rails(),
            self._markers(trains),
            trains,
            sighting.words if sighting else None,
            sighting.movement if sighting else None,
        )

    @cached_property
    def _captions(self) -> tuple[tuple[Words, XY], ...]:
        plan, captions = self._plan, list[tuple[Words, XY]](self._plan.captions)
        for place, edge in plan.places.items():
            if place.isdecimal():
                x, y = plan.nodes[edge.left]
                if any(stop.kind == "signal" for stop in plan.stops_at(edge.left, -1)):
                    x = (x + plan.nodes[edge.right][0]) / 2 - 10  # clear of that signal
                captions.append((place, (x + 10, y - 11)))
        return tuple(captions)

    def _ends(self, edge: Edge, way: int) -> tuple[XY, XY]:
        return self._plan.nodes[edge.end(-way)], self._plan.nodes[edge.end(way)]

    def _rails(self) -> tuple[Rail, ...]:
        world, plan = self._run.world, self._plan
        unset = {
            leg: switch.node
            for switch in plan.switches.values()
            for position, leg in switch.legs.items()
            if world.bystander[switch.name] != position
        }
        blocked = set(filter(world.is_blocked, plan.areas))
        if (unset, blocked) != self._lie[0]:
            rails = (
                Rail(
                    *self._ends(edge, -1 if unset.get(edge) == edge.right else 1),
                    has_gap=edge in unset,
                    is_blocked=edge.area in blocked,
                )
                for edge in plan.edges
            )
            self._lie = ((unset, blocked), tuple(rails))
        return self._lie[1]

    def _markers(self, trains: tuple[Train, ...]) -> tuple[Marker, ...]:
        shown = list(self._shown_stops(trains))
        if shown != self._shown[0]:
            nodes = self._plan.nodes
            markers = (Marker(s.name, s.kind, nodes[s.node], s.ways[0], does) for s, does in shown)
            self._shown = (shown, tuple(markers))
        return self._shown[1]

    def _shown_stops(
        self, trains: tuple[Train, ...]
    ) -> Iterator[tuple[Stop, Literal["clear", "stop", "dark"]]]:
        """A hand signal is shown only while it is given, and only in one place."""
        facts = self._run.world.bystander
        for stop in self._plan.stops:
            if stop.clear_when.holds(facts):
                if stop.kind != "hand":
                    yield stop, "clear"
            elif stop.kind != "hand" or stop is self._place_of(stop, trains):
                is_dark = any(facts[name] == "dark" for name in stop.clear_when.devices())
                yield stop, "dark" if is_dark else "stop"

    def _place_of(self, hand_signal: Stop, trains: tuple[Train, ...]) -> Stop:
        """Of the places where it applies, the one that is nearest to a train."""

        def distance(stop: Stop) -> float:
            at = self._plan.nodes[stop.node]
            return min((math.dist(train.head, at) for train in trains), default=0)

        return min((s for s in self._plan.stops if s.name == hand_signal.name), key=distance)

    def _train(self, movement: Movement) -> Train:
        head = movement.at(self._run.now)[0]
        tail, passed, stretches = head - movement.vehicle.metres, 0.0, []
        for edge in movement.edges:
            shares = (min(1, max(0, (metres - passed) / edge.metres)) for metres in (tail, head))
            stretches.append(Stretch(*self._ends(edge, movement.way), *shares))
            passed += edge.metres
        return Train(movement.number, tuple(stretches), bool(movement.goal))
