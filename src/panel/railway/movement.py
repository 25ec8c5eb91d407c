"""One train or shunting movement on the track plan."""

from collections.abc import Callable, Iterable
from dataclasses import field
from operator import attrgetter
from typing import Literal

from panel.frozen import frozen
from panel.logic.conditions import States
from panel.operations.cues import Pass
from panel.operations.services import STOPPING_MARGIN, Vehicle
from panel.operations.track import Edge, Stop
from panel.railway.motion import CLOSE, Stretch, braking_stretch, next_stretch

Halt = Literal["arrived", "astray", "signal", "obstacle", "movement", "overrun", "derailed"]

EMERGENCY = 2  # times a vehicle's ordinary braking; assumed

_EXACT = 1e-6
_METRES: Callable[[Edge], float] = attrgetter("metres")
_SPEED: Callable[[Edge], float] = attrgetter("speed")


@frozen
class Authority:
    """The edges that a movement has to itself beyond its own, and why it may go no further."""

    ahead: tuple[Edge, ...] = ()
    halt: Halt = "arrived"
    before: str = ""  # the signal, points or movement
    at_once: bool = False  # it must stop as soon as it can, and `ahead` is what that takes
    by_word: tuple[Edge, ...] = field(default=(), compare=False)  # those that no signal gave it
    barred: Edge | None = field(default=None, compare=False)  # where that other movement is


@frozen
class Leg:
    """A part of a journey that is run in one direction."""

    goal: Edge
    setting_back: bool = False


class Movement:
    """Where a vehicle is, and how it runs within its authority. The yard gives it that."""

    def __init__(self, number: str, vehicle: Vehicle, edge: Edge) -> None:
        self.number = number
        self.vehicle = vehicle
        self.way = 1
        self.edges = [edge]  # from tail to head
        self.origin = edge
        self.goal: Edge | None = None
        self.authority = Authority()
        self.waivers: list[tuple[Pass, States]] = []
        self.permissions: set[str] = set()  # the signals that it may pass at stop, once
        self.setting_back = False
        self.is_train = False  # or else a shunt
        self.on_sight = False  # it runs on a permission, up to the next main signal
        self.stopped_for: tuple[Halt, str] | None = None  # whatever the signals say
        self.other_goals: tuple[Edge, ...] = ()  # platforms that would serve as well
        self.legs: list[Leg] = []  # still to be run when it has reached its goal
        self.places_left: list[Edge] = []  # on this journey
        self.places_before_signal = 0  # how many of those lie behind the last signal passed
        self.revision = 0  # counts the changes in how it runs
        self.has_looked = False  # at the way ahead, since it was sent
        self.passed: set[str] = set()  # stops
        self.deadline: int | None = None
        self._front = (edge.metres + vehicle.metres) / 2  # from where the tail's edge begins
        self._stretch: Stretch | None = None
        self._since = 0
        self._speed = 0.0

    @property
    def moving(self) -> bool:
        """Whether it has a stretch to run, however slowly."""
        return self._stretch is not None

    @property
    def must_look(self) -> bool:
        """Whether more than the signals and the points decides how far it may go."""
        authority = self.authority
        special = self.waivers or authority.at_once or authority.halt == "movement"
        return bool(special) or not self.has_looked

    @property
    def destination(self) -> Edge | None:
        """Where its last leg ends."""
        return self.legs[-1].goal if self.legs else self.goal

    @property
    def braking_hard(self) -> bool:
        """Whether it brakes at over one and a half times its usual rate."""
        return bool(self._stretch and -self._stretch.acceleration > 1.5 * self.vehicle.braking)

    def at(self, now: int) -> tuple[float, float]:
        """The head's distance from where the tail's edge begins, and the speed."""
        if self._stretch is None:
            return self._front, 0
        metres, speed = self._stretch.after(now - self._since)
        return self._front + metres, speed

    def is_permitted_past(self, stop: Stop) -> bool:
        """By the operator's word, by its job's script, or because it is setting back."""
        if stop.name in self.permissions or (self.setting_back and stop.is_signal):
            return True
        return any(w.stop == stop.name and w.condition.holds(facts) for w, facts in self.waivers)

    def is_told_past(self, stop: Stop) -> bool:
        """Whether that rests on a spoken word, and not on what a signal shows."""
        terms = (
            term for w, _ in self.waivers if w.stop == stop.name for term in w.condition.terms()
        )
        return stop.name in self.permissions or any(t.device.startswith("said.") for t in terms)

    def can_stop_within(self, ahead: tuple[Edge, ...], now: int) -> bool:
        """With the emergency brake, and the usual margin."""
        if len(ahead) > len(old := self.authority.ahead) and ahead[: len(old)] == old:
            return not self.authority.at_once or self._overshoot(ahead, now) <= CLOSE
        return self._overshoot(ahead, now) <= CLOSE

    def braking_track(self, now: int) -> tuple[Edge, ...]:
        """As much of its authority as the emergency brake needs."""
        ahead = self.authority.ahead
        parts = (ahead[:count] for count in range(len(ahead)))
        return next((p for p in parts if self._overshoot(p, now) < STOPPING_MARGIN - CLOSE), ahead)

    def derail(self, at: str) -> None:
        """It stops where it is."""
        self.stopped_for = "derailed", at
        self.authority = Authority((), "derailed", at, at_once=True)
        self._stretch = self.deadline = None

    def turn(self, way: int, now: int) -> None:
        """Face this way, and give up the authority so as to look ahead afresh."""
        if way != self.way:
            tail = self.at(now)[0] - self.vehicle.metres
            self._front = sum(edge.metres for edge in self.edges) - tail
            self.edges.reverse()
            self.way, self._stretch, self.deadline = way, None, None
            self.on_sight = False
        self.revision += 1
        self.has_looked = False
        self.authority = Authority(self.authority.ahead if self.moving else (), "signal")

    def follow(self, authority: Authority, now: int) -> None:
        """Move up to the present, and plan the next stretch."""
        self._front, self._speed = self.at(now)
        self._since = now
        self.revision += 1
        if authority.ahead and self._front >= self._length_of(self.edges) - _EXACT:
            self.edges.append(authority.ahead[0])
            ahead, halt, before = authority.ahead[1:], authority.halt, authority.before
            authority = Authority(
                ahead, halt, before, authority.at_once, authority.by_word, authority.barred
            )
        if (
            len(self.edges) > 1
            and self._front - self.vehicle.metres >= self.edges[0].metres - _EXACT
        ):
            self._front -= self.edges.pop(0).metres
        self.authority = authority
        self._stretch = self._plan()
        self.deadline = now + self._stretch.milliseconds if self._stretch else None

    def _plan(self) -> Stretch | None:
        to_next_edge = distance = self._length_of(self.edges) - self._front
        to_clear_edge = self.edges[0].metres + self.vehicle.metres - self._front
        at_most = max(min(to_next_edge, to_clear_edge), _EXACT)
        if self.authority.at_once:
            if self._speed <= CLOSE or (to_next_edge <= _EXACT and not self.authority.ahead):
                return None
            return braking_stretch(self._speed, EMERGENCY * self.vehicle.braking, at_most)
        targets = []
        for edge in self.authority.ahead:
            targets.append((distance if distance > _EXACT else _EXACT, edge.speed))
            distance += edge.metres
        if distance - STOPPING_MARGIN <= CLOSE:
            return None
        targets.append((distance - STOPPING_MARGIN, 0))
        limit = min(self.vehicle.kmh / 3.6, *map(_SPEED, self.edges))
        return next_stretch(self._speed, limit, targets, at_most, self.vehicle)

    def _overshoot(self, ahead: tuple[Edge, ...], now: int) -> float:
        """How far beyond its usual stopping place there the emergency brake would bring it."""
        front, speed = self.at(now)
        room = self._length_of(self.edges) + self._length_of(ahead) - front - STOPPING_MARGIN
        return speed**2 / (2 * EMERGENCY * self.vehicle.braking) - room

    @staticmethod
    def _length_of(edges: Iterable[Edge]) -> float:
        return sum(map(_METRES, edges))
