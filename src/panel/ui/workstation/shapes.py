"""What the diagram is made of. Shapes are values in units, so they can be drawn at any scale."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import pygame

from panel.ui.widgets import typeface
from panel.ui.widgets.scaling import XY, Box
from panel.ui.widgets.typeface import Colour

_MEASURED_AT = 52  # pixels


class Polygon(NamedTuple):
    """Filled, with no outline."""

    corners: tuple[XY, ...]
    colour: Colour


class Disc(NamedTuple):
    """A filled circle."""

    at: XY
    radius: float
    colour: Colour


class Writing(NamedTuple):
    """Centred, and over all other shapes."""

    text: str
    at: XY
    size: float
    colour: Colour
    bold: bool = False
    scales: tuple[float, float] = (0, math.inf)  # between which it is shown


Shape = Polygon | Disc | Writing


def polygon(at: XY, corners: Iterable[XY], colour: Colour, way: int = 1) -> Polygon:
    """With corners given from `at`, and mirrored if `way` is to the left."""
    return Polygon(tuple((at[0] + way * x, at[1] + y) for x, y in corners), colour)


def block(box: Box, colour: Colour) -> Polygon:
    """A filled rectangle."""
    x, y, width, height = box
    return polygon((x, y), ((0, 0), (width, 0), (width, height), (0, height)), colour)


def bar(start: XY, end: XY, width: float, colour: Colour) -> Polygon:
    """A straight stroke with square ends."""
    reach = width / 2 / (math.dist(start, end) or 1)
    dx, dy = (start[1] - end[1]) * reach, (end[0] - start[0]) * reach
    sides = ((start, 1), (end, 1), (end, -1), (start, -1))
    return Polygon(tuple((x + side * dx, y + side * dy) for (x, y), side in sides), colour)


def line(points: Sequence[XY], width: float, colour: Colour) -> Iterator[Shape]:
    """A stroke through the points, with round corners."""
    yield from (bar(start, end, width, colour) for start, end in pairwise(points))
    yield from (Disc(corner, width / 2, colour) for corner in points[1:-1])


def outline(box: Box, width: float, colour: Colour) -> Iterator[Shape]:
    """A frame just inside the box."""
    x, y, across, down = box
    yield from (block((x, top, across, width), colour) for top in (y, y + down - width))
    yield from (block((left, y, width, down), colour) for left in (x, x + across - width))


def dashes(points: Sequence[XY], dash: float, width: float, colour: Colour) -> Iterator[Shape]:
    """Each stretch begins and ends with a dash of about this length."""
    for start, end in pairwise(points):
        count = 2 * max(1, round(math.dist(start, end) / dash / 2)) + 1
        for n in range(0, count, 2):
            yield bar(
                between(start, end, n / count), between(start, end, (n + 1) / count), width, colour
            )


def between(start: XY, end: XY, share: float) -> XY:
    """The point that is this share of the way."""
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def towards(start: XY, end: XY, distance: float) -> XY:
    """The point that is this far along the way."""
    return between(start, end, distance / (math.dist(start, end) or 1))


def around(at: XY, size: XY) -> Box:
    """The box of this size that has its centre there."""
    return at[0] - size[0] / 2, at[1] - size[1] / 2, *size


def size_of(text: str, size: float, bold: bool = False) -> XY:
    """The room that writing takes, without the space that a font keeps between lines."""
    return typeface.font(_MEASURED_AT, bold).size(text)[0] * size / _MEASURED_AT, size * 0.92


def extent(shapes: Iterable[Shape]) -> pygame.FRect:
    """A rectangle that holds them all, with some room to spare round writing."""
    rects = list(map(_extent, shapes))
    return rects[0].unionall(rects) if rects else pygame.FRect()


def _extent(shape: Shape) -> pygame.FRect:
    if isinstance(shape, Polygon):
        xs, ys = zip(*shape.corners, strict=True)
        return pygame.FRect(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))
    if isinstance(shape, Disc):
        return pygame.FRect(around(shape.at, (2 * shape.radius, 2 * shape.radius)))
    width = size_of(shape.text, shape.size, shape.bold)[0]
    return pygame.FRect(around(shape.at, (width * 1.15 + 4, shape.size * 1.4)))


def paint(
    shapes: Sequence[Shape], area: pygame.Rect, scale: float, ground: Colour
) -> pygame.Surface:
    """The part of the whole picture at this scale that `area` covers. Parts fit with no seam."""
    picture = pygame.Surface(area.size)
    picture.fill(ground)
    if solid := [shape for shape in shapes if not isinstance(shape, Writing)]:
        fine = 4 if scale < 0.7 else 3 if scale < 1.8 else 2
        large = pygame.Surface((area.w * fine, area.h * fine))
        large.fill(ground)
        factor, left, top = scale * fine, area.x * fine, area.y * fine
        for shape in solid:
            if isinstance(shape, Polygon):
                corners = [
                    (round(x * factor) - left, round(y * factor) - top) for x, y in shape.corners
                ]
                pygame.draw.polygon(large, shape.colour, corners)
            else:
                centre = (round(shape.at[0] * factor) - left, round(shape.at[1] * factor) - top)
                pygame.draw.circle(large, shape.colour, centre, round(shape.radius * factor))
        pygame.transform.smoothscale(large, area.size, picture)
        picture.fill(ground, special_flags=pygame.BLEND_RGB_MAX)  # scaling rounds it down
    writings = (shape for shape in shapes if isinstance(shape, Writing))
    for writing in (each for each in writings if each.scales[0] <= scale < each.scales[1]):
        text = typeface.render(
            writing.text, int(writing.size * scale + 0.35), writing.colour, writing.bold
        )
        x, y = writing.at[0] * scale, (writing.at[1] - writing.size * 0.02) * scale
        picture.blit(
            text, (round(x - text.width / 2) - area.x, round(y - text.height / 2) - area.y)
        )
    return picture
