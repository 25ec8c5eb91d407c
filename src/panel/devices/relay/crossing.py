"""A level crossing: its barriers, the relay that calls them down, and its approach's direction."""

from panel.devices.spec import Device, Duration, Name, Resolver, Rule, SourcedSpec
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.logic.conditions import Condition, is_
from panel.words import msg


class Crossing(SourcedSpec, frozen=True, kw_only=True):
    kind = "crossing"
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
        source = resolver.source(self.source)
        on_crossing = is_(resolver.device(self.section, "section"), "occupied")
        idle = is_(f"{name}.call", "idle")
        rows = (
            Transition(("open", "opening"), "closing", ~idle, remedy=True),
            Transition(("closing", "closed"), "opening", idle),
            Transition(("closing",), "closed", after=resolver.milliseconds(self.closing_time)),
            Transition(("opening",), "open", after=resolver.milliseconds(self.opening_time)),
        )
        states = ("open", "closing", "closed", "opening")
        barriers = self.device(Chart(name, Role.MEMORY, states, rows, source=source))

        by_hand = Trigger("close", resolver.rule(self.closed_by))
        calls = [
            Transition(("called",), "occupied", on_crossing),
            Transition(("occupied",), "idle", ~on_crossing),
            Transition(("idle",), "called", resolver.powered, by_hand, remedy=True),
        ]
        if self.opened_by:
            give_up = Trigger("open", resolver.rule(self.opened_by))
            calls.append(Transition(("called",), "idle", resolver.powered, give_up))
        charts = []
        if self.approach:
            on_approach = is_(resolver.device(self.approach, "section"), "occupied")
            charts.append(_direction(f"{name}.approach", on_approach, on_crossing, self.both_sides))
            arrival = Trigger("approach", is_(f"{name}.approach", "arriving"), quiet=True)
            calls.append(Transition(("idle",), "called", on=arrival))
        call_states = ("idle", "called", "occupied")
        charts.append(
            Chart(
                idle.device, Role.MEMORY, call_states, tuple(calls), source=source, auxiliary=True
            )
        )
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


def _direction(
    name: str, on_approach: Condition, on_crossing: Condition, both_sides: bool
) -> Chart:
    """A movement that reaches the approach from the far side is leaving; any other is arriving."""
    rows = (
        Transition(("idle",), "arriving", on_approach),
        Transition(("idle",), "occupied", on_crossing),
        Transition(("occupied",), "leaving", on_approach),
        Transition(("occupied",), "idle", ~on_crossing),
        Transition(("arriving", "following"), "passing", ~on_approach & on_crossing),
        Transition(("passing",), "leaving" if both_sides else "following", on_approach),
        Transition(("passing",), "idle", ~on_crossing),
        Transition(("following",), "arriving", ~on_crossing & on_approach),
        Transition(("arriving", "following", "leaving"), "idle", ~on_approach),
    )
    return Chart(
        name,
        Role.MEMORY,
        ("idle", "arriving", "passing", "following", "occupied", "leaving"),
        rows,
        auxiliary=True,
    )
