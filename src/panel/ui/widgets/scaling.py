"""From units to pixels, for a picture fitted into a window."""

from __future__ import annotations

import pygame

from panel.frozen import frozen

XY = tuple[float, float]
Box = tuple[float, float, float, float]


@frozen
class Stage:
    scale: float
    origin: XY = (0, 0)

    @staticmethod
    def fitting(size: XY, area: pygame.Rect) -> Stage:
        scale = max(min(area.w / size[0], area.h / size[1]), 0.05)
        return Stage(
            scale, (area.centerx - size[0] * scale / 2, area.centery - size[1] * scale / 2)
        )

    def point(self, at: XY) -> tuple[int, int]:
        return round(self.origin[0] + at[0] * self.scale), round(
            self.origin[1] + at[1] * self.scale
        )

    def length(self, units: float) -> int:
        return max(1, round(units * self.scale))

    def rect(self, box: Box) -> pygame.Rect:
        x, y, width, height = box
        (left, top), (right, bottom) = self.point((x, y)), self.point((x + width, y + height))
        return pygame.Rect(left, top, max(1, right - left), max(1, bottom - top))

    def around(self, at: XY, size: XY) -> pygame.Rect:
        return self.rect((at[0] - size[0] / 2, at[1] - size[1] / 2, *size))


def stamp(target: pygame.Surface, sprite: pygame.Surface, centre: tuple[int, int]) -> None:
    target.blit(sprite, sprite.get_rect(center=centre))
