"""Small flat pictures for the field strip."""

import pygame

from panel.ui.art import keys, levers
from panel.ui.art.materials import Rgb
from panel.ui.art.sheet import Sheet, union
from panel.ui.sprite_cache import kept

_RAIL: Rgb = (0.70, 0.73, 0.73)
_FAINT: Rgb = (0.36, 0.39, 0.40)
_AMBER: Rgb = (1.0, 0.745, 0.275)
_DARK: Rgb = (0.08, 0.09, 0.09)


@kept(maxsize=48)
def icon(scale: float, kind: str, value: str) -> pygame.Surface:
    """A field device of this kind, as it looks with this value."""
    if kind == "button":
        return levers.button(scale * 0.68, "white", value == "down")
    if kind == "key":
        return _key_and_lock(scale, out=value == "out")
    sheet = Sheet(96, 48, scale)
    _PAINTERS[kind](sheet, value)
    return sheet.sprite()


def _key_and_lock(scale: float, out: bool) -> pygame.Surface:
    picture = pygame.Surface((round(130 * scale) + 2, round(56 * scale) + 2), pygame.SRCALPHA)
    lock = keys.lock(scale * 0.62)
    key = pygame.transform.rotate(keys.key(scale * 0.62), -90)
    middle = picture.get_rect()
    picture.blit(
        key, key.get_rect(center=(middle.centerx + (30 if out else 8) * scale, middle.centery))
    )
    picture.blit(
        lock, lock.get_rect(center=(middle.centerx - (32 if out else 16) * scale, middle.centery))
    )
    return picture


def _section(sheet: Sheet, value: str) -> None:
    sheet.fill(union(*(sheet.box((5, 4), 0, (x, 19)) for x in range(-36, 37, 12))), _FAINT)
    sheet.fill(sheet.box((86, 3), 1, (0, 15.5)), _RAIL)
    if value == "occupied":
        sheet.fill(union(sheet.box((58, 20), 4, (0, -4)), sheet.box((68, 3), 1, (0, 5))), _AMBER)
        sheet.fill(union(*(sheet.box((9, 7), 1.5, (x, -6)) for x in (-19, -6.3, 6.3, 19))), _DARK)
        sheet.fill(union(*(sheet.disc(4, (x, 10)) for x in (-22, -12, 12, 22))), (0.95, 0.94, 0.9))


def _switch(sheet: Sheet, value: str) -> None:
    on = value == "on"
    sheet.fill(sheet.box((54, 26), 13, (0, 3)), _AMBER if on else _DARK)
    sheet.fill(sheet.disc(9.5, (14 if on else -14, 3)), _DARK if on else _RAIL)


def _points(sheet: Sheet, value: str) -> None:
    legs = {"normal": (40.0, 13.0), "reverse": (40.0, -13.0)}
    for end in legs.values():
        sheet.fill(sheet.stroke((-14, 13), end, 4), _FAINT)
    sheet.fill(sheet.stroke((-40, 13), (-14, 13), 5), _RAIL)
    sheet.fill(
        sheet.stroke((-14, 13), legs.get(value, (14, 6)), 5), _RAIL if value in legs else _AMBER
    )


def _derailer(sheet: Sheet, value: str) -> None:
    sheet.fill(sheet.box((80, 5), 2, (0, 15)), _RAIL)
    y = {"on": 12.0, "moving": 4.0}.get(value, -3.0)
    wedge = sheet.polygon((-18, y), (6, y - 15), (16, y - 15), (16, y))
    sheet.fill(wedge, _FAINT if value == "off" else _AMBER)


def _crossing(sheet: Sheet, value: str) -> None:
    sheet.fill(sheet.box((80, 2.5), 1, (0, 20)), _FAINT)
    dx, dy = {"open": (0.12, -1.0), "closed": (1.0, 0.0)}.get(value, (0.8, -0.6))
    length = 9 if value == "open" else 12
    for n in range(5 if value == "closed" else 4 - (value == "open")):
        ends = [(-26 + dx * length * k, 9 + dy * length * k) for k in (n, n + 1)]
        sheet.fill(sheet.stroke(ends[0], ends[1], 5), _AMBER if n % 2 else (0.92, 0.25, 0.2))
    sheet.fill(sheet.box((9, 15), 2, (-26, 12)), _RAIL)


_PAINTERS = {
    "section": _section,
    "switch": _switch,
    "points": _points,
    "derailer": _derailer,
    "hand_points": _points,
    "hand_derailer": _derailer,
    "crossing": _crossing,
}
