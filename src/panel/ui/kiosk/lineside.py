"""The picture from beside the track, which follows the train."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from math import sin, tau

import pygame

from panel.exhibit.lineside_view import LinesideView, Sight
from panel.ui.kiosk import rolling_stock as stock
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.icons import symbol
from panel.ui.widgets.scaling import Box, Stage
from panel.ui.widgets.views import View
from panel.words import Language, msg

_UNITS_A_METRE = 1.6
_HEAD = 0.56  # of the way across
_CLEARANCE = 22  # units between the engine and a signal that it stands at
_RAIL = 18  # units from the bottom
_WAGONS = 3
_SKY = ((126, 178, 220), (222, 234, 236))
_STOP, _GO = (190, 36, 30), (16, 116, 58)

# Far to near: colour, height, roughness, and how fast it passes.
_RIDGES = (((150, 172, 196), 74, 22, 0.03), ((98, 138, 118), 48, 12, 0.12))


@lru_cache(maxsize=2)  # saves 40 ms in each frame
def _backdrop(size: tuple[int, int], scale: float) -> list[tuple[pygame.Surface, float]]:
    """Strips that join up with themselves, each with how fast it passes."""
    width, height = size
    sky = pygame.Surface((1, 2))
    for y, colour in enumerate(_SKY):
        sky.set_at((0, y), colour)
    strips = [(pygame.transform.smoothscale(sky, size), 0.0)]
    for colour, rise, roughness, pace in _RIDGES:
        ridge = pygame.Surface((2 * width, 2 * height), pygame.SRCALPHA)
        ridge.fill((*colour, 0))
        turns = (x / ridge.width * tau + rise for x in range(ridge.width))
        for x, turn in enumerate(turns):
            bumps = 0.6 * sin(2 * turn) + 0.35 * sin(5 * turn) + 0.15 * sin(11 * turn)
            top = max(0, 2 * (height - (rise + roughness * bumps) * scale))
            ridge.fill(colour, (x, top, 1, ridge.height))
        strips.append((pygame.transform.smoothscale(ridge, size), pace))
    return [*strips, (_ground(size, scale), 1.0)]


def _ground(size: tuple[int, int], scale: float) -> pygame.Surface:
    near = pygame.Surface((2 * size[0], 2 * size[1]), pygame.SRCALPHA)
    unit, rail = 2 * scale, near.height - 2 * _RAIL * scale
    for share, tall in ((0.08, 46), (0.14, 34), (0.43, 52), (0.71, 38), (0.77, 50), (0.83, 32)):
        x = share * near.width
        for tier in range(3):
            top, reach = rail - tall * unit * (1 - tier / 4), (7 + 3 * tier) * unit
            low = top + tall * unit / 2
            pygame.draw.polygon(near, (44, 92, 66), [(x, top), (x + reach, low), (x - reach, low)])
    near.fill((92, 132, 76), (0, rail - 5 * unit, near.width, near.height))
    near.fill((150, 142, 130), (0, rail + 2 * unit, near.width, 9 * unit))
    for n in range(12):
        near.fill((84, 62, 46), (n * near.width / 12, rail + 2 * unit, 12 * unit, 3.5 * unit))
    near.fill((58, 58, 64), (0, rail, near.width, 2.5 * unit))
    return pygame.transform.smoothscale(near, size)


class Lineside(View):
    """Draws what `read` gives. The train keeps its place, and the land passes."""

    def __init__(
        self, read: Callable[[], LinesideView], stage: Stage, box: Box, language: Language
    ) -> None:
        self.bounds = stage.rect(box)
        self._read = read
        self._stage = stage
        self._language = language
        self._frame = pygame.Surface(self.bounds.size, pygame.SRCALPHA)
        theme.rounded(self._frame, self._frame.get_rect(), (255, 255, 255), stage.length(12))

    def look(self, now: int) -> Hashable:
        """It changes with each whole pixel that the train moves."""
        shown = self._read()
        self.animating = shown.is_moving
        sights = [(s.name, round(self._pixels(s.metres_ahead)), s.is_clear) for s in shown.sights]
        return shown.shows_train, shown.way, round(self._pixels(shown.metres)), tuple(sights)

    def draw(self, target: pygame.Surface) -> None:
        """From the sky to the train."""
        shown = self._read()
        picture = pygame.Surface(self.bounds.size, pygame.SRCALPHA)
        scale, way, width = self._stage.scale, shown.way, picture.width
        for strip, pace in _backdrop(picture.size, scale):
            x = -round(self._pixels(shown.metres) * pace) % width
            picture.blits([(strip, (x, 0)), (strip, (x - width, 0))])
        rail = picture.height - self._stage.length(_RAIL)
        head = width * (0.5 + way * (_HEAD - 0.5))
        for sight in shown.sights:
            x = round(head + way * (round(self._pixels(sight.metres_ahead)) + _CLEARANCE * scale))
            if sight.kind == "signal":
                self._draw_signal(picture, sight, (x, rail), way)
            else:
                self._draw_road(picture, (x + way * self._stage.length(20), rail), sight.is_clear)
        for n in range(1 + _WAGONS if shown.shows_train else 0):
            sprite = stock.vehicle(shown.stock, n == 0, way, scale)
            middle = head - way * (n + 0.5) * sprite.width
            picture.blit(sprite, sprite.get_rect(midbottom=(middle, rail)))
        picture.blit(self._frame, special_flags=pygame.BLEND_RGBA_MIN)
        target.blit(picture, self.bounds)

    def _pixels(self, metres: float) -> float:
        return metres * _UNITS_A_METRE * self._stage.scale

    def _draw_signal(
        self, picture: pygame.Surface, sight: Sight, foot: tuple[int, int], way: int
    ) -> None:
        """A sign with a word and a shape. The true aspect is on the panel."""
        unit, white, clear = self._stage.length, (255, 255, 255), sight.is_clear
        word = self._language(msg("Go") if clear else msg("Stop"))
        label = typeface.render(word, unit(17), white, bold=True)
        sign = pygame.Rect(0, 0, label.width + unit(38), unit(30))
        sign.midbottom = (foot[0], foot[1] - unit(62))
        mast = pygame.Rect(foot[0] - unit(2), sign.bottom, 2 * unit(2), unit(62))
        picture.fill((62, 66, 72), mast.clip(picture.get_rect()))
        theme.rounded(picture, sign.inflate(2 * unit(2), 2 * unit(2)), white, unit(8))
        theme.rounded(picture, sign, _GO if clear else _STOP, unit(6))
        shape = ("right" if way > 0 else "left") if clear else "stop"
        picture.blit(symbol(shape, unit(18), white), (sign.x + unit(7), sign.centery - unit(9)))
        picture.blit(label, label.get_rect(midleft=(sign.x + unit(30), sign.centery)))
        name = theme.chip(sight.name, unit(12), theme.PANEL, white)
        picture.blit(name, name.get_rect(midtop=(foot[0], sign.bottom + unit(4))))

    def _draw_road(self, picture: pygame.Surface, at: tuple[int, int], closed: bool) -> None:
        unit, origin = self._stage.length, pygame.Vector2(at)
        corners = ((-16, -5), (16, -5), (34, _RAIL), (-34, _RAIL))
        road = [origin + pygame.Vector2(corner) * self._stage.scale for corner in corners]
        pygame.draw.polygon(picture, (86, 88, 94), road)
        pivot = origin + pygame.Vector2(-unit(26), -unit(14))
        pygame.draw.line(picture, (62, 66, 72), pivot, (pivot.x, origin.y), unit(5))
        stripe = pygame.Vector2(unit(9), 0).rotate(0 if closed else -80)
        for n in range(6):
            colour = (250, 214, 70) if n % 2 else _STOP
            pygame.draw.line(picture, colour, pivot + n * stripe, pivot + (n + 1) * stripe, unit(4))
