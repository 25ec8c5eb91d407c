"""Signals that follow a relay route, and high shunting signals that follow their own lever."""

from typing import Annotated

import msgspec

from panel.devices.relay.passage import passage
from panel.devices.signals import FOR_SHUNTING, ON_THE_PANEL, Signal
from panel.devices.spec import Device, Name, Resolver, Rule
from panel.devices.traits import Trait
from panel.logic.charts import Role, Transition, Trigger
from panel.logic.conditions import Condition, any_of, is_
from panel.words import msg

_Names = Annotated[tuple[Name, ...], msgspec.Meta(min_length=1)]


def _any_cleared(routes: _Names, resolver: Resolver) -> Condition:
    return any_of(is_(resolver.device(route, "route"), "cleared") for route in routes)


class MainSignal(Signal, frozen=True, kw_only=True):
    """An entry or exit signal with one green light."""

    kind = "main_signal"
    traits = Trait.MAIN_SIGNAL | ON_THE_PANEL

    routes: _Names

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """It shows 21 while one of its routes is cleared."""
        return [self.showing(name, resolver, "20B", [("21", _any_cleared(self.routes, resolver))])]


class DwarfSignal(Signal, frozen=True, kw_only=True):
    """A low shunting signal, which a train's route does not end at."""

    kind = "dwarf_signal"
    traits = Trait.SHUNTING_SIGNAL | Trait.DWARF | ON_THE_PANEL
    description = FOR_SHUNTING

    routes: _Names
    shows_45_when: Rule | None = None

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """It shows 44 while one of its routes is cleared, or 45 if it may."""
        cleared = _any_cleared(self.routes, resolver)
        cases = [("45", cleared & resolver.rule(self.shows_45_when)), ("44", cleared)]
        return [self.showing(name, resolver, "43", cases)]


class _HighShunting(Signal, frozen=True, kw_only=True):
    traits = Trait.SHUNTING_SIGNAL | ON_THE_PANEL
    description = FOR_SHUNTING

    cleared_by: Rule
    needs: tuple[Rule, ...] = ()  # as it clears
    holds: tuple[Rule, ...] = ()  # as it clears, and for as long as it shows 42

    def shared_rows(
        self, resolver: Resolver, waits: bool, lit: tuple[str, ...]
    ) -> list[Transition]:
        """Between 41, 42 and dark. If it `waits`, a refused request stands."""
        throw = Trigger("clear", resolver.rule(self.cleared_by), waits=waits)
        holds = resolver.powered & ~resolver.signal_stop & resolver.every(self.holds)
        return [
            Transition(lit, "dark", when=~resolver.powered),
            Transition(("dark",), "41", when=resolver.powered),
            Transition(("42",), "41", when=~throw.condition | ~holds),
            Transition(("41", "dark"), "42", when=resolver.every(self.needs) & holds, on=throw),
        ]


class ShuntingSignal(_HighShunting, frozen=True, kw_only=True):
    """A high shunting signal that clears as its lever is thrown, or not at all."""

    kind = "shunting_signal"

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """Once it has gone back to 41, its lever must be thrown anew."""
        rows = self.shared_rows(resolver, waits=False, lit=("41", "42"))
        return [self.signal(name, resolver, Role.MEMORY, ("41", "42"), tuple(rows))]


class WaitingSignal(_HighShunting, frozen=True, kw_only=True):
    """A high shunting signal that waits for its needs, then shows 42 for one whole passage."""

    kind = "waiting_signal"
    wording = {**Signal.wording, "passed": msg("{name} went to 41 behind the movement")}

    passage_over: _Names
    passage_ends_when: Rule

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """With a relay for each section of the passage."""
        passed, relays = passage(name, self.passage_over, is_(name, "42"), resolver)
        rows = (
            *self.shared_rows(resolver, waits=True, lit=("41", "42", "passed")),
            Transition(("42",), "passed", when=passed & resolver.rule(self.passage_ends_when)),
            Transition(("passed",), "41", when=~resolver.rule(self.cleared_by), remedy=True),
        )
        return [self.signal(name, resolver, Role.MEMORY, ("41", "42"), rows, ("passed",)), *relays]
