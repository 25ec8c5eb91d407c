"""A level crossing: its barriers, the relay that calls them down, and its approach's direction."""

from panel.devices.spec import Device, Duration, Name, Resolver, Rule, SourcedSpec, only_if
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.logic.conditions import Condition, is_
from panel.words import msg


class Crossing(SourcedSpec, frozen=True, kw_only=True):
    """Closed by hand or by an approaching movement, and opened behind it."""

    kind = "crossing"
    traits = Trait.IN_THE_FIELD | Trait.NOTED
    description = msg("A road crosses the railway here. It must be closed before a train comes.")
    noun = msg("level crossing {id}")
    wording = {
        "open": msg("{name} is open to the road"),
        "closing": msg("{name} is closing"),
        "closed": msg("{name} is closed to the road"),
        "opening": msg("{name} is opening"),
    }
    demands = {"closed": msg("{name} must be closed to the road")}

    section: Name
    closed_by: Rule
    closing_time: Duration
    opening_time: Duration
    approach: Name | None = None
    both_sides: bool = False  # the approach section lies on either side of the road
    opened_by: Rule | None = None  # for a movement that called it down and never came

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """The barriers, then the relays `.approach` (if it has that section) and `.call`."""
        source = resolver.source(self.source)
        on_crossing = is_(resolver.device(self.section, "section"), "occupied")
        idle = is_(f"{name}.call", "idle")
        # Order: the call is before the timers, so barriers that must turn back are never reported
        # open or closed on the way.
        rows = (
            Transition(("open", "opening"), "closing", when=~idle, remedy=True),
            Transition(("closing", "closed"), "opening", when=idle),
            Transition(("closing",), "closed", after=resolver.milliseconds(self.closing_time)),
            Transition(("opening",), "open", after=resolver.milliseconds(self.opening_time)),
        )
        states = ("open", "closing", "closed", "opening")
        barriers = self.device(Chart(name, Role.MEMORY, states, rows, source=source))

        charts = [self._call(name, resolver, on_crossing)]
        if self.approach:
            on_approach = is_(resolver.device(self.approach, "section"), "occupied")
            direction = _direction(f"{name}.approach", on_approach, on_crossing, self.both_sides)
            charts.insert(0, direction)
        label = barriers.label
        says = {
            "idle": msg("nothing is calling {name} down", name=label),
            "called": msg("{name} has already been called down", name=label),
            "arriving": msg("a movement is approaching {name}", name=label),
            "occupied": msg("a movement is on {name}", name=label),
            "leaving": msg("a movement is leaving {name}", name=label),
        }
        says |= {"passing": says["occupied"], "following": says["arriving"]}
        return [barriers, *(Device(chart, "crossing_relay", label, says) for chart in charts)]

    def _call(self, name: str, resolver: Resolver, on_crossing: Condition) -> Chart:
        """The relay that keeps the barriers down until a movement has crossed."""
        by_hand = Trigger("close", resolver.rule(self.closed_by))
        give_up = Trigger("open", resolver.rule(self.opened_by))
        arrival = Trigger("approach", is_(f"{name}.approach", "arriving"), quiet=True)
        powered, source = resolver.powered, resolver.source(self.source)
        rows = (
            Transition(("called",), "occupied", when=on_crossing),
            Transition(("occupied",), "idle", when=~on_crossing),
            Transition(("idle",), "called", when=powered, on=by_hand, remedy=True),
            *only_if(self.opened_by, Transition(("called",), "idle", when=powered, on=give_up)),
            # Order: an arrival is last, so opening in the same instant cannot cancel its call.
            *only_if(self.approach, Transition(("idle",), "called", on=arrival)),
        )
        states = ("idle", "called", "occupied")
        return Chart(f"{name}.call", Role.MEMORY, states, rows, source=source, auxiliary=True)


def _direction(
    name: str, on_approach: Condition, on_crossing: Condition, both_sides: bool
) -> Chart:
    """A movement that reaches the approach from the far side is leaving; any other is arriving."""
    rows = (
        # Order: a movement that turns up in both sections at once is arriving, and calls.
        Transition(("idle",), "arriving", when=on_approach),
        Transition(("idle",), "occupied", when=on_crossing),
        Transition(("occupied",), "leaving", when=on_approach),
        Transition(("occupied",), "idle", when=~on_crossing),
        # Order: this is before the last row. By way of `idle` and `occupied`, a second movement
        # close behind would be taken for this one leaving, and would find the road open.
        Transition(("arriving", "following"), "passing", when=~on_approach & on_crossing),
        Transition(("passing",), "leaving" if both_sides else "following", when=on_approach),
        Transition(("passing",), "idle", when=~on_crossing),
        Transition(("following",), "arriving", when=~on_crossing & on_approach),
        Transition(("arriving", "following", "leaving"), "idle", when=~on_approach),
    )
    return Chart(
        name,
        Role.MEMORY,
        ("idle", "arriving", "passing", "following", "occupied", "leaving"),
        rows,
        auxiliary=True,
    )
