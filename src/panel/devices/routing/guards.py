"""What a route needs to be set, to clear its signal, and to keep it clear."""

from collections.abc import Iterable, Mapping
from functools import cache

from panel.devices.failure import working
from panel.devices.routing.rows import RouteRow
from panel.devices.routing.table import table_of
from panel.devices.spec import Resolver
from panel.logic.conditions import ALWAYS, NEVER, Condition, Is, all_of, conjuncts, is_


def all_clear(sections: Iterable[str], source: str) -> Condition:
    return all_of(is_(section, "clear").citing(source) for section in sections)


class Guards:
    def __init__(self, wiring: Resolver) -> None:
        self._wiring = wiring
        self._table = table_of(wiring)
        self._running = wiring.powered & ~wiring.signal_stop
        self.to_set = cache(self._to_set)

    def to_stay_set(self, course: RouteRow) -> Condition:
        """Everything that it holds but the lie of the points, which may still be moving."""
        table, zone = self._table, self._table.zone_of(course)
        checked = course.sections if course.purpose == "train" else ()
        beyond = all_clear(zone.sections, zone.source) if zone and zone.continuous else ALWAYS
        signals = (table.unbarred(s, course.purpose) for s in (course.signal, *course.dwarfs))
        clear = all_clear(checked, course.source)
        sound = all_of(working(name) for name in course.points if name in table.motors)
        return all_of(
            (self._running, *signals, sound, clear, beyond, self._wiring.every(course.holds))
        )

    def to_stay_clear(self, course: RouteRow) -> Condition:
        zone = self._table.zone_of(course)
        beyond = self.lying(zone.points, zone.source) if zone and zone.continuous else ALWAYS
        flank = (self._protects(name, lie, course.source) for name, lie in course.flank.items())
        own = self.lying(course.points, course.source)
        return all_of((self.to_stay_set(course), own, *flank, beyond))

    def to_clear(self, course: RouteRow) -> Condition:
        zone = self._table.zone_of(course)
        if zone is None or zone.continuous:
            return self.to_stay_clear(course)
        beyond = all_clear(zone.sections, zone.source) & self.lying(zone.points, zone.source)
        return self.to_stay_clear(course) & beyond

    @staticmethod
    def lying(points: Mapping[str, str], source: str) -> Condition:
        return all_of(is_(name, lie).citing(source) for name, lie in points.items())

    def movable(self, points: str) -> Condition:
        """Leaving aside the routes that lock them."""
        motor = self._table.motors.get(points)
        if motor is None:
            return NEVER
        detected = is_(points, "trailed", "unsynchronised").citing(motor.source)
        clear = all_clear(motor.sections, motor.source)
        return all_of(
            (
                clear,
                self._table.unbarred(points),
                self._wiring.every(motor.needs),
                working(points),
                ~detected,
            )
        )

    def _to_set(self, route: str) -> Condition:
        table = self._table
        course = table.courses[route]
        zone, source = table.zone_of(course), course.source
        parts = [table.none_of(table.conflicts_of(course), source), self.to_stay_set(course)]
        if course.purpose == "shunting" and len(course.sections) > 1:
            parts.append(all_clear(course.sections[:1], source))  # it tells when the shunt enters
        parts += [table.unbarred(thing, course.purpose) for thing in (route, *course.sections)]
        for name, lie in course.points.items():
            parts.append(self._can_lie(name, lie, source))
        for name, lie in course.flank.items():
            parts.append(self._can_lie(name, lie, source, self._stood_in_for(name)))
        if zone:
            parts.append(all_clear(zone.sections, zone.source))
            bars = (bar for section in zone.sections for bar in table.bars.get(section, ()))
            parts += [
                b.lifted for b in bars if b.bars_overlaps and b.only in (None, course.purpose)
            ]
            if zone.thrown:
                parts += [
                    self._can_lie(name, lie, zone.source) for name, lie in zone.points.items()
                ]
            else:
                parts.append(self.lying(zone.points, zone.source))
        return all_of((*parts, self._wiring.every(course.needs)))

    def _can_lie(self, points: str, lie: str, source: str, unless: Condition = NEVER) -> Condition:
        there = Is(points, frozenset((lie, f"to_{lie}")), source=source, aside=True) | unless
        return all_of(part | there for part in conjuncts(self.movable(points)))

    def _protects(self, points: str, lie: str, source: str) -> Condition:
        return is_(points, lie).citing(source) | self._stood_in_for(points)

    def _stood_in_for(self, points: str) -> Condition:
        motor = self._table.motors.get(points)
        lost = is_(points, "lost_normal", "lost_reverse", "trailed", "unsynchronised")
        return (
            self._wiring.rule(motor.flank_instead) & lost.citing(motor.source) if motor else NEVER
        )
