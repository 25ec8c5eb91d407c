"""A train or shunting route. Its signal shows proceed only while the route is `cleared`.

free -> cleared -> stopped   put to stop before any train; it may be cleared again
                -> held      under a signal stop that releases it when lifted
                -> used      a train has entered; it must be released before it clears again
"""

from panel.devices.relay.passage import passage
from panel.devices.spec import Device, Name, Resolver, Rule, Source, SourcedSpec
from panel.logic.charts import Chart, Role, Transition, Trigger, besides
from panel.logic.conditions import ASSUMED, is_
from panel.words import msg

_STATES = ("free", "cleared", "stopped", "held", "used")
_LOCKED = _STATES[1:]


class Route(SourcedSpec, frozen=True, kw_only=True):
    kind = "route"
    noun = msg("route {id}")
    wording = {
        "free": msg("{name} is not set"),
        "cleared": msg("{name} is set"),
        "locked": msg("{name} is still locked"),
        "used": msg("{name} has been used and is not released"),
    }

    set_by: Rule
    entered_by: Rule
    needs: tuple[Rule, ...] = ()  # as it is set
    holds: tuple[Rule, ...] = ()  # as it is set, and for as long as the signal shows proceed
    stopped_by: Rule | None = None
    released_by: Rule | None = None
    release_needs: tuple[Rule, ...] = ()
    released_after: tuple[Name, ...] = ()  # sections
    released_by_signal_stop: Source | None = None

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        holds = resolver.powered & ~resolver.signal_stop & resolver.every(self.holds)
        may_set = resolver.every(self.needs) & holds & ~is_(name, "used").citing(ASSUMED)
        setting = Trigger("set", resolver.rule(self.set_by))
        entering = Trigger("enter", resolver.rule(self.entered_by), quiet=True)
        passed, relays = passage(name, self.released_after, is_(name, "used", "held"), resolver)

        rows = [Transition(_LOCKED, "free", ~resolver.powered)]
        if self.released_by_signal_stop:
            resolver.source(self.released_by_signal_stop)
            rows.append(Transition(besides(_LOCKED, "held"), "held", resolver.signal_stop))
            rows.append(Transition(("held",), "free", ~resolver.signal_stop))
        if relays:
            rows.append(Transition(_LOCKED, "free", passed))
        rows.append(Transition(("cleared",), "stopped", ~holds))
        rows.append(Transition(("cleared", "stopped"), "used", on=entering))
        if self.stopped_by:
            stopping = Trigger("stop", resolver.rule(self.stopped_by))
            rows.append(Transition(("cleared",), "stopped", on=stopping, remedy=True))
        if self.released_by:
            releasing = Trigger("release", resolver.rule(self.released_by))
            may_release = resolver.every(self.release_needs)
            rows.append(Transition(_LOCKED, "free", may_release, releasing, remedy=True))
        rows.append(Transition(besides(_STATES, "cleared"), "cleared", may_set, setting))

        shows = dict.fromkeys(_LOCKED, "locked")
        source = resolver.source(self.source)
        chart = Chart(name, Role.MEMORY, _STATES, tuple(rows), shows, source=source)
        return [self.device(chart), *relays]
