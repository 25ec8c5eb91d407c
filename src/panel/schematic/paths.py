"""Which tracks of the plan a route runs over."""

from collections.abc import Collection, Mapping

from panel.devices.routing.rows import RouteRow
from panel.devices.routing.table import RouteTable
from panel.frozen import frozen
from panel.operations.track import Edge, Stop, TrackPlan


@frozen
class Path:
    """Tracks in the order that a movement meets them. `way` is 1 to the right, else -1."""

    way: int
    edges: tuple[Edge, ...]


def stops_by_signal(track: TrackPlan) -> dict[str, Stop]:
    """Where each signal stands: at the stop that has its name, or else the first that asks it."""
    found: dict[str, Stop] = {}
    for stop in track.stops:
        for name in stop.clear_when.devices() if stop.kind == "signal" else ():
            if name.startswith("signal.") and (name not in found or name == f"signal.{stop.name}"):
                found[name] = stop
    return found


def paths_of(table: RouteTable, track: TrackPlan) -> dict[str, Path]:
    """By the name of each route."""
    stops = stops_by_signal(track)
    return {name: _path(route, track, stops) for name, route in table.routes.items()}


def _path(route: RouteRow, track: TrackPlan, stops: Mapping[str, Stop]) -> Path:
    start, end = stops.get(route.signal), stops.get(f"signal.{route.end}")
    for way in start.ways if start else ():
        assert start
        last = end.node if end else None
        if edges := walk(track, start.node, way, route.sections, route.points, last):
            return Path(way, edges)
    return Path(1, _edges_in(track, route.sections))  # the plan does not show where it starts


def _edges_in(track: TrackPlan, sections: Collection[str]) -> tuple[Edge, ...]:
    return tuple(edge for section in sections for edge in track.edges if edge.section == section)


def walk(
    track: TrackPlan,
    node: str,
    way: int,
    sections: Collection[str],
    points: Mapping[str, str],
    end: str | None = None,
) -> tuple[Edge, ...]:
    """Up to the end signal, or else to where the last of the sections ends."""
    edges: list[Edge] = []
    inside = 0
    while node != end and (choices := track.leaving(node, way)):
        switch = track.switches.get((node, way))
        if switch and points.get(switch.name) in switch.legs:
            edge = switch.legs[points[switch.name]]
        else:
            legs = list(switch.legs.values()) if switch else choices
            edge = next((leg for leg in legs if leg.section in sections), legs[0])
        if inside and edge.section and edge.section not in sections:
            break
        edges.append(edge)
        inside = len(edges) if edge.section in sections else inside
        node = edge.end(way)
    return tuple(edges if node == end else edges[:inside])
