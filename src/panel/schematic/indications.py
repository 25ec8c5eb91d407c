"""How each track and object is shown, read off the relays."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from panel.devices.routing.rows import AWAITING, STUCK, OverlapRow, RouteRow
from panel.layout import Station
from panel.logic.conditions import States
from panel.operations.track import Edge, Switch
from panel.schematic.paths import Path, paths_of, walk
from panel.schematic.plan import Hue, ScreenPlan, Thing
from panel.words import Words

_ROUTE_HUES: Mapping[str, Hue] = {"train": "green", "shunting": "yellow"}


class TrackLook(NamedTuple):
    """How one track is shown. A colour is a railway meaning, and a front end picks its shade."""

    colour: Hue = "grey"
    flash: bool = False
    parted: tuple[bool, bool] = (False, False)  # from points that lie the other way, at each end
    blocked: bool = False
    faint: bool = False  # its route is still throwing points
    stroke: int = 0  # the way in which an overlap's short stroke runs into it


class Look(NamedTuple):
    """How one thing is shown."""

    colour: Hue = "grey"
    flash: bool = False
    text: Words = ""
    state: str = ""  # of points, a derailer or a crossing, or that a signal is dark
    blocked: bool = False
    releasing: bool = False  # a route that ends here


Looks = dict[Edge | Thing, TrackLook | Look]


class _Claims:
    """What the routes that are locked now make of the diagram."""

    def __init__(self) -> None:
        self.tracks: dict[Edge, tuple[Hue, bool]] = {}
        self.strokes: dict[Edge, int] = {}
        self.starts: set[str] = set()
        self.ends: dict[str, bool] = {}  # and whether it is being released
        self.in_train_route: set[str] = set()


class Indications:
    """The rules by which routes, occupation and faults colour one station's diagram."""

    def __init__(self, station: Station, plan: ScreenPlan) -> None:
        self._station = station
        self._plan = plan
        self._paths = paths_of(station.table, plan.track)
        self._switches: dict[Edge, list[Switch]] = defaultdict(list)
        for switch in plan.track.switches.values():
            for leg in switch.legs.values():
                self._switches[leg].append(switch)
        self._sections = {thing.device: thing for thing in plan.things if thing.kind == "section"}
        self._blocks: dict[str, list[str]] = defaultdict(list)
        for thing, restrictions in station.table.restrictions.items():
            self._blocks[thing] = [
                r.name for r in restrictions if station.devices[r.name].about == thing
            ]
        self._branches = {leg: self._branch(leg) for leg in self._switches}

    def looks(self, states: States, taken: Iterable[Edge] = ()) -> Looks:
        """`taken` are the tracks that movements are on."""
        claims = self._claims(states)
        parted = {edge: self._parted(edge, states) for edge in self._switches}
        aside = {e for leg, ends in parted.items() if any(ends) for e in self._branches[leg]}
        aside.difference_update(taken)
        in_line = {edge.section for edge in self._plan.lines if edge not in aside}
        looks: Looks = {}
        for edge in self._plan.lines:
            shown = edge not in aside or edge.section not in in_line
            looks[edge] = self._track(edge, states, claims, parted.get(edge, (False, False)), shown)
        for thing in self._plan.everything:
            look = self._usual(thing, states, claims)
            if case := thing.case(states):
                text = look.text if case.text is None else case.text
                look = look._replace(colour=case.colour or look.colour, flash=case.flash, text=text)
            looks[thing] = look
        return looks

    def _claims(self, states: States) -> _Claims:
        claims = _Claims()
        locked = [c for name, c in self._station.table.routes.items() if states[name] != "free"]
        for name, overlap in self._station.table.overlaps.items():
            if states[name] != "free" and name in self._plan.overlaps:
                for route in self._station.table.routes_using(name)[:1]:
                    self._claim_overlap(overlap, self._paths[route.name], states, claims)
        for route in locked:
            self._claim_route(route, states, claims)
        return claims

    def _claim_overlap(
        self, overlap: OverlapRow, path: Path, states: States, claims: _Claims
    ) -> None:
        """It runs on from a route's end, the way that the points lie."""
        for node in (edge.end(path.way) for edge in path.edges[-1:]):
            track = self._plan.track
            edges = walk(track, node, path.way, overlap.sections, states)
            if self._plan.overlap_stroke:
                claims.strokes |= dict.fromkeys(
                    (edges or track.leaving(node, path.way))[:1], path.way
                )
            else:
                claims.tracks |= dict.fromkeys(edges, ("orange", False))

    def _claim_route(self, route: RouteRow, states: States, claims: _Claims) -> None:
        """No band is drawn over points that do not lie right for it."""
        state, path = states[route.name], self._paths[route.name]
        releasing = state in self._station.devices[route.name].chart.words["releasing"]
        claims.ends[route.end.casefold()] = releasing or claims.ends.get(
            route.end.casefold(), False
        )
        if state in (*AWAITING, *STUCK):
            claims.starts.add(route.signal)
        if route.purpose == "train":
            claims.in_train_route.update(route.dwarfs)
        held, section = [], route.sections[0]
        for edge in path.edges:
            section = edge.section if edge.section in route.sections else section
            if state in route.holding_section(section):
                held.append(edge)
        setting = state == "setting"
        if setting or not any(any(self._parted(edge, states)) for edge in held):
            claims.tracks |= dict.fromkeys(held, (_ROUTE_HUES[route.purpose], setting))

    def _parted(self, edge: Edge, states: States) -> tuple[bool, bool]:
        ways = {
            switch.way
            for switch in self._switches.get(edge, ())
            if switch.legs.get(states.get(switch.name, "normal")) is not edge
        }
        return 1 in ways, -1 in ways

    def _branch(self, leg: Edge) -> list[Edge]:
        """A leg of points, and the plain track of the same section that goes on from it."""
        track, edges = self._plan.track, [leg]
        for way in (1, -1):
            node = leg.end(way)
            while len(onward := track.leaving(node, way)) == 1 == len(track.leaving(node, -way)):
                if onward[0].section != leg.section:
                    break
                edges.append(onward[0])
                node = onward[0].end(way)
        return edges

    def _track(
        self, edge: Edge, states: States, claims: _Claims, parted: tuple[bool, bool], shown: bool
    ) -> TrackLook:
        blocked, stroke = self._is_blocked(edge.section, states), claims.strokes.get(edge, 0)
        if edge.section and shown and states[edge.section] == "occupied":
            return TrackLook("red", False, parted, blocked)
        if edge in claims.tracks:
            colour, faint = claims.tracks[edge]
            return TrackLook(colour, False, parted, blocked, faint)
        section = self._sections.get(edge.section)
        if section and section.cases and (case := section.case(states)):
            return TrackLook(case.colour or "grey", case.flash, parted, blocked, stroke=stroke)
        return TrackLook("grey", False, parted, blocked, stroke=stroke)

    def _is_blocked(self, device: str | None, states: States) -> bool:
        return any(states[name] != "off" for name in self._blocks.get(device or "", ()))

    def _usual(self, thing: Thing, states: States, claims: _Claims) -> Look:
        ends = [claims.ends[w.casefold()] for w in thing.words if w.casefold() in claims.ends]
        releasing = thing.flashes and any(ends)
        blocked = self._is_blocked(thing.device, states)
        match thing.kind:
            case "signal":
                look = self._signal(thing, states, claims, is_end=bool(ends))
                return look._replace(blocked=blocked, releasing=releasing)
            case "end":
                return Look("red" if ends else "grey", releasing=releasing)
            case "points" | "derailer":
                return self._points(thing, states)._replace(blocked=blocked)
            case "crossing":
                stop = next(s for s in self._plan.track.stops if s.name == thing.name)
                known = all(name in states for name in stop.clear_when.devices())
                closed = known and stop.clear_when.holds(states)
                return Look("green" if closed else "grey", state="closed" if closed else "open")
        return Look(thing.colour, text=thing.text)

    def _signal(self, thing: Thing, states: States, claims: _Claims, is_end: bool) -> Look:
        """One at stop is grey unless a route starts or ends there, or something holds it."""
        assert thing.device
        assert self._station.interlocking
        name, chart = thing.device, self._station.devices[thing.device].chart
        state = states[name]
        if state == "dark":
            return Look("red", flash=True, state="dark")
        if state == "46" or (thing.symbol == "high" and state != chart.rest):
            return Look("light_blue")
        if state in chart.words.get("proceed", ()):
            by_train = thing.symbol != "dwarf" or name in claims.in_train_route
            return Look("green" if by_train else "yellow")
        held = (
            not self._station.table.unbarred(name).holds(states)
            or self._station.interlocking.signal_stop.holds(states)
        ) and thing.symbol != "distant"
        return Look("red" if is_end or held or name in claims.starts else "grey")

    def _points(self, thing: Thing, states: States) -> Look:
        device = self._station.devices.get(thing.device or "")
        value = device.chart.value(states[device.name]) if device else "normal"
        if value in ("lost", "trailed", "unsynchronised"):
            return Look("yellow" if value == "unsynchronised" else "red", True, state=value)
        return Look("white", True, state=value) if value == "moving" else Look(state=value)
