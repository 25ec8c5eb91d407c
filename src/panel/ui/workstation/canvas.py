"""The diagram's picture, kept in tiles, so that panning only copies and a change paints little."""

from collections import OrderedDict
from collections.abc import Hashable, Iterator

import pygame

from panel.ui.workstation.drawing import Figure
from panel.ui.workstation.palette import GROUND
from panel.ui.workstation.shapes import extent, paint

_TILE = 192  # pixels
_SPARE = 3  # the tiles kept, in views


class Canvas:
    """Rectangles are in pixels of the whole picture at the present scale."""

    def __init__(self) -> None:
        self._scale = 1.0
        self._figures: dict[Hashable, Figure] = {}
        self._extents: dict[Hashable, pygame.FRect] = {}
        self._tiles: OrderedDict[tuple[int, int], pygame.Surface] = OrderedDict()
        self._stale: dict[tuple[int, int], pygame.Rect] = {}
        self._most_tiles = 1

    def set_view(self, scale: float, size: tuple[int, int]) -> None:
        """A new scale drops every tile. `size` decides how many are kept."""
        self._most_tiles = _SPARE * (size[0] // _TILE + 2) * (size[1] // _TILE + 2)
        if scale != self._scale:
            self._scale = scale
            self._tiles.clear()
            self._stale.clear()

    def put(self, key: Hashable, figure: Figure) -> pygame.Rect | None:
        """Give the area that has changed, if any has."""
        if self._figures.get(key) == figure:
            return None
        before, after = self._extents.get(key), extent(figure[1])
        self._figures[key], self._extents[key] = figure, after
        changed = after.union(before) if before and after else before or after
        return self._spoil(changed)

    def remove(self, key: Hashable) -> list[pygame.Rect]:
        """Give the area that it covered, if it was there."""
        return [self._spoil(self._extents.pop(key))] if self._figures.pop(key, None) else []

    def _spoil(self, changed: pygame.FRect) -> pygame.Rect:
        area = pygame.Rect([side * self._scale for side in changed]).inflate(10, 10)
        for place, rect in _tiles_under(area) if self._tiles else ():
            if place in self._tiles:
                part = area.clip(rect)
                self._stale[place] = part.union(self._stale.get(place, part))
        return area

    def show(self, target: pygame.Surface, origin: tuple[int, int]) -> None:
        """Fill the target's clip area. `origin` is where the picture's own is on the target."""
        for place, rect in _tiles_under(target.get_clip().move(-origin[0], -origin[1])):
            if place not in self._tiles:
                self._tiles[place] = self._paint(rect)
            elif stale := self._stale.pop(place, None):
                self._tiles[place].blit(self._paint(stale), stale.move(-rect.x, -rect.y))
            self._tiles.move_to_end(place)
            target.blit(self._tiles[place], rect.move(origin))
        while len(self._tiles) > self._most_tiles:
            self._stale.pop(self._tiles.popitem(last=False)[0], None)

    def _paint(self, area: pygame.Rect) -> pygame.Surface:
        units = pygame.FRect([side / self._scale for side in area.inflate(10, 10)])
        under = (self._figures[key] for key, _ in units.collidedictall(self._extents, True))
        layered = sorted(under, key=lambda figure: figure[0])
        return paint(
            [shape for _, shapes in layered for shape in shapes], area, self._scale, GROUND
        )


def _tiles_under(area: pygame.Rect) -> Iterator[tuple[tuple[int, int], pygame.Rect]]:
    for row in range(area.top // _TILE, (area.bottom - 1) // _TILE + 1):
        for column in range(area.left // _TILE, (area.right - 1) // _TILE + 1):
            yield (column, row), pygame.Rect(column * _TILE, row * _TILE, _TILE, _TILE)
