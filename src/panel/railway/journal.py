"""What has happened, in order: the stuff of the debrief."""

import hashlib
from dataclasses import replace
from typing import Literal

import msgspec

from panel.frozen import frozen
from panel.logic.conditions import ASSUMED
from panel.logic.engine import Engine
from panel.operations.speech import clock_text
from panel.words import Words, joined, msg

START_MINUTE = 6 * 60  # every run starts at 06:00

_JSON = msgspec.json.Encoder(order="sorted").encode

Kind = Literal["action", "panel", "call", "book", "movement", "breach"]


def time_of_day(time: int, seconds: bool = False) -> str:
    """What the station's clock shows this many milliseconds into a run."""
    text = clock_text(START_MINUTE + time // 60_000)
    return f"{text}:{time // 1000 % 60:02}" if seconds else text


def coming_quarter(time: int, ahead: int) -> int:
    """When a coming quarter of an hour strikes; 1 is the next."""
    return (time // 900_000 + ahead) * 900_000


def quarter_hour(time: int, ahead: int) -> str:
    """`coming_quarter` as the station's clock shows it."""
    return time_of_day(coming_quarter(time, ahead))


def day_of(time: int) -> int:
    """A run starts on day 1, and day 2 begins at the first midnight."""
    return 1 + (START_MINUTE + time // 60_000) // 1440


@frozen
class Happening:
    """One line of the debrief. A breach also has its duty and that duty's source."""

    time: int
    kind: Kind
    words: Words
    source: str = ""
    duty: str = ""  # which was breached
    by_instructor: bool = False
    includes: tuple[str, ...] = ()  # the steps left out, and other duties, with the same cause


@frozen
class Sighting:
    """Something that is seen or heard out on the station."""

    time: int
    words: Words
    movement: str | None  # whose whistle it is


class Journal(list[Happening]):
    """The happenings in words, and beside them a hash of the bare facts, which has no wording."""

    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self.sighting: Sighting | None = None  # the latest
        self.latest_breach: int | None = None  # its place in the list
        self.counts_against = 0  # how often a breach was noted, added to, or taken for a cause
        self._facts = hashlib.sha256()

    def witness(self, *facts: object) -> None:
        """Add an event to the digest. Give names and values that JSON can hold, never texts."""
        self._facts.update(b"%d%b" % (self._engine.now, _JSON(facts)))

    def digest(self) -> str:
        """Of all that has been witnessed, in order and with its time."""
        return self._facts.hexdigest()

    def note(self, kind: Kind, words: Words) -> None:
        """Add a line to the debrief. It is no part of the digest: see `witness`."""
        self.append(Happening(self._engine.now, kind, words))

    def sight(self, words: Words, movement: str | None = None) -> None:
        """Note something that is seen or heard outside, and keep it as the latest sighting."""
        self.sighting = Sighting(self._engine.now, words, movement)
        whistled = msg("{train} whistles {signal}", train=movement or "", signal=words)
        self.note("movement", whistled if movement else words)

    def breach(
        self, duty: str, should: Words, source: str, train: str = "", steps: tuple[str, ...] = ()
    ) -> None:
        """Note and witness that a duty was broken, and in which train's job if in any."""
        self.witness("breach", duty, train)
        self.latest_breach = len(self)
        self.counts_against += 1
        self.append(Happening(self._engine.now, "breach", should, source, duty, includes=steps))

    def has_breach_since(self, length: int) -> bool:
        """Since it was this long."""
        return self.latest_breach is not None and self.latest_breach >= length

    def consequence(self, duty: str, should: Words, source: str, train: str, since: int) -> None:
        """A breach, unless one that has been noted `since` that length can have led to it."""
        if self.has_breach_since(since):
            self.counts_against += 1
        else:
            self.breach(duty, should, source, train)

    def put_down_to_breach(self, cause: str, duties: list[str]) -> None:
        """Count these as part of the latest breach that names this step or duty."""
        for n, each in reversed(list(enumerate(self))):
            if each.kind == "breach" and cause in (each.duty, *each.includes):
                self[n] = replace(each, includes=(*each.includes, *duties))
                return

    def withdraw_breach(self) -> None:
        """The latest stays in the debrief, but as a note about the books."""
        assert self.latest_breach is not None
        breach = self[self.latest_breach]
        self.witness("withdrawn", breach.duty)
        words = msg("struck through in time, so no breach: {should}", should=breach.words)
        self[self.latest_breach] = Happening(breach.time, "book", words)
        earlier = (n for n in reversed(range(self.latest_breach)) if self[n].kind == "breach")
        self.latest_breach = next(earlier, None)

    def add_to_breach(self, duty: str, words: Words, source: str) -> None:
        """Say what else was wrong with the action that gave the latest breach."""
        assert self.latest_breach is not None
        self.counts_against += 1
        breach = self[self.latest_breach]
        sources = dict.fromkeys(f"{breach.source}, {source}".split(", "))
        self[self.latest_breach] = replace(
            breach,
            words=joined((breach.words, words), " "),
            source=", ".join(sorted(sources, key=lambda each: each == ASSUMED)),
            includes=(*breach.includes, duty),
        )
