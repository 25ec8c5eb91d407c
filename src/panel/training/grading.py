"""Whether a lesson was passed, and the model solution that passes it."""

from panel.frozen import frozen
from panel.operations import Operations
from panel.operations.actions import Setup
from panel.railway.journal import Happening
from panel.training.operator import Move, Operator
from panel.training.run import Run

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
    finished = run.is_finished and not run.watch.jobs_recalled
    undone = run.watch.left_undone(run.now) if run.lesson and not finished else []
    return Verdict(finished, (*run.breaches, *undone))


def final_verdict(run: Run) -> Verdict:
    """Once the operator has stopped, the trains may still run to the end of their journeys."""
    run.advance(_RUN_OUT, until=lambda: run.is_finished)
    return verdict(run)


def model_solution(operations: Operations, lesson: str) -> Solution:
    """The automatic operator's moves with their times, and the time when the lesson ends."""
    run = Run(operations, Setup(lesson=lesson))
    operator = Operator(run)
    run.advance(LONGEST_LESSON, until=lambda: run.is_finished and operator.deadline is None)
    return operator.moves, run.now
