"""The kiosk, from events to lines and from its view to a picture and sounds."""

import math
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Protocol

import pygame

from panel.exhibit.exhibit import Exhibit
from panel.exhibit.kiosk_presenter import KioskPresenter
from panel.files.languages import load_language
from panel.link.panel_link import PanelLink
from panel.presenter.verbs import NotNowError
from panel.ui.kiosk.kiosk_screen import KioskScreen
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.gestures import FocusLost, KeyPress, Lift, Move, Pixel, Press, gesture_of
from panel.words import msg

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink

_CHORD = (pygame.KMOD_CTRL, pygame.KMOD_ALT, pygame.KMOD_SHIFT)  # and Q
_PIN_KEYS = {"return": "enter", "enter": "enter", "backspace": "erase", "escape": "cancel"}
_PIN_KEYS |= {digit: digit for digit in "0123456789"}
_SLOP = 16  # units that a tap may wander

# Milliseconds.
_FRAME, _QUIET_FRAME, _DARK_FRAME = 25, 100, 250
_DOUBLE_TAP = 400  # the second tap must not press the button that the first one brought up


class Loudspeaker(Protocol):
    """As much of a `Speaker` as the kiosk uses."""

    def play(self, name: str) -> None:
        """Make a short sound once."""

    def ring(self, ringing: set[str]) -> None:
        """Keep up these endless sounds, and stop the others."""


class KioskApp:
    """It reads no clock and has no display, so tests drive it just as the window does."""

    def __init__(
        self,
        exhibit: Exhibit,
        speaker: Loudspeaker,
        link: PanelLink | None = None,
        broker: "MqttLink | None" = None,
    ) -> None:
        self.exhibit = exhibit
        self.presenter = KioskPresenter(exhibit, link, broker)
        self.door = self.presenter.door
        self.screen: KioskScreen | None = None
        self._speaker = speaker
        self._played: Mapping[str, int] = {}
        self._down: dict[Hashable, Pixel] = {}
        self._taps: dict[Hashable, Pixel] = {}
        self._deaf_until = 0

    @property
    def running(self) -> bool:
        """Until the staff have let themselves out."""
        return not self.door.is_open

    def patience(self) -> int:
        """Milliseconds until the next picture."""
        if self.screen is None or self.screen.scene is None or self.screen.shown.closed:
            return _DARK_FRAME
        return _FRAME if self.screen.scene.animating else _QUIET_FRAME

    def handle(self, event: pygame.event.Event, size: Pixel) -> None:
        """The keyboard works also in the pause after an error, so that staff can always leave."""
        with self._guard():
            if _is_chord(event):
                self._act("staff")
            elif event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED):
                if self.screen and self.screen.scene:
                    self.screen.scene.invalidate()
            elif not self.presenter.is_recovering or event.type == pygame.KEYDOWN:
                self._take(event, size)

    def advance(self, milliseconds: int) -> None:
        """Let real time pass, and make the sounds that are due."""
        with self._guard():
            self.presenter.pass_time(milliseconds)
            if not self.presenter.is_recovering:
                heard = self.presenter.sounds.heard
                played, self._played = self._played, heard.counts
                self._speaker.ring(set(heard.ringing))
                for name, _ in heard.counts.items() - played.items():
                    self._speaker.play(name)

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        """Give the parts that have changed. After an error there is only a word of apology."""
        with self._guard():
            if not self.presenter.is_recovering:
                return self._screen_at(target.get_size()).draw(target)
        target.set_clip(None)
        target.fill(theme.PANEL)
        with self._guard():
            text = load_language(self.presenter.language)(msg("One moment …"))
            words = typeface.render(text, target.height // 16, theme.INK, bold=True)
            target.blit(words, words.get_rect(center=target.get_rect().center))
        return [target.get_rect()]

    @contextmanager
    def _guard(self) -> Iterator[None]:
        """Whatever goes wrong is logged, and after a pause all starts afresh."""
        try:
            yield
        except Exception as error:
            self.presenter.recover_from(error)
            self.screen = None
            self._down.clear()
            self._taps.clear()
            self._speaker.ring(set())

    def _act(self, line: str) -> None:
        """The keypad may have come or gone since the picture that the finger was aimed at."""
        with suppress(NotNowError):
            self.presenter.act(line)

    def _screen_at(self, size: Pixel) -> KioskScreen:
        if self.screen is None or self.screen.size != size:
            self.screen = KioskScreen(self.presenter, self._act, size)
        return self.screen

    def _take(self, event: pygame.event.Event, size: Pixel) -> None:
        match gesture_of(event, size):
            case Press(pointer=pointer, at=at):
                self._press(self._screen_at(size), pointer, at)
            case Move(pointer=pointer, at=at) if pointer in self._down:
                self._drag(self._screen_at(size), pointer, at)
            case Lift(pointer=pointer):
                self._down.pop(pointer, None)
                if at_first := self._taps.pop(pointer, None):
                    self._touch(self._screen_at(size), pointer, at_first)
                self._act(f"lift {_hand(pointer)}")
            case FocusLost():
                while self._down:
                    self._act(f"lift {_hand(self._down.popitem()[0])}")
            case KeyPress(name=name) if self.door.is_asking:
                if key := _PIN_KEYS.get(name.removeprefix("shift+")):
                    self._act(f"pin {key}")
            case KeyPress():
                self._act("wake")

    def _press(self, screen: KioskScreen, pointer: Hashable, at: Pixel) -> None:
        button, before = screen.button_at(at), self.presenter.view()
        if before.keypad:
            if button:
                button.action.do()
            return
        self._act("wake")
        if button:
            if self.presenter.now >= self._deaf_until:
                button.action.do()
        elif before.diagram is None:
            self._down[pointer] = at
            self._touch(screen, pointer, at)
        elif before.has_visitor:  # the finger that wakes a diagram was aimed at nothing in it
            self._down[pointer] = at
            self._taps = {pointer: at}  # unless it turns out to slide the diagram
        if self.presenter.view().run_number != before.run_number:
            self._deaf_until = self.presenter.now + _DOUBLE_TAP

    def _touch(self, screen: KioskScreen, pointer: Hashable, at: Pixel) -> None:
        aim = screen.touch_at(at, self.presenter.view().rings)
        self._act(aim.line(_hand(pointer)) if aim else "ask")

    def _drag(self, screen: KioskScreen, pointer: Hashable, at: Pixel) -> None:
        """A finger that slides through a ringed control takes it along. A diagram follows it."""
        before, self._down[pointer] = self._down[pointer], at
        if screen.shown.diagram:
            self._act("wake")
            at_first = self._taps.get(pointer)
            if not at_first or math.dist(at_first, at) > screen.stage.length(_SLOP):
                self._taps.pop(pointer, None)
                screen.face.slide(before, at)
            return
        view = self.presenter.view()
        for ring in view.rings if view.has_visitor else ():
            rect = screen.face.rect_of(ring.thing)
            if rect and not rect.collidepoint(before) and rect.clipline(before, at):
                self._touch(screen, pointer, rect.center)
                return


def _hand(pointer: Hashable) -> str:
    """One word for each finger, button and key."""
    return "/".join(map(str, pointer)) if isinstance(pointer, tuple) else str(pointer)


def _is_chord(event: pygame.event.Event) -> bool:
    if event.type != pygame.KEYDOWN or event.key != pygame.K_q:
        return False
    return all(getattr(event, "mod", 0) & modifier for modifier in _CHORD)
