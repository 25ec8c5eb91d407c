"""What is drawn around and over the station. Each widget is a value, so a change is easy to see."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import field

import pygame

from panel.frozen import frozen
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.icons import symbol
from panel.ui.widgets.scaling import Box, Stage
from panel.ui.widgets.typeface import Colour
from panel.ui.widgets.views import View

_SMALLEST_TEXT = 11
_DARK: Colour = (20, 18, 12)


def _text_block(label: "Label", pixels: int, room: tuple[int, int]) -> pygame.Surface:
    """Wrapped, as large as will fit, and no wider than its ink."""
    text = label.text if label.text.strip() else " "
    while True:
        face = typeface.font(pixels, label.bold)
        face.align = pygame.FONT_CENTER if label.centred else pygame.FONT_LEFT
        block = face.render(text, True, label.ink, wraplength=max(room[0], 4 * pixels))
        face.align = pygame.FONT_LEFT  # the font is shared
        breaks_a_word = any(face.size(word)[0] > room[0] for word in text.split())
        if (block.height <= room[1] and not breaks_a_word) or pixels <= _SMALLEST_TEXT:
            ink = block.get_bounding_rect()
            return block.subsurface(ink.x, 0, ink.w, block.height)
        pixels -= max(1, pixels // 14)


@frozen
class Widget(ABC):
    box: Box

    @abstractmethod
    def paint(self, sheet: pygame.Surface, stage: Stage) -> None:
        """On a clear sheet of its own size."""


@frozen
class Card(Widget):
    colour: Colour = theme.PANEL
    edge: Colour | None = None

    def paint(self, sheet: pygame.Surface, stage: Stage) -> None:
        theme.rounded(sheet, sheet.get_rect(), self.colour, stage.length(12))
        if self.edge:
            theme.rounded(sheet, sheet.get_rect(), self.edge, stage.length(12), stage.length(3))


@frozen
class Label(Widget):
    text: str
    size: float
    ink: Colour = theme.INK
    bold: bool = False
    centred: bool = False
    icon: str = ""

    def paint(self, sheet: pygame.Surface, stage: Stage) -> None:
        area = sheet.get_rect()
        side = stage.length(self.size * 1.25)
        indent = side + stage.length(8) * bool(self.text) if self.icon else 0
        room = (max(1, area.w - indent), area.h)
        block = _text_block(self, stage.length(self.size), room)
        left = (area.w - indent - block.width) // 2 if self.centred else 0
        sheet.blit(block, block.get_rect(midleft=(left + indent, area.centery)))
        if self.icon:
            sheet.blit(symbol(self.icon, side, self.ink), (left, area.centery - side // 2))


@frozen
class Button(Widget):
    text: str
    do: Callable[[], object] = field(compare=False)
    size: float = 21
    bright: bool = False
    icon: str = ""

    def paint(self, sheet: pygame.Surface, stage: Stage) -> None:
        area, radius = sheet.get_rect(), stage.length(12)
        ground, ink = (theme.AMBER, _DARK) if self.bright else ((70, 78, 82), theme.INK)
        shade = (ground[0] * 3 // 5, ground[1] * 3 // 5, ground[2] * 3 // 5)
        theme.rounded(sheet, area, shade, radius)
        area.h -= stage.length(4)
        theme.rounded(sheet, area, ground, radius)
        inside = sheet.subsurface(area.inflate(-2 * stage.length(10), 0))
        Label(self.box, self.text, self.size, ink, True, True, self.icon).paint(inside, stage)


@frozen
class Marker(Widget):
    """A ring round a device, with a badge that says what to do with it."""

    colour: Colour
    badge: str = ""
    swollen: bool = False

    MARGIN = 24  # between the box and the device

    def paint(self, sheet: pygame.Surface, stage: Stage) -> None:
        unit = stage.length
        inset = -2 * unit(self.MARGIN - (7 if self.swollen else 4))
        ring = sheet.get_rect().inflate(inset, inset)
        radius = min(ring.size) // 2
        theme.rounded(sheet, ring, _DARK, radius, unit(5) + 2 * unit(1.5))
        inner = ring.inflate(-2 * unit(1.5), -2 * unit(1.5))
        theme.rounded(sheet, inner, self.colour, radius - unit(1.5), unit(5))
        if self.badge:
            sides = {"left": ring.midleft, "right": ring.midright, "down": ring.midbottom}
            centre = sides.get(self.badge) or (ring.right - unit(5), ring.bottom - unit(5))
            pygame.draw.aacircle(sheet, _DARK, centre, unit(16))
            pygame.draw.aacircle(sheet, self.colour, centre, unit(14.5))
            picture = symbol(self.badge, unit(21), _DARK)
            sheet.blit(picture, picture.get_rect(center=centre))


@frozen
class Symbol(Widget):
    name: str
    ink: Colour

    def paint(self, sheet: pygame.Surface, stage: Stage) -> None:
        sheet.blit(symbol(self.name, min(sheet.size), self.ink))


class Layer(View):
    """Whichever widgets `compose` gives now, inside one area."""

    def __init__(self, stage: Stage, box: Box, compose: Callable[[int], Sequence[Widget]]) -> None:
        self.bounds = stage.rect(box)
        self.widgets: tuple[Widget, ...] = ()
        self._stage = stage
        self._compose = compose
        self._sheets: dict[Widget, pygame.Surface] = {}

    def look(self, now: int) -> Hashable:
        self.widgets = tuple(self._compose(now))
        return self.widgets

    def draw(self, target: pygame.Surface) -> None:
        self._sheets = {each: self._sheets.get(each) or self._paint(each) for each in self.widgets}
        for widget, sheet in self._sheets.items():
            target.blit(sheet, self._stage.rect(widget.box))

    def _paint(self, widget: Widget) -> pygame.Surface:
        sheet = pygame.Surface(self._stage.rect(widget.box).size, pygame.SRCALPHA)
        widget.paint(sheet, self._stage)
        return sheet
