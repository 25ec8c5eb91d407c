"""What a driver notes and rings about when the movement cannot go on."""

from panel.logic.conditions import ASSUMED
from panel.operations.actions import Filled, Ring
from panel.operations.speech import TRAIN, Phrase, Speech
from panel.railway.journal import Journal
from panel.railway.movement import Halt, Movement
from panel.railway.task import Task
from panel.railway.telephone import Telephone
from panel.railway.yard import Yard
from panel.words import Message, msg

_PATIENCE = 60_000  # before a driver who is held rings
_AT_ONCE = ("overrun", "derailed")

_HALTS = {
    "arrived": msg("{train} has stopped in {place}"),
    "astray": msg("{train} has stopped, since the way is set to the wrong track"),
    "signal": msg("{train} is held at signal {before}"),
    "obstacle": msg("{train} has stopped short of {before}"),
    "movement": msg("{train} has stopped short of {before}, which is in its way"),
    "overrun": msg("{train} could not stop in time, and has passed {before} at stop"),
    "derailed": msg("{train} has derailed at {before}"),
}
_AT_FAULT = {
    "astray": msg("See that the points lie for the movement before you let it go."),
    "movement": msg("See that the way is clear of other movements before you let one go."),
    "derailed": msg("Leave the points and derailers alone in front of a movement."),
}


class DriverReports:
    """Keeps `Task.halted` up to date, with the notes, calls and breaches that go with it."""

    def __init__(self, speech: Speech, yard: Yard, telephone: Telephone, journal: Journal) -> None:
        self._yard = yard
        self._telephone = telephone
        self._journal = journal
        phrases = reversed([*speech.phrases.values()])
        self._phrases: dict[str | None, Phrase] = {
            phrase.purpose: phrase for phrase in phrases if phrase.by
        }

    def follow(self, task: Task, movement: Movement, now: int, is_awaited: bool) -> Halt | None:
        """Why it stands, if it does. A plain wait at a signal is told only if it `is_awaited`."""
        was_braking_hard, task.braked_hard = task.braked_hard, movement.braking_hard
        if task.braked_hard and not was_braking_hard:
            self.note("emergency stop", msg("{train} makes an emergency stop"), movement)
        halt = None if movement.moving else movement.authority.halt
        if halt in ("arrived", "signal") and not is_awaited:
            halt = None
        if halt != task.halted:
            self._telephone.hang_up(task.complaint.call)
            task.complaint.call = task.complaint.due = None
            task.halted, task.halted_since = halt, now
            if halt:
                self.note(halt, _HALTS[halt], movement, movement.edges[-1].place or "")
            if halt in _AT_FAULT and not (task.recalled and halt != "derailed"):
                should, since = _AT_FAULT[halt], task.first_happening
                self._journal.consequence(halt, should, ASSUMED, movement.number, since)
        if halt and halt != "arrived":
            patience = 0 if halt in _AT_ONCE else _PATIENCE
            self._telephone.remind(task.complaint, self._complaint(task, halt), now, patience)
        return halt

    def note(self, event: str, words: Message, movement: Movement, place: str = "") -> None:
        """`words` may name the `train`, the `place`, and what it stands `before`."""
        names = self._yard.plan.names
        before = movement.authority.before
        self._journal.witness(event, movement.number, place, before)
        fields = {"place": names.get(place, place), "before": names.get(before, before)}
        self._journal.note("movement", words.about(train=movement.number, **fields))

    def _complaint(self, task: Task, halt: Halt) -> Ring | None:
        if (phrase := self._phrases.get(halt)) is None:
            return None
        values = dict.fromkeys(phrase.slots, task.values[TRAIN])
        return Ring(task.job.driver or phrase.by[0], Filled(phrase.name, values))
