"""The kiosk for any front end: lines come in, and plain data goes out."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from panel.exhibit.activity import Activity, Touch
from panel.exhibit.captioned_sounds import CaptionedSounds
from panel.exhibit.card_texts import bar_of, card_of, keypad_of
from panel.exhibit.challenge_play import ChallengePlay
from panel.exhibit.diagram_objects import objects_of
from panel.exhibit.exhibit import Exhibit, Phase
from panel.exhibit.kiosk_view import KioskView, Ring
from panel.exhibit.lineside_view import TrainFollower
from panel.exhibit.pointing import Things
from panel.exhibit.real_panel import RealPanel
from panel.exhibit.staff_exit import StaffExit
from panel.operations.vocabulary import spelling
from panel.presenter.indications import Indications
from panel.presenter.verbs import NOT_HERE, Verbs, split, unknown
from panel.presenter.workstation.diagram import LiveDiagram
from panel.words import LANGUAGES, Words, msg

if TYPE_CHECKING:  # a kiosk with no real panel needs neither pyserial nor paho
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink

_RECOVERY = 2000  # milliseconds
_ONE_HAND = "hand"


class KioskPresenter:
    """What never changes is in `station`, and at a screen station in `plan`."""

    def __init__(
        self, exhibit: Exhibit, link: PanelLink | None = None, broker: MqttLink | None = None
    ) -> None:
        self.station = exhibit.station
        self.plan = objects_of(exhibit.act.run).plan if self.station.is_worked_by_screen else None
        self.door = StaffExit(exhibit.settings.pin)
        self.sounds = CaptionedSounds()
        self.now = 0  # real milliseconds
        self._exhibit = exhibit
        self._things = Things(exhibit)
        self._real_panel = RealPanel(exhibit, link, broker, self._welcome)
        self._recovering = 0
        self._run_number = 0
        self._followed: tuple[Activity | None, Phase] = (None, exhibit.phase)
        self._verbs = Verbs()
        self._add_verbs()
        self._follow()

    @property
    def language(self) -> str:
        """The code of the one that the visitor has chosen."""
        return self._exhibit.language

    @property
    def indications(self) -> Indications:
        """The source of the view's `parts`. Each run has its own."""
        self._follow()
        return self._indications

    @property
    def is_recovering(self) -> bool:
        """Whether it is pausing after an error. The view is then not to be trusted."""
        return self._recovering > 0

    def act(self, line: str) -> None:
        """Carry out one of the kiosk's lines. Any other is an `InputError`, and changes nothing."""
        words = split(line)
        if (verb := self._verbs.find(words)) is None:
            raise unknown(words, [*self._verbs])
        verb.carry_out(words)

    def pass_time(self, real_milliseconds: int) -> None:
        """The front end owns the wall clock. This also serves a real panel."""
        self.now += real_milliseconds
        self.door.advance(real_milliseconds)
        if self._recovering:
            self._recovering = max(0, self._recovering - real_milliseconds)
            if self._recovering:
                return
            self._exhibit.reset()
        self._follow()
        self._exhibit.advance(real_milliseconds)
        self._real_panel.exchange(self.now)
        self._train.catch_up()
        self.sounds.advance(self.now)

    def recover_from(self, error: Exception) -> None:
        """Log it, pause, and start afresh. Further errors in the pause are not logged."""
        if not self._recovering:
            self._exhibit.log.error("starting afresh after an internal error", error)
            self._recovering = _RECOVERY

    def view(self) -> KioskView:
        """All that the visitor sees and hears."""
        self._follow()
        exhibit, things, heard = self._exhibit, self._things, self.sounds.heard
        closed = msg("Closed for now. Touch the screen to wake the panel.")
        left_over = things.words_of(self._real_panel.left_over())
        return KioskView(
            run_number=self._run_number,
            phase=exhibit.phase.name.lower(),
            has_visitor=exhibit.has_visitor,
            language=exhibit.language,
            keypad=keypad_of(self.door) if self.door.is_asking else None,
            closed=closed if exhibit.phase is Phase.CLOSED else None,
            bar=bar_of(exhibit, heard.caption),
            card=card_of(exhibit),
            parts=tuple(map(self._indications.of, range(len(self.station.board.parts)))),
            diagram=self._diagram.view() if self._diagram else None,
            controls=things.controls,
            rings=things.rings(),
            put_back=tuple(Ring(word, "warning") for word in left_over),
            attention=things.words_of(exhibit.act.attention),
            note=things.note(),
            notice=self._notice(),
            lineside=None if exhibit.phase is Phase.MENU else self._train.view(),
            heard=heard,
        )

    def _notice(self) -> Words | None:
        if self._exhibit.is_about_to_reset:
            return msg("Still there? Touch the screen to go on.")
        return self._real_panel.request()

    def _follow(self) -> None:
        """Turn to the exhibit's activity, if it has a new one."""
        exhibit, activity, run = self._exhibit, self._exhibit.act, self._exhibit.act.run
        if self._followed == (activity, exhibit.phase):
            return
        if self._followed[0] is not activity:
            self._run_number += 1
            self._indications = Indications(self.station, run.engine)
            self._diagram = LiveDiagram(run, self.plan) if self.plan else None
            self.sounds.follow(run)
        challenges = exhibit.programme.challenges
        shown = (activity.challenge,) if isinstance(activity, ChallengePlay) else challenges
        stock = shown[0].train if shown else "goods"
        self._train = TrainFollower(run, stock, shows_train=exhibit.phase is Phase.WELCOME)
        self._train.catch_up()
        self._followed = (activity, exhibit.phase)

    def _add_verbs(self) -> None:
        def for_visitors(usage: str, do: Callable[..., object]) -> None:
            self._verbs.add(usage, do, lambda: NOT_HERE if self.door.is_asking else None)

        def at_the_keypad(usage: str, do: Callable[..., object]) -> None:
            self._verbs.add(usage, do, lambda: None if self.door.is_asking else NOT_HERE)

        for_visitors("wake", self._welcome)
        for_visitors("menu", self._show_menu)
        for_visitors("start CHALLENGE", self._start)
        for_visitors("show how", self._show_how)
        for_visitors("language CODE", self._choose_language)
        for_visitors("touch THING [HAND] [POSITION]", self._touch)
        for_visitors("ask [THING]", self._ask)
        self._verbs.add("lift [HAND]", lambda hand=_ONE_HAND: self._exhibit.act.lift(hand))
        self._verbs.add("staff", self.door.knock)
        at_the_keypad("pin DIGIT", lambda digit: self.door.type(spelling(digit, "0123456789")))
        at_the_keypad("pin erase", self.door.rub_out)
        at_the_keypad("pin enter", self.door.enter)
        at_the_keypad("pin cancel", self.door.cancel)

    def _welcome(self) -> None:
        self._exhibit.notice_visitor()
        self._follow()

    def _show_menu(self) -> None:
        self._welcome()
        self._exhibit.show_menu()

    def _start(self, name: str) -> None:
        challenges = {each.name: each for each in self._exhibit.programme.challenges}
        challenge = challenges[spelling(name, challenges)]
        self._welcome()
        self._exhibit.start(challenge)

    def _show_how(self) -> None:
        self._welcome()
        if isinstance(play := self._exhibit.act, ChallengePlay):
            play.show_how()

    def _choose_language(self, code: str) -> None:
        self._exhibit.language = spelling(code, LANGUAGES)
        self._welcome()

    def _touch(self, thing: str, hand: str = _ONE_HAND, position: str | None = None) -> None:
        word = self._things.find(thing)
        key = self._things.key_of(word)
        if position is not None:
            position = spelling(position, self.station.devices.find_input(key).chart.states[1:])
        self._welcome()
        is_control = word in self._things.controls or key in self._exhibit.act.pointing
        self._exhibit.touch(Touch(key, is_control, position), hand)

    def _ask(self, thing: str | None = None) -> None:
        touch = Touch(self._things.key_of(self._things.find(thing))) if thing else None
        self._welcome()
        self._exhibit.touch(touch, _ONE_HAND)
