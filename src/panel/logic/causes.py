"""Why something did not happen, read off the false terms of its guard."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Enum

from panel.frozen import frozen
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.logic.conditions import ASSUMED, NEVER, AllOf, AnyOf, Condition, Is, States

_TRACE_DEPTH = 4


@frozen
class Obstacle:
    """A device that is in `state` when one of `wanted` is needed."""

    device: str
    state: str
    wanted: frozenset[str]
    origins: tuple[str, ...] = ()  # the inputs that put it there
    remedies: tuple[str, ...] = ()  # the inputs that ordinarily get it out


class Hindrance(Enum):
    """The kind of thing that is in the way, which decides how a cause is worded."""

    RULE = "rule"  # a term of the guard is false
    STATE = "state"  # the device has no such row in its present state
    SPENT = "spent"  # the control is over, but its request has been used or refused
    UNLISTED = "unlisted"  # there is no such request


@frozen
class Cause:
    """One reason why something cannot happen, with the § or assumption behind it."""

    obstacles: tuple[Obstacle, ...]  # removing any one of them would do
    source: str
    hindrance: Hindrance = Hindrance.RULE


@frozen
class Refusal:
    """A request that `device` did not obey. Each of the causes must be removed."""

    device: str
    causes: tuple[Cause, ...]
    trigger: Trigger | None = None  # None if the device is an input that could not be moved
    incomplete: bool = False  # only some of the controls that work together were held

    @property
    def names(self) -> tuple[str, ...]:
        """Every device among the causes, traced back to the inputs."""
        obstacles = [each for cause in self.causes for each in cause.obstacles]
        return _unique(n for o in obstacles for n in (o.device, *o.origins, *o.remedies))


def false_terms(condition: Condition, states: States) -> list[tuple[Is, ...]]:
    """What must change for `condition` to hold: one term out of each group."""
    if condition.holds(states):
        return []
    if isinstance(condition, Is):
        return [(condition,)]
    assert isinstance(condition, AllOf | AnyOf)
    branches = [false_terms(part, states) for part in condition.parts]
    if isinstance(condition, AllOf):
        return [group for branch in branches for group in branch]
    near_misses = tuple(term for branch in branches if len(branch) == 1 for term in branch[0])
    return [near_misses] if near_misses else min(branches, key=len, default=[])


def true_terms(condition: Condition, states: States) -> Iterator[Is]:
    """The terms that make `condition` hold."""
    found: list[Is] = []
    if condition.holds(states):
        _gather(condition, states, found)
    return iter(found)


def _gather(holding: Condition, states: States, found: list[Is]) -> None:
    if type(holding) is AllOf:  # `isinstance` and generators slow a large station by 4 %
        for part in holding.parts:
            if type(part) is Is:
                found.append(part)
            else:
                _gather(part, states, found)
    elif type(holding) is AnyOf:
        for part in holding.parts:
            if part.holds(states):
                _gather(part, states, found)
    else:
        found += holding.terms()


class Explainer:
    """Answers for the station as it is now, remembering which inputs moved each device."""

    def __init__(self, charts: Mapping[str, Chart], states: States) -> None:
        self._charts = charts
        self._states = states
        self._origins: dict[str, tuple[str, ...]] = {}

    def note(self, chart: Chart, row: Transition) -> None:
        """Call as `row` fires, while the states are still those that let it."""
        if chart.is_input or row.after:
            return
        if chart.value(row.dest) != chart.value(self._states[chart.name]):
            reason = row.on.condition if row.on else row.when
            charts, states = self._charts, self._states
            origins: list[str] = []
            for term in true_terms(reason, states):
                if states[term.device] != charts[term.device].states[0]:
                    origins += self._behind(term)
            self._origins[chart.name] = _unique(origins)

    def refusal(self, device: str, rows: Sequence[Transition]) -> Refusal:
        """Why none of `rows` can fire, leaving aside whether anyone is asking."""
        chart, state = self._charts[device], self._states[device]
        possible = [row for row in rows if state in row.sources]
        causes = self.causes(possible[0].when) if possible else ()
        if not causes:
            wanted = frozenset(s for row in rows for s in (*row.sources, row.dest)) - {state}
            obstacle = self._obstacle(Is(device, wanted))
            if any(state == self._ends_in(chart, row) or state == row.dest for row in rows):
                obstacle = replace(obstacle, remedies=())  # it is as asked already
            causes = (Cause((obstacle,), chart.source, Hindrance.STATE),)
        return Refusal(device, causes, rows[0].on if rows else None)

    def causes(self, condition: Condition) -> tuple[Cause, ...]:
        """What keeps this condition false. Empty if it holds."""
        groups = (
            [term for term in group if not term.aside] or group
            for group in false_terms(condition, self._states)
        )
        return distinct(
            Cause(tuple(map(self._obstacle, g)), g[0].source or ASSUMED) for g in groups
        )

    def why_not(self, goal: Is, depth: int = _TRACE_DEPTH) -> tuple[Cause, ...]:
        """What stands between a device and `goal` now, such as a signal and "proceed"."""
        chart, state = self._charts[goal.device], self._states[goal.device]
        rows = [row for row in chart.transitions if goal.accepts(row.dest) and row.guard != NEVER]
        if goal.accepts(state) or chart.is_input or not rows or not depth:
            return self.causes(goal)
        row = next((row for row in rows if state in row.sources), None)
        if row is None:
            return self.refusal(goal.device, rows).causes
        if chart.role is Role.FOLLOWER:
            nearest = min((false_terms(each.when, self._states) for each in rows), key=len)
            return distinct(c for group in nearest for c in self.why_not(group[0], depth - 1))
        causes = self.causes(row.guard)
        if row.on and not row.on.waits and row.on.condition.holds(self._states):
            held = tuple(self._obstacle(~t) for t in true_terms(row.on.condition, self._states))
            causes += (Cause(held, ASSUMED, Hindrance.SPENT),)
        return causes or self.causes(goal)

    def _behind(self, term: Is) -> tuple[str, ...]:
        chart = self._charts[term.device]
        if self._states[term.device] == chart.rest:
            return ()
        return (term.device,) if chart.is_input else self._origins.get(term.device, ())

    def _obstacle(self, term: Is) -> Obstacle:
        chart = self._charts[term.device]
        wanted = frozenset(filter(term.accepts, chart.states))
        origins = self._behind(term) if chart.role is Role.MEMORY else ()
        remedies = _unique(self._remedies(term, {term.device}, _TRACE_DEPTH))
        return Obstacle(term.device, self._states[term.device], wanted, origins, remedies)

    def _remedies(self, goal: Is, visited: set[str], depth: int) -> Iterator[str]:
        for row in self._ways_out(goal) if depth else ():
            needed = row.on.condition if row.on else row.when
            for term in (term for group in false_terms(needed, self._states) for term in group):
                if term.device not in visited:
                    visited.add(term.device)
                    if self._charts[term.device].is_input:
                        yield term.device
                    yield from self._remedies(term, visited, depth - 1)

    def _ways_out(self, goal: Is) -> list[Transition]:
        chart = self._charts[goal.device]
        shown = chart.value(self._states[goal.device])
        rows = [r for r in chart.transitions if r.remedy and shown in map(chart.value, r.sources)]
        rows.sort(key=lambda row: self._states[goal.device] not in row.sources)
        direct = [row for row in rows if goal.accepts(self._ends_in(chart, row))]
        return (direct or rows)[:1]

    @staticmethod
    def _ends_in(chart: Chart, row: Transition) -> str:
        """Where a row leads once any time that it starts has run."""
        timed = (each.dest for each in chart.transitions if each.after and row.dest in each.sources)
        return next(timed, row.dest)


def _unique(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


def distinct(causes: Iterable[Cause]) -> tuple[Cause, ...]:
    """The first cause about each device."""
    by_devices: dict[object, Cause] = {}
    for cause in causes:
        by_devices.setdefault((cause.hindrance, *(o.device for o in cause.obstacles)), cause)
    return tuple(by_devices.values())
