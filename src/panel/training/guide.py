"""What to do next, and why."""

from dataclasses import dataclass

from panel.operations.actions import Action, Reply
from panel.training.operator import deed_of, telephone_move
from panel.training.run import Run
from panel.words import Words, msg


@dataclass(frozen=True)
class Advice:
    words: Words
    source: str = ""
    action: Action | None = None  # None if there is only waiting to do


def advice(run: Run) -> Advice:
    if move := telephone_move(run):
        if not isinstance(move.action, Reply):
            return Advice(msg("Answer the telephone."), action=move.action)
        if move.action.accepted:
            return Advice(
                msg("The read-back matches what you said. Confirm it."), action=move.action
            )
        return Advice(msg("The read-back is not what you said. Correct it."), action=move.action)
    upcoming = None
    for task, procedure in run.watch.procedures.items():
        if step := procedure.next_step():
            why = run.operations.speech.wording(step.why, task.values)
            if step.when.holds(task.facts):
                return Advice(why, step.source, deed_of(step, task))
            upcoming = upcoming or Advice(msg("Coming up: {step}", step=why), step.source)
    if any(task.halted for task in run.world.tasks):
        return Advice(
            msg("A movement is held. Press its signal to see why, or go back in the debrief.")
        )
    if run.next_deadline is None:
        return Advice(msg("Nothing more will happen by itself. Open the debrief and go back."))
    return upcoming or Advice(msg("Wait for the others to finish, or press Skip."))
