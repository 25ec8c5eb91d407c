"""The station boxes, which stay in view whatever the diagram shows."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import pygame

from panel.logic.clock import flash_is_lit
from panel.presenter.workstation.diagram import Diagram
from panel.presenter.workstation.highlights import Rings
from panel.schematic.plan import StationBox, Thing
from panel.ui.widgets import theme
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.views import View
from panel.ui.workstation import palette
from panel.ui.workstation.shapes import Shape, Writing, around, block, outline, paint, size_of
from panel.ui.workstation.symbols import TEXT_SIZE, size_of_symbol, symbol_of
from panel.words import Language

_HEIGHT = 32  # in the diagram's units
_TITLE_SIZE = 15
_GAP = 9


class BoxesView(View):
    """The boxes in a row. Their names and markers are known by id."""

    def __init__(
        self,
        boxes: Sequence[StationBox],
        shown: Callable[[], Diagram],
        area: pygame.Rect,
        language: Language,
        rings: Callable[[], Rings] = dict,
    ) -> None:
        self.bounds = area
        self._shown = shown
        self._language = language
        self._rings = rings
        self._still: list[Shape] = []
        self._markers: list[Thing] = []  # each as it is placed here
        self._rects: dict[str, pygame.FRect] = {}
        width = self._lay_out(boxes)
        self._scale = min(area.h / _HEIGHT, area.w / width)
        self._look: Hashable = None
        self._lit = True
        self._picture: pygame.Surface | None = None

    def look(self, now: int) -> Hashable:
        """The picture is painted again only when a marker or a ring has changed."""
        objects = self._shown().objects
        looks = tuple(objects[marker.id] for marker in self._markers)
        self._lit = flash_is_lit(now) or not any(look.flash for look in looks)
        rings = tuple((key, tone) for key, tone in self._rings().items() if key in self._rects)
        if self._look != (looks, self._lit, rings):
            self._look, self._picture = (looks, self._lit, rings), None
        return self._look

    def draw(self, target: pygame.Surface) -> None:
        """The kept picture, and the rings over it."""
        if self._picture is None:
            shapes, objects = list(self._still), self._shown().objects
            for marker in self._markers:
                shapes += symbol_of(marker, objects[marker.id], self._lit, self._language)
            self._picture = paint(
                shapes, self.bounds.move_to(topleft=(0, 0)), self._scale, palette.GROUND
            )
        target.blit(self._picture, self.bounds)
        for key, tone in self._rings().items():
            if key in self._rects:
                line = max(2, round(2 * self._scale))
                theme.rounded(target, self.rect_of(key), palette.RINGS[tone], 2 * line, line)

    def rect_of(self, key: str) -> pygame.Rect:
        """In pixels of the window."""
        return pygame.Rect([round(side * self._scale) for side in self._rects[key]]).move(
            self.bounds.topleft
        )

    def key_at(self, at: Pixel, least: int = 0) -> str | None:
        """Each counts as at least `least` pixels each way, and the nearest wins."""
        rects = {key: self.rect_of(key) for key in self._rects}
        under = (
            k
            for k, r in rects.items()
            if r.inflate(max(0, least - r.w), max(0, least - r.h)).collidepoint(at)
        )
        return min(under, key=lambda key: abs(rects[key].centerx - at[0]), default=None)

    def _lay_out(self, boxes: Sequence[StationBox]) -> float:
        x, y = 1.0, _HEIGHT / 2
        for box in boxes:
            left, title = x, self._language(box.title)
            width = size_of(title, _TITLE_SIZE, True)[0] + 2 * _GAP
            self._still.append(block((x, 1, width, _HEIGHT - 2), palette.PLATFORM))
            self._still.append(
                Writing(title, (x + width / 2, y), _TITLE_SIZE, palette.HUES["white"], True)
            )
            self._rects[box.id] = pygame.FRect(x, 1, width, _HEIGHT - 2)
            x += width + _GAP
            for marker in box.markers:
                start, width = x, size_of_symbol(marker, self._language)[0]
                self._markers.append(replace(marker, at=(x + width / 2, y)))
                x += width
                if label := self._language(marker.label):
                    width = size_of(label, TEXT_SIZE)[0]
                    self._still.append(
                        Writing(label, (x + 6 + width / 2, y), TEXT_SIZE, palette.LABEL)
                    )
                    x += width + 9
                self._rects[marker.id] = pygame.FRect(
                    around(((start + x) / 2, y), (x - start + 8, _HEIGHT - 2))
                )
                x += _GAP
            self._still += outline(
                (left, 1, x - left, _HEIGHT - 2), 1, palette.faded(palette.TRACK, 0.8)
            )
            x += _GAP
        return x
