"""What to do next, and why."""

from panel.frozen import frozen
from panel.operations.actions import Action, Reply, Set
from panel.operations.speech import TRAIN
from panel.railway.task import Task
from panel.training.operator import deed_of, is_timely, telephone_move
from panel.training.run import Run
from panel.words import Words, msg


@frozen
class Advice:
    """What the guide says, its §, and the action that would do it."""

    words: Words
    source: str = ""
    action: Action | None = None  # None if there is only waiting to do


def advice(run: Run) -> Advice:
    """The telephone comes first, then a held movement, and then the first step that is due."""
    if move := telephone_move(run):
        if not isinstance(move.action, Reply):
            return Advice(msg("Answer the telephone."), action=move.action)
        if move.action.accepted:
            return Advice(
                msg("The read-back matches what you said. Confirm it."), action=move.action
            )
        return Advice(msg("The read-back is not what you said. Correct it."), action=move.action)
    if again := next(filter(None, (_again(run, task) for task in run.world.tasks)), None):
        return again
    upcoming = None
    for task, procedure in run.watch.procedures.items():
        if step := procedure.next_step():
            if is_timely(run, step, task):
                why = run.operations.speech.wording(step.why, task.values)
                return Advice(why, step.source, deed_of(step, task))
            # An optional step that falls due at the same moment will be asked for first.
            first = next(s for s in procedure.remaining if s is step or s.when == step.when)
            why = run.operations.speech.wording(first.why, task.values)
            upcoming = upcoming or Advice(msg("Coming up: {step}", step=why), first.source)
    if any(task.halted for task in run.world.tasks):
        return Advice(
            msg("A movement is held. Press its signal to see why, or go back in the debrief.")
        )
    if run.next_deadline is None:
        return Advice(msg("Nothing more will happen by itself. Open the debrief and go back."))
    return upcoming or Advice(msg("Wait for the others to finish, or press Skip."))


def _again(run: Run, task: Task) -> Advice | None:
    """The step that once cleared the way for a movement which is now held."""
    movement, procedure = (
        run.world.yard.movements.get(task.values[TRAIN]),
        run.watch.procedures.get(task),
    )
    if not (task.halted and movement and procedure):
        return None
    stops = (stop for stop in run.world.yard.plan.stops if stop.name == movement.authority.before)
    holding = {device for stop in stops for device in stop.clear_when.devices()}
    for step in task.job.steps:
        undone = step not in procedure.remaining and not step.done.holds(task.facts)
        if undone and holding.intersection(step.done.devices()):
            charts, why = run.engine.charts, run.operations.speech.wording(step.why, task.values)
            if isinstance(step.deed, Set) and all(
                run.engine.is_(*move) for move in step.deed.inputs.items()
            ):
                restore = Set({name: charts[name].rest for name in step.deed.inputs})
                return Advice(
                    msg("The signal has gone to stop. Restore its lever, then throw it again."),
                    action=restore,
                )
            return Advice(msg("Once more: {step}", step=why), step.source, step.deed)
    return None
