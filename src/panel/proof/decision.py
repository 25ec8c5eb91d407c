"""Whether one goal can be reached: by proof and by searching the real engine, cheaply at first."""

from collections.abc import Iterable, Sequence
from itertools import islice

from panel.frozen import frozen
from panel.logic.conditions import Condition, States
from panel.proof.encoding import Encoding
from panel.proof.engine_driver import EngineDriver, Move
from panel.proof.goals import Goal
from panel.proof.lemmas import Exclusion
from panel.proof.reachability import OutOfEffortError, Reachability
from panel.proof.search import Search
from panel.proof.steps import System

EFFORT = 60_000  # queries for one goal

_FIRST_EFFORT = 400
_FIRST_TRIES = 60
_QUERIES_IN_A_TRY = 4
_BROAD = 5
_MOST_EXAMPLES = 16


@frozen
class Decision:
    """A way to a goal, a proof that there is none, or neither."""

    way: list[Move] | None = None
    is_out_of_reach: bool = False
    invariant: Sequence[Condition] = ()  # what the proof of that showed to hold always

    @property
    def is_made(self) -> bool:
        """False if the effort ran out first."""
        return self.way is not None or self.is_out_of_reach


class Decider:
    """Takes turns at proving and searching, within `effort` queries for a goal."""

    def __init__(
        self,
        driver: EngineDriver,
        system: System,
        lemmas: Sequence[Exclusion],
        effort: int = EFFORT,
    ) -> None:
        self._driver = driver
        self._system = system
        self._lemmas = lemmas
        self.effort = effort
        self._search = Search(driver)

    def decide(
        self, goal: Goal, example: States | None = None, more_examples: Iterable[States] = ()
    ) -> Decision:
        """An example is a state in the goal, though perhaps one that is hard to reach."""
        if example and (decision := self._by_proof(goal, min(self.effort, _FIRST_EFFORT))).is_made:
            return decision
        for aim in (example, None) if example else (None,):
            if (way := self._search.way_to(goal, _FIRST_TRIES, aim)) is not None:
                return Decision(way)
        untried = islice(more_examples, _MOST_EXAMPLES)
        for effort in (self.effort // 20, self.effort):
            if (decision := self._by_proof(goal, effort)).is_made:
                return decision
            for aim in untried:
                if (way := self._search.way_in_stages(goal, _FIRST_TRIES, aim)) is not None:
                    return Decision(way)
            if (
                way := self._search.way_to(goal, effort // _QUERIES_IN_A_TRY, None, _BROAD)
            ) is not None:
                return Decision(way)
        return Decision()

    def _by_proof(self, goal: Goal, effort: int) -> Decision:
        """Devices are taken in for as long as a trace leans on one that was left free."""
        devices = dict.fromkeys((*goal.condition.devices(), *filter(None, [goal.starting])))
        while True:
            with Encoding(self._system, devices) as encoding:
                reachability = Reachability(encoding, devices, self._lemmas, effort)
                try:
                    trace = reachability.trace_to(goal)
                except OutOfEffortError:
                    return Decision()
            if trace is None:
                return Decision(is_out_of_reach=True, invariant=reachability.invariant())
            effort -= encoding.queries
            missing = trace.stirred
            if not missing:
                if (way := self._driver.follow(goal, trace.steps())) is not None:
                    return Decision(way)
                missing = frozenset(
                    self._driver.moved.intersection(encoding.values) - devices.keys()
                )
            if not missing:  # it takes timers in an order that their lengths do not give
                return Decision()
            devices |= dict.fromkeys(sorted(missing))
