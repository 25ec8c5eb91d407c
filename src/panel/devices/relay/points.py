"""Powered points, and a derailer that moves with them."""

from panel.devices.failure import with_failure, working
from panel.devices.routing.notation import device_named
from panel.devices.spec import Device, Duration, Name, Resolver, Rule, SourcedSpec, only_if
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, Transition, Trigger, following
from panel.logic.conditions import is_
from panel.words import msg

_NORMAL_SIDE = ("normal", "to_normal")
_REVERSE_SIDE = ("reverse", "to_reverse")


class Points(SourcedSpec, frozen=True, kw_only=True):
    """Thrown by their own controls. Only their rules lock them."""

    kind = "points"
    traits = Trait.POINTS | Trait.UNDER_A_LEGEND | Trait.IN_THE_FIELD | Trait.NOTED
    description = msg("Points are movable rails that lead a train from one track to another.")
    noun = msg("points {id}")
    wording = {
        "normal": msg("{name} lie normal"),
        "reverse": msg("{name} lie reverse"),
        "moving": msg("{name} are moving"),
    }
    demands = {"reverse": msg("{name} must lie reverse")}

    throw_time: Duration
    normal_by: Rule
    reverse_by: Rule
    needs: tuple[Rule, ...] = ()
    local_by: Rule | None = None  # throws them over, whichever way they lie
    local_needs: tuple[Rule, ...] = ()
    returned_by: Rule | None = None  # back to normal without being asked
    return_needs: tuple[Rule, ...] = ()

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """With a fault that stops the motor."""
        time = resolver.milliseconds(self.throw_time)
        driven = resolver.powered & working(name)
        from_panel = resolver.every(self.needs) & driven
        normal = Trigger("normal", resolver.rule(self.normal_by))
        reverse = Trigger("reverse", resolver.rule(self.reverse_by))
        local = Trigger("local", resolver.rule(self.local_by))
        returning = Trigger("return", resolver.rule(self.returned_by), quiet=True)
        locally = resolver.every(self.local_needs) & driven
        may_return = resolver.every(self.return_needs) & driven
        rows = (
            Transition(("to_normal",), "normal", when=driven, after=time),
            Transition(("to_reverse",), "reverse", when=driven, after=time),
            Transition(_REVERSE_SIDE, "to_normal", when=from_panel, on=normal, remedy=True),
            Transition(_NORMAL_SIDE, "to_reverse", when=from_panel, on=reverse, remedy=True),
            *only_if(
                self.local_by,
                Transition(_REVERSE_SIDE, "to_normal", when=locally, on=local),
                Transition(_NORMAL_SIDE, "to_reverse", when=locally, on=local),
            ),
            # Order: the return is last, so a throw in the same instant cannot leave them reverse.
            *only_if(
                self.returned_by,
                Transition(_REVERSE_SIDE, "to_normal", when=may_return, on=returning),
            ),
        )
        states = ("normal", "reverse", "to_normal", "to_reverse")
        shows = {"to_normal": "moving", "to_reverse": "moving"}
        source = resolver.source(self.source)
        chart = Chart(name, Role.MEMORY, states, rows, shows, source=source)
        return with_failure(self.device(chart), msg("{name} do not move"))


class Derailer(SourcedSpec, frozen=True, kw_only=True):
    """On the rail while its points lie normal."""

    kind = "derailer"
    traits = Trait.DERAILER | Trait.IN_THE_FIELD
    description = msg("A derailer stops runaway wagons before they reach the main track.")
    noun = msg("derailer {id}")
    wording = {
        "on": msg("{name} is on the rail"),
        "off": msg("{name} is off the rail"),
        "moving": msg("{name} is moving"),
    }
    demands = {"off": msg("{name} must be off the rail")}

    points: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """It is `moving` whenever the points lie neither way."""
        points = device_named(resolver, self.points, "points")
        states = ("on", "off", "moving")
        cases = [("on", is_(points, "normal")), ("off", is_(points, "reverse"))]
        rows = following(states, cases, "moving")
        source = resolver.source(self.source)
        return [self.device(Chart(name, Role.FOLLOWER, states, rows, source=source))]
