"""Looks for a way to a goal by working the real engine. Finding none proves nothing."""

import heapq
import itertools
import sys
from collections.abc import Iterator

from panel.logic.causes import true_terms
from panel.logic.charts import Role
from panel.logic.conditions import Condition, Is, States, all_of, any_of, is_
from panel.logic.engine import Snapshot
from panel.operations.actions import Command, Set, Wait
from panel.proof.engine_driver import EngineDriver, Move
from panel.proof.goals import Goal, starts
from panel.proof.hints import WAIT, Hint, Hints

_MOST_NEARBY = 8


class Search:
    """Best first, guided by `Hints`, for a limited number of tries."""

    def __init__(self, driver: EngineDriver) -> None:
        self._driver = driver
        self._engine = driver.engine
        self._hints = Hints(driver.engine.charts, driver.engine.states)

    def way_to(
        self, goal: Goal, tries: int, example: States | None = None, breadth: int = 2
    ) -> list[Move] | None:
        """An `example` is some state in the goal, which tells what to aim for."""
        return self._way_after([], goal, tries, example, breadth)

    def way_in_stages(self, goal: Goal, tries: int, example: States) -> list[Move] | None:
        """One disturbed device, since the others may lock it; then them all; and then the goal.

        What a signal needs is left until last, since the way to the rest may have to spoil it.
        """
        disturbed = [
            is_(name, example[name])
            for name, chart in self._engine.charts.items()
            if chart.role is Role.MEMORY and example[name] != self._driver.at_rest[name]
        ]
        for first in disturbed:
            way: list[Move] | None = []
            for stage in (Goal(first), Goal(all_of(disturbed)), goal):
                if way is not None:
                    way = self._way_after(way, stage, tries, example, 2)
            if way is not None:
                return way
        return None

    def _way_after(
        self, first: list[Move], goal: Goal, tries: int, example: States | None, breadth: int
    ) -> list[Move] | None:
        driver, engine, aim = self._driver, self._engine, self._aim(goal, example)
        if (way := driver.until_goal(goal, first)) is not None:
            return way
        order, start = itertools.count(), engine.snapshot()
        known = {start}
        queue: list[tuple[int, int, Snapshot, list[Move], Move]] = []

        def offer(snapshot: Snapshot, moves: list[Move], earlier: int) -> None:
            hint = self._hints.towards(aim, breadth)
            own = 2 * hint.distance + len(moves)
            for move in self._moves(hint):
                # A move that sets many points going looks worse until they have arrived.
                is_awaited = isinstance(move, Wait) and WAIT in hint.moves
                cost = min(own, earlier) if is_awaited else own
                heapq.heappush(queue, (cost, next(order), snapshot, moves, move))

        offer(start, first, sys.maxsize)
        # What holds at rest may have to be secured before the way to the rest spoils it.
        for move in self._nearby_moves(goal) if breadth > 2 else ():
            heapq.heappush(queue, (0, next(order), start, first, move))
        for _ in range(tries):
            if not queue:
                break
            cost, _, before, moves, move = heapq.heappop(queue)
            engine.restore(before)
            if driver.make(move):
                return [*moves, move]
            if (after := engine.snapshot()) not in known:
                known.add(after)
                offer(after, [*moves, move], cost)
        return None

    def _aim(self, goal: Goal, example: States | None) -> Condition:
        aim = goal.condition
        if goal.starting:
            chart = self._engine.charts[goal.starting]
            rows = (row for row in chart.transitions if starts(chart, row))
            aim &= any_of(is_(chart.name, *row.sources) & row.guard for row in rows)
        if example is None or not aim.holds(example):
            return aim
        terms = (each for term in true_terms(aim, example) for each in self._behind(term, example))
        return all_of(dict.fromkeys(terms))

    def _behind(self, term: Is, example: States, depth: int = 3) -> Iterator[Is]:
        """What makes a follower be as it is in the example."""
        chart, state = self._engine.charts[term.device], example[term.device]
        rows = (row for row in chart.transitions if row.dest == state)
        if chart.role is Role.FOLLOWER and depth and state != chart.rest:
            for cause in (each for row in rows for each in true_terms(row.when, example)):
                yield from self._behind(cause, example, depth - 1)
        else:
            yield term

    def _nearby_moves(self, goal: Goal) -> Iterator[Move]:
        """Of the inputs that the goal's devices watch."""
        charts = self._engine.charts
        for device in goal.condition.devices():
            inputs = [charts[name] for name in charts[device].watches if charts[name].is_input]
            yield from (self._move(each.name, each.states[1]) for each in inputs[:_MOST_NEARBY])

    def _move(self, name: str, state: str) -> Move:
        return (Command if self._driver.is_command(name) else Set)({name: state})

    def _moves(self, hint: Hint) -> Iterator[Move]:
        engine, driver = self._engine, self._driver
        stirred = (engine.charts[name] for name in sorted(driver.moved))
        back = ((c.name, c.rest) for c in stirred if c.is_input)
        for name, state in dict.fromkeys((*hint.moves, WAIT, *back)):
            if (name, state) == WAIT:
                yield from filter(None, [driver.next_wait()])
            elif engine.states[name] != state:
                yield self._move(name, state)
