"""Two-state relays: the small memories that the larger devices lean on."""

from panel.devices.controls.field import ON_OFF
from panel.devices.spec import Device, Resolver, Rule, SourcedSpec, only_if
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.words import msg


class _Relay(SourcedSpec, frozen=True, kw_only=True):
    noun = msg("relay {id}")
    wording = ON_OFF
    demands = {"on": msg("{name} must be on")}

    def rows(self, resolver: Resolver) -> list[Transition]:
        """Between `off` and `on`."""
        raise NotImplementedError

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """A memory with the subclass's rows."""
        rows, source = tuple(self.rows(resolver)), resolver.source(self.source)
        return [self.device(Chart(name, Role.MEMORY, ("off", "on"), rows, source=source))]


class Latch(_Relay, frozen=True, kw_only=True):
    """Picks up by itself, and stays up until it is reset after the cause has gone."""

    kind = "latch"

    set_when: Rule
    reset_when: Rule | None = None
    reset_by: Rule | None = None

    def rows(self, resolver: Resolver) -> list[Transition]:
        """It picks up even without power, but needs power to be reset."""
        cause = resolver.rule(self.set_when)
        may_reset = ~cause & resolver.powered
        reset = Trigger("reset", resolver.rule(self.reset_by))
        done = resolver.rule(self.reset_when) & may_reset
        return [
            Transition(("off",), "on", when=cause, remedy=True),
            *only_if(
                self.reset_by, Transition(("on",), "off", when=may_reset, on=reset, remedy=True)
            ),
            *only_if(self.reset_when, Transition(("on",), "off", when=done, remedy=True)),
        ]


class Toggle(_Relay, frozen=True, kw_only=True):
    """Changes over at each press."""

    kind = "toggle"

    toggled_by: Rule

    def rows(self, resolver: Resolver) -> list[Transition]:
        """One press fires only one of the two."""
        press = Trigger("toggle", resolver.rule(self.toggled_by))
        return [
            Transition(("off",), "on", on=press, remedy=True),
            Transition(("on",), "off", on=press, remedy=True),
        ]


class Release(_Relay, frozen=True, kw_only=True):
    """Hands something over to local working, from when it may until it is taken back."""

    kind = "release"

    given_by: Rule
    needs: tuple[Rule, ...] = ()

    def rows(self, resolver: Resolver) -> list[Transition]:
        """The request stands until its needs are met."""
        give = Trigger("give", resolver.rule(self.given_by), waits=True)
        may_give = resolver.every(self.needs) & resolver.powered
        return [
            Transition(("off",), "on", when=may_give, on=give, remedy=True),
            Transition(("on",), "off", when=~give.condition, remedy=True),
        ]


class Bell(_Relay, frozen=True, kw_only=True):
    """Rings from when it is started until it is silenced."""

    kind = "bell"
    traits = Trait.ON_THE_DESK | Trait.NOTED
    description = msg("The bell calls for attention, as when a train is on its way.")
    noun = msg("bell {id}")
    wording = {"off": msg("{name} is not ringing"), "on": msg("{name} is ringing")}

    started_by: Rule
    silenced_by: Rule
    needs: tuple[Rule, ...] = ()

    def rows(self, resolver: Resolver) -> list[Transition]:
        """A power cut silences it for good."""
        start = Trigger("start", resolver.rule(self.started_by), quiet=True)
        silence = Trigger("silence", resolver.rule(self.silenced_by))
        return [
            Transition(("on",), "off", when=~resolver.powered),
            # Order: silence is before start, so a new train rings even as the bell is silenced.
            Transition(("on",), "off", on=silence, remedy=True),
            Transition(
                ("off",), "on", when=resolver.every(self.needs) & resolver.powered, on=start
            ),
        ]
