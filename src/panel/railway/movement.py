"""One train or shunting movement on the track plan."""

from collections.abc import Callable
from operator import attrgetter
from typing import Literal

from panel.frozen import frozen
from panel.logic.conditions import States
from panel.operations.cues import Pass
from panel.operations.services import STOPPING_MARGIN, Vehicle
from panel.operations.track import Edge
from panel.railway.motion import CLOSE, Stretch, next_stretch

Halt = Literal["arrived", "astray", "signal", "obstacle", "movement"]

_EXACT = 1e-6
_METRES: Callable[[Edge], float] = attrgetter("metres")
_SPEED: Callable[[Edge], float] = attrgetter("speed")


@frozen
class Authority:
    """The edges that a movement has to itself beyond its own, and why it may go no further."""

    ahead: tuple[Edge, ...] = ()
    halt: Halt = "arrived"
    before: str = ""  # the signal, points or movement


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
        self.setting_back = False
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
        special = self.waivers or self.setting_back or self.authority.halt == "movement"
        return bool(special) or not self.has_looked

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

    def turn(self, way: int, now: int) -> None:
        """Face this way, and give up the authority so as to look ahead afresh."""
        if way != self.way:
            tail = self.at(now)[0] - self.vehicle.metres
            self._front = sum(edge.metres for edge in self.edges) - tail
            self.edges.reverse()
            self.way, self._stretch, self.deadline = way, None, None
        self.revision += 1
        self.authority, self.has_looked = Authority(halt="signal"), False

    def follow(self, authority: Authority, now: int) -> None:
        """Move up to the present, and plan the next stretch."""
        self._front, self._speed = self.at(now)
        self._since = now
        self.revision += 1
        if authority.ahead and self._front >= self._length_of(self.edges) - _EXACT:
            self.edges.append(authority.ahead[0])
            authority = Authority(authority.ahead[1:], authority.halt, authority.before)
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
        targets = []
        for edge in self.authority.ahead:
            targets.append((distance if distance > _EXACT else _EXACT, edge.speed))
            distance += edge.metres
        if distance - STOPPING_MARGIN <= CLOSE:
            return None
        targets.append((distance - STOPPING_MARGIN, 0))
        to_clear_edge = self.edges[0].metres + self.vehicle.metres - self._front
        limit = min(self.vehicle.kmh / 3.6, *map(_SPEED, self.edges))
        at_most = max(min(to_next_edge, to_clear_edge), _EXACT)
        return next_stretch(self._speed, limit, targets, at_most, self.vehicle)

    @staticmethod
    def _length_of(edges: list[Edge]) -> float:
        return sum(map(_METRES, edges))
