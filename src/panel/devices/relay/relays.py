"""Two-state relays: the small memories that the larger devices lean on."""

from panel.devices.controls.field import ON_OFF
from panel.devices.spec import Device, Resolver, Rule, SourcedSpec
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.words import msg


class _Relay(SourcedSpec, frozen=True, kw_only=True):
    noun = msg("relay {id}")
    wording = ON_OFF
    demands = {"on": msg("{name} must be on")}

    def rows(self, resolver: Resolver) -> list[Transition]:
        raise NotImplementedError

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        rows, source = tuple(self.rows(resolver)), resolver.source(self.source)
        return [self.device(Chart(name, Role.MEMORY, ("off", "on"), rows, source=source))]


class Latch(_Relay, frozen=True, kw_only=True):
    """Picks up by itself, and stays up until it is reset after the cause has gone."""

    kind = "latch"

    set_when: Rule
    reset_when: Rule | None = None
    reset_by: Rule | None = None

    def rows(self, resolver: Resolver) -> list[Transition]:
        cause = resolver.rule(self.set_when)
        may_reset = ~cause & resolver.powered
        rows = [Transition(("off",), "on", cause, remedy=True)]
        if self.reset_by:
            reset = Trigger("reset", resolver.rule(self.reset_by))
            rows.append(Transition(("on",), "off", may_reset, reset, remedy=True))
        if self.reset_when:
            done = resolver.rule(self.reset_when)
            rows.append(Transition(("on",), "off", done & may_reset, remedy=True))
        return rows


class Toggle(_Relay, frozen=True, kw_only=True):
    """Changes over at each press."""

    kind = "toggle"

    toggled_by: Rule

    def rows(self, resolver: Resolver) -> list[Transition]:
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
        give = Trigger("give", resolver.rule(self.given_by), waits=True)
        return [
            Transition(
                ("off",), "on", resolver.every(self.needs) & resolver.powered, give, remedy=True
            ),
            Transition(("on",), "off", ~give.condition, remedy=True),
        ]


class Bell(_Relay, frozen=True, kw_only=True):
    kind = "bell"
    noun = msg("bell {id}")
    wording = {"off": msg("{name} is not ringing"), "on": msg("{name} is ringing")}

    started_by: Rule
    silenced_by: Rule
    needs: tuple[Rule, ...] = ()

    def rows(self, resolver: Resolver) -> list[Transition]:
        start = Trigger("start", resolver.rule(self.started_by), quiet=True)
        silence = Trigger("silence", resolver.rule(self.silenced_by))
        return [
            Transition(("on",), "off", ~resolver.powered),
            Transition(("on",), "off", on=silence, remedy=True),
            Transition(("off",), "on", resolver.every(self.needs) & resolver.powered, start),
        ]
