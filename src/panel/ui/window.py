"""The trainer in a real window."""

from __future__ import annotations

import contextlib
import copy
import importlib
import os
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import pygame

from panel.layout.listing import Offered
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings, settings_store
from panel.ui.app import App
from panel.ui.display import Display, start_video
from panel.ui.event_loop import run_loop
from panel.ui.sound import Speaker
from panel.ui.widgets.banner import Banner, Overlay
from panel.ui.widgets.gestures import Pixel
from panel.words import Words

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink

_USUAL_SIZE = (1600, 900)
_WANTED_SOON = ("panel.script.record",)  # by the first input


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


class Window:
    """Opens at once, so that the user sees something while a station loads."""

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

    def run(
        self,
        stations: Callable[[], Sequence[Offered]],
        first: TrainingSession | None = None,
        link: PanelLink | None = None,
        companion: Overlay | None = None,
        broker: MqttLink | None = None,
    ) -> None:
        """Show the `first` session, or else the chooser, until the user leaves."""
        speaker = Speaker(later=True, patience=0)
        app = App(stations, self._settings, speaker, self._warn, link, broker=broker)
        app.put_off(map(importlib.import_module, _WANTED_SOON))
        app.put_off(speaker.chores())
        if first:
            app.sit(first)
            app.put_off(first.run.operations.chores())
        program = _Trainer(app, self._display, companion, self._file.save)
        lines = [each.line for each in (link, broker) if each]
        with contextlib.suppress(KeyboardInterrupt):
            run_loop(program, self._display, speaker, lines, app.do_chore)


class _Trainer:
    """The `App` as a `Program`, with an author's overlay, text input, F11 and saved settings."""

    def __init__(
        self,
        app: App,
        display: Display,
        overlay: Overlay | None,
        save: Callable[[Settings], object],
    ) -> None:
        self._app = app
        self._display = display
        self._overlay = overlay
        self._draw = partial(Banner(overlay).draw_with, app) if overlay else app.draw
        self._save = save
        self._saved = copy.copy(app.settings)
        self._typing: bool | None = None
        self._held: set[int] = set()  # keys

    @property
    def running(self) -> bool:
        return self._app.running

    def patience(self) -> int:
        patience = self._app.patience()
        return min(patience, self._overlay.patience) if self._overlay else patience

    def advance(self, milliseconds: int) -> None:
        self._app.advance(milliseconds)
        if self._overlay:
            self._overlay.advance(self._app, milliseconds)
        if self._app.settings != self._saved:
            self._saved = copy.copy(self._app.settings)
            self._save(self._saved)

    def handle(self, event: pygame.event.Event, size: Pixel) -> None:
        repeats = event.type == pygame.KEYDOWN and event.key in self._held
        self._note_keys(event)
        # The Esc that left a text field goes on repeating, and would leave the station too.
        if repeats and (event.key == pygame.K_F11 or not self._app.screen.takes_text):
            return
        if event.type == pygame.KEYDOWN and event.key == pygame.K_F11:
            self._display.toggle_full_screen()
        self._app.handle(event, size)

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        changed = self._draw(target)
        self._take_text(self._app.screen.takes_text)
        return changed

    def close(self) -> None:
        self._app.close()

    def _take_text(self, typing: bool) -> None:
        """Only in a text field, or a held key would bring up the accent menu on macOS."""
        if typing != self._typing:
            self._typing = typing
            (pygame.key.start_text_input if typing else pygame.key.stop_text_input)()
            pygame.key.set_repeat(400 * typing, 40)

    def _note_keys(self, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN:
            self._held.add(event.key)
        elif event.type == pygame.KEYUP:
            self._held.discard(event.key)
        elif event.type == pygame.WINDOWFOCUSLOST:
            self._held.clear()


def _size_for_desktop() -> tuple[int, int]:
    width, height = pygame.display.get_desktop_sizes()[0]
    share = min(1, 0.92 * width / _USUAL_SIZE[0], 0.88 * height / _USUAL_SIZE[1])
    if share * _USUAL_SIZE[0] < 1024:
        return min(width, 1024), min(height, 600)
    return round(_USUAL_SIZE[0] * share), round(_USUAL_SIZE[1] * share)
