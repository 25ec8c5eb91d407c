"""The alarm list and the event log of one run."""

from collections import deque
from dataclasses import dataclass
from typing import Literal

from panel.frozen import frozen
from panel.logic.engine import Instant
from panel.railway.journal import Kind
from panel.schematic.plan import Alarm, ScreenPlan
from panel.training import Run
from panel.words import Joined, Words, msg

_MOST_EVENTS = 2000


@dataclass
class Raised:
    """An alarm in the list. It `stands` until its cause has gone."""

    time: int
    stands: bool = True
    acknowledged: bool = False


@frozen
class Event:
    """One line of the event log."""

    time: int
    kind: Kind | Literal["alarm", "refusal"]
    words: Words


class Events:
    """An alarm is listed until it has both ended and been acknowledged."""

    def __init__(self, run: Run, plan: ScreenPlan) -> None:
        self.alarms: dict[Alarm, Raised] = {}  # the latest last
        self.revision = 0
        self._run = run
        self._watched = plan.alarms
        self._log: deque[Event] = deque(maxlen=_MOST_EVENTS)
        self._copied = 0
        self._look()
        run.engine.subscribe(self._follow)

    @property
    def log(self) -> deque[Event]:
        """Breaches are for the coach and the debrief: no workstation sees them."""
        for happening in self._run.journal[self._copied :]:
            words = happening.words
            lines = (
                words.parts if happening.kind == "panel" and isinstance(words, Joined) else (words,)
            )
            if happening.kind != "breach":
                self._log.extend(Event(happening.time, happening.kind, line) for line in lines)
        self._copied = len(self._run.journal)
        return self._log

    @property
    def unacknowledged(self) -> list[Alarm]:
        """Whether they still stand or not."""
        return [alarm for alarm, raised in self.alarms.items() if not raised.acknowledged]

    @property
    def is_sounding(self) -> bool:
        """Some alarms are silent."""
        return any(alarm.sound for alarm in self.unacknowledged)

    def acknowledge(self) -> None:
        """All at once. Those that have ended leave the list."""
        for raised in self.alarms.values():
            raised.acknowledged = True
        self.alarms = {alarm: raised for alarm, raised in self.alarms.items() if raised.stands}
        self.revision += 1

    def note_refusal(self, words: Words) -> None:
        """Put it in the log."""
        self._note("refusal", words)

    def _note(self, kind: Literal["alarm", "refusal"], words: Words) -> None:
        self.log.append(Event(self._run.now, kind, words))
        self.revision += 1

    def _follow(self, _: Instant) -> None:
        self._look()

    def _look(self) -> None:
        states = self._run.engine.states
        for alarm in self._watched:
            holds, raised = alarm.when.holds(states), self.alarms.get(alarm)
            if holds and not (raised and raised.stands):
                self.alarms.pop(alarm, None)
                self.alarms[alarm] = Raised(self._run.now)
                self._note("alarm", msg("Alarm: {text}", text=alarm.text))
            elif raised and raised.stands and not holds:
                raised.stands = False
                self.revision += 1
                if raised.acknowledged:
                    del self.alarms[alarm]
