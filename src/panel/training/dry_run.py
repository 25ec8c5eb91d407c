"""Whether a command would be obeyed, read off the guards without giving it."""

from functools import cached_property

from panel.logic.charts import Transition
from panel.logic.engine import Engine
from panel.operations.actions import Command
from panel.railway.task import Facts


class DryRun:
    """Reads an engine's present states, and never changes them."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def is_obeyed(self, command: Command) -> bool:
        """By any device."""
        states = self._engine.states
        (control,) = command.inputs
        given = Facts(command.inputs, states)
        return any(
            states[device] in row.sources
            and row.on is not None
            and row.on.condition.holds(given)
            and row.when.holds(states)
            for device, row in self._rows_heeding.get(control, ())
        )

    @cached_property
    def _rows_heeding(self) -> dict[str, list[tuple[str, Transition]]]:
        found: dict[str, list[tuple[str, Transition]]] = {}
        for chart in self._engine.charts.values():
            for trigger, rows in chart.triggers.items():
                for name in () if trigger.quiet else trigger.condition.devices():
                    found.setdefault(name, []).extend((chart.name, row) for row in rows)
        return found
