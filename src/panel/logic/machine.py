"""One `transitions` machine, built from one chart."""

from functools import partial

from transitions import Machine

from panel.logic.charts import Chart, Transition, Trigger
from panel.logic.conditions import States

_SETTLE = "by_itself"


class DeviceMachine:
    """Tries a chart's rows against the station's states, and returns the row that fired."""

    state: str  # kept by `transitions`

    def __init__(self, chart: Chart, states: States) -> None:
        self.chart = chart
        self.timer_ran_out = False
        self.delays = {s: row.after for row in chart.transitions if row.after for s in row.sources}
        self._states = states
        self._fired: Transition | None = None
        self._triggers = [(trigger, f"on_{trigger.name}") for trigger in chart.triggers]
        self._seen: set[str] = set()
        self._machine = Machine(
            self,
            states=list(chart.states),
            initial=chart.rest,
            auto_transitions=False,  # the default adds an unguarded way into every state
            ignore_invalid_triggers=True,
        )
        for row in chart.transitions:
            for event in self._events_of(row):
                self._machine.add_transition(
                    event,
                    list(row.sources),
                    row.dest,
                    conditions=partial(self._permits, row),
                    after=partial(self._note, row),
                )

    def move_to(self, state: str) -> Transition | None:
        return self._send(f"move_{state}")

    def settle(self) -> Transition | None:
        return self._send(_SETTLE)

    def answer(self, trigger: Trigger) -> Transition | None:
        return self._send(f"on_{trigger.name}")

    def next_request(self) -> Trigger | None:
        """A trigger whose condition has turned true since this device last looked."""
        for trigger, event in self._triggers:
            if not trigger.condition.holds(self._states):
                self._seen.discard(event)
            elif event not in self._seen:
                self._seen.add(event)
                return trigger
        return None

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
        return (row.after is None or self.timer_ran_out) and row.guard.holds(self._states)

    def _note(self, row: Transition) -> None:
        self._fired = row
        self.timer_ran_out = False
