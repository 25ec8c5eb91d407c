"""Something that goes on beside the desk, and its notice over the top of the window."""

from typing import Protocol

import pygame

from panel.files.languages import load_language
from panel.ui.app import App
from panel.ui.widgets import theme, typeface
from panel.words import Words


class Overlay(Protocol):
    """What the window runs beside the `App`, and whose `notice` it shows."""

    notice: Words | None
    is_trouble: bool
    patience: int  # milliseconds until it wants another turn

    def advance(self, app: App, milliseconds: int) -> None:
        """Let real time pass, after the `App` has."""


class Banner:
    """Shows an overlay's notice, in a red frame if it is trouble."""

    def __init__(self, companion: Overlay) -> None:
        self._companion = companion
        self._shown: tuple[str, tuple[int, int]] | None = None
        self._picture = pygame.Surface((0, 0))

    def draw_with(self, app: App, target: pygame.Surface) -> list[pygame.Rect]:
        """Draw the `App`, and the notice over it. Give the areas that were drawn."""
        notice = self._companion.notice
        wanted = (load_language(app.settings.language)(notice), target.size) if notice else None
        if wanted != self._shown:
            self._shown = wanted
            self._picture = self._painted(*wanted) if wanted else pygame.Surface((0, 0))
            app.handle(pygame.event.Event(pygame.WINDOWEXPOSED), target.size)
        changed = app.draw(target)
        area = self._picture.get_rect(midtop=(target.width // 2, target.height // 200))
        if area.collidelist(changed) >= 0:
            changed.append(target.blit(self._picture, area))
        return changed

    def _painted(self, text: str, size: tuple[int, int]) -> pygame.Surface:
        pixels = max(15, size[1] // 45)
        words = typeface.paragraph(text[:900], pixels, size[0] * 3 // 4, theme.INK)
        words = words.subsurface(words.get_bounding_rect())
        picture = pygame.Surface((words.width + 2 * pixels, words.height + 3 * pixels // 2))
        picture.fill(theme.BREACH if self._companion.is_trouble else theme.GUIDE)
        picture.fill(theme.PANEL, picture.get_rect().inflate(-6, -6))
        picture.blit(words, words.get_rect(center=picture.get_rect().center))
        return picture
