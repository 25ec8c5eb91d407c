"""The kiosk's sounds. Nothing is played except through here, so each has its caption."""

from typing import Protocol

from panel.logic.engine import Instant
from panel.presenter.sounds import ringing_in, sounds_of
from panel.training import Run
from panel.words import Words, joined, msg

CAPTIONS = {
    "bell": msg("the bell rings"),
    "telephone": msg("the telephone rings"),
    "lever": msg("a lever clacks"),
    "button": msg("a button clicks"),
    "key": msg("a key jingles"),
    "collar": msg("a collar clinks"),
    "relay": msg("relays tick"),
    "alarm": msg("an alarm sounds"),
}

_SHOWN_FOR = 2500  # milliseconds
_LONGEST_RING = 6000  # a museum has other things to hear


class Loudspeaker(Protocol):
    def play(self, name: str) -> None: ...

    def ring(self, ringing: set[str]) -> None: ...


class CaptionedSounds:
    def __init__(self, speaker: Loudspeaker) -> None:
        self._speaker = speaker
        self._run: Run | None = None
        self._new: set[str] = set()
        self._heard: dict[str, int] = {}  # and when last
        self._ringing: dict[str, int] = {}  # and since when

    @property
    def caption(self) -> Words | None:
        order = [*CAPTIONS, *self._heard]
        names = sorted(self._heard, key=order.index)
        return joined(CAPTIONS.get(name, name) for name in names) if names else None

    def follow(self, run: Run) -> None:
        def hear(instant: Instant) -> None:
            self._new |= sounds_of(instant, run.station)

        if run is not self._run:
            self._run = run
            run.engine.subscribe(hear)

    def play(self, now: int) -> None:
        asked = ringing_in(self._run) if self._run else set()
        self._ringing = {name: self._ringing.get(name, now) for name in asked}
        ringing = {name for name, since in self._ringing.items() if now - since < _LONGEST_RING}
        self._speaker.ring(ringing)
        for name in self._new:
            self._speaker.play(name)
        self._heard = {name: then for name, then in self._heard.items() if now - then < _SHOWN_FOR}
        self._heard |= dict.fromkeys(self._new | ringing, now)
        self._new = set()

    def silence(self) -> None:
        self._speaker.ring(set())
