"""The kiosk's real screen and real clock."""

from __future__ import annotations

import contextlib
import faulthandler
import os
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import pygame

from panel.exhibit.exhibit import Exhibit
from panel.link.panel_link import PanelLink
from panel.ui.display import Display
from panel.ui.kiosk.kiosk_app import KioskApp
from panel.ui.sound import Speaker
from panel.ui.window import wake

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink

_LONGEST_FRAME = 1000  # milliseconds; a machine that has slept does not catch up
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
    app = KioskApp(exhibit, speaker, link, broker=broker)
    lines = [each.line for each in (link, broker) if each]
    for line in lines:
        line.wake = wake
        line.start()
    ticks, watched = time.monotonic_ns() // 1_000_000, 0
    try:
        while app.running and not is_stopped():
            if ticks - watched > 1000 and sys.__stderr__:
                faulthandler.dump_traceback_later(_HUNG, exit=True, file=sys.__stderr__)
                watched = ticks
            display.show(app.draw(display.surface))
            events = [pygame.event.wait(app.patience()), *pygame.event.get()]
            before, ticks = ticks, time.monotonic_ns() // 1_000_000
            for event in events:
                _show_pointer_for(event)
                app.handle(display.in_pixels(event), display.surface.size)
            app.advance(min(ticks - before, _LONGEST_FRAME))
    except Exception as error:
        exhibit.log.error("the display has failed", error)
        raise
    finally:
        faulthandler.cancel_dump_traceback_later()
        for line in lines:
            line.stop()
        speaker.close()
        display.close()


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
