"""Plays one variation of a lesson before the grader and the judge."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from audit_judge import Judge
from audit_variations import Model, Point, Variation

from panel.logic.engine import Instant
from panel.operations.actions import Action, Command, Set, Strike
from panel.operations.speech import TRAIN
from panel.railway.task import Task
from panel.training.grading import verdict
from panel.training.operator import Move, deed_of, telephone_move

_PACE = 3000  # as the model solution's
_PATIENCE = 1_800_000  # for a step to fall due, and for the trains to finish


@dataclass(frozen=True)
class Outcome:
    """What the grader and the judge made of one attempt."""

    passed: bool
    breaches: tuple[str, ...]
    accident: str
    harmless: str  # in which way, if it is

    @property
    def fault(self) -> str:
        """The grader's, if it has made one."""
        if self.passed:
            return "false pass" if self.accident else ""
        return "false fail" if self.harmless else ""


class Attempt:
    """A run that has followed the model solution up to a point, and can be finished once."""

    def __init__(self, model: Model, point: Point) -> None:
        self.run = run = model.start()
        self._judge = Judge(run)
        self._stops_at_a_breach = False
        for time, move in model.moves[: point.moves_made]:
            run.advance(max(0, time - run.now))
            self._do(move.action)
        run.advance(max(0, point.time - run.now))
        self._point, self._following = point, model.moves[point.moves_made :]

    def finish(self, variation: Variation) -> Outcome:
        """Only a dropped step is played on after a breach, so that its breaches can be counted."""
        run, instants = self.run, list[Instant]()
        holds = self._may_hold(variation)
        run.engine.subscribe(instants.append)
        for action in variation.actions:
            self._do(action)
        self._stops_at_a_breach = variation.kind != "drop"
        if variation.claim == "refused":
            holds &= self._was_refused([each for each in instants if each.by_hand])
        self._take_steps([*variation.steps], is_one_missing=variation.kind == "drop")
        self._wait_for(lambda: run.is_finished, _PATIENCE)
        result, accident = verdict(run), self._judge.accident
        breaches = run.breaches if self._is_over() else result.breaches
        harmless = variation.claim if holds and not accident else ""
        return Outcome(result.passed, tuple(b.duty for b in breaches), accident, harmless)

    def _may_hold(self, variation: Variation) -> bool:
        """Whether the variation is what it claims to be, as things stand before it."""
        match variation.claim, variation.actions:
            case "hesitation", _:
                return not self._is_in_a_hurry()
            case "order", _:
                second = [move for _, move in self._following if move.step][1]
                return self._is_due(second)
            case "refused", (Set(inputs), _, Set(rest)):
                return all(self.run.engine.states[name] == rest[name] for name in inputs)
        return True

    def _is_in_a_hurry(self) -> bool:
        """Whether a step is left that the instruction wants done at once, or by a certain time."""
        steps = (move for _, move in self._following if move.step and move.task)
        return any(m.step and m.task and (m.step.within or m.task.job.countdown) for m in steps)

    def _was_refused(self, instants: list[Instant]) -> bool:
        charts = self.run.engine.charts
        moved = (change.device for each in instants for change in each.changes)
        return any(each.refusals for each in instants) and all(charts[n].is_input for n in moved)

    def _take_steps(self, steps: list[Move], is_one_missing: bool) -> None:
        patience = _PATIENCE
        while steps:
            if is_one_missing and any(each.task is not steps[0].task for each in steps):
                self._put_aside_if_stuck(steps)
            move = steps.pop(0)
            assert move.step
            limit = min(patience, self._time_to(move)) if move.step.optional else patience
            if self._wait_for(partial(self._is_due, move), limit):
                self.run.advance(_PACE)
                task = self._task_of(move)
                self._do(deed_of(move.step, task) if task else move.action)
            elif not move.step.optional:
                patience = 0  # it is stuck, so only what is due already will be done

    def _put_aside_if_stuck(self, steps: list[Move]) -> None:
        """A job that waits for a dropped step must not keep the others waiting too."""
        first = steps[0]
        if not self._wait_for(partial(self._is_due, first), self._time_to(first) + 2 * _PACE):
            other = next(each for each in steps if each.task is not first.task)
            self._wait_for(lambda: self._is_due(first) or self._is_due(other), _PATIENCE)
            if not self._is_due(first):
                steps.sort(key=lambda each: each.task is first.task)

    def _time_to(self, move: Move) -> int:
        """How long the model solution waited for it, since the step before."""
        before = self._point.time
        for time, each in self._following:
            if each is move:
                return max(_PACE, time - before)
            before = time if each.step else before
        return _PACE

    def _wait_for(self, condition: Callable[[], bool], limit: int) -> bool:
        """See to the telephone meanwhile. Tell whether the condition came true."""
        run, end = self.run, self.run.now + limit
        while not self._is_over() and run.now <= end:
            if call := telephone_move(run):
                run.advance(_PACE)
                self._do((telephone_move(run) or call).action)
            elif condition() or run.now == end:
                break
            else:
                run.advance(
                    end - run.now, lambda: self._is_over() or telephone_move(run) or condition()
                )
        return not self._is_over() and condition()

    def _is_due(self, move: Move) -> bool:
        task = self._task_of(move)
        if not (task and move.step and move.step.when.holds(task.facts)):
            return False
        if self.run.operations.at_once and isinstance(move.action, Command):
            return self.run.foresight.is_obeyed(move.action)  # another train may be in the way
        return True

    def _task_of(self, move: Move) -> Task | None:
        """This run's counterpart of the model solution's."""
        assert move.task
        wanted = move.task.job.name, move.task.values[TRAIN]
        return next(
            (t for t in self.run.world.tasks if (t.job.name, t.values[TRAIN]) == wanted), None
        )

    def _is_over(self) -> bool:
        return self._stops_at_a_breach and self.run.journal.has_breach_since(0)

    def _do(self, action: Action) -> None:
        if isinstance(action, Strike):
            action = Strike(len(self.run.world.books.entries) + action.number)
        self.run.perform(action)
        self._judge.act()
