"""The track beyond a route's end, which stays locked until the train must have stopped."""

from panel.devices.routing.notation import SIGNAL_KINDS, devices_in, lies_in, words_in
from panel.devices.routing.rows import AWAITING, OverlapRow
from panel.devices.routing.table import RouteTable, Tabled, table_of
from panel.devices.spec import Device, Duration, Resolver, Rule, Written
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.logic.conditions import all_of, any_of, is_
from panel.words import msg

_STATES = ("free", "locked", "entered", "timing")


class Overlap(Tabled, frozen=True, kw_only=True):
    """Locked by any route that names it, and released by time."""

    kind = "overlap"
    description = msg(
        "An overlap is spare track beyond a signal, kept clear in case a train slides."
    )
    noun = msg("the overlap beyond {id}")
    wording = {
        "free": msg("{name} is not locked"),
        "locked": msg("{name} is locked"),
        "timing": msg("{name} is locked until its time has run"),
    }

    sections: tuple[Written, ...]
    onward: tuple[Written, ...]  # the signals at the route's end
    time: Duration
    points: tuple[Written, ...] = ()
    thrown: bool = True  # or else its points must lie right already
    continuous: bool = True  # or else it is checked only as the signal clears
    released_by: Rule | None = None  # starts the time if no train came right up

    def enter(self, name: str, resolver: Resolver, table: RouteTable) -> None:
        """Its sections and points, and the signals that may lead on through it."""
        table.overlaps[name] = OverlapRow(
            name=name,
            source=resolver.source(self.source),
            sections=devices_in(resolver, self.sections, "section"),
            points=lies_in(resolver, words_in(self.points)),
            onward=frozenset(devices_in(resolver, self.onward, "signal", *SIGNAL_KINDS)),
            thrown=self.thrown,
            continuous=self.continuous,
        )

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """free -> locked -> entered -> timing -> free."""
        users = table_of(resolver).routes_using(name)
        awaited = any_of(is_(route.name, *AWAITING) for route in users)
        entered = any_of(is_(route.name, *route.passing) for route in users)
        given_up = all_of(is_(route.name, "free") for route in users)
        arrived = any_of(is_(last, "occupied") for last in {c.sections[-1]: 0 for c in users})
        # With no way to release it by hand, it must not be left hanging.
        by_hand = Trigger("release", resolver.rule(self.released_by))
        rows = (
            Transition(
                ("entered",), "timing", when=arrived if self.released_by else arrived | given_up
            ),
            Transition(("timing",), "free", after=resolver.milliseconds(self.time)),
            Transition(_STATES, "locked", on=Trigger("lock", awaited, quiet=True)),
            Transition(
                ("timing",), "entered", when=entered, on=Trigger("flicker", ~arrived, quiet=True)
            ),
            Transition(("locked",), "entered", when=entered),
            Transition(("locked",), "free", when=given_up),
            Transition(("entered",), "timing", when=~entered, on=by_hand, remedy=True),
        )
        shows, source = dict.fromkeys(_STATES[1:], "locked"), resolver.source(self.source)
        return [self.device(Chart(name, Role.MEMORY, _STATES, rows, shows, source=source))]
