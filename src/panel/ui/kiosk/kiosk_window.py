"""The kiosk on a real screen."""

from __future__ import annotations

import contextlib
import faulthandler
import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

import pygame

from panel.exhibit.exhibit import Exhibit
from panel.link.panel_link import PanelLink
from panel.ui.display import Display
from panel.ui.event_loop import run_loop
from panel.ui.kiosk.kiosk_app import KioskApp
from panel.ui.sound import Speaker
from panel.ui.widgets.gestures import Pixel

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink

_WATCH_EVERY = 1000  # milliseconds
_HUNG = 120  # seconds without a picture, before the process ends for systemd to start it again


def run_kiosk(
    exhibit: Exhibit,
    link: PanelLink | None,
    size: tuple[int, int] | None,
    is_stopped: Callable[[], bool],
    broker: MqttLink | None = None,
) -> None:
    """Full screen, unless a `size` is given."""
    display = _open(size)
    speaker = Speaker(exhibit.settings.volume / 100, patience=0, tell=exhibit.log.note)
    program = _Unattended(KioskApp(exhibit, speaker, link, broker=broker), is_stopped)
    try:
        run_loop(program, display, speaker, [each.line for each in (link, broker) if each])
    except Exception as error:
        exhibit.log.error("the display has failed", error)
        raise


class _Unattended:
    """The `KioskApp` as a `Program`, which stops when asked and ends the process if it hangs."""

    def __init__(self, app: KioskApp, is_stopped: Callable[[], bool]) -> None:
        self._app = app
        self._is_stopped = is_stopped
        self._unwatched = _WATCH_EVERY

    @property
    def running(self) -> bool:
        return self._app.running and not self._is_stopped()

    def patience(self) -> int:
        return self._app.patience()

    def advance(self, milliseconds: int) -> None:
        self._unwatched += milliseconds
        self._app.advance(milliseconds)

    def handle(self, event: pygame.event.Event, size: Pixel) -> None:
        _show_pointer_for(event)
        self._app.handle(event, size)

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        if self._unwatched >= _WATCH_EVERY and sys.__stderr__:
            faulthandler.dump_traceback_later(_HUNG, exit=True, file=sys.__stderr__)
            self._unwatched = 0
        return self._app.draw(target)

    def close(self) -> None:
        faulthandler.cancel_dump_traceback_later()


def _open(size: tuple[int, int] | None) -> Display:
    os.environ["SDL_ALLOW_ALT_TAB_WHILE_GRABBED"] = "0"
    os.environ["SDL_VIDEO_MINIMIZE_ON_FOCUS_LOSS"] = "0"
    display = Display(size)
    if size is None:
        display.grab()
    pygame.key.stop_text_input()
    pygame.mouse.set_visible(True)
    return display


def _show_pointer_for(event: pygame.event.Event) -> None:
    """A finger needs no arrow. A clear cursor, since a hidden one would make SDL trap the mouse."""
    if event.type == pygame.FINGERDOWN:
        cursor = pygame.Cursor((0, 0), pygame.Surface((8, 8), pygame.SRCALPHA))
    elif event.type == pygame.MOUSEMOTION and not getattr(event, "touch", False):
        cursor = pygame.Cursor(pygame.SYSTEM_CURSOR_ARROW)
    else:
        return
    with contextlib.suppress(pygame.error):  # not every driver has cursors
        if pygame.mouse.get_cursor().type != cursor.type:
            pygame.mouse.set_cursor(cursor)
