"""Calls that wait to be answered, and messages that wait for their read-back to be checked."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from panel.frozen import frozen
from panel.logic.conditions import ASSUMED
from panel.operations.actions import Filled, Ring, Say
from panel.operations.speech import TIME, TRAIN, Speech, clock_text, minute_of_day
from panel.railway.journal import Journal
from panel.words import Words, msg

RING_TIME, RING_CYCLE = 20_000, 50_000  # a caller rings, waits, and rings again
PATIENCE = 240_000  # before someone who is kept waiting rings again


@dataclass(eq=False)
class Call:
    """Someone ringing the operator. The caller's job waits until it is answered."""

    ring: Ring
    since: int
    answered: bool = False


@dataclass(eq=False)
class Reminder:
    """Someone who is kept waiting: their last call, and when they will ring next."""

    call: Call | None = None
    due: int | None = None


@frozen
class ReadBack:
    """What the operator said, and what the other end took it for."""

    said: Say
    heard: Filled

    @property
    def is_right(self) -> bool:
        """Whether every value was heard as it was said."""
        return self.heard == self.said.message


class Telephone:
    """The operator's one line. A message that gets through goes to `deliver`."""

    def __init__(
        self,
        speech: Speech,
        journal: Journal,
        mishears: Callable[[str], bool],
        deliver: Callable[[str, Filled, str], object],
    ) -> None:
        self.waiting: list[Call] = []
        self.read_back: ReadBack | None = None
        self.conversation: list[Words] = []  # the latest lines
        self._speech = speech
        self._journal = journal
        self._mishears = mishears
        self._deliver = deliver

    def is_ringing(self, now: int) -> bool:
        """Whether the bell sounds just now. A waiting caller rings with pauses."""
        return any((now - call.since) % RING_CYCLE < RING_TIME for call in self.waiting)

    def ring(self, ring: Ring, now: int) -> Call:
        """Put a call last among those that wait."""
        self.waiting.append(Call(ring, now))
        self._witness("ring", ring.person, ring.message)
        self._journal.note(
            "call", msg("{person} is ringing", person=self._speech.people[ring.person])
        )
        return self.waiting[-1]

    def remind(self, reminder: Reminder, ring: Ring | None, now: int, patience: int) -> None:
        """Ring once `patience` has run out, and again each time that an answer leads nowhere."""
        if ring is None or (reminder.call and not reminder.call.answered):
            return
        if reminder.due is None:
            reminder.due = now + (PATIENCE if reminder.call else patience)
        if now >= reminder.due:
            reminder.call, reminder.due = self.ring(ring, now), None

    def hang_up(self, call: Call | None) -> None:
        """The caller gives up, unless the call has been answered."""
        if call and call in self.waiting:
            self.waiting.remove(call)
            self._witness("hang up", call.ring.person, call.ring.message)

    def answer(self, person: str | None) -> None:
        """Take the oldest waiting call, or this person's. With none, nothing happens."""
        call = next((each for each in self.waiting if person in (None, each.ring.person)), None)
        if call:
            self.waiting.remove(call)
            call.answered = True
            self._witness("answer", call.ring.person, call.ring.message)
            self._hear(call.ring.person, self._speech.spoken(call.ring.message))
            self._deliver("heard", call.ring.message, call.ring.person)

    def say(self, say: Say) -> None:
        """A message that must be read back counts only once it is confirmed."""
        self._witness("say", say.person, say.message)
        self._tell(say.person, self._speech.spoken(say.message))
        self.read_back = None
        if not self._speech.phrases[say.message.form].read_back:
            self._deliver("said", say.message, say.person)
        elif say.message.values and self._mishears(say.message.form):
            self._read_back(say, self._garbled(say.message))
        else:
            self._read_back(say, say.message)

    def reply(self, accepted: bool) -> None:
        """Accept the read-back, even a wrong one, or say the message again."""
        read_back, self.read_back = self.read_back, None
        if read_back is None:
            return
        said = read_back.said
        self._witness("confirm" if accepted else "correct", said.person, read_back.heard)
        if not accepted:
            self._tell(
                said.person, msg("No. I repeat: {text}", text=self._speech.spoken(said.message))
            )
            self._read_back(said, said.message)
            return
        self._tell(said.person, msg("That is right."))
        if not read_back.is_right:
            should = msg("Listen to each read-back, and correct one that is wrong.")
            self._journal.breach("read_back", should, ASSUMED)
        self._deliver("said", read_back.heard, said.person)

    def _read_back(self, say: Say, heard: Filled) -> None:
        self.read_back = ReadBack(say, heard)
        self._witness("read back", say.person, heard)
        self._hear(say.person, msg("I read back: {text}", text=self._speech.spoken(heard)))

    def _garbled(self, message: Filled) -> Filled:
        slot, value = list(message.values.items())[-1]
        if slot == TRAIN:
            value = value[:-1] + str((int(value[-1]) + 2) % 10)
        elif slot == TIME:
            value = clock_text(minute_of_day(value) + 10)
        else:
            choices = list(self._speech.slots[slot].choices)
            value = choices[(choices.index(value) + 1) % len(choices) if value in choices else 0]
        return replace(message, values={**message.values, slot: value})

    def _witness(self, event: str, person: str, message: Filled) -> None:
        self._journal.witness(event, person, message.form, dict(message.values))

    def _hear(self, person: str, text: Words) -> None:
        self._line(msg("{person}: “{text}”", person=self._speech.people[person], text=text))

    def _tell(self, person: str, text: Words) -> None:
        self._line(msg("you, to {person}: “{text}”", person=self._speech.people[person], text=text))

    def _line(self, words: Words) -> None:
        self.conversation = [*self.conversation[-3:], words]
        self._journal.note("call", words)
