"""What each signal permits, read off the track plan and never off the interlocking table."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from panel.devices.spec import Device
from panel.devices.traits import Trait
from panel.files.problems import InputError
from panel.frozen import frozen
from panel.layout.names import Devices
from panel.logic.conditions import ALWAYS, Condition, all_of, is_
from panel.operations.track import Edge, Stop, TrackPlan
from panel.words import msg

MOST_MOVEMENTS = 20_000

_NO_END = (Trait.WARNING_SIGNAL, Trait.DERAILER, "crossing")


@frozen
class Passage:
    """Points or a derailer on the way."""

    name: str
    reached_when: Condition  # the facing points before it lead here
    passable_when: Condition


@dataclass(frozen=True, eq=False)
class Movement:
    """From a signal to the next, by one lie of the points."""

    signal: str
    is_train: bool
    route: str | None = None  # in a table with no plan, where it tells the movements apart
    way: int = 0
    nodes: tuple[str, ...] = ()
    edges: tuple[Edge, ...] = ()
    sections: tuple[str, ...] = ()
    points: Mapping[str, str] = field(default_factory=dict)  # that the relays know of
    passages: tuple[Passage, ...] = ()
    ends_at: tuple[str, ...] = ()  # signals

    @cached_property
    def lying(self) -> Condition:
        """Holds while the points lead this way."""
        return all_of(is_(name, lie) for name, lie in self.points.items())

    def agrees_with(self, points: Mapping[str, str]) -> bool:
        """No points that both name lie differently."""
        return all(points.get(name, lie) == lie for name, lie in self.points.items())

    def is_continued_by(self, other: Movement) -> bool:
        """The other starts on this one's way, and goes in the same direction."""
        return bool(self.way) and self.way == other.way and other.nodes[0] in self.nodes


def movements_on(plan: TrackPlan, devices: Devices) -> Iterator[Movement]:
    """One for each signal and each lie of the facing points beyond it."""
    count = 0
    for stop in plan.stops:
        for signal in signals_of(stop, devices):
            for way in stop.ways:
                start = Movement(
                    signal, devices[signal].has(Trait.MAIN_SIGNAL), None, way, (stop.node,)
                )
                for movement in _Walk(plan, devices).onward(start):
                    if (count := count + 1) > MOST_MOVEMENTS:
                        cause = msg("the plan has over {limit} ways from a signal to the next.")
                        raise InputError(cause.about(limit=MOST_MOVEMENTS))
                    yield movement


def sections_under_points(plan: TrackPlan) -> dict[str, list[str]]:
    """The section that two of their three tracks are in, or else all of them."""
    under: dict[str, list[str]] = defaultdict(list)
    for (node, way), switch in plan.switches.items():
        edges = (*switch.legs.values(), *plan.leaving(node, -way))
        counts = Counter(edge.section for edge in edges if edge.section)
        under[switch.name] += [name for name, count in counts.items() if count > 1] or counts
    return under


def permits_movement(device: Device) -> bool:
    """It is a signal that does more than warn."""
    return "proceed" in device.chart.words and not device.has(Trait.WARNING_SIGNAL)


def signals_of(stop: Stop, devices: Devices) -> list[str]:
    """The signals that permit a movement from this stop."""
    named = stop.clear_when.devices() if stop.kind == "signal" else ()
    return [name for name in named if name in devices and permits_movement(devices[name])]


def kinds_in(stop: Stop, devices: Devices) -> set[str]:
    """The kinds of the devices that this stop's rule names."""
    return {device.kind for device in _devices_at(stop, devices)}


def _devices_at(stop: Stop, devices: Devices) -> list[Device]:
    return [devices[name] for name in stop.clear_when.devices() if name in devices]


@frozen
class _Walk:
    plan: TrackPlan
    devices: Devices

    def onward(self, start: Movement) -> Iterator[Movement]:
        """Every way from the start to where a movement ends."""
        pending = [(start, ALWAYS)]
        while pending:
            movement, reached = pending.pop()
            node, way = movement.nodes[-1], movement.way
            stops = self.plan.stops_at(node, way) if movement.edges else []
            ending = [stop for stop in stops if self._ends(movement, stop)]
            if ending or not self.plan.leaving(node, way):
                signals = tuple(s for stop in ending for s in signals_of(stop, self.devices))
                if movement.edges:
                    yield replace(movement, ends_at=signals)
                continue
            movement = self._past(movement, stops, reached)
            pending += self._branches(movement, reached)

    def _ends(self, movement: Movement, stop: Stop) -> bool:
        """A train runs on past dwarfs. Nothing ends at a distant, a crossing or a derailer."""
        if signals := [self.devices[name] for name in signals_of(stop, self.devices)]:
            return not (movement.is_train and all(each.has(Trait.DWARF) for each in signals))
        named = _devices_at(stop, self.devices)
        return stop.kind == "signal" and not any(each.is_one_of(_NO_END) for each in named)

    def _past(self, movement: Movement, stops: list[Stop], reached: Condition) -> Movement:
        """Over the derailers and trailing points at its last node."""
        passages, points = list(movement.passages), dict(movement.points)
        for stop in stops:
            named = stop.clear_when.devices()
            is_derailer = stop.kind == "derailer" or all(
                each.has(Trait.DERAILER) for each in _devices_at(stop, self.devices)
            )
            if is_derailer and named and all(name in self.devices for name in named):
                passages.append(Passage(named[0], reached, stop.clear_when))
        trailing = self.plan.switches.get((movement.nodes[-1], -movement.way))
        if trailing and trailing.name in self.devices and movement.edges:
            lie = next(lie for lie, leg in trailing.legs.items() if leg is movement.edges[-1])
            passages.append(Passage(trailing.name, reached, is_(trailing.name, lie)))
            points.setdefault(trailing.name, lie)
        return replace(movement, passages=tuple(passages), points=points)

    def _branches(
        self, movement: Movement, reached: Condition
    ) -> Iterator[tuple[Movement, Condition]]:
        node, way = movement.nodes[-1], movement.way
        facing = self.plan.switches.get((node, way))
        if facing is None or facing.name not in self.devices:
            yield from ((_along(movement, edge), reached) for edge in self.plan.leaving(node, way))
            return
        passage = Passage(facing.name, reached, is_(facing.name, *facing.legs))
        for lie, leg in facing.legs.items():
            if movement.points.get(facing.name, lie) == lie:
                points = {**movement.points, facing.name: lie}
                over = replace(movement, points=points, passages=(*movement.passages, passage))
                yield _along(over, leg), reached & is_(facing.name, lie)


def _along(movement: Movement, edge: Edge) -> Movement:
    new = [edge.section] if edge.section and edge.section not in movement.sections else []
    return replace(
        movement,
        nodes=(*movement.nodes, edge.end(movement.way)),
        edges=(*movement.edges, edge),
        sections=(*movement.sections, *new),
    )
