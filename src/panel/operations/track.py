"""The track plan. Every edge runs from left to right, so a way is +1 or -1 and nothing loops."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from panel.frozen import frozen
from panel.logic.conditions import Condition
from panel.words import Text

XY = tuple[float, float]

USUAL_SIZE = (1000, 170)  # of the drawing


@dataclass(frozen=True, eq=False)
class Edge:
    """A piece of track between two nodes. It is equal only to itself."""

    left: str
    right: str
    metres: float
    speed: float  # metres a second
    section: str | None
    place: str | None
    area: str | None
    closed_when: Condition | None = None  # to a movement that has only a spoken permission

    def end(self, way: int) -> str:
        """The node that a movement going this way runs towards."""
        return self.right if way > 0 else self.left


@frozen
class Switch:
    """Points, as the two edges that they choose between."""

    name: str
    node: str
    way: int  # in which they are facing
    legs: Mapping[str, Edge]  # by position
    out_of_control: Mapping[str, str] = field(default_factory=dict)  # how they then still lie
    secured_when: Condition | None = None  # where no relay sees to that


@frozen
class Stop:
    """Something that a movement may not pass unless it is clear."""

    name: str
    kind: str
    node: str
    ways: tuple[int, ...]
    clear_when: Condition
    main: tuple[str, ...] = ()  # the main signals that stand here
    shunting: tuple[str, ...] = ()  # and the shunting signals
    is_dwarf: bool = False  # a train route, or a train's permission, runs on past it

    @property
    def signals(self) -> tuple[str, ...]:
        """The devices that can clear it."""
        return self.main + self.shunting

    @property
    def is_for_trains_only(self) -> bool:
        """A main signal with no shunting signal, as at a station's limit."""
        return bool(self.main) and not self.shunting

    @property
    def is_anothers(self) -> bool:
        """A signal that is not worked from here, such as the next station's."""
        return self.kind == "signal" and not self.signals

    @property
    def is_signal(self) -> bool:
        """Fixed or given by hand: it only tells a movement to stop."""
        return self.kind in ("signal", "hand")


class TrackPlan:
    """The tracks that are in use in one period."""

    def __init__(
        self,
        label: Text,
        nodes: Mapping[str, XY],
        edges: Iterable[Edge],
        switches: Iterable[Switch],
        stops: Iterable[Stop],
        names: Mapping[str, Text],
        captions: Iterable[tuple[Text, XY]],
        size: XY = USUAL_SIZE,
    ) -> None:
        self.label = label
        self.size = size
        self.nodes = nodes
        self.edges = tuple(edges)
        self.switches = {(switch.node, switch.way): switch for switch in switches}
        in_use = {edge.end(way) for edge in self.edges for way in (1, -1)}
        self.stops = tuple(stop for stop in stops if stop.node in in_use)
        self.names = names  # of places, areas, points and stops, in plain words
        self.areas = tuple(dict.fromkeys(edge.area for edge in self.edges if edge.area))
        self.captions = tuple(captions)
        self.places = {edge.place: edge for edge in self.edges if edge.place}
        self._leaving: dict[tuple[str, int], list[Edge]] = defaultdict(list)
        self._stops_at: dict[tuple[str, int], list[Stop]] = defaultdict(list)
        self._paths: dict[tuple[Edge, int], dict[Edge, Edge | None]] = {}
        self._train_journeys: dict[tuple[Edge, Edge], bool] = {}
        for edge in self.edges:
            for way in (1, -1):
                self._leaving[edge.end(-way), way].append(edge)
        for stop in self.stops:
            for way in stop.ways:
                self._stops_at[stop.node, way].append(stop)

    def leaving(self, node: str, way: int) -> list[Edge]:
        """The edges that go on from the node that way: two at facing points, none at an end."""
        return self._leaving.get((node, way), [])

    def stops_at(self, node: str, way: int) -> list[Stop]:
        """Those that face a movement which comes to the node going this way."""
        return self._stops_at.get((node, way), [])

    def way_between(self, start: Edge, goal: Edge) -> int | None:
        """+1 or -1, or None if the goal cannot be reached without reversing."""
        return next((way for way in (1, -1) if self.reaches(start, way, goal)), None)

    def reaches(self, start: Edge, way: int, goal: Edge) -> bool:
        """Whether any setting of the points would lead there."""
        return goal in self._search(start, way)

    def path(self, start: Edge, goal: Edge, way: int | None = None) -> list[Edge]:
        """One way there, with both ends. It is empty if there is none."""
        came_from = self._search(start, way or self.way_between(start, goal) or 1)
        path, edge = [], goal if goal in came_from else None
        while edge:
            path.append(edge)
            edge = came_from[edge]
        return path[::-1]

    def stops_between(self, start: Edge, goal: Edge) -> Iterator[Stop]:
        """Those that a movement meets on that path, in order."""
        way = self.way_between(start, goal) or 1
        for edge in self.path(start, goal, way)[:-1]:
            yield from self.stops_at(edge.end(way), way)

    def positions_between(self, start: Edge, goal: Edge) -> dict[str, str]:
        """How each set of points must lie."""
        path = set(self.path(start, goal))
        return {
            switch.name: position
            for switch in self.switches.values()
            for position, leg in switch.legs.items()
            if leg in path and path.intersection(self.leaving(switch.node, -switch.way))
        }

    def is_train_journey(self, start: Edge, goal: Edge) -> bool:
        """Whether it passes a signal that only trains may pass, from the front or from behind."""
        if (start, goal) not in self._train_journeys:
            way = self.way_between(start, goal) or 1
            nodes = [edge.end(way) for edge in self.path(start, goal, way)[:-1]]
            stops = (stop for node in nodes for w in (1, -1) for stop in self.stops_at(node, w))
            self._train_journeys[start, goal] = any(stop.is_for_trains_only for stop in stops)
        return self._train_journeys[start, goal]

    def nodes_of(self, points: str) -> frozenset[str]:
        """Where the points of this name are, if there are any."""
        return self._nodes_of.get(points, frozenset())

    def beside(self, place: Edge, end: int) -> tuple[Edge, ...]:
        """The places that share the throat at this end of it, as a station's tracks do."""
        return self._beside.get((place, end), ())

    def nearest_place(self, edge: Edge) -> Edge | None:
        """For saying where an edge with no name of its own is."""
        found = [e for way in (1, -1) for e in self._search(edge, way) if e.place]
        x = self.nodes[edge.left][0]
        return min(found, key=lambda e: abs(self.nodes[e.left][0] - x), default=None)

    def reversals(
        self,
        start: Edge,
        way: int,
        goal: Edge,
        metres: float,
        first_moves: bool = False,
        taken: Container[Edge] = (),
    ) -> list[Edge] | None:
        """Where a movement of this length must change ends to get there, as seldom as it can.

        If it `first_moves`, it does not do so where it stands. It prefers a place that is not
        `taken`, and then one where a signal can hold it while others pass.
        """
        roomy = [place for place in self.places.values() if place.metres >= metres]
        plans: list[tuple[Edge, int, list[Edge]]] = [(start, way, [])]
        seen = {(start, way), *[(start, -way)] * first_moves}
        for edge, heading, turns in plans:
            if self.reaches(edge, heading, goal):
                return turns
            held = {
                p for p in roomy if any(s.main for s in self.stops_at(p.end(-heading), -heading))
            }
            for place in sorted(roomy, key=lambda each: (each in taken, each not in held)):
                if self.reaches(edge, heading, place) and (place, -heading) not in seen:
                    leaving = self.stops_at(place.end(-heading), -heading)
                    if any(s.is_anothers for s in (*self.stops_between(edge, place), *leaving)):
                        continue
                    seen.add((place, -heading))
                    plans.append((place, -heading, [*turns, place]))
        return None

    @cached_property
    def _nodes_of(self) -> dict[str, frozenset[str]]:
        switches = self.switches.values()
        return {s.name: frozenset(o.node for o in switches if o.name == s.name) for s in switches}

    @cached_property
    def _beside(self) -> dict[tuple[Edge, int], tuple[Edge, ...]]:
        places = self.places.values()
        throats = {(p, end): self._throat_of(p, end) for p in places for end in (1, -1)}
        return {
            (place, end): tuple(
                other
                for other in places
                if throat & throats[other, end] and not self.way_between(place, other)
            )
            for (place, end), throat in throats.items()
        }

    def _throat_of(self, place: Edge, way: int) -> set[str]:
        """The nodes that it leads to, short of any other place."""
        nodes = [place.end(way)]
        for node in nodes:
            onward = (edge.end(way) for edge in self.leaving(node, way) if not edge.place)
            nodes += [each for each in onward if each not in nodes]
        return set(nodes)

    def _search(self, start: Edge, way: int) -> dict[Edge, Edge | None]:
        if (start, way) not in self._paths:
            came_from: dict[Edge, Edge | None] = {start: None}
            frontier = [start]
            for edge in frontier:
                for following in self.leaving(edge.end(way), way):
                    if following not in came_from:
                        came_from[following] = edge
                        frontier.append(following)
            self._paths[start, way] = came_from
        return self._paths[start, way]
