"""What to do next, and why."""

from panel.frozen import frozen
from panel.operations.actions import Action, Hold, Reply, Say, Set
from panel.training.move import Delay, Move, deed_of, telephone_move
from panel.training.run import Run
from panel.training.way_on import is_timely, way_on
from panel.words import Words, joined, msg

_DELAYS = {
    Delay.RELAYS: msg(
        "A movement is held until a time has run in the relays. Wait, or press Skip."
    ),
    Delay.FAULT: msg(
        "A fault holds a movement. Wait: if it lasts, the driver can go on your word."
    ),
    Delay.STANDING: msg("A movement is held by another, which must get out of its way first."),
    Delay.NO_WAY: msg("A movement is held. Press its signal to see why."),
}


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
    upcoming = None
    for task, procedure in run.watch.procedures.items():
        if step := procedure.next_step():
            if is_timely(run, step, task):
                plain = _in_words(run, Move(deed_of(step, task), step, task))
                return (_is_in_trouble(run, plain.action) and _for_the_held(run)) or plain
            # An optional step that falls due at the same moment will be asked for first.
            first = next(s for s in procedure.remaining if s is step or s.when == step.when)
            why = run.operations.speech.wording(first.why, task.values)
            upcoming = upcoming or Advice(msg("Coming up: {step}", step=why), first.source)
    if held := _for_the_held(run):
        return held
    if run.next_deadline is None:
        return Advice(msg("Nothing more will happen by itself. Open the debrief and go back."))
    return upcoming or Advice(msg("Wait for the others to finish, or press Skip."))


def _is_in_trouble(run: Run, deed: Action | None) -> bool:
    """Whether a movement is held, or the step that is due has been tried in vain."""
    if any(task.halted not in (None, "arrived") for task in run.world.tasks):
        return True
    tried = Set(deed.inputs) if isinstance(deed, Hold) else deed
    return any(action == tried for _, action in run.history)


def _for_the_held(run: Run) -> Advice | None:
    outcome = way_on(run)
    if isinstance(outcome, Move):
        return _in_words(run, outcome)
    is_held = any(task.halted not in (None, "arrived") for task in run.world.tasks)
    return Advice(_DELAYS[outcome]) if is_held and outcome in _DELAYS else None


def _in_words(run: Run, move: Move) -> Advice:
    speech, devices = run.operations.speech, run.station.devices
    if move.step and move.task:
        return Advice(
            speech.wording(move.step.why, move.task.values), move.step.source, move.action
        )
    if isinstance(move.action, Say):
        person, text = speech.people[move.action.person], speech.spoken(move.action.message)
        deed: Words = msg("tell {person}: “{text}”", person=person, text=text)
    else:
        assert isinstance(move.action, Set | Hold)
        moved = ((devices[name], state) for name, state in move.action.inputs.items())
        deed = joined(each.musts.get(state) or _see_that(each.says[state]) for each, state in moved)
    if not move.is_lawful:
        words = msg(
            "An earlier mistake has left no way on without a breach. This one is left: {deed}"
        )
        return Advice(words.about(deed=deed), action=move.action)
    if move.obstacle:
        words = msg("The work is held up, since {obstacle}. The way on: {deed}")
        return Advice(words.about(obstacle=move.obstacle, deed=deed), action=move.action)
    return Advice(msg("The work is held up. The way on: {deed}", deed=deed), action=move.action)


def _see_that(state: Words) -> Words:
    return msg("see that {state}", state=state)
