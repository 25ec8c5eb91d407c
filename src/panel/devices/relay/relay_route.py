"""A train or shunting route. Its signal shows proceed only while the route is `cleared`.

free -> cleared -> stopped   put to stop before any train; it may be cleared again
                -> held      under a signal stop that releases it when lifted
                -> used      a train has entered; it must be released before it clears again
"""

from panel.devices.relay.passage import passage
from panel.devices.spec import Device, Name, Resolver, Rule, Source, SourcedSpec, only_if
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, Transition, Trigger, besides
from panel.logic.conditions import ASSUMED, is_
from panel.words import msg

_STATES = ("free", "cleared", "stopped", "held", "used")
_LOCKED = _STATES[1:]


class Route(SourcedSpec, frozen=True, kw_only=True):
    """A route whose conflicts are written out as rules. It throws no points."""

    kind = "route"
    traits = Trait.UNDER_A_LEGEND | Trait.NOTED
    description = msg("A route is a way through the station that is kept for one train.")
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
        """With a relay for each section in `released_after`."""
        holds = resolver.powered & ~resolver.signal_stop & resolver.every(self.holds)
        may_set = resolver.every(self.needs) & holds & ~is_(name, "used").citing(ASSUMED)
        setting = Trigger("set", resolver.rule(self.set_by))
        entering = Trigger("enter", resolver.rule(self.entered_by), quiet=True)
        stopping = Trigger("stop", resolver.rule(self.stopped_by))
        releasing = Trigger("release", resolver.rule(self.released_by))
        may_release, signal_stop = resolver.every(self.release_needs), resolver.signal_stop
        passed, relays = passage(name, self.released_after, is_(name, "used", "held"), resolver)
        if self.released_by_signal_stop:
            resolver.source(self.released_by_signal_stop)

        # Order: the rows with no request go first, so whatever has been lost puts the signal to
        # stop before any request is heard. A train mostly spoils `holds` as it enters, and that is
        # why `enter` must also lead from `stopped`. Among themselves they all end in one state.
        rows = (
            Transition(_LOCKED, "free", when=~resolver.powered),
            *only_if(
                self.released_by_signal_stop,
                Transition(besides(_LOCKED, "held"), "held", when=signal_stop),
                Transition(("held",), "free", when=~signal_stop),
            ),
            *only_if(relays, Transition(_LOCKED, "free", when=passed)),
            Transition(("cleared",), "stopped", when=~holds),
            # Order: `enter` is before `set`. A stopped route that is entered and asked for in one
            # instant is then `used`, and its signal does not clear behind the train even briefly.
            Transition(("cleared", "stopped"), "used", on=entering),
            *only_if(
                self.stopped_by, Transition(("cleared",), "stopped", on=stopping, remedy=True)
            ),
            *only_if(
                self.released_by,
                Transition(_LOCKED, "free", when=may_release, on=releasing, remedy=True),
            ),
            Transition(besides(_STATES, "cleared"), "cleared", when=may_set, on=setting),
        )
        shows = dict.fromkeys(_LOCKED, "locked")
        source = resolver.source(self.source)
        chart = Chart(name, Role.MEMORY, _STATES, rows, shows, source=source)
        return [self.device(chart), *relays]
