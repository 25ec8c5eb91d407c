"""The band under the desk where tips and causes are written."""

from collections.abc import Callable, Hashable

import pygame

from panel.presenter.shown import Notice
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.scaling import Box, Stage
from panel.ui.widgets.views import View
from panel.words import Language, Words, msg

_TEXT_SIZES = (20, 18, 16)


class MessageBar(View):
    """Shows a notice with its badge and reasons, or plain words in dim type."""

    def __init__(
        self, message: Callable[[], Notice | Words], stage: Stage, box: Box, language: Language
    ) -> None:
        self.bounds = stage.rect(box)
        self._message = message
        self._stage = stage
        self._language = language
        self._shown: Notice | Words = ""

    def look(self, now: int) -> Hashable:
        """What `message` gives now."""
        self._shown = self._message()
        return self._shown

    def draw(self, target: pygame.Surface) -> None:
        """In as few lines as will hold it, centred in the height."""
        unit, shown = self._stage.length, self._shown
        theme.rounded(target, self.bounds, theme.PANEL, unit(10))
        room = self.bounds.inflate(-unit(44), -unit(6))
        if isinstance(shown, Notice) and shown.badge:
            badge = theme.chip(
                self._language(shown.badge), unit(22), theme.PANEL, theme.TONES[shown.tone]
            )
            target.blit(badge, badge.get_rect(midleft=room.midleft))
            room.x += badge.get_width() + unit(20)
            room.w -= badge.get_width() + unit(20)
        lines = self._fit(room)
        height = min(max(each.get_height() for each in lines[0]), room.h // len(lines))
        for row, line in enumerate(lines):
            x, y = room.x, room.centery + (2 * row + 1 - len(lines)) * height // 2
            for piece in line:
                target.blit(piece, piece.get_rect(midleft=(x, y)))
                x += piece.get_width()

    def _fit(self, room: pygame.Rect) -> list[list[pygame.Surface]]:
        """Take smaller type until it fits, and last of all leave reasons out."""
        count = len(self._shown.reasons) if isinstance(self._shown, Notice) else 0
        attempts = [(size, count) for size in _TEXT_SIZES]
        attempts += [(_TEXT_SIZES[-1], fewer) for fewer in range(min(count, 12) - 1, 0, -1)]
        for size, reasons in attempts:
            pixels = self._stage.length(size)
            lines = _wrap(self._phrases(pixels, reasons), room.w, gap=pixels)
            most = max(1, round(room.h // (pixels * 1.3)))
            if len(lines) <= most:
                break
        return lines[:most]

    def _phrases(self, pixels: int, count: int) -> list[list[pygame.Surface]]:
        def words(text: Words, colour: typeface.Colour, bold: bool = False) -> list[pygame.Surface]:
            sentence = self._language.capitalised(text).split() or [""]
            return [typeface.render(f"{word} ", pixels, colour, bold) for word in sentence]

        def cite(source: Words | None) -> list[pygame.Surface]:
            return [theme.chip(self._language(source)[:40], pixels * 4 // 5)] if source else []

        shown = self._shown
        if not isinstance(shown, Notice):
            return [words(shown, theme.DIM)]
        heading = words(shown.heading, theme.INK, bold=True) + cite(shown.source)
        phrases = [heading] if shown.heading else []
        for reason in shown.reasons[:count]:
            phrases.append(
                [
                    *words(self._language(reason.sentence).removesuffix(".") + ".", theme.INK),
                    *cite(reason.source),
                ]
            )
        if count < len(shown.reasons):
            phrases.append(
                words(msg("and {count} more.", count=len(shown.reasons) - count), theme.DIM)
            )
        return phrases


def _wrap(phrases: list[list[pygame.Surface]], width: int, gap: int) -> list[list[pygame.Surface]]:
    """A phrase that does not fit on the line starts a new one."""
    lines: list[list[pygame.Surface]] = []
    used = width
    for phrase in phrases:
        if used + gap + sum(piece.get_width() for piece in phrase) > width:
            used = width
        else:
            phrase = [pygame.Surface((gap, 1), pygame.SRCALPHA), *phrase]
        for piece in phrase:
            if used + piece.get_width() > width:
                lines.append([])
                used = 0
            lines[-1].append(piece)
            used += piece.get_width()
    return lines
