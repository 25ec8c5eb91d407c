"""A device's behaviour as a table of transitions.

A row of the table fires in one of three ways:

* by itself, whenever its guard holds;
* `after` a time in its source state, once its guard holds;
* `on` a trigger, in the instant when the trigger's condition turns true. If the guard is
  false then, the request is refused and forgotten, so nothing clears by itself later.

An input has no life of its own. Its rows say where it can be moved, and their guards are the
mechanical things that hold it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from panel.frozen import frozen
from panel.logic.conditions import ALWAYS, ASSUMED, Condition, Is, gated_terms


class Asking(NamedTuple):
    """One place where a chart reads another device."""

    term: Is
    gate: Is | None  # a term that must hold as well
    sources: tuple[str, ...] | None  # the states that its row leaves; None in a trigger


class Role(Enum):
    """What moves a device. The first three are inputs, and the others are relays."""

    LATCHING = "latching"  # an input that stays where it is put
    SPRUNG = "sprung"  # an input that returns to rest when let go
    FIELD = "field"  # an input that the world sets: a section, a fault, the neighbour
    MEMORY = "memory"  # relays whose state depends on what has happened
    FOLLOWER = "follower"  # relays whose state depends only on the present


@frozen
class Trigger:
    """A request, which is made in the instant when its condition turns true."""

    name: str
    condition: Condition
    waits: bool = False  # a refused request stands for as long as the condition holds
    quiet: bool = False  # nobody asked for anything, so doing nothing is no refusal

    def __hash__(self) -> int:
        return hash(self.name)  # a condition can have thousands of terms


@frozen
class Transition:
    """One row of a chart: from any of `sources` to `dest`, while `when` holds."""

    sources: tuple[str, ...]
    dest: str
    when: Condition = ALWAYS
    on: Trigger | None = None
    after: int | None = None  # milliseconds
    remedy: bool = False  # the ordinary way out, to be suggested when this device blocks another

    @property
    def spontaneous(self) -> bool:
        """Whether it can fire with no new request."""
        return self.on is None or self.on.waits

    @cached_property
    def guard(self) -> Condition:
        """All that must hold for it to fire, the trigger's condition included."""
        return self.when if self.on is None else self.on.condition & self.when


@frozen
class Chart:
    """One device, as data that is run, explained, proved and drawn."""

    name: str
    role: Role
    states: tuple[str, ...]  # the first is the state at rest
    transitions: tuple[Transition, ...]  # the first row that can fire wins
    shows: Mapping[str, str] = field(default_factory=dict)  # where a state shows another value
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # such as "proceed"
    source: str = ASSUMED
    auxiliary: bool = False  # part of another device, and of no interest by itself
    late: bool = False  # of devices that watch each other, it moves only when the rest are still

    @property
    def rest(self) -> str:
        """The state that it starts in, and that a sprung control returns to."""
        return self.states[0]

    @cached_property
    def is_input(self) -> bool:
        """Whether a hand or the world moves it, and not the relays."""
        return self.role in (Role.LATCHING, Role.SPRUNG, Role.FIELD)

    def value(self, state: str) -> str:
        """What users and scripts see of a state. Several states may show one value."""
        return self.shows.get(state, state)

    @cached_property
    def words(self) -> Mapping[str, frozenset[str]]:
        """The states meant by each word that a rule or a script may use about this device."""
        values = dict.fromkeys(map(self.value, self.states))
        shown = {v: frozenset(s for s in self.states if self.value(s) == v) for v in values}
        inner = {state: frozenset((state,)) for state in self.states if state not in shown}
        return shown | inner | {word: frozenset(states) for word, states in self.groups.items()}

    @cached_property
    def triggers(self) -> Mapping[Trigger, tuple[Transition, ...]]:
        """The rows that heed each trigger, in the table's order."""
        found = dict.fromkeys(row.on for row in self.transitions if row.on)
        return {on: tuple(row for row in self.transitions if row.on == on) for on in found}

    @cached_property
    def delays(self) -> Mapping[str, int]:
        """The time that starts to run in each state that has one."""
        return {state: row.after for row in self.transitions if row.after for state in row.sources}

    @cached_property
    def spontaneous_from(self) -> Mapping[str, list[Transition]]:
        """For each state, the rows that can fire with no new request, in the table's order."""
        rows: dict[str, list[Transition]] = {}
        for row in self.transitions:
            for state in row.sources if row.spontaneous else ():
                rows.setdefault(state, []).append(row)
        return rows

    @cached_property
    def watches(self) -> tuple[str, ...]:
        """The devices whose changes can move this one."""
        if self.is_input:
            return ()
        conditions = [row.when for row in self.transitions] + [on.condition for on in self.triggers]
        return tuple(dict.fromkeys(name for each in conditions for name in each.devices()))

    @cached_property
    def stirred_by(self) -> Mapping[str, frozenset[str] | None]:
        """For each device that can start a move, in which states it can; None for in all."""
        if self.is_input:
            return {}
        states: dict[str, frozenset[str]] = {}
        for row in (each for each in self.transitions if each.spontaneous):
            sources = frozenset(row.sources)
            for name in row.when.devices():
                states[name] = states[name] | sources if name in states else sources
        return states | dict.fromkeys(n for on in self.triggers for n in on.condition.devices())

    @cached_property
    def terms_on(self) -> Mapping[str, list[Asking]]:
        """What is asked of each device that can start a move."""
        asked: dict[str, list[Asking]] = {}
        for row in (each for each in self.transitions if each.spontaneous):
            for term, gate in gated_terms(row.when):
                asked.setdefault(term.device, []).append(Asking(term, gate, row.sources))
        for term in (term for on in self.triggers for term in on.condition.terms()):
            asked.setdefault(term.device, []).append(Asking(term, None, None))
        return asked


def besides(states: Sequence[str], *left_out: str) -> tuple[str, ...]:
    """All the states but those left out, as the `sources` of a row."""
    return tuple(state for state in states if state not in left_out)


def following(
    states: Sequence[str],
    cases: Sequence[tuple[str, Condition]],
    otherwise: str,
    unwanted: Sequence[str] = (),
) -> tuple[Transition, ...]:
    """Rows for a follower, which takes the state of the first case that holds.

    An `unwanted` state is never suggested as a way out.
    """
    rows = []
    no_earlier_case = ALWAYS
    for state, condition in (*cases, (otherwise, ALWAYS)):
        guard = no_earlier_case & condition
        rows.append(Transition(besides(states, state), state, guard, remedy=state not in unwanted))
        no_earlier_case &= ~condition
    return tuple(rows)
