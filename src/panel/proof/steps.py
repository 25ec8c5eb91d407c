"""The engine as a list of guarded steps, which is the form that the solver is given.

The first step in the list that must fire does. That is the engine's order exactly: devices in
their turns, and in each its rows, then its triggers. A trigger remembers in a variable of its own
whether it has been seen. A timed row may fire at any moment, or never. Inputs move only while the
phase is `open`, which it becomes when nothing more must fire.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from panel.logic.charts import Chart, Transition, Trigger
from panel.logic.conditions import ALWAYS, AllOf, Condition, is_
from panel.logic.engine import Engine

PHASE = "@phase"
_BUSY = {PHASE: "busy"}


@dataclass(frozen=True, eq=False)
class Step:
    """One thing that can happen: if the guard holds, variables take the values of `effect`."""

    device: str
    guard: Condition
    effect: Mapping[str, str]
    forced: bool  # it must fire, so no later step can
    row: Transition | None = None
    by_hand: bool = False  # an input moves, whatever the relays are about to do


SETTLED = Step(PHASE, ALWAYS, {PHASE: "open"}, forced=False)


def seen(chart: Chart, trigger: Trigger) -> str:
    """The variable that remembers whether this trigger has been answered."""
    return f"{chart.name}@{trigger.name}"


class System:
    """A station's variables, the values that they start with, and its steps."""

    def __init__(self, engine: Engine) -> None:
        """The engine must be at rest."""
        self.charts = engine.charts
        self.domains: dict[str, tuple[str, ...]] = {PHASE: ("open", "busy")}
        self.initial = {PHASE: "open", **engine.states}
        self._steps: dict[str, list[Step]] = {}
        for chart in self.charts.values():
            self.domains[chart.name] = chart.states
            for trigger in (each for each in chart.triggers if not each.waits):
                self.domains[seen(chart, trigger)] = ("no", "yes")
                holds = trigger.condition.holds(engine.states)
                self.initial[seen(chart, trigger)] = "yes" if holds else "no"

    def steps_of(self, device: str) -> list[Step]:
        """In the order in which the engine tries them."""
        if device not in self._steps:
            chart = self.charts[device]
            self._steps[device] = list(_moves(chart) if chart.is_input else _turn(chart))
        return self._steps[device]

    def variables_of(self, device: str) -> list[str]:
        """Its state, and the memory of each trigger that does not wait."""
        chart = self.charts[device]
        return [device, *(seen(chart, on) for on in chart.triggers if not on.waits)]


def _ready(chart: Chart, row: Transition, *more: Condition) -> Condition:
    """Not flattened, so that a guard which several rows share is encoded once."""
    return AllOf((is_(chart.name, *row.sources), *more))


def _moves(chart: Chart) -> Iterator[Step]:
    for row in chart.transitions:
        guard = _ready(chart, row, is_(PHASE, "open"), row.when)
        yield Step(chart.name, guard, {chart.name: row.dest}, False, row, by_hand=True)


def _turn(chart: Chart) -> Iterator[Step]:
    name = chart.name
    for row in (each for each in chart.transitions if each.spontaneous):
        yield Step(
            name, _ready(chart, row, row.guard), {name: row.dest, **_BUSY}, not row.after, row
        )
    for trigger, rows in chart.triggers.items():
        if trigger.waits:
            continue
        memory = seen(chart, trigger)
        new = AllOf((trigger.condition, is_(memory, "no")))
        for row in rows:
            effect = {name: row.dest, memory: "yes", **_BUSY}
            yield Step(name, _ready(chart, row, new, row.when), effect, not row.after, row)
        yield Step(name, new, {memory: "yes", **_BUSY}, True)
        yield Step(name, ~trigger.condition & is_(memory, "yes"), {memory: "no", **_BUSY}, True)
