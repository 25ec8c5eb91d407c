"""Signals with no route behind them: the simple entry signal, and a level crossing's two."""

from panel.devices.failure import with_failure, working
from panel.devices.signals import ON_THE_PANEL, Signal
from panel.devices.spec import Device, Name, Resolver, Rule
from panel.devices.traits import Trait
from panel.logic.charts import Role, Transition, Trigger
from panel.logic.conditions import is_
from panel.words import msg


class EntrySignal(Signal, frozen=True, kw_only=True):
    """It shows what its lever says for as long as it is lit. No train puts it back."""

    kind = "entry_signal"
    traits = Trait.MAIN_SIGNAL | ON_THE_PANEL
    wording = {**Signal.wording, "21": msg("{name} shows 21, proceed")}

    cleared_when: Rule
    lit_needs: tuple[Rule, ...] = ()

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """With a fault that holds it at stop."""
        throw = Trigger("clear", resolver.rule(self.cleared_when), waits=True)
        lit = resolver.powered & resolver.every(self.lit_needs)
        holds = ~resolver.signal_stop & working(name)
        rows = (
            Transition(("20B", "21"), "dark", when=~lit),
            Transition(("dark",), "20B", when=lit),
            Transition(("21",), "20B", when=~throw.condition | ~holds, remedy=True),
            Transition(("20B", "dark"), "21", when=lit & holds, on=throw),
        )
        signal = self.signal(name, resolver, Role.MEMORY, ("20B", "21"), rows)
        return with_failure(signal, msg("{name} cannot show proceed"))


class CrossingSignal(Signal, frozen=True, kw_only=True):
    """It stands at a level crossing, facing the train."""

    kind = "crossing_signal"
    traits = Trait.WARNING_SIGNAL | ON_THE_PANEL
    description = msg("This signal tells the driver whether the road ahead is closed.")

    crossing: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """It shows 56 only while the barriers are right down."""
        closed = is_(resolver.device(self.crossing, "crossing"), "closed")
        cases = [("56", closed.citing(resolver.source(self.source)))]
        return [self.showing(name, resolver, "55", cases)]


class CrossingDistant(Signal, frozen=True, kw_only=True):
    """It repeats a crossing signal, further out."""

    kind = "crossing_distant"
    traits = Trait.WARNING_SIGNAL | ON_THE_PANEL
    description = msg("This signal gives the driver early word of the level crossing.")

    repeats: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """It shows 58 only while that signal shows 56."""
        clear = is_(resolver.device(self.repeats, "crossing_signal"), "56")
        cases = [("58", clear.citing(resolver.source(self.source)))]
        return [self.showing(name, resolver, "57", cases)]
