"""The real window and the real clock."""

from __future__ import annotations

import contextlib
import copy
import importlib
import os
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import pygame

from panel.files.loading import starting_up
from panel.layout.listing import Offered
from panel.records.training_session import TrainingSession
from panel.records.user_settings import settings_store
from panel.ui.app import App
from panel.ui.display import Display, start_video
from panel.ui.sound import Speaker
from panel.ui.widgets.banner import Banner, Overlay
from panel.words import Words

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink

_USUAL_SIZE = (1600, 900)
_WANTED_SOON = ("panel.script.record",)  # by the first input
_LONGEST_STEP = 2000  # milliseconds; no traffic runs while the computer sleeps
_NAP = 4  # milliseconds between looks for an event
_NEWS = pygame.event.custom_type()


def has_display() -> bool:
    """With no display SDL quietly takes a driver that shows nothing, unless one is asked for."""
    try:
        start_video()
    except pygame.error:
        return False
    unseen = pygame.display.get_driver() in ("offscreen", "dummy", "evdev")
    return not unseen or bool(os.environ.get("SDL_VIDEODRIVER"))


def set_mode(size: tuple[int, int], flags: int = 0) -> pygame.Surface:
    """A plain pygame window, of whatever size the system allows. A `Display` is sharper."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Requested window was forcibly resized", RuntimeWarning)
        return pygame.display.set_mode(size, flags)


def wake() -> None:
    """Ends the wait for an event. Any thread may call it, also after the display has closed."""
    with contextlib.suppress(pygame.error):
        pygame.event.post(pygame.event.Event(_NEWS))


class Window:
    def __init__(
        self,
        language: str | None,
        warn: Callable[[Words], None],
        size: tuple[int, int] | None = None,
    ) -> None:
        self._file = settings_store(warn)
        self._warn = warn
        self._settings = self._file.load()
        self._settings.language = language or self._settings.language
        start_video()
        self._display = Display(size or _size_for_desktop(), resizable=True)
        self._typing: bool | None = None
        self._f11_is_held = False

    def run(
        self,
        stations: Callable[[], Sequence[Offered]],
        first: TrainingSession | None = None,
        link: PanelLink | None = None,
        companion: Overlay | None = None,
        broker: MqttLink | None = None,
    ) -> None:
        display, speaker = self._display, Speaker(later=True, patience=0)
        app = App(stations, self._settings, speaker, self._warn, link, broker=broker)
        app.put_off(map(importlib.import_module, _WANTED_SOON))
        app.put_off(speaker.chores())
        draw = partial(Banner(companion).draw_with, app) if companion else app.draw
        if first:
            app.sit(first)
            app.put_off(first.run.operations.chores())
        lines = [each.line for each in (link, broker) if each]
        for line in lines:
            line.wake = wake
            line.start()
        saved = copy.copy(self._settings)
        ticks = _ticks()
        try:
            with starting_up():
                display.show(draw(display.surface))
            while app.running:
                self._take_text(app.screen.takes_text)
                patience = min(app.patience(), companion.patience) if companion else app.patience()
                events = pygame.event.get()
                if not events and not app.do_chore():
                    events = _wait(patience, at_once=bool(lines))
                before, ticks = ticks, _ticks()
                passed = min(ticks - before, _LONGEST_STEP)
                app.advance(passed)
                if companion:
                    companion.advance(app, passed)
                for event in events:
                    self._heed_f11(event)
                    app.handle(display.in_pixels(event), display.surface.size)
                app.advance(0)  # so that what was just done is recorded and graded at once
                if self._settings != saved:
                    saved = copy.copy(self._settings)
                    self._file.save(saved)
                if app.running:
                    display.show(draw(display.surface))
        except KeyboardInterrupt:
            pass
        finally:
            app.close()
            for line in lines:
                line.stop()
            speaker.close()
            display.close()

    def _take_text(self, typing: bool) -> None:
        """Only in a text field, or a held key would bring up the accent menu on macOS."""
        if typing != self._typing:
            self._typing = typing
            (pygame.key.start_text_input if typing else pygame.key.stop_text_input)()
            pygame.key.set_repeat(400 * typing, 40)

    def _heed_f11(self, event: pygame.event.Event) -> None:
        """Once for each press, although a held key repeats in a text field."""
        if event.type in (pygame.KEYDOWN, pygame.KEYUP) and event.key == pygame.K_F11:
            was_held, self._f11_is_held = self._f11_is_held, event.type == pygame.KEYDOWN
            if self._f11_is_held and not was_held:
                self._display.toggle_full_screen()
        elif event.type == pygame.WINDOWFOCUSLOST:
            self._f11_is_held = False


def _wait(milliseconds: int, at_once: bool) -> list[pygame.event.Event]:
    """pygame's own wait looks every millisecond, which is most of what a desk at rest costs."""
    if at_once:
        return [pygame.event.wait(milliseconds), *pygame.event.get()]
    end = _ticks() + milliseconds
    while not (events := pygame.event.get()) and (left := end - _ticks()) > 0:
        time.sleep(min(left, _NAP) / 1000)
    return events


def _ticks() -> int:
    return time.monotonic_ns() // 1_000_000


def _size_for_desktop() -> tuple[int, int]:
    width, height = pygame.display.get_desktop_sizes()[0]
    share = min(1, 0.92 * width / _USUAL_SIZE[0], 0.88 * height / _USUAL_SIZE[1])
    if share * _USUAL_SIZE[0] < 1024:
        return min(width, 1024), min(height, 600)
    return round(_USUAL_SIZE[0] * share), round(_USUAL_SIZE[1] * share)
