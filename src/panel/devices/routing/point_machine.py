"""Powered points that routes throw and lock."""

from panel.devices.failure import with_failure, working
from panel.devices.routing.guards import all_clear
from panel.devices.routing.notation import devices_in
from panel.devices.routing.rows import PointsRow
from panel.devices.routing.table import RouteTable, Tabled, table_of
from panel.devices.spec import Device, Duration, Resolver, Rule, Written, only_if
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, Transition, Trigger, besides
from panel.logic.conditions import Condition, all_of, any_of, is_
from panel.words import msg

_OTHER = {"normal": "reverse", "reverse": "normal"}
_STATES = ("normal", "reverse", "to_normal", "to_reverse", "lost_normal", "lost_reverse")
_TRAILED = ("trailed", "unsynchronised")


class PointMachine(Tabled, frozen=True, kw_only=True):
    """Points that find in the table which routes call and lock them."""

    kind = "point_machine"
    counts_as = "points"
    traits = Trait.POINTS | Trait.UNDER_A_LEGEND | Trait.IN_THE_FIELD | Trait.NOTED
    description = msg("Points are movable rails that lead a train from one track to another.")
    noun = msg("points {id}")
    wording = {
        "normal": msg("{name} lie normal"),
        "reverse": msg("{name} lie reverse"),
        "moving": msg("{name} are moving"),
        "lost": msg("{name} are out of control"),
        "trailed": msg("{name} have been trailed"),
        "unsynchronised": msg("{name} are out of step, and must be thrown"),
    }
    demands = {"reverse": msg("{name} must lie reverse")}

    sections: tuple[Written, ...]
    throw_time: Duration
    needs: tuple[Rule, ...] = ()
    normal_by: Rule | None = None
    reverse_by: Rule | None = None
    thrown_by: Rule | None = None  # over, whichever way they lie
    local_by: Rule | None = None
    local_needs: tuple[Rule, ...] = ()
    returns_after: Duration | None = None  # to normal, once no route holds them
    flank_instead: Rule | None = None  # what protects in their place while they are out of control
    trailed_by: Rule | None = None
    restored_by: Rule | None = None

    def enter(self, name: str, resolver: Resolver, table: RouteTable) -> None:
        """The sections that they lie in, and what else they need to move."""
        table.point_machines[name] = PointsRow(
            name=name,
            source=resolver.source(self.source),
            sections=devices_in(resolver, self.sections, "section"),
            needs=self.needs,
            flank_instead=self.flank_instead,
        )

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """With a fault that puts them out of control, and the relay that returns them."""
        states = (*_STATES, *(_TRAILED if self.trailed_by else ()))
        table, source = table_of(resolver), resolver.source(self.source)
        # Order: the field is first, so points that are trailed as they are thrown never start.
        rows = self._field(name, resolver, states)
        if machine := table.point_machines.get(name):
            rows += [row for lie in _OTHER for row in self._throwing(machine, lie, resolver)]
        shows = {state: "moving" if "to_" in state else "lost" for state in _STATES[2:]}
        chart = Chart(name, Role.MEMORY, states, tuple(rows), shows, source=source)
        points = self.device(chart)
        devices = with_failure(points, msg("{name} have failed"))
        return devices + (
            [self._return(points, resolver, self.returns_after)] if self.returns_after else []
        )

    def _field(self, name: str, resolver: Resolver, states: tuple[str, ...]) -> list[Transition]:
        time, sound = resolver.milliseconds(self.throw_time), working(name)
        trailing = Trigger("trail", resolver.rule(self.trailed_by), quiet=True)
        restoring = Trigger("restore", resolver.rule(self.restored_by))
        rows = []
        for lie in _OTHER:
            rows += [
                Transition((f"to_{lie}",), lie, when=sound & resolver.powered, after=time),
                Transition((lie,), f"lost_{lie}", when=~sound),
                Transition((f"lost_{lie}",), lie, when=sound, remedy=True),
            ]
        rows += only_if(
            self.trailed_by,
            Transition(besides(states, "trailed"), "trailed", on=trailing),
            Transition(("trailed",), "unsynchronised", on=restoring, remedy=True),
        )
        return rows

    def _throwing(self, machine: PointsRow, lie: str, resolver: Resolver) -> list[Transition]:
        name, table, other = machine.name, table_of(resolver), _OTHER[lie]
        wanting = {r: s for r, s in table.claims_on_points(name, lie).items() if r in table.routes}
        locked = {route: states - {"setting"} for route, states in wanting.items()}
        unlocked = table.none_of({**table.claims_on_points(name, other), **locked}, machine.source)
        driven = all_of((unlocked, resolver.powered, working(name)))
        central = all_of(
            (
                all_clear(machine.sections, machine.source),
                table.unbarred(name),
                resolver.every(self.needs),
                driven,
            )
        )
        sources, dest = (other, f"to_{other}"), f"to_{lie}"
        adrift = _TRAILED[1:] if self.trailed_by and lie == "normal" else ()
        # A route that holds them as flank, with other protection, only puts the call off.
        called = any_of(is_(route, "setting") for route in wanting) & table.none_of(locked, "")
        if lie == "normal" and self.returns_after:
            called |= is_(f"{name}.return", "due")
        call = Trigger(f"call_{lie}", called, quiet=True)
        this_way = self.normal_by if lie == "normal" else self.reverse_by
        asked = Trigger(lie, resolver.rule(this_way))
        over = Trigger("over", resolver.rule(self.thrown_by))
        local = Trigger("local", resolver.rule(self.local_by))
        by_hand, locally = (*sources, *adrift), resolver.every(self.local_needs) & driven
        return [
            Transition(sources, dest, when=central, on=call),
            *only_if(this_way, Transition(by_hand, dest, when=central, on=asked, remedy=True)),
            *only_if(self.thrown_by, Transition(by_hand, dest, when=central, on=over, remedy=True)),
            *only_if(self.local_by, Transition(sources, dest, when=locally, on=local)),
        ]

    @staticmethod
    def _return(points: Device, resolver: Resolver, time: Duration) -> Device:
        """The pulse that sends them back, once, after a route has held them."""
        table = table_of(resolver)
        claims = table.claims_on_points(points.name, "reverse")
        held: Condition = any_of(is_(name, *states) for name, states in claims.items())
        machine = table.point_machines.get(points.name)
        clear = all_clear(machine.sections if machine else (), "")
        states = ("idle", "held", "waiting", "due")
        rows = (
            Transition(states, "held", on=Trigger("hold", held, quiet=True)),
            Transition(("held",), "waiting", when=~held),
            Transition(("waiting",), "due", when=clear, after=resolver.milliseconds(time)),
            Transition(("due",), "idle"),
        )
        chart = Chart(f"{points.name}.return", Role.MEMORY, states, rows, auxiliary=True, late=True)
        says = dict.fromkeys(states, msg("{name} return by themselves", name=points.label))
        return Device(chart, "return_relay", points.label, says)
