"""Keys, their hooks and locks, and the bell."""

import pygame

from panel.ui.art.materials import BAKELITE, BRASS, CHROME, STEEL, Material
from panel.ui.art.sheet import Sheet, intersection, union
from panel.ui.lazy_numpy import np
from panel.ui.sprite_cache import kept

HOOK_HEIGHT = -26  # above the middle of a hanging key


@kept(maxsize=4)
def key(scale: float) -> pygame.Surface:
    """A brass key that hangs by its bow, with the bit down."""
    sheet = Sheet(64, 124, scale)
    bow = sheet.ring(8.5, 15, (0, HOOK_HEIGHT + 8))
    shank = union(sheet.stroke((0, -3), (0, 46), 7), sheet.stroke((-3, 2), (3, 2), 6))
    bit = intersection(sheet.box((17, 17), 1.5, (9, 34)), -sheet.box((10, 4), 0, (15, 34)))
    sheet.shadow(union(bow, shank, bit), 4.5, 0.6)
    sheet.solid(bit, BRASS, 1.5)
    sheet.solid(union(bow, shank), BRASS, 3.3)
    return sheet.sprite()


@kept(maxsize=4)
def hook(scale: float) -> pygame.Surface:
    """The chrome peg that a key hangs on."""
    sheet = Sheet(30, 30, scale)
    sheet.shadow(sheet.disc(4), 6, 0.55)
    sheet.solid(sheet.stroke((0, 2), (0, -4), 6), CHROME, 3)
    sheet.solid(sheet.disc(4.4, (0, -5)), CHROME, 4.4)
    return sheet.sprite()


@kept(maxsize=4)
def lock(scale: float) -> pygame.Surface:
    """A square case with an empty keyhole."""
    sheet = Sheet(84, 84, scale)
    case = sheet.box((62, 62), 7)
    sheet.shadow(case, 3)
    sheet.solid(case, Material((0.42, 0.45, 0.46), gloss=0.3), 3)
    sheet.solid(sheet.disc(20), STEEL, 2.5)
    sheet.fill(union(sheet.disc(6, (0, -4)), sheet.box((5, 16), 1, (0, 5))), (0.02, 0.02, 0.02))
    return sheet.sprite()


@kept(maxsize=8)
def bell(scale: float, swing: int, ringing: bool) -> pygame.Surface:
    """A brass dome and its clapper, which `swing` moves."""
    sheet = Sheet(170, 120, scale)
    ball = (46.0 - 4 * swing, 16.0 - swing)
    clapper = union(sheet.stroke((22, 42), ball, 2.6), sheet.disc(5, ball))
    sheet.shadow(clapper, 4)
    sheet.solid(clapper, STEEL, 5)
    sheet.solid(sheet.box((46, 16), 3, (4, 41)), BAKELITE, 2.5)
    dome = sheet.disc(38, (swing * 0.6, 0))
    sheet.shadow(dome, 8, 0.6)
    sheet.solid(dome, BRASS, 38, relief=0.03 * np.cos(dome * 1.9))
    sheet.shadow(sheet.disc(6), 2)
    sheet.solid(sheet.disc(6), STEEL, 6)
    for radius in (52, 61, 70) if ringing else ():
        arcs = intersection(
            sheet.ring(radius, radius + 2.6), np.abs(sheet.y + 12) - 0.36 * np.abs(sheet.x)
        )
        sheet.fill(arcs, (1, 0.95, 0.78), 0.9)
    return sheet.sprite()
