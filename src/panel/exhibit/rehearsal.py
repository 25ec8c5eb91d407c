"""A lesson run through once, to learn how fast it must go to suit a visitor."""

from math import ceil

from panel.frozen import frozen
from panel.operations import Operations
from panel.operations.actions import Setup
from panel.training import Run
from panel.training.operator import Move, Operator

_LONGEST_LESSON = 6 * 3_600_000

# The real milliseconds that each of these gets in all.
_FOR_TRAINS, _FOR_WAITING, _FOR_CHORES = 28_000, 5000, 20_000
_LONGEST_CHORE = 1700


@frozen
class Pace:
    """How much a lesson is sped up."""

    moving: int  # times real speed, while a train moves
    waiting: int  # and while none does
    chore: int  # real milliseconds for each thing that is done for the visitor


@frozen
class Rehearsal:
    """What the automatic operator did, and whether any train moved meanwhile."""

    moves: tuple[Move, ...]
    pace: Pace
    has_train: bool


def has_moving_train(run: Run) -> bool:
    """Shunting counts too."""
    return any(movement.moving for movement in run.world.yard.movements.values())


def rehearse(operations: Operations, lesson: str) -> Rehearsal | None:
    """None if the automatic operator cannot finish the lesson."""
    run = Run(operations, Setup(lesson=lesson))
    operator, moving = Operator(run, pace=1000), 0
    run.advance(0)
    while not run.is_finished:
        deadline = run.next_deadline
        if deadline is None or deadline > _LONGEST_LESSON:
            return None
        moving += (deadline - run.now) * has_moving_train(run)
        run.advance(deadline - run.now)
    pace = Pace(
        moving=max(3, ceil(moving / _FOR_TRAINS)),
        waiting=max(10, ceil((run.now - moving) / _FOR_WAITING)),
        chore=min(_LONGEST_CHORE, _FOR_CHORES // max(1, len(operator.moves))),
    )
    return Rehearsal(tuple(move for _, move in operator.moves), pace, moving > 0)
