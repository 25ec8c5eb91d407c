"""Levers, collars, buttons and screws."""

import math

import pygame

from panel.ui.art.materials import BAKELITE, CHROME, STEEL, Field, Material, paint
from panel.ui.art.sheet import XY, Sheet, intersection, union
from panel.ui.lazy_numpy import np
from panel.ui.sprite_cache import kept

LEVER_SIZE = 156
BUTTON_SIZE = 96

_TRAVEL = math.radians(45)
_HANDLE_LENGTH = 60
_CAMERA = 0.17  # we look from a little below, so what stands out seems to lean up
_COLLAR = Material((0.95, 0.72, 0.08), gloss=0.55)


@kept(maxsize=8)
def lever_base(scale: float, throws: tuple[XY, ...]) -> pygame.Surface:
    """The rosette and its nut, with an arrow for each way that the lever goes."""
    sheet = Sheet(130, 130, scale)
    worn = np.clip(1 - sheet.disc(26) / 36, 0, 1) ** 2  # where fingers have been
    sheet.wash(
        worn * (0.13 + 0.03 * np.sin(3 * np.arctan2(sheet.y, sheet.x) + 1)), (0.16, 0.12, 0.05)
    )
    for dx, dy in throws:
        tip, heel = (dx * 47, dy * 47), (dx * 37, dy * 37)
        arrow = sheet.polygon(
            tip, (heel[0] - dy * 6, heel[1] + dx * 6), (heel[0] + dy * 6, heel[1] - dx * 6)
        )
        sheet.fill(arrow, (0.06, 0.06, 0.06), 0.75)
    sheet.shadow(sheet.disc(29), 3.5)
    sheet.solid(sheet.disc(29), BAKELITE, 3.5)
    nut = intersection(
        *(sheet.box((60, 38), 0, degrees=angle) for angle in (12, 72, 132)), sheet.disc(21.2)
    )
    sheet.shadow(nut, 3)
    sheet.solid(nut, STEEL, 2.2, relief=-0.010 * (sheet.x**2 + sheet.y**2))
    sheet.fill(sheet.disc(14), (0.02, 0.02, 0.02))
    sheet.solid(sheet.ring(12, 16.5), CHROME, 2.2)
    sheet.solid(sheet.disc(10.5), CHROME, 10.5)
    return sheet.sprite()


@kept(maxsize=96)
def lever_handle(scale: float, colour: str, lean: XY) -> pygame.Surface:
    """`lean` is the share of its full travel, to the right and downwards."""
    sheet = Sheet(LEVER_SIZE, LEVER_SIZE, scale)
    ax, ay = (math.sin(share * _TRAVEL) for share in lean)
    az = math.sqrt(max(1 - ax * ax - ay * ay, 0.01))
    seen = (ax, ay - _CAMERA * az, az)

    fallen = (ax + 0.30 * az, ay + 0.36 * az)
    along = np.clip(
        (sheet.x * fallen[0] + sheet.y * fallen[1]) / (fallen[0] ** 2 + fallen[1] ** 2), 0, 52
    )
    apart = np.hypot(sheet.x - along * fallen[0], sheet.y - along * fallen[1])
    blur = 3 + along * 0.22
    dark = np.clip(0.5 - (apart - 6 - along * 0.13) / blur, 0, 1)
    sheet.wash(dark * dark * (3 - 2 * dark) * (0.55 - along * 0.003), (0, 0, 0))

    _rod(sheet, seen, (4, 20), (5.5, 5.5), CHROME)
    _rod(sheet, seen, (22, _HANDLE_LENGTH), (9, 15.5), paint(colour))
    return sheet.sprite()


def _rod(
    sheet: Sheet, axis: tuple[float, float, float], span: XY, radii: XY, material: Material
) -> None:
    """A tapering rod with round ends, as the nearest of a row of spheres along `axis`."""
    outline = np.full_like(sheet.x, 1e3)
    ends = [(axis[0] * distance, axis[1] * distance) for distance in span]
    near = sheet.stroke(ends[0], ends[1], 2 * radii[1] + 2) < 0
    x, y = sheet.x[near], sheet.y[near]
    shares = np.linspace(0, 1, 64, dtype=np.float32)[:, None]
    distance, radius = (start + (end - start) * shares for start, end in (span, radii))
    dx, dy = x - axis[0] * distance, y - axis[1] * distance
    gap = np.sqrt(dx * dx + dy * dy) - radius
    rise = np.sqrt(np.maximum(radius * radius - dx * dx - dy * dy, 0))
    front = np.where(gap < 0, axis[2] * distance + rise, -1e3 - gap).argmax(axis=0)
    pixels = np.arange(len(x))
    normal = (part[front, pixels] / radius[front, 0] for part in (dx, dy, rise))
    colour: Field = np.zeros((*outline.shape, 3), np.float32)
    colour[near] = material.shade(*normal)
    outline[near] = gap.min(axis=0)
    sheet.fill(outline, colour)


@kept(maxsize=4)
def collar(scale: float) -> pygame.Surface:
    """A sleeve with a tab, which goes over a lever's handle."""
    sheet = Sheet(84, 100, scale)
    shape = intersection(union(sheet.disc(26), sheet.box((22, 30), 6, (0, 26))), -sheet.disc(15))
    shape = intersection(shape, -sheet.disc(3.5, (0, 33)))
    sheet.shadow(shape, 6, 0.55)
    sheet.solid(shape, _COLLAR, 4.5)
    return sheet.sprite()


@kept(maxsize=32)
def button(scale: float, colour: str, pressed: bool, translucent: bool = False) -> pygame.Surface:
    """A round cap in a chrome ring. Pressed, it sinks and loses its shadow."""
    sheet = Sheet(BUTTON_SIZE, BUTTON_SIZE, scale)
    sheet.shadow(sheet.disc(27), 4)
    sheet.fill(sheet.disc(24), (0.02, 0.02, 0.02))
    sheet.solid(sheet.ring(20.5, 27), CHROME, 3.2)
    at, radius = button_cap(pressed)
    cap = sheet.disc(radius, at)
    if not pressed:
        sheet.shadow(cap, 6, 0.55)
        sheet.solid(sheet.disc(radius), Material(paint(colour).colour, gloss=0.1), 9)
    dish = 0.011 * ((sheet.x - at[0]) ** 2 + (sheet.y - at[1]) ** 2)
    sheet.solid(cap, paint(colour), 5, relief=dish)
    if translucent:  # dull until the lamp behind it is lit
        sheet.wash(sheet.cover(cap) * 0.30, (0, 0, 0))
    if pressed:
        rim_shadow = np.clip(sheet.disc(13, (3, 4.5)) / 7, 0, 1)
        sheet.wash(sheet.cover(cap) * (0.18 + 0.5 * rim_shadow), (0, 0, 0))
    return sheet.sprite()


def button_cap(pressed: bool) -> tuple[XY, float]:
    """The centre and the radius of a button's cap, in board units."""
    return ((0, 0), 18) if pressed else ((0, -2.5), 19.5)


@kept(maxsize=16)
def screw(
    scale: float, degrees: int, radius: float = 6, material: Material = STEEL
) -> pygame.Surface:
    """A slotted head, with the slot turned by `degrees`."""
    sheet = Sheet(4 * radius, 4 * radius, scale)
    head = sheet.disc(radius)
    sheet.shadow(head, radius * 0.2, 0.6)
    sheet.solid(head, material, radius * 0.35, relief=-0.22 / radius * (sheet.x**2 + sheet.y**2))
    for drop, colour in ((0.5, (1, 1, 1)), (0, (0.07, 0.07, 0.06))):
        slot = sheet.box((3 * radius, radius * 0.26), 0, (drop, drop), degrees)
        sheet.fill(intersection(slot, head), colour, 0.85 - drop)
    return sheet.sprite()
