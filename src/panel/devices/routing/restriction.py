"""Something that bars signals, sections, points or routes while it is on.

Signal and track blocking, locked points, signal-stop areas, and local and work areas are all this.
"""

from dataclasses import replace
from typing import Literal

from panel.devices.routing.notation import ROUTE_KINDS, SIGNAL_KINDS, devices_in
from panel.devices.routing.rows import RestrictionRow
from panel.devices.routing.table import RouteTable, Tabled, table_of
from panel.devices.spec import Device, Duration, Name, Resolver, Rule, Written, only_if
from panel.logic.charts import Chart, Role, Transition, Trigger, following
from panel.logic.conditions import Condition, all_of, is_
from panel.words import msg


class Restriction(Tabled, frozen=True, kw_only=True):
    """Put on and off by requests, or on for as long as a rule holds."""

    kind = "restriction"
    description = msg("While this is on, the signalling keeps trains away from something.")
    noun = msg("restriction {id}")
    wording = {
        "off": msg("{name} is off"),
        "on": msg("{name} is on"),
        "lifting": msg("{name} is being taken back, and its time has not run"),
    }
    demands = {"on": msg("{name} must be on")}

    on_by: Rule | None = None
    off_by: Rule | None = None
    on_when: tuple[Rule, ...] = ()  # in place of those two
    needs: tuple[Rule, ...] = ()
    off_needs: tuple[Rule, ...] = ()
    lifted_after: Duration | None = None
    about: Name | None = None

    signals: tuple[Written, ...] = ()  # are held at stop
    sections: tuple[Written, ...] = ()  # no route is set over them
    points: tuple[Written, ...] = ()  # are not thrown from the desk
    routes: tuple[Written, ...] = ()  # are not set
    only: Literal["train", "shunting"] | None = None
    overlaps: bool = True  # whether its sections also bar an overlap
    exclusive: bool = False  # it needs its sections and points free of routes

    def enter(self, name: str, resolver: Resolver, table: RouteTable) -> None:
        """A row under each thing that it bars."""
        lifted = is_(name, "off").citing(resolver.source(self.source))
        for thing in (
            *devices_in(resolver, self.signals, "signal", *SIGNAL_KINDS),
            *devices_in(resolver, self.sections, "section"),
            *devices_in(resolver, self.points, "points"),
            *devices_in(resolver, self.routes, "route", *ROUTE_KINDS),
        ):
            table.restrictions[thing].append(RestrictionRow(name, lifted, self.only, self.overlaps))

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """A follower if it has `on_when`, and else a memory."""
        source = resolver.source(self.source)
        if self.on_when:
            for rule in filter(None, (self.on_by, self.off_by)):
                resolver.refuse(
                    rule, msg("this cannot be used together with {key}.", key="on_when")
                )
            rows = following(("off", "on"), [("on", resolver.some(self.on_when))], "off")
            chart = Chart(name, Role.FOLLOWER, ("off", "on"), rows, source=source)
        else:
            states = ("off", "on", *["lifting"] * bool(self.lifted_after))
            chart = Chart(name, Role.MEMORY, states, self._rows(resolver, source), source=source)
        return [
            replace(self.device(chart), about=resolver.device(self.about) if self.about else None)
        ]

    def _rows(self, resolver: Resolver, source: str) -> tuple[Transition, ...]:
        giving = Trigger("on", resolver.rule(self.on_by))
        lifting = Trigger("off", resolver.rule(self.off_by))
        may_give = resolver.every(self.needs) & self._room(resolver, source)
        may_lift = resolver.every(self.off_needs)
        time = resolver.milliseconds(self.lifted_after) if self.lifted_after else None
        return (
            Transition(("off",), "on", when=may_give, on=giving, remedy=True),
            Transition(
                ("on",), "lifting" if time else "off", when=may_lift, on=lifting, remedy=True
            ),
            *only_if(time, Transition(("lifting",), "off", after=time)),
        )

    def _room(self, resolver: Resolver, source: str) -> Condition:
        table, claims = table_of(resolver), []
        for section in devices_in(resolver, self.sections, "section") if self.exclusive else ():
            claims += [table.claims_on_section(section), table.overlaps_on_section(section)]
        return all_of(table.none_of(each, source) for each in claims)
