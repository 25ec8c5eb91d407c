"""What the operator can do next, or why there is nothing to do yet."""

from collections.abc import Iterable
from enum import IntEnum

from panel.frozen import frozen
from panel.operations.actions import Action, Answer, Reply, Say, Write
from panel.operations.duties import Step
from panel.railway.task import Task
from panel.training.run import Run
from panel.words import Words


@frozen
class Move:
    """An action, and the step that it serves. One that puts things right has no step."""

    action: Action
    step: Step | None = None
    task: Task | None = None
    obstacle: Words | None = None  # what it does away with
    is_lawful: bool = True  # or else it breaches a duty that can no longer be met
    relies_on: frozenset[str] = frozenset()  # devices that must stay as they are until it is made


class Delay(IntEnum):
    """Why no move can be made towards something, from the most hopeful to the least."""

    RELAYS = 1  # a time is running, after which it comes by itself
    OTHERS = 3  # someone is on the way
    FAULT = 4
    STANDING = 5  # a movement that stands still is in the way
    NO_WAY = 6


Outcome = Move | Delay

_MOVE = 2  # between the delays


def rank(outcome: Outcome) -> int:
    """Lower is better. Waiting for the relays beats a move, which could undo their work."""
    return _MOVE if isinstance(outcome, Move) else outcome


def best(outcomes: Iterable[Outcome]) -> Outcome:
    """Of several ways to the same end."""
    return min(outcomes, key=rank, default=Delay.NO_WAY)


def first_hopeful(outcomes: Iterable[Outcome]) -> Outcome:
    """Of ways that would undo each other, and so must be tried in one order."""
    seen = []
    for outcome in outcomes:
        if rank(outcome) <= Delay.OTHERS:
            return outcome
        seen.append(outcome)
    return best(seen)


def deed_of(step: Step, task: Task) -> Action:
    """With the task's train and time put in."""
    match step.deed:
        case Say(person, message):
            return Say(person, task.completed(message))
        case Write(entry, remark):
            return Write(task.completed(entry), remark)
    return step.deed


def telephone_move(run: Run) -> Move | None:
    """A read-back is checked before the next call is answered."""
    telephone = run.world.telephone
    if telephone.read_back:
        return Move(Reply(accepted=telephone.read_back.is_right))
    return Move(Answer(telephone.waiting[0].ring.person)) if telephone.waiting else None
