"""The kiosk's day: resting, showing itself off, and serving one visitor after another."""

from collections.abc import Callable, Hashable, Mapping
from datetime import datetime
from enum import Enum, auto

from panel.exhibit.activity import Activity, Touch
from panel.exhibit.challenge_play import Challenge, ChallengePlay
from panel.exhibit.challenges import Programme
from panel.exhibit.counts import Counts
from panel.exhibit.free_play import Tour, free_play
from panel.exhibit.kiosk_settings import KioskSettings
from panel.exhibit.log import Log

# Milliseconds.
_WELCOME = 14_000  # the museum's own text, between demonstrations
_TELLING = 7000
_WARNING = 8000


class Phase(Enum):
    """Only the last two have a visitor."""

    CLOSED = auto()
    WELCOME = auto()
    DEMONSTRATION = auto()
    MENU = auto()  # with the panel free to play with
    CHALLENGE = auto()


class Exhibit:
    """Chooses the activity that is on show, `act`. A front end uses it through its presenter."""

    def __init__(
        self,
        programme: Programme,
        settings: KioskSettings,
        counts: Counts,
        log: Log,
        clock: Callable[[], datetime] = datetime.now,
    ) -> None:
        self.programme = programme
        self.settings = settings
        self.log = log
        self.station = programme.operations.station
        self.phase = Phase.WELCOME
        self.act: Activity = free_play(programme)
        self.language = settings.language or "en"
        self.told_about: str | None = None
        self.won: set[str] = set()  # in this visit
        self._counts = counts
        self._clock = clock
        self._demonstrations = 0
        self._idle = 0
        self._telling = 0
        self._ending_noted = False

    @property
    def has_visitor(self) -> bool:
        """From a first touch to the reset."""
        return self.phase in (Phase.MENU, Phase.CHALLENGE)

    @property
    def is_about_to_reset(self) -> bool:
        """Whether the visitor has been idle for so long that a warning is due."""
        return self.has_visitor and self._idle >= self.settings.idle_seconds * 1000 - _WARNING

    def reset(self) -> None:
        """Leave nothing of the last visitor."""
        self.language = self.settings.language or "en"
        self.won.clear()
        self._begin(Phase.WELCOME, free_play(self.programme))

    def notice_visitor(self) -> None:
        """Any touch comes here first. It also wakes the kiosk outside the opening hours."""
        self._idle = 0
        if not self.has_visitor:
            self.show_menu()
            self._counts.add_visit(self._clock().date(), self.station.name)

    def show_menu(self) -> None:
        """The panel starts afresh, for free play."""
        self._begin(Phase.MENU, free_play(self.programme))

    def start(self, challenge: Challenge) -> None:
        """Give the visitor this challenge from its beginning, and count it."""
        self._begin(
            Phase.CHALLENGE, ChallengePlay(self.programme.operations, challenge, by_itself=False)
        )
        self._count(challenge, finished=False)

    def touch(self, touch: Touch | None, pointer: Hashable) -> None:
        """What the visitor was asked to touch needs no explaining."""
        asked = touch and self.phase is Phase.CHALLENGE and touch.device in self.act.pointing
        if touch and touch.is_control and self.station.is_worked_by_screen:
            asked = asked or self.phase is Phase.MENU  # a note would hide the route
        self._tell(touch.device if touch and not asked else None)
        if touch and touch.is_control:
            self.act.touch(touch, pointer)

    def move(self, inputs: Mapping[str, str]) -> None:
        """Controls have moved on the real panel."""
        self.notice_visitor()
        charts, asked = self.act.run.engine.charts, self.act.pointing
        for name, state in inputs.items():
            if state != charts[name].rest:
                self._tell(None if asked.get(name) == state else name)
        self.act.move(inputs)

    def advance(self, milliseconds: int) -> None:
        """Let real time pass, and go on to the next phase if this one is over."""
        self._telling -= milliseconds
        if self._telling <= 0:
            self.told_about = None
        if not self.has_visitor and not self.settings.hours.is_open(self._clock()):
            if self.phase is not Phase.CLOSED:
                self._begin(Phase.CLOSED, free_play(self.programme))
            return
        waited = self.phase is not Phase.DEMONSTRATION and self.act.waits_for_visitor
        self.act.advance(milliseconds)
        self._idle = self._idle + milliseconds if waited else 0
        if isinstance(self.act, ChallengePlay) and self.act.is_over and not self._ending_noted:
            self._note_ending(self.act)
        self._go_on()

    def _go_on(self) -> None:
        match self.phase:
            case Phase.CLOSED:
                self.reset()
            case Phase.WELCOME if self._idle >= _WELCOME:
                self._demonstrate()
            case Phase.DEMONSTRATION if self.act.is_over:
                self.phase = Phase.WELCOME
            case Phase.MENU | Phase.CHALLENGE if self._idle >= self.settings.idle_seconds * 1000:
                self.reset()
            case Phase.MENU if self.act.is_over:
                self.show_menu()

    def _demonstrate(self) -> None:
        number, challenges = self._demonstrations, self.programme.challenges
        self._demonstrations += 1
        if challenges:
            challenge = challenges[number % len(challenges)]
            act: Activity = ChallengePlay(self.programme.operations, challenge, by_itself=True)
        else:
            act = Tour(self.programme, number)
        self._begin(Phase.DEMONSTRATION, act)

    def _note_ending(self, play: ChallengePlay) -> None:
        self._ending_noted = True
        if not play.is_won:
            self.log.error(f"the challenge {play.challenge.name} came to a dead end")
            if self.has_visitor:
                self.show_menu()
        elif self.has_visitor:
            self.won.add(play.challenge.name)
            self._count(play.challenge, finished=True)

    def _begin(self, phase: Phase, act: Activity) -> None:
        self.phase, self.act = phase, act
        self.told_about, self._idle, self._ending_noted = None, 0, False

    def _tell(self, device: str | None) -> None:
        self.told_about, self._telling = device, _TELLING

    def _count(self, challenge: Challenge, finished: bool) -> None:
        day = self._clock().date()
        self._counts.add_challenge(day, self.station.name, challenge.name, finished)
