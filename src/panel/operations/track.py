"""The track plan. Every edge runs from left to right, so a way is +1 or -1 and nothing loops."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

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


@frozen
class Stop:
    """Something that a movement may not pass unless it is clear."""

    name: str
    kind: str
    node: str
    ways: tuple[int, ...]
    clear_when: Condition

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

    def positions_between(self, start: Edge, goal: Edge) -> dict[str, str]:
        """How each set of points must lie."""
        came_from = self._search(start, self.way_between(start, goal) or 1)
        path, edge = set(), goal if goal in came_from else None
        while edge:
            path.add(edge)
            edge = came_from[edge]
        return {
            switch.name: position
            for switch in self.switches.values()
            for position, leg in switch.legs.items()
            if leg in path and path.intersection(self.leaving(switch.node, -switch.way))
        }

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
