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

    def enter(self, name: str, wiring: Resolver, table: RouteTable) -> None:
        raise NotImplementedError


def table_of(wiring: Resolver) -> RouteTable:
    return wiring.shared(RouteTable)


class RouteTable:
    def __init__(self, wiring: Resolver | None = None) -> None:
        self.courses: dict[str, RouteRow] = {}
        self.zones: dict[str, OverlapRow] = {}
        self.motors: dict[str, PointsRow] = {}
        self.itineraries: dict[str, ItineraryRow] = {}
        self.bars: dict[str, list[RestrictionRow]] = defaultdict(list)  # by what each bars
        self.lies = cache(self._lies)
        self._term = cache(Is)
        for name, spec in wiring.specs.items() if wiring else ():
            if wiring and isinstance(spec, Tabled):
                spec.enter(name, wiring, self)
        if wiring:
            self._refuse_if_crowded(wiring)

    def zone_of(self, course: RouteRow) -> OverlapRow | None:
        return self.zones.get(course.overlap or "")

    def courses_using(self, thing: str) -> list[RouteRow]:
        """Those that name this signal, section, set of points, overlap or route."""
        return self._users.get(thing, [])

    def itineraries_over(self, route: str) -> list[ItineraryRow]:
        return self._itineraries_over.get(route, [])

    def unbarred(self, thing: str, purpose: Purpose | None = None) -> Condition:
        bars = self.bars.get(thing, ())
        return all_of(bar.lifted for bar in bars if bar.only in (None, purpose))

    def none_of(self, claims: Claims, source: str) -> Condition:
        return all_of([self._term(name, states, True, source) for name, states in claims.items()])

    def claims_on_section(self, section: str, purpose: Purpose | None = None) -> Claims:
        return {
            course.name: course.holding_section(section)
            for course in self.courses_using(section)
            if section in course.sections and purpose in (None, course.purpose)
        }

    def overlaps_on_section(self, section: str) -> Claims:
        zones = (self.zone_of(course) for course in self.courses_using(section))
        return {zone.name: OVERLAP_HELD for zone in zones if zone and section in zone.sections}

    def claims_on_points(self, points: str, position: str) -> Claims:
        """Of the routes and overlaps that need them in this position."""
        claims = {}
        for course in self.courses_using(points):
            wanted, states = self.lies(course.name).get(points, ("", frozenset()))
            if wanted == position:
                claims[course.name] = states
            if (zone := self.zone_of(course)) and zone.points.get(points) == position:
                claims[zone.name] = OVERLAP_HELD
        return claims

    def conflicts_of(self, course: RouteRow) -> Claims:
        """Points lock each other out even where the conflicts are written."""
        claims: dict[str, frozenset[str]] = {}
        for name, states in (*self._over_points(course), *self._over_sections(course)):
            held = claims.setdefault(name, states)
            if held is not states:  # a copy for each pair of routes would fill the memory
                claims[name] = _union(held, states)
        for name in (*(course.conflicts or ()), *course.also_conflicts):
            claims[name] = self.courses[name].locked
        for other in self.courses_using(course.name):
            claims[other.name] = other.locked
        return {name: claims[name] for name in claims if name not in (course.name, course.overlap)}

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

    def _refuse_if_crowded(self, wiring: Resolver) -> None:
        meetings = Meetings()
        for name, course in self.courses.items():
            zone, spec = self.zone_of(course), wiring.specs[name]
            things = (*course.sections, *self.lies(name), *(zone.sections if zone else ()))
            if isinstance(spec, Tabled) and not meetings.has_room_for(things):
                wiring.refuse(spec.source, meetings.complaint)

    def _lies(self, route: str) -> dict[str, tuple[str, frozenset[str]]]:
        """Each set of points that the route needs, how, and in which states it holds them."""
        course = self.courses[route]
        zone, last = self.zone_of(course), len(course.sections)
        lies = {name: (lie, holding(0)) for name, lie in (zone.points if zone else {}).items()}
        for name, lie in course.flank.items():
            lies[name] = lie, holding(course.flank_until.get(name, last))
        for name, lie in course.points.items():
            under = self.motors[name].sections if name in self.motors else ()
            places = (n for n, section in enumerate(course.sections, start=1) if section in under)
            lies[name] = lie, holding(max(places, default=last))
        return lies

    def _over_points(self, course: RouteRow) -> Iterator[tuple[str, frozenset[str]]]:
        for points, (lie, _) in self.lies(course.name).items():
            yield from self._opposed[points, lie].items()

    @cached_property
    def _opposed(self) -> dict[tuple[str, str], Claims]:
        named = {points for route in self.courses for points in self.lies(route)}
        pairs = (("normal", "reverse"), ("reverse", "normal"))
        return {(p, lie): self.claims_on_points(p, other) for p in named for lie, other in pairs}

    def _over_sections(self, course: RouteRow) -> Iterator[tuple[str, frozenset[str]]]:
        own = self.zone_of(course)
        for section in (*course.sections, *(own.sections if own else ())):
            in_route = section in course.sections
            for other in self.courses_using(section):
                zone = self.zone_of(other)
                if section in other.sections:
                    if course.conflicts is None if in_route else not _goes_on(other, own):
                        yield other.name, other.holding_section(section)
                elif zone and not _goes_on(course, zone) and not _goes_on(other, own):
                    yield other.name, holding(0)
                    yield zone.name, OVERLAP_HELD

    @cached_property
    def _users(self) -> dict[str, list[RouteRow]]:
        users = defaultdict(list)
        for course in self.courses.values():
            zone = self.zone_of(course)
            beyond = (zone.name, *zone.sections) if zone else ()
            named = (course.signal, *course.dwarfs, *course.sections, *course.also_conflicts)
            for thing in dict.fromkeys((*named, *self.lies(course.name), *beyond)):
                users[thing].append(course)
        return users

    @cached_property
    def _itineraries_over(self) -> dict[str, list[ItineraryRow]]:
        over = defaultdict(list)
        for itinerary in self.itineraries.values():
            for route in dict.fromkeys(route for way in itinerary.ways for route in way):
                over[route].append(itinerary)
        return over


@cache
def _union(one: frozenset[str], other: frozenset[str]) -> frozenset[str]:
    return one | other


def _goes_on(course: RouteRow, zone: OverlapRow | None) -> bool:
    return zone is not None and course.signal in zone.onward
