"""The kiosk, from events to picture. It reads no clock and has no display of its own."""

import math
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

import pygame

from panel.exhibit.exhibit import Exhibit, Phase
from panel.exhibit.staff_exit import StaffExit
from panel.files.languages import load_language
from panel.link.panel_link import PanelLink
from panel.logic.clock import flash_is_lit
from panel.ui.kiosk.captioned_sounds import CaptionedSounds, Loudspeaker
from panel.ui.kiosk.kiosk_screen import KioskScreen
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.gestures import (
    FocusLost,
    KeyPress,
    Lift,
    Move,
    Pixel,
    Press,
    gesture_of,
)
from panel.words import msg

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink

_CHORD = (pygame.KMOD_CTRL, pygame.KMOD_ALT, pygame.KMOD_SHIFT)  # and Q
_SLOP = 16  # units that a tap may wander

# Milliseconds.
_FRAME, _QUIET_FRAME, _DARK_FRAME = 25, 100, 250
_RECOVERY = 2000
_DOUBLE_TAP = 400  # the second tap must not press the button that the first one brought up


class KioskApp:
    def __init__(
        self,
        exhibit: Exhibit,
        speaker: Loudspeaker,
        link: PanelLink | None = None,
        broker: "MqttLink | None" = None,
    ) -> None:
        self.exhibit = exhibit
        self.door = StaffExit(exhibit.settings.pin)
        self.screen: KioskScreen | None = None
        self._sounds = CaptionedSounds(speaker)
        self._link = link
        self._broker = broker
        self._now = 0
        self._down: dict[Hashable, Pixel] = {}
        self._taps: dict[Hashable, Pixel] = {}
        self._recovering = 0
        self._deaf_until = 0

    @property
    def running(self) -> bool:
        return not self.door.is_open

    def patience(self) -> int:
        """Milliseconds until the next picture."""
        if self.exhibit.phase is Phase.CLOSED or self._recovering or self.screen is None:
            return _DARK_FRAME
        with self._guard():
            return _FRAME if self.screen.scene.animating else _QUIET_FRAME
        return _DARK_FRAME

    def handle(self, event: pygame.event.Event, size: Pixel) -> None:
        with self._guard():
            if _is_chord(event):
                self.door.knock()
            elif event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED):
                if self.screen:
                    self.screen.scene.invalidate()
            elif not self._recovering or event.type == pygame.KEYDOWN:
                self._take(event, size)

    def advance(self, milliseconds: int) -> None:
        self._now += milliseconds
        self.door.advance(milliseconds)
        with self._guard():
            if self._recovering:
                self._recovering = max(0, self._recovering - milliseconds)
                if self._recovering:
                    return
                self.exhibit.reset()
            self._sounds.follow(self.exhibit.act.run)
            self.exhibit.advance(milliseconds)
            if self._link:
                run = self.exhibit.act.run
                self._link.exchange(run, True, flash_is_lit(self._now), self._move_real)
            if self._broker:
                self._broker.exchange(self.exhibit.act.run, True, self._obey)
            self._sounds.play(self._now)

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        with self._guard():
            if not self._recovering:
                screen = self._screen_at(target.get_size())
                screen.left_over = self._left_over()
                return screen.scene.draw(target, self._now)
        target.set_clip(None)
        target.fill(theme.PANEL)
        with self._guard():
            text = load_language(self.exhibit.language)(msg("One moment …"))
            words = typeface.render(text, target.height // 16, theme.INK, bold=True)
            target.blit(words, words.get_rect(center=target.get_rect().center))
        return [target.get_rect()]

    @contextmanager
    def _guard(self) -> Iterator[None]:
        """Whatever goes wrong is logged, and after a pause all starts afresh."""
        try:
            yield
        except Exception as error:
            if not self._recovering:
                self.exhibit.log.error("starting afresh after an internal error", error)
                self._recovering = _RECOVERY
            self.screen = None
            self._down.clear()
            self._taps.clear()
            self._sounds.silence()

    def _screen_at(self, size: Pixel) -> KioskScreen:
        if self.screen is None or self.screen.size != size:
            self.screen = KioskScreen(self.exhibit, self.door, self._sounds, size)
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
                self.exhibit.act.lift(pointer)
            case FocusLost():
                while self._down:
                    self.exhibit.act.lift(self._down.popitem()[0])
            case KeyPress(name=name) if self.door.is_asking:
                self._type(name.removeprefix("shift+"))
            case KeyPress():
                self.exhibit.notice_visitor()

    def _press(self, screen: KioskScreen, pointer: Hashable, at: Pixel) -> None:
        exhibit, button = self.exhibit, screen.button_at(at)
        if self.door.is_asking:
            if button:
                button.do()
            return
        before, was_awake = exhibit.act, exhibit.has_visitor
        exhibit.notice_visitor()
        if button:
            if self._now >= self._deaf_until:
                button.do()
        elif not exhibit.station.is_worked_by_screen:
            self._down[pointer] = at
            self._touch(screen, pointer, at)
        elif was_awake:  # the finger that wakes a diagram was aimed at nothing in it
            self._down[pointer] = at
            self._taps = {pointer: at}  # unless it turns out to slide the diagram
        if exhibit.act is not before:
            self._deaf_until = self._now + _DOUBLE_TAP

    def _touch(self, screen: KioskScreen, pointer: Hashable, at: Pixel) -> None:
        self._sounds.follow(self.exhibit.act.run)
        self.exhibit.touch(screen.touch_at(at), pointer)

    def _drag(self, screen: KioskScreen, pointer: Hashable, at: Pixel) -> None:
        """A finger that slides through a ringed control takes it along. A diagram follows it."""
        before, self._down[pointer] = self._down[pointer], at
        if self.exhibit.station.is_worked_by_screen:
            self.exhibit.notice_visitor()
            at_first = self._taps.get(pointer)
            if not at_first or math.dist(at_first, at) > screen.stage.length(_SLOP):
                self._taps.pop(pointer, None)
                screen.face.slide(before, at)
            return
        for name in list(self.exhibit.act.pointing):
            rect = screen.face.rect_of(name)
            crossed = rect and not rect.collidepoint(before) and rect.clipline(before, at)
            if rect and crossed and self.exhibit.has_visitor:
                self.exhibit.notice_visitor()
                self.exhibit.touch(screen.touch_at(rect.center), pointer)
                return

    def _type(self, key: str) -> None:
        if len(key) == 1 and key in "0123456789":
            self.door.type(key)
        elif key in ("return", "enter"):
            self.door.enter()
        elif key == "backspace":
            self.door.rub_out()
        elif key == "escape":
            self.door.cancel()

    def _move_real(self, inputs: Mapping[str, str]) -> None:
        self.exhibit.notice_visitor()
        self._sounds.follow(self.exhibit.act.run)
        self.exhibit.move(inputs)

    def _obey(self, inputs: Mapping[str, str]) -> None:
        """A client that only repeats that its controls are at rest is no visitor."""
        engine = self.exhibit.act.run.engine
        if any(state != engine.charts[name].rest for name, state in inputs.items()) or (
            self.exhibit.has_visitor and any(engine.states[n] != s for n, s in inputs.items())
        ):
            self._move_real(inputs)

    def _left_over(self) -> list[str]:
        """Real controls that are over when the emulator's are not, or when nobody is there."""
        if self._link is None:
            return []
        states, alone = self.exhibit.act.run.engine.states, not self.exhibit.has_visitor
        over = self._link.mirror.out_of_normal()
        return [name for name, state in over.items() if alone or states[name] != state]


def _is_chord(event: pygame.event.Event) -> bool:
    if event.type != pygame.KEYDOWN or event.key != pygame.K_q:
        return False
    return all(getattr(event, "mod", 0) & modifier for modifier in _CHORD)
