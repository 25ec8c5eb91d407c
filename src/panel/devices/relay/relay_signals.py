"""Signals. A dark signal permits nothing, so it answers to `stop`."""

from typing import Annotated

import msgspec

from panel.devices.relay.passage import passage
from panel.devices.spec import Device, Name, Resolver, Rule, SourcedSpec
from panel.logic.charts import Chart, Role, Transition, Trigger, besides, following
from panel.logic.conditions import ALWAYS, Condition, any_of, is_
from panel.words import msg

_ASPECTS = {
    "20B": msg("{name} shows 20B, stop"),
    "21": msg("{name} shows 21, proceed at reduced speed"),
    "41": msg("{name} shows 41, shunting forbidden"),
    "42": msg("{name} shows 42, shunting permitted"),
    "43": msg("{name} shows 43, movement forbidden"),
    "44": msg("{name} shows 44, move with caution"),
    "45": msg("{name} shows 45, movement permitted"),
    "dark": msg("{name} is dark"),
}


class Signal(SourcedSpec, frozen=True, kw_only=True):
    noun = msg("signal {id}")
    wording = _ASPECTS

    def signal(
        self,
        name: str,
        resolver: Resolver,
        role: Role,
        aspects: tuple[str, ...],
        rows: tuple[Transition, ...],
        also_at_stop: tuple[str, ...] = (),
    ) -> Device:
        """`aspects` is the stop aspect, then those that permit a movement."""
        stop, proceed = aspects[0], aspects[1:]
        states = (*aspects, *also_at_stop, "dark")
        groups = {"stop": besides(states, *proceed), "proceed": proceed}
        shows = dict.fromkeys(also_at_stop, stop)
        source = resolver.source(self.source)
        return self.device(Chart(name, role, states, rows, shows, groups, source))


class _RouteSignal(Signal, frozen=True, kw_only=True):
    routes: Annotated[tuple[Name, ...], msgspec.Meta(min_length=1)]

    def following_routes(
        self, name: str, resolver: Resolver, stop: str, proceed: dict[str, Condition]
    ) -> list[Device]:
        """Shows the first `proceed` aspect whose condition holds while a route is cleared."""
        cleared = any_of(is_(resolver.device(route, "route"), "cleared") for route in self.routes)
        cases = [("dark", ~resolver.powered), *((a, cleared & when) for a, when in proceed.items())]
        aspects = (stop, *sorted(proceed))
        rows = following((*aspects, "dark"), cases, stop, unwanted=("dark",))
        return [self.signal(name, resolver, Role.FOLLOWER, aspects, rows)]


class MainSignal(_RouteSignal, frozen=True, kw_only=True):
    kind = "main_signal"

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        return self.following_routes(name, resolver, "20B", {"21": ALWAYS})


class DwarfSignal(_RouteSignal, frozen=True, kw_only=True):
    kind = "dwarf_signal"

    shows_45_when: Rule | None = None

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        proceed = {"45": resolver.rule(self.shows_45_when), "44": ALWAYS}
        return self.following_routes(name, resolver, "43", proceed)


class _ShuntingSignal(Signal, frozen=True, kw_only=True):
    cleared_by: Rule
    needs: tuple[Rule, ...] = ()  # as it clears
    holds: tuple[Rule, ...] = ()  # as it clears, and for as long as it shows 42

    def shared_rows(
        self, resolver: Resolver, waits: bool, lit: tuple[str, ...]
    ) -> list[Transition]:
        throw = Trigger("clear", resolver.rule(self.cleared_by), waits=waits)
        holds = resolver.powered & ~resolver.signal_stop & resolver.every(self.holds)
        return [
            Transition(lit, "dark", ~resolver.powered),
            Transition(("dark",), "41", resolver.powered),
            Transition(("42",), "41", ~throw.condition | ~holds),
            Transition(("41", "dark"), "42", resolver.every(self.needs) & holds, throw),
        ]


class ShuntingSignal(_ShuntingSignal, frozen=True, kw_only=True):
    """A high shunting signal that clears as its lever is thrown, or not at all."""

    kind = "shunting_signal"

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        rows = self.shared_rows(resolver, waits=False, lit=("41", "42"))
        return [self.signal(name, resolver, Role.MEMORY, ("41", "42"), tuple(rows))]


class WaitingSignal(_ShuntingSignal, frozen=True, kw_only=True):
    """A high shunting signal that waits for its needs, then shows 42 for one whole passage."""

    kind = "waiting_signal"

    passage_over: Annotated[tuple[Name, ...], msgspec.Meta(min_length=1)]
    passage_ends_when: Rule

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        passed, relays = passage(name, self.passage_over, is_(name, "42"), resolver)
        rows = (
            *self.shared_rows(resolver, waits=True, lit=("41", "42", "passed")),
            Transition(("42",), "passed", passed & resolver.rule(self.passage_ends_when)),
            Transition(("passed",), "41", ~resolver.rule(self.cleared_by), remedy=True),
        )
        return [self.signal(name, resolver, Role.MEMORY, ("41", "42"), rows, ("passed",)), *relays]

    wording = _ASPECTS | {"passed": msg("{name} went to 41 behind the movement")}
