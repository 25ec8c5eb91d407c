"""Signals with no route behind them: the simple entry signal, and a level crossing's two."""

from panel.devices.failure import with_failure, working
from panel.devices.relay.relay_signals import Signal
from panel.devices.spec import Device, Name, Resolver, Rule
from panel.logic.charts import Role, Transition, Trigger, following
from panel.logic.conditions import Condition, is_
from panel.words import msg


class EntrySignal(Signal, frozen=True, kw_only=True):
    """It shows what its lever says for as long as it is lit. No train puts it back."""

    kind = "entry_signal"
    wording = {**Signal.wording, "21": msg("{name} shows 21, proceed")}

    cleared_when: Rule
    lit_needs: tuple[Rule, ...] = ()

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        throw = Trigger("clear", resolver.rule(self.cleared_when), waits=True)
        lit = resolver.powered & resolver.every(self.lit_needs)
        holds = ~resolver.signal_stop & working(name)
        rows = (
            Transition(("20B", "21"), "dark", ~lit),
            Transition(("dark",), "20B", lit),
            Transition(("21",), "20B", ~throw.condition | ~holds, remedy=True),
            Transition(("20B", "dark"), "21", lit & holds, throw),
        )
        signal = self.signal(name, resolver, Role.MEMORY, ("20B", "21"), rows)
        return with_failure(signal, msg("{name} cannot show proceed"))


class _TellTale(Signal, frozen=True, kw_only=True):
    def telling(
        self, name: str, resolver: Resolver, aspects: tuple[str, str], clear: Condition
    ) -> list[Device]:
        stop, proceed = aspects
        cases = [("dark", ~resolver.powered), (proceed, clear.citing(resolver.source(self.source)))]
        rows = following((*aspects, "dark"), cases, stop, unwanted=("dark",))
        return [self.signal(name, resolver, Role.FOLLOWER, aspects, rows)]


class CrossingSignal(_TellTale, frozen=True, kw_only=True):
    kind = "crossing_signal"
    wording = {
        **Signal.wording,
        "55": msg("{name} shows 55, stop short of the crossing"),
        "56": msg("{name} shows 56, clear to cross"),
    }

    crossing: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        closed = is_(resolver.device(self.crossing, "crossing"), "closed")
        return self.telling(name, resolver, ("55", "56"), closed)


class CrossingDistant(_TellTale, frozen=True, kw_only=True):
    kind = "crossing_distant"
    wording = {
        **Signal.wording,
        "57": msg("{name} shows 57, expect stop"),
        "58": msg("{name} shows 58, expect clear"),
    }

    repeats: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        clear = is_(resolver.device(self.repeats, "crossing_signal"), "56")
        return self.telling(name, resolver, ("57", "58"), clear)
