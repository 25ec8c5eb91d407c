"""One `transitions` machine, built from one chart."""

from functools import cached_property, partial
from typing import NamedTuple

from transitions import Machine

from panel.logic.charts import Chart, Transition, Trigger
from panel.logic.conditions import States

_SETTLE = "by_itself"


class Memory(NamedTuple):
    """All that one device's next move depends on, besides the states of the others."""

    state: str
    timer_ran_out: bool
    seen: frozenset[str]  # the triggers that were true when it last looked


class DeviceMachine:
    """Tries a chart's rows against the station's states, and returns the row that fired."""

    def __init__(self, chart: Chart, states: States) -> None:
        self.chart = chart
        self.state = chart.rest  # kept by `transitions` once it has moved
        self.timer_ran_out = False
        self.delays = chart.delays
        self._states = states
        self._fired: Transition | None = None
        self._seen: frozenset[str] = frozenset()

    @property
    def memory(self) -> Memory:
        """Setting it puts the device back as it was, and fires no row."""
        return Memory(self.state, self.timer_ran_out, self._seen)

    @memory.setter
    def memory(self, memory: Memory) -> None:
        self.state, self.timer_ran_out, self._seen = memory

    def move_to(self, state: str) -> Transition | None:
        """For an input. None if something mechanical holds it."""
        return self._send(f"move_{state}")

    def settle(self) -> Transition | None:
        """Fire the first row that needs no request, if one can."""
        # Most turns change nothing. Asking `transitions` each time slows a large station by 22 %.
        for row in () if self.chart.is_input else self.chart.spontaneous_from.get(self.state, ()):
            if self._can_fire(row):
                return self._send(_SETTLE)
        return None

    def answer(self, trigger: Trigger) -> Transition | None:
        """Fire the first row that heeds this trigger. None is a refusal."""
        return self._send(f"on_{trigger.name}")

    def next_request(self) -> Trigger | None:
        """A trigger whose condition has turned true since this device last looked."""
        for trigger in self.chart.triggers:
            holds = trigger.condition.holds(self._states)
            if holds != (trigger.name in self._seen):
                self._seen ^= {trigger.name}
                if holds:
                    return trigger
        return None

    @cached_property
    def _machine(self) -> Machine:
        """Built at the first move. Building them all adds 25 % to loading a large station."""
        machine = Machine(
            self,
            states=list(self.chart.states),
            initial=self.state,
            auto_transitions=False,  # the default adds an unguarded way into every state
            ignore_invalid_triggers=True,
        )
        for row in self.chart.transitions:
            for event in self._events_of(row):
                machine.add_transition(
                    event,
                    list(row.sources),
                    row.dest,
                    conditions=partial(self._permits, row),
                )
        return machine

    def _events_of(self, row: Transition) -> list[str]:
        if self.chart.is_input:
            return [f"move_{row.dest}"]
        return [_SETTLE] * row.spontaneous + ([f"on_{row.on.name}"] if row.on else [])

    def _send(self, name: str) -> Transition | None:
        self._fired = None
        event = self._machine.events.get(name)
        # Asking first spares the warning that `transitions` logs for a state with no such row.
        if event and self.state in event.transitions:
            event.trigger(self)
        return self._fired

    def _permits(self, row: Transition) -> bool:
        """The first row that is permitted fires."""
        if permitted := self._can_fire(row):
            self._fired, self.timer_ran_out = row, False
        return permitted

    def _can_fire(self, row: Transition) -> bool:
        return (row.after is None or self.timer_ran_out) and row.guard.holds(self._states)
