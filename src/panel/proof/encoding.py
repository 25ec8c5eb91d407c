"""Steps and conditions as clauses in a SAT solver."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from panel.files.interrupts import uninterrupted
from panel.logic.conditions import AllOf, AnyOf, Condition, Is
from panel.proof import solver
from panel.proof.steps import SETTLED, Step, System


class Encoding:
    """One state of the station, and which steps of `devices` can fire in it.

    Any other device that their guards name is free to be in any state.
    """

    def __init__(self, system: System, devices: Collection[str] | None = None) -> None:
        self.system = system
        self.solver = solver.new_solver()
        self.values: dict[str, dict[str, int]] = {}  # one literal for each state of each variable
        self.fires: dict[Step, int] = {}
        self.queries = 0
        self._count = 0
        self._sets: dict[tuple[str, frozenset[str]], int] = {}
        self._compounds: dict[int, tuple[Condition, int]] = {}
        self._model: list[int] = []
        calm = self.all_of([])  # no earlier step must fire
        for device in system.charts:
            for step in system.steps_of(device) if devices is None or device in devices else ():
                enabled = self.literal(step.guard)
                self.fires[step] = enabled if step.by_hand else self.all_of([calm, enabled])
                if step.forced:
                    calm = self.all_of([calm, -enabled])
        self.settled = self.fires[SETTLED] = calm

    def __enter__(self) -> Encoding:
        return self

    def __exit__(self, *_: object) -> None:
        with uninterrupted():  # stopped half-way, it would free its memory twice
            self.solver.delete()

    def new(self) -> int:
        """A literal that no clause has yet."""
        self._count += 1
        return self._count

    def add(self, clause: list[int]) -> None:
        """Require one of these literals to be true, from now on."""
        self.solver.add_clause(clause)

    def one_of(self, states: Iterable[str]) -> dict[str, int]:
        """A new literal for each state, of which exactly one is true."""
        literals = {state: self.new() for state in states}
        self.add(list(literals.values()))
        self.solver.add_atmost(list(literals.values()), 1)
        return literals

    def variable(self, name: str) -> dict[str, int]:
        """The literals of a device's states, made when they are first needed."""
        if name not in self.values:
            self.values[name] = self.one_of(self.system.domains[name])
        return self.values[name]

    def all_of(self, literals: list[int]) -> int:
        """A literal that is true exactly when they all are."""
        if len(literals) == 1:
            return literals[0]
        whole, add = self.new(), self.solver.add_clause
        for literal in literals:
            add([-whole, literal])
        add([whole, *(-literal for literal in literals)])
        return whole

    def any_of(self, literals: list[int]) -> int:
        """A literal that is true exactly when one of them is."""
        return -self.all_of([-literal for literal in literals])

    def among(self, name: str, states: frozenset[str]) -> int:
        """A literal that is true exactly when the device is in one of these states."""
        if (name, states) not in self._sets:
            values = self.variable(name)
            self._sets[name, states] = self.any_of([values[s] for s in values if s in states])
        return self._sets[name, states]

    def literal(self, condition: Condition) -> int:
        """True exactly when the condition holds."""
        if isinstance(condition, Is):
            literal = self.among(condition.device, condition.states)
            return -literal if condition.negated else literal
        assert isinstance(condition, AllOf | AnyOf)
        if id(condition) not in self._compounds:
            parts = list(dict.fromkeys(map(self.literal, condition.parts)))
            whole = self.all_of(parts) if isinstance(condition, AllOf) else self.any_of(parts)
            self._compounds[id(condition)] = condition, whole  # kept, so its id is not used again
        return self._compounds[id(condition)][1]

    def is_at(self, states: Mapping[str, str]) -> list[int]:
        """Assumptions that put the encoded devices in these states."""
        return [values[states[name]] for name, values in self.values.items() if name in states]

    def solve(self, assumptions: list[int]) -> bool:
        """Whether there is a solution. If so, `is_true` and `solution` read it."""
        self.queries += 1
        found = solver.solve(self.solver, assumptions)
        if found:
            self._model = self.solver.get_model()
        return found

    def core(self) -> set[int]:
        """The assumptions that the latest query failed on."""
        return set(self.solver.get_core() or ())

    def is_true(self, literal: int) -> bool:
        """In the latest solution."""
        number = abs(literal)
        return (number <= len(self._model) and self._model[number - 1] > 0) == (literal > 0)

    def solution(self) -> dict[str, str]:
        """The state of each encoded variable in the latest solution."""
        return {
            name: state
            for name, values in self.values.items()
            for state, literal in values.items()
            if self.is_true(literal)
        }

    def prefer_rest(self) -> None:
        """Solutions that disturb little are the easiest to reach."""
        initial = self.system.initial
        self.solver.set_phases(
            [
                literal if state == initial[name] else -literal
                for name, values in self.values.items()
                for state, literal in values.items()
            ]
        )
