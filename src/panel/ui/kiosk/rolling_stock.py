"""Engines and wagons from the side, as in a picture book. They depict no particular class."""

from collections.abc import Callable
from functools import lru_cache

import pygame

from panel.exhibit.challenge_play import Stock
from panel.ui.widgets.scaling import XY, Box
from panel.ui.widgets.typeface import Colour

LENGTH, HEIGHT = 84, 46  # units; the rail is at the bottom, and the front to the right

_IRON, _GLASS, _BRASS = (34, 36, 40), (200, 228, 240), (238, 196, 84)


class _Brush:
    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.sheet = pygame.Surface((round(LENGTH * scale), round(HEIGHT * scale)), pygame.SRCALPHA)

    def box(self, colour: Colour, box: Box, radius: float = 0) -> None:
        rect = pygame.Rect([round(side * self.scale) for side in box])
        pygame.draw.rect(self.sheet, colour, rect, border_radius=round(radius * self.scale))

    def shape(self, colour: Colour, *corners: XY) -> None:
        pygame.draw.polygon(self.sheet, colour, [pygame.Vector2(c) * self.scale for c in corners])

    def wheels(self, *places: float, radius: float = 4.5, colour: Colour = (120, 124, 128)) -> None:
        self.box(_IRON, (0, 35, LENGTH, 2))
        self.box(_IRON, (3, 34, LENGTH - 6, 5))
        for x in places:
            for share, ink in ((1, _IRON), (0.7, colour), (0.25, _IRON)):
                centre = (x * self.scale, (HEIGHT - radius) * self.scale)
                pygame.draw.circle(self.sheet, ink, centre, radius * share * self.scale)


def _engine(brush: _Brush, colour: Colour) -> None:
    brush.box((70, 74, 80), (14, 7, 56, 5), 2)
    brush.shape(colour, (3, 35), (3, 22), (9, 10), (74, 10), (81, 22), (81, 35))
    brush.box(_BRASS, (3, 27, 78, 2.5))
    brush.shape(_GLASS, (64, 13), (72.5, 13), (77.5, 22), (64, 22))
    brush.shape(_GLASS, (19, 13), (10.5, 13), (6, 22), (19, 22))
    for x in range(25, 58, 9):
        brush.box((44, 44, 50), (x, 14, 6.5, 8), 1)
    brush.box((255, 250, 210), (78, 30, 4, 3.5), 1.5)
    brush.wheels(13, 24, 60, 71)


def _steam_engine(brush: _Brush) -> None:
    green = (36, 92, 62)
    brush.shape(_IRON, (67, 17), (65, 3), (75, 3), (73, 17))
    brush.box(_BRASS, (46, 9, 10, 12), 5)
    brush.box(green, (26, 15, 50, 19), 4)
    brush.box(_IRON, (66, 15, 13, 19), 5)
    for x in (38, 59):
        brush.box(_BRASS, (x, 15, 1.4, 19))
    brush.box(green, (5, 8, 25, 27))
    brush.box(_IRON, (2, 5, 31, 4), 2)
    brush.box(_GLASS, (12, 12, 12, 9), 1.5)
    brush.wheels(22, 40, 58, radius=8, colour=(176, 48, 40))
    brush.wheels(74)
    brush.box((214, 214, 214), (21, 39.5, 38, 1.8), 1)


def _ore_wagon(brush: _Brush) -> None:
    for x in (2, 44):
        heap = ((4, 17), (10, 11), (15, 12), (20, 8), (27, 12), (34, 17))
        brush.shape((48, 48, 58), *((x + dx, y) for dx, y in heap))
        brush.shape(
            (122, 78, 58), (x, 16), (x + 38, 16), (x + 38, 26), (x + 32, 35), (x + 6, 35), (x, 26)
        )
        for rib in (9, 18, 27):
            brush.box((92, 56, 42), (x + rib, 16, 2, 19))
    brush.wheels(11, 31, 53, 73)


def _goods_wagon(brush: _Brush) -> None:
    for x, colour, rib in (
        (4, (44, 104, 160), (32, 80, 128)),
        (43, (214, 132, 44), (176, 102, 30)),
    ):
        brush.box(colour, (x, 13, 37, 21), 1)
        for step in range(4, 35, 4):
            brush.box(rib, (x + step, 15, 1.2, 17))
    brush.wheels(12, 23, 61, 72)


def _coach(brush: _Brush, colour: Colour) -> None:
    brush.box((92, 96, 102), (3, 8, 78, 10), 5)
    brush.box(colour, (3, 12, 78, 23), 1)
    for x in range(8, 74, 12):
        brush.box(_GLASS, (x, 16, 8, 9), 1.5)
    brush.box(_BRASS, (3, 29, 78, 1.2))
    brush.wheels(12, 23, 61, 72)


_RED, _BLUE, _TEAK = (184, 44, 40), (36, 72, 132), (150, 92, 46)
_TRAINS: dict[Stock, tuple[Callable[[_Brush], None], Callable[[_Brush], None]]] = {
    "goods": (lambda brush: _engine(brush, (52, 118, 76)), _goods_wagon),
    "ore": (lambda brush: _engine(brush, _BLUE), _ore_wagon),
    "passenger": (lambda brush: _engine(brush, _RED), lambda brush: _coach(brush, _RED)),
    "steam": (_steam_engine, lambda brush: _coach(brush, _TEAK)),
}


@lru_cache(maxsize=16)  # saves 0.3 ms for each vehicle in each frame
def vehicle(stock: Stock, is_engine: bool, way: int, scale: float) -> pygame.Surface:
    """An engine or a wagon, which faces right if `way` is 1."""
    brush = _Brush(scale * 4)
    _TRAINS[stock][not is_engine](brush)
    size = (max(1, round(LENGTH * scale)), max(1, round(HEIGHT * scale)))
    return pygame.transform.flip(pygame.transform.smoothscale(brush.sheet, size), way < 0, False)
