"""The signals of a route interlocking. Each finds its own routes in the table."""

from collections.abc import Iterator, Sequence
from typing import Literal

from panel.devices.failure import with_failure, working
from panel.devices.routing.guards import Guards, all_clear
from panel.devices.routing.notation import device_named
from panel.devices.routing.rows import RouteRow
from panel.devices.routing.table import table_of
from panel.devices.spec import Device, Name, Resolver, Rule, SourcedSpec
from panel.logic.charts import Chart, Role, following
from panel.logic.conditions import ALWAYS, NEVER, Condition, all_of, any_of, is_
from panel.words import msg

_ASPECTS = {
    "20A": msg("{name} shows 20A, stop"),
    "20B": msg("{name} shows 20B, stop"),
    "21": msg("{name} shows 21, proceed at reduced speed"),
    "22": msg("{name} shows 22, proceed"),
    "23": msg("{name} shows 23, expect stop"),
    "24": msg("{name} shows 24, expect proceed at reduced speed"),
    "25": msg("{name} shows 25, expect proceed"),
    "43": msg("{name} shows 43, movement forbidden"),
    "44": msg("{name} shows 44, move with caution"),
    "45": msg("{name} shows 45, movement permitted"),
    "46": msg("{name} shows 46, released for local shunting"),
    "dark": msg("{name} is dark"),
}


class _Signal(SourcedSpec, frozen=True, kw_only=True):
    noun = msg("signal {id}")
    wording = _ASPECTS

    dark_when: tuple[Rule, ...] = ()

    def showing(
        self, name: str, resolver: Resolver, stop: str, cases: Sequence[tuple[str, Condition]]
    ) -> list[Device]:
        """The first case that holds wins. Signal 46 is neither stop nor proceed."""
        dark = ~resolver.powered | ~working(name) | resolver.some(self.dark_when)
        aspects = sorted(aspect for aspect, _ in cases)
        states = (stop, *aspects, "dark")
        rows = following(states, [("dark", dark), *cases], stop, unwanted=("dark",))
        groups = {"stop": (stop, "dark"), "proceed": tuple(a for a in aspects if a != "46")}
        source = resolver.source(self.source)
        chart = Chart(name, Role.FOLLOWER, states, rows, groups=groups, source=source)
        return with_failure(self.device(chart), msg("the lamps of {name} have failed"))


def _cleared(route: RouteRow, resolver: Resolver) -> Condition:
    return is_(route.name, "cleared").citing(route.source) & resolver.every(route.shown_when)


class RouteSignal(_Signal, frozen=True, kw_only=True):
    kind = "route_signal"

    stop_aspect: Literal["20A", "20B"] = "20B"
    automatic_when: tuple[Rule, ...] = ()  # a block signal shows 22 with no route while all hold

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        routes = table_of(resolver).routes_using(name)
        reduced = any_of(_cleared(route, resolver) for route in routes if route.aspect != "22")
        full = any_of(_cleared(route, resolver) for route in routes if route.aspect == "22")
        if self.automatic_when:
            unheld = ~resolver.signal_stop & table_of(resolver).unbarred(name, "train")
            full |= resolver.every(self.automatic_when) & unheld
        return self.showing(name, resolver, self.stop_aspect, [("21", reduced), ("22", full)])


class DistantSignal(_Signal, frozen=True, kw_only=True):
    kind = "distant_signal"

    main: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        main = device_named(resolver, self.main, "signal", "route_signal", "main_signal")
        return self.showing(
            name, resolver, "23", [("24", is_(main, "21")), ("25", is_(main, "22"))]
        )


class RouteDwarf(_Signal, frozen=True, kw_only=True):
    """It shows 45 only over clear track, towards a dwarf that permits a movement (TRV:02894)."""

    kind = "route_dwarf"
    noun = msg("dwarf signal {id}")

    local_when: tuple[Rule, ...] = ()

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        table = table_of(resolver)
        permitted = list(self._permissions(name, resolver))
        freely = any_of(shown & _leads_on(route, resolver) for route, shown in permitted)
        carefully = any_of(shown for _, shown in permitted)
        local = all_of(
            (resolver.some(self.local_when), ~resolver.signal_stop, table.unbarred(name))
        )
        return self.showing(
            name, resolver, "43", [("45", freely), ("44", carefully), ("46", local)]
        )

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
