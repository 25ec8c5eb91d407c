"""What a route needs to be set, to clear its signal, and to keep it clear."""

from collections.abc import Iterable, Mapping
from functools import cache

from panel.devices.failure import working
from panel.devices.routing.rows import RouteRow
from panel.devices.routing.table import table_of
from panel.devices.spec import Resolver
from panel.logic.conditions import ALWAYS, NEVER, Condition, Is, all_of, conjuncts, is_


def all_clear(sections: Iterable[str], source: str) -> Condition:
    """None of these sections is occupied."""
    return all_of(is_(section, "clear").citing(source) for section in sections)


class Guards:
    """Read off the whole table. `to_set(name)` is what a route needs to be asked for."""

    def __init__(self, resolver: Resolver) -> None:
        self._resolver = resolver
        self._table = table_of(resolver)
        self._running = resolver.powered & ~resolver.signal_stop
        self.to_set = cache(self._to_set)  # a large station loads 19 % slower without

    def to_stay_set(self, route: RouteRow) -> Condition:
        """Everything that it holds but the lie of the points, which may still be moving."""
        table, overlap = self._table, self._table.overlap_of(route)
        checked = route.sections if route.purpose == "train" else ()
        beyond = (
            all_clear(overlap.sections, overlap.source)
            if overlap and overlap.continuous
            else ALWAYS
        )
        signals = (table.unbarred(s, route.purpose) for s in (route.signal, *route.dwarfs))
        clear = all_clear(checked, route.source)
        sound = all_of(working(name) for name in route.points if name in table.point_machines)
        return all_of(
            (self._running, *signals, sound, clear, beyond, self._resolver.every(route.holds))
        )

    def to_stay_clear(self, route: RouteRow) -> Condition:
        """That it stays set, with its own, flank and overlap points lying right."""
        overlap = self._table.overlap_of(route)
        beyond = (
            self.lying(overlap.points, overlap.source) if overlap and overlap.continuous else ALWAYS
        )
        flank = (self._protects(name, lie, route.source) for name, lie in route.flank.items())
        own = self.lying(route.points, route.source)
        return all_of((self.to_stay_set(route), own, *flank, beyond))

    def to_clear(self, route: RouteRow) -> Condition:
        """That it could stay clear, and an overlap that is checked only once."""
        overlap = self._table.overlap_of(route)
        if overlap is None or overlap.continuous:
            return self.to_stay_clear(route)
        beyond = all_clear(overlap.sections, overlap.source) & self.lying(
            overlap.points, overlap.source
        )
        return self.to_stay_clear(route) & beyond

    @staticmethod
    def lying(points: Mapping[str, str], source: str) -> Condition:
        """Each set of points is detected in its position."""
        return all_of(is_(name, lie).citing(source) for name, lie in points.items())

    def movable(self, points: str) -> Condition:
        """Leaving aside the routes that lock them."""
        machine = self._table.point_machines.get(points)
        if machine is None:
            return NEVER
        detected = is_(points, "trailed", "unsynchronised").citing(machine.source)
        clear = all_clear(machine.sections, machine.source)
        return all_of(
            (
                clear,
                self._table.unbarred(points),
                self._resolver.every(machine.needs),
                working(points),
                ~detected,
            )
        )

    def _to_set(self, route_name: str) -> Condition:
        table = self._table
        route = table.routes[route_name]
        overlap, source = table.overlap_of(route), route.source
        parts = [table.none_of(table.conflicts_of(route), source), self.to_stay_set(route)]
        if route.purpose == "shunting" and len(route.sections) > 1:
            parts.append(all_clear(route.sections[:1], source))  # it tells when the shunt enters
        parts += [table.unbarred(thing, route.purpose) for thing in (route_name, *route.sections)]
        for name, lie in route.points.items():
            parts.append(self._can_lie(name, lie, source))
        for name, lie in route.flank.items():
            parts.append(self._can_lie(name, lie, source, self._stood_in_for(name)))
        if overlap:
            parts.append(all_clear(overlap.sections, overlap.source))
            parts += [
                restriction.lifted
                for section in overlap.sections
                for restriction in table.restrictions.get(section, ())
                if restriction.bars_overlaps and restriction.only in (None, route.purpose)
            ]
            if overlap.thrown:
                parts += [
                    self._can_lie(name, lie, overlap.source) for name, lie in overlap.points.items()
                ]
            else:
                parts.append(self.lying(overlap.points, overlap.source))
        return all_of((*parts, self._resolver.every(route.needs)))

    def _can_lie(self, points: str, lie: str, source: str, unless: Condition = NEVER) -> Condition:
        there = Is(points, frozenset((lie, f"to_{lie}")), source=source, aside=True) | unless
        return all_of(part | there for part in conjuncts(self.movable(points)))

    def _protects(self, points: str, lie: str, source: str) -> Condition:
        return is_(points, lie).citing(source) | self._stood_in_for(points)

    def _stood_in_for(self, points: str) -> Condition:
        machine = self._table.point_machines.get(points)
        lost = is_(points, "lost_normal", "lost_reverse", "trailed", "unsynchronised")
        return (
            self._resolver.rule(machine.flank_instead) & lost.citing(machine.source)
            if machine
            else NEVER
        )
