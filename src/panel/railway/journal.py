"""What has happened, in order: the stuff of the debrief."""

from typing import Literal

from panel.frozen import frozen
from panel.logic.engine import Engine
from panel.operations.speech import clock_text
from panel.words import Words, msg

START_MINUTE = 6 * 60  # every run starts at 06:00

Kind = Literal["action", "panel", "call", "book", "movement", "breach"]


def time_of_day(time: int, seconds: bool = False) -> str:
    text = clock_text(START_MINUTE + time // 60_000)
    return f"{text}:{time // 1000 % 60:02}" if seconds else text


def coming_quarter(time: int, ahead: int) -> int:
    """When a coming quarter of an hour strikes; 1 is the next."""
    return (time // 900_000 + ahead) * 900_000


def quarter_hour(time: int, ahead: int) -> str:
    return time_of_day(coming_quarter(time, ahead))


def day_of(time: int) -> int:
    return 1 + (START_MINUTE + time // 60_000) // 1440


@frozen
class Happening:
    time: int
    kind: Kind
    words: Words
    source: str = ""
    duty: str = ""  # which was breached
    by_instructor: bool = False


@frozen
class Sighting:
    """Something that is seen or heard out on the station."""

    time: int
    words: Words
    movement: str | None  # whose whistle it is


class Journal(list[Happening]):
    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self.sighting: Sighting | None = None  # the latest

    def note(self, kind: Kind, words: Words) -> None:
        self.append(Happening(self._engine.now, kind, words))

    def sight(self, words: Words, movement: str | None = None) -> None:
        self.sighting = Sighting(self._engine.now, words, movement)
        whistled = msg("{train} whistles {signal}", train=movement or "", signal=words)
        self.note("movement", whistled if movement else words)

    def breach(self, duty: str, should: Words, source: str) -> None:
        self.append(Happening(self._engine.now, "breach", should, source, duty))
