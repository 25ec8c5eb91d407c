"""The ironwork of a hand-worked station: weighted levers, locks, turning boxes and signs."""

import math

import pygame

from panel.ui.art.materials import BAKELITE, BRASS, CHROME, STEEL, Field, Material, paint
from panel.ui.art.sheet import Sheet, intersection, union
from panel.ui.lazy_numpy import np
from panel.ui.sprite_cache import kept

HAND_LEVER_SIZE = (156, 136)

_IRON = Material((0.20, 0.21, 0.22), gloss=0.35)
_LOCK_CASE = Material((0.42, 0.45, 0.46), gloss=0.3)
_WHITE, _SOOT = (0.97, 0.96, 0.90), (0.02, 0.02, 0.02)


@kept(maxsize=18)
def hand_lever(scale: float, thrown: float) -> pygame.Surface:
    """The weight's white half is up in normal, and its black half when thrown over."""
    sheet = Sheet(*HAND_LEVER_SIZE, scale)
    pivot, turn = (0.0, 22.0), math.radians(180 - 180 * thrown)
    tilt = math.radians(158 - 136 * thrown)

    def along(reach: float) -> tuple[float, float]:
        return pivot[0] + reach * math.cos(tilt), pivot[1] - reach * math.sin(tilt)

    sleeper = sheet.box((112, 10), 1.5, (0, 39))
    sheet.shadow(sleeper, 3)
    sheet.solid(sleeper, Material((0.36, 0.22, 0.12), gloss=0.1), 2)
    stand = sheet.polygon((-8, 18), (8, 18), (19, 35), (-19, 35))
    sheet.solid(stand, _IRON, 2.5)
    at = along(36)
    arm, weight = sheet.stroke(pivot, along(64), 6), sheet.disc(19, at)
    sheet.shadow(union(arm, weight), 5)
    sheet.solid(arm, STEEL, 3)
    sheet.solid(weight, BAKELITE, 4)
    upper = (sheet.x - at[0]) * math.sin(turn) - (sheet.y - at[1]) * math.cos(turn)
    sheet.solid(intersection(weight + 0.8, upper), paint("white"), 2.5)
    sheet.solid(sheet.disc(6.5, pivot), STEEL, 6.5)
    return sheet.sprite()


@kept(maxsize=4)
def control_lock(scale: float, with_key: bool) -> pygame.Surface:
    """A riveted lock case, with or without its key in it."""
    sheet = Sheet(90, 110, scale)
    case = sheet.box((54, 70), 7, (0, 6))
    sheet.shadow(case, 3.5)
    sheet.solid(case, _LOCK_CASE, 3)
    rivets = (sheet.disc(2.6, (x, y)) for x in (-19, 19) for y in (-21, 33))
    sheet.solid(union(*rivets), STEEL, 2.6)
    sheet.solid(sheet.disc(16, (0, 12)), STEEL, 2.5)
    sheet.fill(union(sheet.disc(5.5, (0, 8)), sheet.box((4.6, 14), 1, (0, 16))), _SOOT)
    if with_key:
        key = union(sheet.ring(8.5, 15, (0, -27)), sheet.stroke((0, -12), (0, 9), 7))
        key = union(key, sheet.stroke((-3, -7), (3, -7), 6))
        sheet.shadow(key, 7, 0.65)
        sheet.solid(key, BRASS, 3.3)
    return sheet.sprite()


@kept(maxsize=4)
def padlock(scale: float, shut: bool) -> pygame.Surface:
    """Of brass, with a gap in its shackle unless it is shut."""
    sheet = Sheet(56, 76, scale)
    shackle: Field = np.abs(sheet.box((22, 44), 11, (0, 4 if shut else -1))) - 2.6
    if not shut:
        shackle = intersection(shackle, -sheet.box((14, 9), 0, (11, -3)))
    body = sheet.box((34, 27), 5, (0, 14))
    sheet.shadow(union(shackle, body), 4)
    sheet.solid(shackle, CHROME, 2.6)
    sheet.solid(body, BRASS, 4)
    sheet.fill(union(sheet.disc(3.2, (0, 11)), sheet.box((2.6, 9), 1, (0, 16))), _SOOT)
    return sheet.sprite()


@kept(maxsize=18)
def rotary_switch(scale: float, turn: float) -> pygame.Surface:
    """It points up to the left when off, and up to the right when on."""
    sheet = Sheet(96, 96, scale)
    sheet.shadow(sheet.disc(31), 4)
    sheet.solid(sheet.disc(31), paint("white"), 9)
    sheet.solid(sheet.disc(15), BRASS, 3)
    degrees = 135 - 90 * turn
    tip = (21 * math.cos(math.radians(degrees)), -21 * math.sin(math.radians(degrees)))
    handle = union(sheet.box((58, 14), 7, degrees=degrees), sheet.disc(11))
    sheet.shadow(handle, 6)
    sheet.solid(handle, BAKELITE, 6)
    sheet.fill(sheet.stroke((tip[0] * 0.3, tip[1] * 0.3), tip, 3.2), _WHITE)
    return sheet.sprite()


@kept(maxsize=48)
def turning_box(scale: float, aspect: str, width: float, facing: str) -> pygame.Surface:
    """Both faces, each on the side that it is seen from. `width` shrinks as the box turns."""
    sheet = Sheet(96, 56, scale)
    front = -1 if facing == "right" else 1
    for side, face in zip((front, -front), _FACES[aspect], strict=True):
        x = side * 17.5
        case = sheet.box((8 + 25 * width, 35), 3, (x, 0))
        sheet.shadow(case, 3)
        sheet.solid(case, BAKELITE, 2)
        sheet.fill(intersection(_face(sheet, face, x), case + 2.5), _WHITE)
    return sheet.sprite()


# What a movement sees that runs the way the box faces, and what one sees from the other side.
_FACES = {
    "51a": ("upright", "upright"),
    "51c": ("left", "disc"),
    "51d": ("right", "disc"),
    "53": ("broad bar", "bar"),
    "54": ("slanting bar", "upright"),
}


def _face(sheet: Sheet, face: str, x: float) -> Field:
    at = (x, 0.0)
    match face:
        case "upright":
            return sheet.box((9, 25), 0, at)
        case "disc":
            return sheet.disc(10, at)
        case "bar" | "broad bar":
            bar = sheet.box((30, 6 if face == "bar" else 15), 0, at)
            return intersection(sheet.disc(12.5, at), -bar)
        case "slanting bar":
            return intersection(sheet.box((21, 21), 0, at), -sheet.box((40, 9), 0, at, 135))
    way = -1 if face == "left" else 1
    barbs = ((x + way * 10, -10.0), (x + way * 10, 4.0), (x - way * 4, -10.0))
    shaft = sheet.stroke((x - way * 8, 8), (x + way * 3, -3), 5.5)
    return union(sheet.polygon(*barbs[::way]), shaft)


@kept(maxsize=4)
def hanging_sign(scale: float, turned: bool) -> pygame.Surface:
    """Its red face is turned out while it is in use."""
    sheet = Sheet(150, 80, scale)
    cord = union(*(sheet.stroke((0, -24), (side * 40, -6), 1.8) for side in (-1, 1)))
    sheet.fill(cord, (0.88, 0.84, 0.72))
    plate = sheet.box((124, 36), 4, (0, 8))
    sheet.shadow(plate, 4)
    sheet.solid(plate, paint("red") if turned else Material((0.33, 0.34, 0.33), gloss=0.2), 2)
    if turned:
        sheet.fill(np.abs(plate + 3.5) - 0.7, _WHITE)
    return sheet.sprite()
