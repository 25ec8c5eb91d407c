"""A station master, with the red band on the cap, giving a hand signal."""

import math

import pygame

from panel.ui.art.materials import BRASS, PAINTS, Material, paint
from panel.ui.art.sheet import XY, Sheet, intersection, union
from panel.ui.sprite_cache import kept

SIZE = (150, 124)
GESTURES = ("circle", "arm")  # the signals that move
BEATS, BEAT = 10, 80  # pictures in one gesture, and milliseconds for each

_UNIFORM = Material((0.11, 0.16, 0.30), gloss=0.12)
_SKIN = Material((0.93, 0.72, 0.58), gloss=0.1)
_STICK = Material((0.55, 0.36, 0.17), gloss=0.2)
_MIDDLE = -28.0  # of the body
_SHOULDER = (_MIDDLE + 10, -10.0)


@kept(maxsize=96)
def signaller(scale: float, shape: str, colour: str, raised: float, beat: int) -> pygame.Surface:
    """`raised` lifts the arm, from 0 to 1, and `beat` is the frame of a moving gesture."""
    sheet = Sheet(*SIZE, scale)
    sheet.fill(sheet.box((58, 5), 2.5, (_MIDDLE + 3, 50)), (0, 0, 0), 0.18)
    if shape in GESTURES and raised == 1:
        _draw_path(sheet, shape)
    _draw_body(sheet)
    phase = 2 * math.pi * beat / BEATS
    lifted = {
        "circle": (22 + 7 * math.sin(phase), -8 - 9 * math.cos(phase)),
        "arm": (9.0, -28 * math.cos(phase) - 4),
        "disc": (22.0, -12.0),
    }.get(shape, (27.0, -8.0))
    reach = (9 + (lifted[0] - 9) * raised, 25 + (lifted[1] - 25) * raised)
    hand = (_SHOULDER[0] + reach[0] + 5 * raised * (shape == "arm"), _SHOULDER[1] + reach[1])
    direction = math.atan2(reach[1], reach[0])
    if shape == "disc":
        _draw_disc(sheet, hand, direction, raised)
    elif shape != "arm":
        _draw_flag(sheet, hand, direction, colour, raised)
    sheet.solid(sheet.stroke(_SHOULDER, hand, 8), _UNIFORM, 4)
    sheet.solid(sheet.disc(4.4, hand), _SKIN, 4.4)
    return sheet.sprite()


def _draw_body(sheet: Sheet) -> None:
    x = _MIDDLE
    legs = union(*(sheet.stroke((x + side * 5.5, 18), (x + side * 6, 45), 9.5) for side in (-1, 1)))
    sheet.solid(legs, _UNIFORM, 4)
    shoes = (sheet.box((13, 6), 3, (x + side * 8, 48)) for side in (-1, 1))
    sheet.solid(union(*shoes), paint("black"), 3)
    sheet.solid(sheet.stroke((x - 10, -10), (x - 17, 15), 8), _UNIFORM, 4)
    sheet.solid(sheet.disc(4.2, (x - 17.5, 18)), _SKIN, 4.2)
    sheet.solid(sheet.box((26, 39), 6, (x, 3.5)), _UNIFORM, 8)
    sheet.fill(sheet.polygon((x - 5, -16), (x + 5, -16), (x, -7)), (0.96, 0.96, 0.94))
    buttons = (sheet.disc(1.6, (x + side * 4.5, y)) for side in (-1, 1) for y in (-3, 4, 11))
    sheet.solid(union(*buttons), BRASS, 1.6)
    sheet.solid(sheet.disc(10, (x, -25)), _SKIN, 7)
    sheet.fill(union(*(sheet.disc(1.2, (x + dx, -25)) for dx in (-3, 4))), (0.1, 0.08, 0.08))
    smile = intersection(sheet.ring(3.6, 4.7, (x + 0.5, -23)), -20.8 - sheet.y)
    sheet.fill(smile, (0.5, 0.2, 0.16))
    sheet.solid(sheet.box((21, 7), 1, (x, -34)), paint("red"), 1.5)
    sheet.solid(sheet.box((27, 7), 3.5, (x, -40)), _UNIFORM, 3)
    sheet.solid(sheet.box((23, 3), 1.5, (x + 2, -30)), paint("black"), 1.5)
    sheet.solid(sheet.disc(2.2, (x, -36)), BRASS, 2.2)


def _from(start: XY, direction: float, reach: float) -> XY:
    return start[0] + reach * math.cos(direction), start[1] + reach * math.sin(direction)


def _draw_flag(sheet: Sheet, hand: XY, direction: float, colour: str, unfurled: float) -> None:
    """At rest it is rolled round its stick."""
    length = 32 + 18 * unfurled
    near, tip = _from(hand, direction, 11), _from(hand, direction, length)
    sheet.solid(sheet.stroke(hand, tip, 3), _STICK, 1.5)
    if not unfurled:
        sheet.solid(sheet.stroke(near, _from(hand, direction, length - 3), 8), paint(colour), 4)
        return
    drop = 6 + 26 * unfurled
    cloth = sheet.polygon(near, tip, (tip[0] + 1, tip[1] + drop), (near[0], near[1] + drop))
    folds = 1.5 * (abs((sheet.x - near[0] + 0.3 * sheet.y) % 16 - 8) / 8) ** 2
    sheet.shadow(cloth, 2, 0.3)
    sheet.solid(cloth, Material(PAINTS[colour], gloss=0.05), 1, relief=folds)


def _draw_disc(sheet: Sheet, hand: XY, direction: float, raised: float) -> None:
    at, radius = _from(hand, direction, 20 + 10 * raised), 12 + 6 * raised
    sheet.solid(sheet.stroke(hand, at, 3), _STICK, 1.5)
    sheet.fill(sheet.disc(radius + 1, at), (0.1, 0.1, 0.1))
    sheet.fill(sheet.disc(radius, at), (0.98, 0.98, 0.95))
    bars = (sheet.box((1.6 * radius, 0.4 * radius), 0, at, degrees) for degrees in (0, 90))
    sheet.fill(union(*bars), PAINTS["green"])


def _draw_path(sheet: Sheet, shape: str) -> None:
    """The way that the gesture goes, so that a still picture tells it too."""
    if shape == "circle":
        ring = intersection(sheet.ring(33, 35, (30, -12)), 22 - sheet.x)
        path = union(ring, sheet.polygon((16, 22), (27, 16), (27, 28)))
    else:
        up, down = ((20, -46), (26, -36), (14, -36)), ((20, 20), (14, 10), (26, 10))
        path = union(sheet.box((2, 50), 0, (20, -13)), sheet.polygon(*up), sheet.polygon(*down))
    sheet.fill(path, (0.1, 0.1, 0.1), 0.55)
