"""What has happened, in order: the stuff of the debrief."""

from dataclasses import dataclass
from typing import Literal

from panel.logic.engine import Engine
from panel.operations.speech import clock_text
from panel.words import Words

START_MINUTE = 6 * 60  # every run starts at 06:00

Kind = Literal["action", "panel", "call", "book", "movement", "breach"]


def time_of_day(time: int, seconds: bool = False) -> str:
    text = clock_text(START_MINUTE + time // 60_000)
    return f"{text}:{time // 1000 % 60:02}" if seconds else text


def quarter_hour(time: int, ahead: int) -> str:
    """The time of day at a coming quarter of an hour; 1 is the next."""
    return time_of_day((time // 900_000 + ahead) * 900_000)


def day_of(time: int) -> int:
    return 1 + (START_MINUTE + time // 60_000) // 1440


@dataclass(frozen=True)
class Happening:
    time: int
    kind: Kind
    words: Words
    source: str = ""
    duty: str = ""  # which was breached


class Journal(list[Happening]):
    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine

    def note(self, kind: Kind, words: Words) -> None:
        self.append(Happening(self._engine.now, kind, words))

    def breach(self, duty: str, should: Words, source: str) -> None:
        self.append(Happening(self._engine.now, "breach", should, source, duty))
