"""Whether a lesson was passed, and the model solution that passes it."""

from panel.frozen import frozen
from panel.logic.conditions import ASSUMED
from panel.operations import Operations
from panel.operations.actions import Setup
from panel.railway.journal import Happening
from panel.training.operator import Move, Operator
from panel.training.run import Run
from panel.words import msg

LONGEST_LESSON = 4 * 3_600_000
_RUN_OUT = 1_800_000

Solution = tuple[list[tuple[int, Move]], int]


@frozen
class Verdict:
    """How an attempt at a lesson stands. Its breaches include what was left undone."""

    finished: bool
    breaches: tuple[Happening, ...]

    @property
    def passed(self) -> bool:
        """Only if it was finished, and with no breach."""
        return self.finished and not self.breaches


def verdict(run: Run) -> Verdict:
    """As things stand. What a lesson has left undone counts against it."""
    is_called_off = run.watch.jobs_recalled or any(task.recalled for task in run.world.tasks)
    finished = run.is_work_done and not is_called_off
    undone = run.watch.left_undone(run.now) if run.lesson and not run.is_finished else []
    should = msg("Refuse only what cannot be granted. If you need time, ask the caller to wait.")
    refusals = run.world.orders.refusals if run.lesson else []
    refused = [Happening(time, "breach", should, ASSUMED, "refusal") for time in refusals]
    return Verdict(finished, (*run.breaches, *refused, *undone))


def final_verdict(run: Run) -> Verdict:
    """Once the operator has stopped, the trains may still run to the end of their journeys."""
    if not run.is_finished:
        run.advance(_RUN_OUT, until=lambda: run.is_finished)
    return verdict(run)


def model_solution(operations: Operations, lesson: str, seed: int | None = None) -> Solution:
    """The automatic operator's moves with their times, and the time when the lesson ends."""
    run = Run(operations, Setup(lesson=lesson, lesson_seed=seed))
    operator = Operator(run)
    run.advance(LONGEST_LESSON, until=lambda: run.is_finished and operator.deadline is None)
    return operator.moves, run.now
