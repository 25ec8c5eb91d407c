"""The kiosk's sounds. Nothing is played except through here, so each has its caption."""

from collections import Counter
from collections.abc import Mapping

from panel.frozen import frozen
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


@frozen
class Heard:
    """A short sound is to be played when its count rises. Those that are `ringing` go on."""

    counts: Mapping[str, int]
    ringing: frozenset[str]
    caption: Words | None


class CaptionedSounds:
    """Listens to one run after the other, and keeps what is to be `heard`."""

    def __init__(self) -> None:
        self.heard = Heard({}, frozenset(), None)
        self._run: Run | None = None
        self._counts: Counter[str] = Counter()
        self._new: set[str] = set()
        self._captioned: dict[str, int] = {}  # and when last heard
        self._ringing: dict[str, int] = {}  # and since when

    def follow(self, run: Run) -> None:
        """Listen to this run from now on."""

        def hear(instant: Instant) -> None:
            self._new |= sounds_of(instant, run.station)

        self._run = run
        run.engine.subscribe(hear)

    def advance(self, now: int) -> None:
        """Bring `heard` up to this real millisecond."""
        asked = ringing_in(self._run) if self._run else set()
        self._ringing = {name: self._ringing.get(name, now) for name in asked}
        ringing = {name for name, since in self._ringing.items() if now - since < _LONGEST_RING}
        self._counts.update(self._new)
        self._captioned |= dict.fromkeys(self._new | ringing, now)
        self._new = set()
        shown = {name for name, then in self._captioned.items() if now - then < _SHOWN_FOR}
        captions = [caption for name, caption in CAPTIONS.items() if name in shown]
        caption = joined(captions) if captions else None
        self.heard = Heard(dict(self._counts), frozenset(ringing), caption)
