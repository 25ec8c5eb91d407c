"""The system's window, with as many pixels as the screen has there."""

import ctypes
import os
from collections.abc import Sequence

import pygame

from panel.ui import sdl
from panel.ui.art.levers import button
from panel.ui.widgets.gestures import Pixel

_Rect = ctypes.c_int * 4

_UNSEEN_SIZE = (1024, 600)  # for a screen that does not tell its own
_MOUSE_EVENTS = (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP)


def start_video() -> None:
    """Windows stretches the picture of a program that has not asked to do its own scaling."""
    os.environ.setdefault("SDL_WINDOWS_DPI_SCALING", "1")
    pygame.display.init()


class Display:
    """The system measures a window and the mouse in points. On a dense screen, pixels are finer."""

    def __init__(self, size: tuple[int, int] | None, resizable: bool = False) -> None:
        """The `size` is in points. With none, it fills the screen."""
        start_video()
        screen = _screen_in_use()
        desktop = pygame.display.get_desktop_sizes()[screen]
        self._is_full = size is None
        self._window = pygame.Window(
            "Stillerapparat",
            size or (desktop if all(desktop) else _UNSEEN_SIZE),
            (pygame.WINDOWPOS_UNDEFINED | screen,) * 2,
            resizable=resizable,
            fullscreen_desktop=self._is_full,
            allow_high_dpi=True,
        )
        self._window.set_icon(button(0.7, "red", pressed=False))

    @property
    def surface(self) -> pygame.Surface:
        """What to draw on. Its size changes with the window's, and with the screen's density."""
        return self._window.get_surface()

    def show(self, changed: Sequence[pygame.Rect]) -> None:
        """Put these parts of the surface on the screen. pygame itself can only send all of it."""
        whole = self.surface.get_rect()
        parts = [_Rect(*part) for area in changed if (part := area.clip(whole))]
        if not parts:
            return
        find = sdl.function("SDL_GetWindowFromID", ctypes.c_void_p)
        if find and (update := sdl.function("SDL_UpdateWindowSurfaceRects")):
            rects = (_Rect * len(parts))(*parts)
            if update(ctypes.c_void_p(find(self._window.id)), rects, len(parts)) == 0:
                return
        self._window.flip()

    def in_pixels(self, event: pygame.event.Event) -> pygame.event.Event:
        """The event, with the mouse's place on the surface. A finger's is a share of the window."""
        if event.type not in _MOUSE_EVENTS:
            return event
        return pygame.event.Event(event.type, event.dict | {"pos": self._pixel_at(event.pos)})

    def toggle_full_screen(self) -> None:
        """Fill the screen that the window is on, or go back to the size that it had."""
        self._is_full = not self._is_full
        if self._is_full:
            self._window.set_fullscreen(desktop=True)
        else:
            self._window.set_windowed()
        pygame.event.post(pygame.event.Event(pygame.WINDOWEXPOSED))

    def grab(self) -> None:
        """Keep the mouse in the window, and keys such as Alt+Tab from the desktop."""
        self._window.grab_mouse = self._window.grab_keyboard = True

    def close(self) -> None:
        """Close the window, and pygame's display with it."""
        self._window.destroy()
        pygame.display.quit()

    def _pixel_at(self, point: tuple[int, int]) -> Pixel:
        (wide, high), (across, down) = self.surface.size, self._window.size
        return int((point[0] + 0.5) * wide // across), int((point[1] + 0.5) * high // down)


def _screen_in_use() -> int:
    """The one that `PYGAME_DISPLAY` names, or else the one with the mouse, as for `set_mode`."""
    screens = pygame.display.get_num_displays()
    named = os.environ.get("PYGAME_DISPLAY", "")
    if named.isdecimal() and int(named) < screens:
        return int(named)
    screen_at = sdl.function("SDL_GetPointDisplayIndex")
    if screen_at is None or screens == 1:
        return 0
    return max(0, int(screen_at((ctypes.c_int * 2)(*pygame.mouse.get_pos(desktop=True)))))
