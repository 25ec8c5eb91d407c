"""A device whose chart is written out in the station file, for what no other kind does."""

import re
from dataclasses import replace
from typing import Annotated

from msgspec import Meta, Struct, field

from panel.devices.controls.inputs import input_chart
from panel.devices.spec import Device, Duration, Name, Resolver, Rule, SourcedSpec, Written
from panel.logic.charts import Chart, Role, Transition, Trigger, besides, following
from panel.words import Message, msg


class Row(Struct, frozen=True, kw_only=True):
    """One transition, as a station file writes it."""

    to: Written
    sources: tuple[Written, ...] = field(default=(), name="from")  # or else every other state
    when: tuple[Rule, ...] = ()
    by: Rule | None = None
    after: Duration | None = None
    quiet: bool = False  # nobody asked, so doing nothing is no refusal


class CustomChart(SourcedSpec, frozen=True, kw_only=True):
    """With no rows and no cases it is an input that the world sets."""

    kind = "chart"
    noun = msg("relay {id}")
    wording = {}

    states: Annotated[tuple[Written, ...], Meta(min_length=2, max_length=40)]
    rows: Annotated[tuple[Row, ...], Meta(max_length=100)] = ()
    cases: dict[str, Rule] = {}  # in place of rows: the first state whose rule holds
    about: Name | None = None

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """A follower if it has cases, a memory if it has rows, and else an input."""
        states, source = self._states(resolver), resolver.source(self.source)
        if self.cases:
            for row in self.rows:
                resolver.refuse(
                    row.to, msg("this cannot be used together with {key}.", key="cases")
                )
            cases = [
                (self._state(Written(state, rule.place), resolver), resolver.rule(rule))
                for state, rule in self.cases.items()
            ]
            rows = following(states, cases, states[0])
            chart = Chart(name, Role.FOLLOWER, states, rows, source=source)
        elif self.rows:
            chart = Chart(name, Role.MEMORY, states, self._rows(states, resolver), source=source)
        else:
            chart = input_chart(name, Role.FIELD, states)
        return [
            replace(self.device(chart), about=resolver.device(self.about) if self.about else None)
        ]

    def usual_wording(self, chart: Chart, state: str) -> Message:
        """The state's own name, since only the author knows what it means."""
        return msg("{name} is {state}", state=state)

    def _states(self, resolver: Resolver) -> tuple[str, ...]:
        states: dict[str, str] = {}
        for state in self.states:
            if not re.fullmatch(r"\w{1,40}", state.text) or state.text.casefold() in states:
                resolver.refuse(state, msg("each state needs one word of its own."))
            states[state.text.casefold()] = state.text
        return tuple(states.values())

    def _state(self, word: Written, resolver: Resolver) -> str:
        return resolver.choice(word, [state.text for state in self.states])

    def _rows(self, states: tuple[str, ...], resolver: Resolver) -> tuple[Transition, ...]:
        triggers: dict[str, Trigger] = {}
        delays: dict[str, int] = {}
        rows = []
        for row in self.rows:
            dest = self._state(row.to, resolver)
            sources = tuple(self._state(s, resolver) for s in row.sources) or besides(states, dest)
            on = time = None
            if row.by:
                trigger = Trigger(f"by_{len(triggers)}", resolver.rule(row.by), quiet=row.quiet)
                on = triggers.setdefault(row.by.text, trigger)
            if row.after:
                time = resolver.milliseconds(row.after)
                if row.by or any(delays.setdefault(source, time) != time for source in sources):
                    resolver.refuse(row.after, msg("a state has one time, and a request has none."))
            remedy = bool(on and not on.quiet)
            rows.append(
                Transition(
                    sources, dest, when=resolver.every(row.when), on=on, after=time, remedy=remedy
                )
            )
        return tuple(rows)
