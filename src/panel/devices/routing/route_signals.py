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
        self, name: str, wiring: Resolver, stop: str, cases: Sequence[tuple[str, Condition]]
    ) -> list[Device]:
        """The first case that holds wins. Signal 46 is neither stop nor proceed."""
        dark = ~wiring.powered | ~working(name) | wiring.some(self.dark_when)
        aspects = sorted(aspect for aspect, _ in cases)
        states = (stop, *aspects, "dark")
        rows = following(states, [("dark", dark), *cases], stop, unwanted=("dark",))
        groups = {"stop": (stop, "dark"), "proceed": tuple(a for a in aspects if a != "46")}
        source = wiring.source(self.source)
        chart = Chart(name, Role.FOLLOWER, states, rows, groups=groups, source=source)
        return with_failure(self.device(chart), msg("the lamps of {name} have failed"))


def _cleared(course: RouteRow, wiring: Resolver) -> Condition:
    return is_(course.name, "cleared").citing(course.source) & wiring.every(course.shown_when)


class RouteSignal(_Signal, frozen=True, kw_only=True):
    kind = "route_signal"

    stop_aspect: Literal["20A", "20B"] = "20B"
    automatic_when: tuple[Rule, ...] = ()  # a block signal shows 22 with no route while all hold

    def build(self, name: str, wiring: Resolver) -> list[Device]:
        courses = table_of(wiring).courses_using(name)
        reduced = any_of(_cleared(course, wiring) for course in courses if course.aspect != "22")
        full = any_of(_cleared(course, wiring) for course in courses if course.aspect == "22")
        if self.automatic_when:
            unheld = ~wiring.signal_stop & table_of(wiring).unbarred(name, "train")
            full |= wiring.every(self.automatic_when) & unheld
        return self.showing(name, wiring, self.stop_aspect, [("21", reduced), ("22", full)])


class DistantSignal(_Signal, frozen=True, kw_only=True):
    kind = "distant_signal"

    main: Name

    def build(self, name: str, wiring: Resolver) -> list[Device]:
        main = device_named(wiring, self.main, "signal", "route_signal", "main_signal")
        return self.showing(name, wiring, "23", [("24", is_(main, "21")), ("25", is_(main, "22"))])


class RouteDwarf(_Signal, frozen=True, kw_only=True):
    """It shows 45 only over clear track, towards a dwarf that permits a movement (TRV:02894)."""

    kind = "route_dwarf"
    noun = msg("dwarf signal {id}")

    local_when: tuple[Rule, ...] = ()

    def build(self, name: str, wiring: Resolver) -> list[Device]:
        table = table_of(wiring)
        permitted = list(self._permissions(name, wiring))
        freely = any_of(shown & _leads_on(course, wiring) for course, shown in permitted)
        carefully = any_of(shown for _, shown in permitted)
        local = all_of((wiring.some(self.local_when), ~wiring.signal_stop, table.unbarred(name)))
        return self.showing(name, wiring, "43", [("45", freely), ("44", carefully), ("46", local)])

    @staticmethod
    def _permissions(name: str, wiring: Resolver) -> Iterator[tuple[RouteRow, Condition]]:
        """One inside a route stays clear until a train has reached it, or a shunt has passed it."""
        table = table_of(wiring)
        for course in table.courses_using(name):
            yield course, _cleared(course, wiring)
            if (number := course.dwarfs.get(name, 1)) > 1:
                checked = course.sections[number - 1 :] if course.purpose == "train" else ()
                held = table.lies(course.name)
                last = f"passing_{number - 1}"
                points = {p: lie for p, lie in course.points.items() if last in held[p][1]}
                parts = (
                    is_(course.name, *course.passing[: number - 1]),
                    all_clear(checked, course.source),
                    Guards.lying(points, course.source),
                    ~wiring.signal_stop & table.unbarred(name, course.purpose),
                )
                yield course, all_of(parts)


def _leads_on(course: RouteRow, wiring: Resolver) -> Condition:
    if course.purpose == "train":
        return ALWAYS
    end = f"signal.{course.end}"
    if course.aspect != "45" or not isinstance(wiring.specs.get(end), RouteDwarf):
        return NEVER
    return all_clear(course.sections, course.source) & is_(end, "44", "45")
