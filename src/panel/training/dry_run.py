"""What the relays would make of an action, found out without taking it."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from panel.logic.charts import Role, Transition
from panel.logic.conditions import Condition, Is, any_of, conjuncts, is_
from panel.logic.engine import Engine, Instant, Snapshot
from panel.operations.actions import Command, Hold, Set
from panel.railway.task import Facts

_SETTLING = 25_000  # long enough for points and barriers

Changes = Mapping[str, str]  # the devices that are in another state than they are now


class DryRun:
    """Reads the guards, or tries the action on a second set of relays."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._copy: Engine | None = None
        self._start: Snapshot | None = None  # of the present instant, once something is tried
        self._copied_at = 0
        self._tried: dict[object, list[Changes]] = {}

    def left_alone(self) -> Changes:
        """What the times that are running will soon have changed."""
        return self._stages(Set({}))[-1]

    def effects(self, action: Set | Hold) -> list[Changes]:
        """What the action changes: at once, when it is let go, and when the relays have settled."""
        anyway = self.left_alone()
        *early, settled = self._stages(action)
        return [*early, {name: s for name, s in settled.items() if anyway.get(name) != s}]

    def _stages(self, action: Set | Hold) -> list[Changes]:
        engine = self._engine
        if self._copy is None:
            self._copy = Engine(engine.charts.values())
            engine.subscribe(self._forget)
        has_aged = engine.next_deadline is not None and self._copied_at != engine.now
        if self._start is None or has_aged:
            self._start, self._copied_at, self._tried = engine.snapshot(), engine.now, {}
        key = type(action), *action.inputs.items()
        if key not in self._tried:
            self._copy.restore(self._start)
            self._tried[key] = self._try(self._copy, action)
        return self._tried[key]

    def _try(self, copy: Engine, action: Set | Hold) -> list[Changes]:
        def changes() -> Changes:
            now = self._engine.states
            return {name: state for name, state in copy.states.items() if now[name] != state}

        copy.set(action.inputs)
        stages = [changes()]
        if isinstance(action, Hold | Command):
            copy.advance(action.milliseconds if isinstance(action, Hold) else 0)
            charts = (copy.charts[name] for name in action.inputs)
            copy.set({chart.name: chart.rest for chart in charts if chart.role is Role.SPRUNG})
            stages.append(changes())
        copy.advance(_SETTLING)
        return [*stages, changes()]

    def _forget(self, _: Instant) -> None:
        self._start = None

    def is_obeyed(self, command: Command) -> bool:
        """By any device."""
        states = self._engine.states
        return any(
            states[name] in row.sources and row.when.holds(states)
            for name, row in self._rows_for(command)
        )

    def obeyed_when(self, command: Command) -> Condition:
        """What it would take for some device to obey."""
        return any_of(is_(name, *row.sources) & row.when for name, row in self._rows_for(command))

    def remedies_needing(self, device: str) -> list[tuple[str, Transition]]:
        """The ways out, each with its device, that are open only while this one is off its rest."""
        return self._remedies.get(device, [])

    @cached_property
    def _remedies(self) -> dict[str, list[tuple[str, Transition]]]:
        charts = self._engine.charts
        found: dict[str, list[tuple[str, Transition]]] = {}
        for chart in charts.values():
            for row in chart.transitions:
                is_way_out = (
                    row.remedy and row.on and not row.on.quiet and chart.rest not in row.sources
                )
                for term in conjuncts(row.when) if is_way_out else ():
                    if isinstance(term, Is) and not term.accepts(charts[term.device].rest):
                        found.setdefault(term.device, []).append((chart.name, row))
        return found

    def _rows_for(self, command: Command) -> Iterator[tuple[str, Transition]]:
        (control,) = command.inputs
        given = Facts(command.inputs, self._engine.states)
        rows = self._rows_heeding.get(control, ())
        return ((name, row) for name, row in rows if row.on and row.on.condition.holds(given))

    @cached_property
    def _rows_heeding(self) -> dict[str, list[tuple[str, Transition]]]:
        found: dict[str, list[tuple[str, Transition]]] = {}
        for chart in self._engine.charts.values():
            for trigger, rows in chart.triggers.items():
                for name in () if trigger.quiet else trigger.condition.devices():
                    found.setdefault(name, []).extend((chart.name, row) for row in rows)
        return found
