"""The signals of a route interlocking. Each finds its own routes in the table."""

from collections.abc import Iterator
from typing import Literal

from panel.devices.failure import with_failure, working
from panel.devices.routing.guards import Guards, all_clear
from panel.devices.routing.notation import device_named
from panel.devices.routing.rows import RouteRow
from panel.devices.routing.table import table_of
from panel.devices.signals import FOR_SHUNTING, ON_THE_PANEL, Aspects, Signal
from panel.devices.spec import Device, Name, Resolver, Rule
from panel.devices.traits import Trait
from panel.logic.conditions import ALWAYS, NEVER, Condition, all_of, any_of, is_
from panel.words import msg


def _with_lamps(
    signal: "RouteSignal | DistantSignal | RouteDwarf",
    name: str,
    resolver: Resolver,
    stop: str,
    cases: Aspects,
) -> list[Device]:
    """The signal, and the fault that puts its lamps out."""
    dark = ~working(name) | resolver.some(signal.dark_when)
    device = signal.showing(name, resolver, stop, cases, dark)
    return with_failure(device, msg("the lamps of {name} have failed"))


def _cleared(route: RouteRow, resolver: Resolver) -> Condition:
    return is_(route.name, "cleared").citing(route.source) & resolver.every(route.shown_when)


class RouteSignal(Signal, frozen=True, kw_only=True):
    """A main signal, or with `automatic_when` a block signal."""

    kind = "route_signal"
    traits = Trait.MAIN_SIGNAL | ON_THE_PANEL

    dark_when: tuple[Rule, ...] = ()
    stop_aspect: Literal["20A", "20B"] = "20B"
    automatic_when: tuple[Rule, ...] = ()  # a block signal shows 22 with no route while all hold

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """It shows the aspect of whichever of its routes is cleared."""
        routes = table_of(resolver).routes_using(name)
        reduced = any_of(_cleared(route, resolver) for route in routes if route.aspect != "22")
        full = any_of(_cleared(route, resolver) for route in routes if route.aspect == "22")
        if self.automatic_when:
            unheld = ~resolver.signal_stop & table_of(resolver).unbarred(name, "train")
            full |= resolver.every(self.automatic_when) & unheld
        # Order: the lower speed wins, if a route asks for it while the signal works automatically.
        cases = [("21", reduced), ("22", full)]
        return _with_lamps(self, name, resolver, self.stop_aspect, cases)


class DistantSignal(Signal, frozen=True, kw_only=True):
    """Tells what its main signal shows."""

    kind = "distant_signal"
    traits = Trait.WARNING_SIGNAL | ON_THE_PANEL
    description = msg("A distant signal tells the driver early what the next signal shows.")

    dark_when: tuple[Rule, ...] = ()
    main: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """A main signal that is dark gives 23, expect stop."""
        main = device_named(resolver, self.main, "signal", "route_signal", "main_signal")
        cases = [("24", is_(main, "21")), ("25", is_(main, "22"))]
        return _with_lamps(self, name, resolver, "23", cases)


class RouteDwarf(Signal, frozen=True, kw_only=True):
    """It shows 45 only over clear track, towards a dwarf that permits a movement (TRV:02894)."""

    kind = "route_dwarf"
    traits = Trait.SHUNTING_SIGNAL | Trait.DWARF | ON_THE_PANEL
    noun = msg("dwarf signal {id}")
    description = FOR_SHUNTING

    dark_when: tuple[Rule, ...] = ()
    local_when: tuple[Rule, ...] = ()

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """A route that starts at it or passes it wins over local shunting."""
        table = table_of(resolver)
        permitted = list(self._permissions(name, resolver))
        freely = any_of(shown & _leads_on(route, resolver) for route, shown in permitted)
        carefully = any_of(shown for _, shown in permitted)
        local = all_of(
            (resolver.some(self.local_when), ~resolver.signal_stop, table.unbarred(name))
        )
        cases = [("45", freely), ("44", carefully), ("46", local)]
        return _with_lamps(self, name, resolver, "43", cases)

    @staticmethod
    def _permissions(name: str, resolver: Resolver) -> Iterator[tuple[RouteRow, Condition]]:
        """One inside a route stays clear until a train has reached it, or a shunt has passed it."""
        table = table_of(resolver)
        for route in table.routes_using(name):
            yield route, _cleared(route, resolver)
            if (number := route.dwarfs.get(name, 1)) > 1:
                checked = route.sections[number - 1 :] if route.purpose == "train" else ()
                held = table.lies(route.name)
                last = f"passing_{number - 1}"
                points = {p: lie for p, lie in route.points.items() if last in held[p][1]}
                parts = (
                    is_(route.name, *route.passing[: number - 1]),
                    all_clear(checked, route.source),
                    Guards.lying(points, route.source),
                    ~resolver.signal_stop & table.unbarred(name, route.purpose),
                )
                yield route, all_of(parts)


def _leads_on(route: RouteRow, resolver: Resolver) -> Condition:
    if route.purpose == "train":
        return ALWAYS
    end = f"signal.{route.end}"
    if route.aspect != "45" or not isinstance(resolver.specs.get(end), RouteDwarf):
        return NEVER
    return all_clear(route.sections, route.source) & is_(end, "44", "45")
