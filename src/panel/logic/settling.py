"""Finds wiring that could chatter for ever, without running it.

In an endless chatter some devices keep moving and all others stand still. A moving device must
go round a cycle of its own rows, and a trigger on things that stand still cannot be
part of one. That rules out nearly everything at once. For the rest, the search tries each
state of the still devices that matter, and then follows the engine's order exactly.

Still devices are tried in every state, so a loop is reported even if reaching it takes a
combination that the station never gets into.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from panel.frozen import frozen
from panel.logic.charts import Chart, Role, Transition
from panel.logic.conditions import NEVER, Condition, States
from panel.logic.order import loops, turn_order

_EFFORT = 20_000  # rows looked at, for one group of devices that watch each other
_EFFORT_PER_ROW = 50


class _Row(NamedTuple):
    transition: Transition
    guard: Condition  # what is left of it, given the still devices


_Rows = dict[str, list[_Row]]  # by device


class _Case(NamedTuple):
    """Rows that may still chatter, once some still devices have been given states."""

    rows: _Rows
    given: dict[str, str]


@frozen
class Chatter:
    """Devices that can keep moving each other while the others stand as `given`."""

    devices: tuple[str, ...]
    given: States
    certain: bool = True  # False if the wiring was too tangled to decide


def find_chatter(charts: Iterable[Chart]) -> Chatter | None:
    """The first loop that could chatter or cannot be decided. None means that all settles."""
    ordered = {chart.name: chart for chart in turn_order(list(charts))}
    turn = {name: position for position, name in enumerate(ordered)}
    for group in loops({name: chart.watches for name, chart in ordered.items()}):
        rows = {
            name: [_Row(row, row.guard) for row in ordered[name].transitions]
            for name in sorted(group, key=turn.__getitem__)
            if not ordered[name].is_input
        }
        if chatter := _search(rows, ordered):
            return chatter
    return None


def _search(start: _Rows, charts: Mapping[str, Chart]) -> Chatter | None:
    effort = _EFFORT + _EFFORT_PER_ROW * _size(start)
    pending = [_Case(start, {})]
    while pending:
        rows, given = pending.pop()
        effort -= _size(rows)
        for moving in _moving_groups(rows, given, charts):
            still = Counter(n for name in moving for n in _watched(moving, name) if n not in moving)
            cost = 0 if still else math.prod(len(charts[n].states) for n in moving) * _size(moving)
            effort -= cost
            if effort < 0:
                return Chatter(tuple(moving), given, certain=False)
            if still:
                name = still.most_common(1)[0][0]
                states = _distinct_states(charts[name], moving)
                pending += [_Case(moving, given | {name: state}) for state in states]
            elif devices := _cycling_devices(moving, charts):
                return Chatter(devices, given)
    return None


def _distinct_states(chart: Chart, rows: _Rows) -> list[str]:
    """One of each set of states that no guard tells apart."""
    terms = (term for each in rows.values() for _, guard in each for term in guard.terms())
    asked = list({term.states for term in terms if term.device == chart.name})
    return list({tuple(s in states for states in asked): s for s in chart.states[::-1]}.values())[
        ::-1
    ]


def _size(rows: _Rows) -> int:
    return sum(map(len, rows.values()))


def _watched(rows: _Rows, name: str) -> list[str]:
    return [device for _, guard in rows[name] for device in guard.devices()]


def _moving_groups(rows: _Rows, given: States, charts: Mapping[str, Chart]) -> Iterator[_Rows]:
    """Drop the rows that cannot fire again and again, and split what is left into loops."""
    if given:
        rows = {n: [_Row(row, guard.given(given)) for row, guard in rows[n]] for n in rows}
    pending = [rows]
    while pending:
        group = pending.pop()
        kept = {name: live for name in group if (live := _repeatable(name, group, charts[name]))}
        parts = [set(part) for part in loops({name: _watched(kept, name) for name in kept})]
        if len(parts) == 1 and _size(kept) == _size(group):
            yield kept
        else:
            pending += [{name: kept[name] for name in kept if name in part} for part in parts]


def _repeatable(name: str, group: _Rows, chart: Chart) -> list[_Row]:
    if chart.role is Role.FOLLOWER and not any(device in group for device in chart.watches):
        return []
    possible = [
        _Row(row, guard)
        for row, guard in group[name]
        if guard != NEVER
        and (row.spontaneous or (row.on and any(n in group for n in row.on.condition.devices())))
    ]
    steps = {state: [r.dest for r, _ in possible if state in r.sources] for state in chart.states}
    cycle_of = {state: cycle for cycle in loops(steps) for state in cycle}
    return [
        _Row(r, guard) for r, guard in possible if any(s in cycle_of[r.dest] for s in r.sources)
    ]


def _cycling_devices(moving: _Rows, charts: Mapping[str, Chart]) -> tuple[str, ...]:
    combinations = itertools.product(*(charts[name].states for name in moving))
    steps = {
        each: list(_next(moving, dict(zip(moving, each, strict=True)))) for each in combinations
    }
    try:
        TopologicalSorter(steps).prepare()
    except CycleError as error:
        histories = zip(*error.args[1], strict=True)
        return tuple(n for n, seen in zip(moving, histories, strict=True) if len(set(seen)) > 1)
    return ()


def _next(moving: _Rows, states: dict[str, str]) -> Iterator[tuple[str, ...]]:
    """The first spontaneous row in turn must fire; any other before it may, or may not."""
    for name, rows in moving.items():
        for row, guard in sorted(rows, key=lambda each: not each.transition.spontaneous):
            if states[name] in row.sources and guard.holds(states):
                yield tuple((states | {name: row.dest}).values())
                if row.spontaneous and not row.after:
                    return
