"""Property-directed reachability (IC3) on a few devices, with all the others left free.

Frame k holds every state that k steps can reach. A state that leads to the goal is traced back,
frame by frame, until it meets the start or a clause can rule it out. When two frames are equal,
their clauses hold for ever. That is an unbounded proof, and since the free devices were allowed
to do anything, it holds for the whole station.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Collection, Iterable

from panel.frozen import frozen
from panel.logic.conditions import Condition, any_of, is_
from panel.proof.encoding import Encoding
from panel.proof.goals import Goal
from panel.proof.lemmas import Exclusion
from panel.proof.steps import PHASE, Step

Cube = frozenset[int]  # the states in which none of these values is taken


class OutOfEffortError(Exception):
    """The queries that were allowed have been used."""


@frozen
class Trace:
    """From the states of a cube to the goal."""

    cube: Cube
    stirred: frozenset[str]  # the free variables that must be away from rest for it
    step: Step | None = None
    rest: Trace | None = None

    def steps(self) -> list[Step]:
        """From the first to the one that reaches the goal."""
        steps, trace = [], self
        while trace.step and trace.rest:
            steps.append(trace.step)
            trace = trace.rest
        return steps


class Reachability:
    """One search for a trace, or for a proof that there is none, within `effort` queries."""

    def __init__(
        self, encoding: Encoding, devices: Collection[str], lemmas: Iterable[Exclusion], effort: int
    ) -> None:
        system = encoding.system
        self._encoding = encoding
        self._effort = effort
        self._lemmas = [each for each in lemmas if each.one in devices or each.other in devices]
        own = [PHASE, *(name for device in devices for name in system.variables_of(device))]
        self._own = {name: encoding.variable(name) for name in own}
        self._start = frozenset(self._own[name][system.initial[name]] for name in own)
        self._next: dict[int, int] = {}
        self._chosen = {step: encoding.new() for step in encoding.fires}
        self._stepping = encoding.new()
        self._frames: list[tuple[int, list[Cube]]] = [(0, [])]
        self._encode_stepping()

    def trace_to(self, goal: Goal) -> Trace | None:
        """None if it is proved that there is none."""
        encoding = self._encoding
        target = goal.literal(encoding)
        for lemma in self._lemmas:
            if lemma.one in encoding.values and lemma.other in encoding.values:
                encoding.add(lemma.clause(encoding))
        encoding.prefer_rest()
        while True:
            level = len(self._frames) - 1
            while self._solve([*self._frame(level), target]):
                if trace := self._block(Trace(*self._cause_of(target)), level):
                    return trace
            self._frames.append((encoding.new(), []))
            if self._push_clauses():
                return None

    def invariant(self) -> list[Condition]:
        """What was found to hold for ever, once `trace_to` has given None."""
        meaning = {v: is_(name, s) for name, each in self._own.items() for s, v in each.items()}
        equal = max(n for n, (_, cubes) in enumerate(self._frames[:-1]) if not cubes)
        # With fewer devices the phase is open for longer, so that does not carry over.
        cubes = (cube for _, cubes in self._frames[equal:] for cube in cubes)
        is_open = self._own[PHASE]["open"]
        return [any_of(meaning[v] for v in sorted(cube)) for cube in cubes if is_open not in cube]

    def _encode_stepping(self) -> None:
        encoding, chosen = self._encoding, self._chosen
        encoding.add([-self._stepping, *chosen.values()])
        encoding.solver.add_atmost(list(chosen.values()), 1)
        after = {name: encoding.one_of(values) for name, values in self._own.items()}
        writers: dict[str, list[int]] = {name: [] for name in after}
        for step, choice in chosen.items():
            encoding.add([-choice, encoding.fires[step]])
            for name, state in step.effect.items():
                encoding.add([-choice, after[name][state]])
                writers[name].append(choice)
        for name, values in self._own.items():
            written = encoding.any_of(writers[name])
            for state, now in values.items():
                self._next[now] = after[name][state]
                encoding.add([written, -now, after[name][state]])

    def _solve(self, assumptions: list[int]) -> bool:
        if self._encoding.queries > self._effort:
            raise OutOfEffortError
        return self._encoding.solve(assumptions)

    def _frame(self, level: int) -> list[int]:
        return [switch for switch, _ in self._frames[level:]] if level else sorted(self._start)

    def _cause_of(self, literal: int) -> tuple[Cube, frozenset[str]]:
        """As little of the latest solution as makes the literal true."""
        encoding, initial = self._encoding, self._encoding.system.initial
        not_taken = {
            value: (name, state == initial[name])
            for name, values in encoding.values.items()
            for state, value in values.items()
            if not encoding.is_true(value)
        }
        in_order = sorted(not_taken, key=lambda v: (not_taken[v][1], v not in self._next))
        self._solve([-literal, *(-value for value in in_order)])
        needed = {-each for each in encoding.core()}.intersection(not_taken)
        free = (not_taken[value] for value in needed if value not in self._next)
        return frozenset(needed.intersection(self._next)), frozenset(n for n, rest in free if rest)

    def _smaller_if_closed(self, cube: Cube, level: int) -> Cube | None:
        """None if one step from the frame before leads into the cube."""
        encoding, outside = self._encoding, self._encoding.new()
        encoding.add([-outside, *cube])
        after = [-self._next[value] for value in sorted(cube)]
        found = self._solve([*self._frame(level - 1), self._stepping, outside, *after])
        core = set() if found else encoding.core()
        encoding.add([-outside])
        if found:
            return None
        smaller = frozenset(value for value in cube if -self._next[value] in core)
        return smaller if smaller & self._start else smaller | {min(cube & self._start)}

    def _block(self, first: Trace, top: int) -> Trace | None:
        order = itertools.count(step=-1)
        queue = [(top, next(order), first)]
        while queue:
            level, _, trace = queue[0]
            if not trace.cube & self._start:
                return trace
            if any(c <= trace.cube for _, cubes in self._frames[level:] for c in cubes):
                heapq.heappop(queue)
            elif (cube := self._smaller_if_closed(trace.cube, level)) is None:
                heapq.heappush(queue, (level - 1, next(order), self._step_back(trace)))
            else:
                heapq.heappop(queue)
                level = self._learn(cube, level, top)
                if level < top:  # looking further now finds long traces early
                    heapq.heappush(queue, (level + 1, next(order), trace))
        return None

    def _step_back(self, trace: Trace) -> Trace:
        encoding = self._encoding
        step = next(step for step, choice in self._chosen.items() if encoding.is_true(choice))
        cube, stirred = self._cause_of(encoding.fires[step])
        written = {value for name in step.effect for value in self._own[name].values()}
        return Trace(cube | (trace.cube - written), stirred | trace.stirred, step, trace)

    def _learn(self, cube: Cube, level: int, top: int) -> int:
        for value in sorted(cube):
            if value in cube and (cube - {value}) & self._start:
                cube = self._smaller_if_closed(cube - {value}, level) or cube
        while level < top and (smaller := self._smaller_if_closed(cube, level + 1)):
            cube, level = smaller, level + 1
        self._rule_out(cube, level)
        return level

    def _rule_out(self, cube: Cube, level: int) -> None:
        for _, cubes in self._frames[: level + 1]:
            cubes[:] = [each for each in cubes if not cube <= each]
        switch, cubes = self._frames[level]
        cubes.append(cube)
        self._encoding.add([-switch, *cube])

    def _push_clauses(self) -> bool:
        """Tell whether two frames have become equal."""
        for level in range(1, len(self._frames) - 1):
            cubes = self._frames[level][1]
            for cube in list(cubes):
                if cube in cubes and (smaller := self._smaller_if_closed(cube, level + 1)):
                    self._rule_out(smaller, level + 1)
            if not cubes:
                return True
        return False
