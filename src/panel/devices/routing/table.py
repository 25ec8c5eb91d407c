"""The interlocking table: what each device has stated, and what follows from all of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, cached_property

from panel.devices.routing.crowding import Meetings
from panel.devices.routing.rows import (
    ItineraryRow,
    OverlapRow,
    PointsRow,
    Purpose,
    RestrictionRow,
    RouteRow,
    holding,
)
from panel.devices.spec import Resolver, SourcedSpec
from panel.logic.conditions import Condition, Is, all_of, any_of, is_

Claims = Mapping[str, frozenset[str]]  # the states in which each of some devices holds something

OVERLAP_HELD = frozenset(("locked", "entered", "timing"))


class Tabled(SourcedSpec, frozen=True, kw_only=True):
    """A device that has a row in the table."""

    def enter(self, name: str, resolver: Resolver, table: RouteTable) -> None:
        """Put its row in the table. All are entered before any chart is built from it."""
        raise NotImplementedError


def table_of(resolver: Resolver) -> RouteTable:
    """The one table that all of a station's devices share."""
    return resolver.shared(RouteTable)


class RouteTable:
    """Every row by its device's name. With no resolver it is empty."""

    def __init__(self, resolver: Resolver | None = None) -> None:
        self.routes: dict[str, RouteRow] = {}
        self.overlaps: dict[str, OverlapRow] = {}
        self.point_machines: dict[str, PointsRow] = {}
        self.itineraries: dict[str, ItineraryRow] = {}
        self.restrictions: dict[str, list[RestrictionRow]] = defaultdict(list)  # by what each bars
        self.lies = cache(self._lies)  # 300 routes take half as long again to load without
        for name, spec in resolver.specs.items() if resolver else ():
            if resolver and isinstance(spec, Tabled):
                spec.enter(name, resolver, self)
        if resolver:
            self._refuse_if_crowded(resolver)

    def overlap_of(self, route: RouteRow) -> OverlapRow | None:
        """None if the route has no overlap."""
        return self.overlaps.get(route.overlap or "")

    def routes_using(self, thing: str) -> list[RouteRow]:
        """Those that name this signal, section, set of points, overlap or route."""
        return self._users.get(thing, [])

    def itineraries_over(self, route: str) -> list[ItineraryRow]:
        """Those that have this route in any of their ways."""
        return self._itineraries_over.get(route, [])

    def unbarred(self, thing: str, purpose: Purpose | None = None) -> Condition:
        """No restriction on this thing is on, apart from those for another purpose."""
        restrictions = self.restrictions.get(thing, ())
        return all_of(
            restriction.lifted
            for restriction in restrictions
            if restriction.only in (None, purpose)
        )

    def none_of(self, claims: Claims, source: str) -> Condition:
        """No device is in a state in which it has its claim."""
        return all_of([Is(name, states, True, source) for name, states in claims.items()])

    def claims_on_section(self, section: str, purpose: Purpose | None = None) -> Claims:
        """Of the routes that run over it, or only those of one purpose."""
        return {
            route.name: route.holding_section(section)
            for route in self.routes_using(section)
            if section in route.sections and purpose in (None, route.purpose)
        }

    def overlaps_on_section(self, section: str) -> Claims:
        """The claims of the overlaps that lie in it."""
        overlaps = (self.overlap_of(route) for route in self.routes_using(section))
        return {
            overlap.name: OVERLAP_HELD
            for overlap in overlaps
            if overlap and section in overlap.sections
        }

    def claims_on_points(self, points: str, position: str) -> Claims:
        """Of the routes and overlaps that need them in this position."""
        claims = {}
        for route in self.routes_using(points):
            wanted, states = self.lies(route.name).get(points, ("", frozenset()))
            if wanted == position:
                claims[route.name] = states
            if (overlap := self.overlap_of(route)) and overlap.points.get(points) == position:
                claims[overlap.name] = OVERLAP_HELD
        return claims

    def conflicts_of(self, route: RouteRow) -> Claims:
        """Points lock each other out even where the conflicts are written."""
        claims: dict[str, frozenset[str]] = {}
        for name, states in (*self._over_points(route), *self._over_sections(route)):
            held = claims.setdefault(name, states)
            if held is not states:  # a copy for each pair of routes would fill the memory
                claims[name] = held | states
        for name in (*(route.conflicts or ()), *route.also_conflicts):
            claims[name] = self.routes[name].locked
        for other in self.routes_using(route.name):
            claims[other.name] = other.locked
        return {name: claims[name] for name in claims if name not in (route.name, route.overlap)}

    def locking(self, thing: str, word: str) -> Condition:
        """What a rule means by `locking.section.X WORD` or `locking.points.X WORD`."""
        if thing.startswith("points."):
            held = [self.claims_on_points(thing, lie) for lie in ("normal", "reverse")]
            cases = {"normal": held[:1], "reverse": held[1:], "locked": held}
        else:
            train, shunting = (self.claims_on_section(thing, p) for p in ("train", "shunting"))
            overlap = self.overlaps_on_section(thing)
            cases = {"train": [train], "shunting": [shunting], "overlap": [overlap]}
            cases["locked"] = [train, shunting, overlap]
        claims = cases["locked" if word == "free" else word]
        locked = any_of(is_(name, *states) for each in claims for name, states in each.items())
        return ~locked if word == "free" else locked

    def _refuse_if_crowded(self, resolver: Resolver) -> None:
        meetings = Meetings()
        for name, route in self.routes.items():
            overlap, spec = self.overlap_of(route), resolver.specs[name]
            things = (*route.sections, *self.lies(name), *(overlap.sections if overlap else ()))
            if isinstance(spec, Tabled) and not meetings.has_room_for(things):
                resolver.refuse(spec.source, meetings.complaint)

    def _lies(self, route_name: str) -> dict[str, tuple[str, frozenset[str]]]:
        """Each set of points that the route needs, how, and in which states it holds them."""
        route = self.routes[route_name]
        overlap, last = self.overlap_of(route), len(route.sections)
        lies = {
            name: (lie, holding(0)) for name, lie in (overlap.points if overlap else {}).items()
        }
        for name, lie in route.flank.items():
            lies[name] = lie, holding(route.flank_until.get(name, last))
        for name, lie in route.points.items():
            under = self.point_machines[name].sections if name in self.point_machines else ()
            places = (n for n, section in enumerate(route.sections, start=1) if section in under)
            lies[name] = lie, holding(max(places, default=last))
        return lies

    def _over_points(self, route: RouteRow) -> Iterator[tuple[str, frozenset[str]]]:
        for points, (lie, _) in self.lies(route.name).items():
            yield from self._opposed[points, lie].items()

    @cached_property
    def _opposed(self) -> dict[tuple[str, str], Claims]:
        named = {points for route in self.routes for points in self.lies(route)}
        pairs = (("normal", "reverse"), ("reverse", "normal"))
        return {(p, lie): self.claims_on_points(p, other) for p in named for lie, other in pairs}

    def _over_sections(self, route: RouteRow) -> Iterator[tuple[str, frozenset[str]]]:
        own = self.overlap_of(route)
        for section in (*route.sections, *(own.sections if own else ())):
            in_route = section in route.sections
            for other in self.routes_using(section):
                overlap = self.overlap_of(other)
                if section in other.sections:
                    if route.conflicts is None if in_route else not _goes_on(other, own):
                        yield other.name, other.holding_section(section)
                elif overlap and not _goes_on(route, overlap) and not _goes_on(other, own):
                    yield other.name, holding(0)
                    yield overlap.name, OVERLAP_HELD

    @cached_property
    def _users(self) -> dict[str, list[RouteRow]]:
        users = defaultdict(list)
        for route in self.routes.values():
            overlap = self.overlap_of(route)
            beyond = (overlap.name, *overlap.sections) if overlap else ()
            named = (route.signal, *route.dwarfs, *route.sections, *route.also_conflicts)
            for thing in dict.fromkeys((*named, *self.lies(route.name), *beyond)):
                users[thing].append(route)
        return users

    @cached_property
    def _itineraries_over(self) -> dict[str, list[ItineraryRow]]:
        over = defaultdict(list)
        for itinerary in self.itineraries.values():
            for route in dict.fromkeys(route for way in itinerary.ways for route in way):
                over[route].append(itinerary)
        return over


def _goes_on(route: RouteRow, overlap: OverlapRow | None) -> bool:
    return overlap is not None and route.signal in overlap.onward
