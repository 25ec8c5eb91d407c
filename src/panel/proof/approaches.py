"""When a train that has passed its signal still has a section ahead of it."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from panel.devices.routing.rows import RouteRow
from panel.devices.routing.table import RouteTable
from panel.logic.conditions import NEVER, AnyOf, Condition, is_
from panel.proof.movements import Movement

Excuse = Callable[[Condition, str, str], Condition]  # given the two signals


def routes_of(movement: Movement, table: RouteTable) -> Iterator[RouteRow]:
    """The routes under which it can be made."""
    for route in table.routes_using(movement.signal):
        if route.name == movement.route or (
            not movement.route and movement.agrees_with(route.points)
        ):
            yield route


class Approaches:
    """For each section, the trains that may be heading for it."""

    def __init__(self, trains: list[Movement], table: RouteTable) -> None:
        self._coming: dict[str, list[tuple[Movement, Condition]]] = defaultdict(list)
        self._shared: dict[tuple[int, ...], Condition] = {(): NEVER}  # so that it is encoded once
        for train in trains:
            for route in routes_of(train, table):
                if route.signal == train.signal:
                    self._enter(train, route)

    def towards(self, section: str, movement: Movement, unless_exempt: Excuse) -> Condition:
        """By any train but one that the movement leads on."""
        parts = tuple(
            unless_exempt(coming, movement.signal, train.signal)
            for train, coming in self._coming.get(section, ())
            if not train.is_continued_by(movement)
        )
        return self._shared.setdefault(tuple(map(id, parts)), AnyOf(parts))

    def _enter(self, train: Movement, route: RouteRow) -> None:
        stages = dict(zip(route.sections, route.passing, strict=False))
        behind: tuple[Condition, ...] = ()
        for section in train.sections:
            if behind:
                self._coming[section].append((train, AnyOf(behind)))
            if section in stages:
                behind += (is_(route.name, stages[section]) & is_(section, "occupied"),)
