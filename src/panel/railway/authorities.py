"""The track that may be run over now: by each movement, and past each signal at proceed."""

from collections.abc import Iterator
from functools import cached_property

from panel.frozen import frozen
from panel.operations.track import Edge, Stop, Switch, TrackPlan
from panel.railway.movement import Movement
from panel.railway.rails import Rails


@frozen
class Grant:
    """Track in running order, for the movement that holds it or for any that comes."""

    holder: Movement | Stop
    way: int
    is_train: bool
    edges: tuple[Edge, ...]
    ends_at: str = ""  # points or a derailer that would throw a movement off

    @cached_property
    def track(self) -> frozenset[Edge]:
        """Its edges, in no order."""
        return frozenset(self.edges)

    def points(self, plan: TrackPlan) -> Iterator[tuple[Switch, Edge]]:
        """Those that are still to be passed, each with the edge beyond them."""
        for edge in self.edges[isinstance(self.holder, Movement) :]:
            for way in (self.way, -self.way):
                if switch := plan.switches.get((edge.end(-self.way), way)):
                    yield switch, edge

    def clash_with(self, other: "Grant") -> Edge | None:
        """Where the two meet or run together, unless one only leads on into the other."""
        if self.track.isdisjoint(other.track):
            return None
        shared = next(edge for edge in self.edges if edge in other.track)
        leads_on = self.way == other.way and shared in (self.edges[0], other.edges[0])
        return None if leads_on else shared


def of_movement(movement: Movement) -> Grant:
    """From its head, and up to whatever is in its way."""
    authority = movement.authority
    edges = (movement.edges[-1], *authority.ahead)
    return Grant(movement, movement.way, movement.is_train, edges)


def of_signal(stop: Stop, way: int, is_train: bool, plan: TrackPlan, rails: Rails) -> Grant:
    """As the points lie, to the next thing that would stop a driver, or into a station's track."""
    edges: list[Edge] = []
    node, is_on_the_line = stop.node, False
    while True:
        for each in plan.stops_at(node, way):
            if each.kind == "derailer" and not rails.is_open(each):
                return Grant(stop, way, is_train, tuple(edges), each.name)
        following = rails.onward(node, way, edges[-1] if edges else None, on_sight=True)
        if isinstance(following, str):
            return Grant(stop, way, is_train, tuple(edges), following)
        is_on_the_line |= any(each.is_for_trains_only for each in plan.stops_at(node, -way))
        if is_on_the_line and _is_the_neighbours(following, way, plan):
            break
        edges.append(following)
        node = following.end(way)
        stops = [each for each in plan.stops_at(node, way) if each.is_signal]
        if any(not (is_train and each.is_dwarf) for each in stops):
            break
        ends = (-way,) if is_train else (-way, way)  # a shunt may have come over no points
        if not stops and any(plan.beside(following, end) for end in ends):
            break
    return Grant(stop, way, is_train, tuple(edges))


def _is_the_neighbours(edge: Edge, way: int, plan: TrackPlan) -> bool:
    """The last edge of a line stands for the next station, unless our relays detect it."""
    return not edge.section and not plan.leaving(edge.end(way), way)
