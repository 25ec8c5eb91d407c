"""A guess at how far a condition is from holding, and at which moves would bring it nearer."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from panel.devices.failure import failure_of
from panel.logic.charts import Chart, Role, Transition
from panel.logic.conditions import AllOf, AnyOf, Condition, Is, States

WAIT = ("", "")  # among the moves, which are otherwise an input and its state

_FAR = 30
_FAULT = 8  # a fault often shuts more ways than it opens
_DEEPEST = 8  # devices, from the goal back to an input
_WIDEST = 24  # alternatives that are weighed


class Hint(NamedTuple):
    """A guessed number of moves, and those that are worth trying first."""

    distance: int
    moves: tuple[tuple[str, str], ...] = ()


class Hints:
    """Follows false terms back to inputs, in an engine's live states."""

    def __init__(self, charts: Mapping[str, Chart], states: States) -> None:
        self._charts = charts
        self._states = states
        self._known: dict[tuple[str, frozenset[str]], Hint] = {}
        self._breadth = 2
        self._distances = cache(self._rows_to)

    def towards(self, condition: Condition, breadth: int = 2) -> Hint:
        """From the states as they are now. The moves of `breadth` alternatives are offered."""
        self._breadth = breadth
        self._known.clear()
        return self._for(condition, _DEEPEST)

    def _for(self, condition: Condition, depth: int) -> Hint:
        if condition.holds(self._states):
            return Hint(0)
        if isinstance(condition, Is):
            wanted = frozenset(filter(condition.accepts, self._charts[condition.device].states))
            key = condition.device, wanted
            if key not in self._known:
                self._known[key] = Hint(_FAR)  # for a way that leads through itself
                self._known[key] = self._for_device(*key, depth) if depth else Hint(_FAR)
            return self._known[key]
        assert isinstance(condition, AllOf | AnyOf)
        if isinstance(condition, AnyOf):
            return self._nearest(self._for(part, depth) for part in condition.parts[:_WIDEST])
        hints = [self._for(p, depth) for p in condition.parts if not p.holds(self._states)]
        return Hint(sum(h.distance for h in hints), tuple(m for h in hints for m in h.moves))

    def _for_device(self, name: str, wanted: frozenset[str], depth: int) -> Hint:
        chart, state = self._charts[name], self._states[name]
        distances = self._distances(name, wanted)
        hints: list[Hint] = []
        rows = (r for r in chart.transitions if state in r.sources and r.dest in distances)
        for row in sorted(rows, key=lambda row: distances[row.dest]):
            least = 1 + 2 * distances[row.dest]
            if (
                row.dest != state
                and sum(hint.distance <= least for hint in hints) < self._breadth - 1
            ):
                hint = self._for_row(chart, row, depth - 1)
                hints.append(Hint(least + hint.distance, hint.moves))
        return self._nearest(hints)

    def _for_row(self, chart: Chart, row: Transition, depth: int) -> Hint:
        hint = self._for(row.guard, depth)
        if chart.is_input:
            is_fault = chart.name.startswith(failure_of("")) and row.dest != chart.rest
            return Hint(hint.distance + _FAULT * is_fault, (*hint.moves, (chart.name, row.dest)))
        if row.after:
            return Hint(hint.distance, (*hint.moves, WAIT))
        if row.on and not row.spontaneous and row.on.condition.holds(self._states):
            again = self._for(~row.on.condition, depth)  # its request is spent
            return Hint(hint.distance + again.distance + 2, hint.moves + again.moves)
        return hint

    def _rows_to(self, name: str, wanted: frozenset[str]) -> dict[str, int]:
        """How many rows it takes from each state. A follower gains nothing by a detour."""
        distances, frontier = dict.fromkeys(wanted, 0), sorted(wanted)
        for state in frontier if self._charts[name].role is not Role.FOLLOWER else ():
            for row in (each for each in self._charts[name].transitions if each.dest == state):
                for source in (each for each in row.sources if each not in distances):
                    distances[source] = distances[state] + 1
                    frontier.append(source)
        return distances

    def _nearest(self, hints: Iterable[Hint]) -> Hint:
        """The moves of the runners-up are offered too, since the distances are only guesses."""
        best = sorted(hints, key=lambda hint: hint.distance)[: self._breadth]
        moves = tuple(dict.fromkeys(move for hint in best for move in hint.moves))
        return Hint(best[0].distance, moves) if best else Hint(_FAR)
