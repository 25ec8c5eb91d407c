"""Small signs that the typeface lacks, as outlines in a square of 100."""

import pygame

from panel.ui.widgets.scaling import XY
from panel.ui.widgets.typeface import Colour

_Outline = list[XY]

_ARROW: _Outline = [(8, 38), (50, 38), (50, 12), (94, 50), (50, 88), (50, 62), (8, 62)]
_STAR: _Outline = [
    (50 + tip.x, 54 + tip.y)
    for tip in (pygame.Vector2(0, -22 if n % 2 else -50).rotate(36 * n) for n in range(10))
]


def _bar(left: float, top: float, right: float, bottom: float) -> _Outline:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _wave(radius: float) -> _Outline:
    turns = range(-42, 43, 7)
    arcs = [(radius, turn) for turn in turns] + [(radius - 9, turn) for turn in reversed(turns)]
    return [(46 + p.x, 50 + p.y) for p in (pygame.Vector2(r, 0).rotate(a) for r, a in arcs)]


_OUTLINES: dict[str, list[_Outline]] = {
    "right": [_ARROW],
    "left": [[(100 - x, y) for x, y in _ARROW]],
    "down": [[(y, x) for x, y in _ARROW]],
    "up": [[(y, 100 - x) for x, y in _ARROW]],
    "tick": [[(6, 54), (20, 40), (39, 59), (80, 16), (94, 30), (39, 87)]],
    "star": [_STAR],
    "warning": [_bar(40, 10, 60, 62), _bar(40, 72, 60, 92)],
    "stop": [_bar(14, 14, 86, 86)],
    "sound": [[(4, 36), (24, 36), (48, 14), (48, 86), (24, 64), (4, 64)], _wave(28), _wave(48)],
    "hand": [
        [
            *((31, 9), (35, 3), (43, 3), (47, 9), (47, 40), (56, 36), (61, 42), (70, 41)),
            *((74, 47), (83, 47), (87, 54), (86, 76), (76, 97), (39, 97), (10, 60), (12, 52)),
            *((20, 51), (31, 62)),
        ]
    ],
}


def symbol(name: str, pixels: int, ink: Colour) -> pygame.Surface:
    """The named sign, in a square of this many pixels."""
    side = 4 * pixels
    large = pygame.Surface((side, side), pygame.SRCALPHA)
    large.fill((*ink, 0))
    for outline in _OUTLINES[name]:
        pygame.draw.polygon(large, ink, [(x * side / 100, y * side / 100) for x, y in outline])
    return pygame.transform.smoothscale(large, (pixels, pixels))


def labelled(
    text: pygame.Surface,
    indent: int,
    name: str,
    pixels: int,
    ink: Colour,
    size: tuple[int, int],
    centred: bool,
) -> pygame.Surface:
    """A picture of `size` with the named sign, if any, and the ink of `text` after `indent`."""
    picture, inked = pygame.Surface(size, pygame.SRCALPHA), text.get_bounding_rect()
    text, middle = text.subsurface(inked.x, 0, inked.w, text.height), size[1] // 2
    left = (size[0] - indent - inked.w) // 2 if centred else 0
    picture.blit(text, text.get_rect(midleft=(left + indent, middle)))
    if name:
        picture.blit(symbol(name, pixels, ink), (left, middle - pixels // 2))
    return picture
