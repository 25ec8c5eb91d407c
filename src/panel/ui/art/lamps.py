"""Lamps and signal repeaters. The light is a sprite of its own, so that it can fade."""

import pygame

from panel.layout.signal_heads import Head, Lens
from panel.ui.art.materials import BAKELITE, CHROME, Field, Material, Rgb, ramp, tint
from panel.ui.art.sheet import Sheet, intersection
from panel.ui.lazy_numpy import np
from panel.ui.sprite_cache import kept

_DULL: dict[str, Rgb] = {
    "red": (0.26, 0.035, 0.03),
    "green": (0.03, 0.17, 0.10),
    "blue": (0.04, 0.10, 0.30),
    "yellow": (0.36, 0.25, 0.05),
    "white": (0.34, 0.33, 0.30),
    "violet": (0.16, 0.06, 0.28),
    "black": (0.1, 0.1, 0.1),
}
# The lens's edge, and the filament behind its middle.
_LIT: dict[str, tuple[Rgb, Rgb]] = {
    "red": ((1.0, 0.09, 0.05), (1.0, 0.86, 0.62)),
    "green": ((0.02, 0.88, 0.42), (0.88, 1.0, 0.88)),
    "blue": ((0.12, 0.46, 1.0), (0.88, 0.97, 1.0)),
    "yellow": ((1.0, 0.66, 0.05), (1.0, 1.0, 0.80)),
    "violet": ((0.62, 0.20, 1.0), (0.96, 0.88, 1.0)),
    "white": ((1.0, 0.90, 0.62), (1.0, 1.0, 1.0)),
}


def _outline(sheet: Sheet, lens: Lens, margin: float = 0) -> Field:
    side = 2 * (lens.radius + margin)
    return sheet.box((side + lens.length, side), side / 2, lens.at, lens.degrees)


def _reach(lens: Lens) -> float:
    """How far its glow spreads from its middle."""
    return lens.length / 2 + lens.radius + min(12 + 1.6 * lens.radius, 28)


def _glass(sheet: Sheet, lens: Lens) -> None:
    shape = _outline(sheet, lens)
    sheet.solid(shape, Material(_DULL[lens.colour], gloss=0.75), lens.radius)
    # Light that has gone through the glass gathers on the far side.
    far_side = ramp((sheet.x - lens.at[0]) * 0.4 + sheet.y - lens.at[1], 0, lens.radius * 1.3)
    sheet.wash(sheet.cover(shape + 0.8) * far_side * 0.16, _LIT.get(lens.colour, _LIT["white"])[0])


@kept(maxsize=16)
def lamp(scale: float, lens: Lens) -> pygame.Surface:
    """An unlit lens in its chrome bezel."""
    sheet = Sheet(2 * _reach(lens), 2 * _reach(lens), scale)
    rim = _outline(sheet, lens, lens.radius * 0.5)
    sheet.shadow(rim, 3.2)
    sheet.fill(rim + 1, (0.03, 0.03, 0.03))
    sheet.solid(intersection(rim, -_outline(sheet, lens, 1.3)), CHROME, lens.radius * 0.2)
    _glass(sheet, lens)
    return sheet.sprite()


@kept(maxsize=8)
def repeater(scale: float, head: Head) -> pygame.Surface:
    """A signal's head on the desk, with every lens unlit."""
    sheet = Sheet(head.size[0] + 22, head.size[1] + 22, scale)
    outline = sheet.box(head.size, head.corner)
    sheet.shadow(outline, 3.5)
    sheet.solid(outline, CHROME, 2.2)
    sheet.solid(outline + 2.2, BAKELITE, 1.5)
    for lens in head.lenses:
        if lens.length:
            sheet.fill(_outline(sheet, lens), (0.17, 0.17, 0.16))
        else:
            sheet.fill(_outline(sheet, lens, 1.3), (0, 0, 0))
            _glass(sheet, lens)
    return sheet.sprite()


@kept(maxsize=32)
def light(scale: float, lens: Lens) -> pygame.Surface:
    """Centred like the lamp or repeater that it belongs to."""
    sheet = Sheet(2 * (_reach(lens) + abs(lens.at[0])), 2 * (_reach(lens) + abs(lens.at[1])), scale)
    edge, filament = _LIT.get(lens.colour, _LIT["white"])
    shape = _outline(sheet, lens)
    spread = _reach(lens) - lens.length / 2 - lens.radius
    outside = np.clip(shape / spread, 0, 1)
    glow = (0.40 * (1 - outside) ** 2.5 + 0.30 * (1 - outside) ** 9) * min(1, lens.radius / 9)
    sheet.wash(glow * (0.35 + 0.65 * ramp(shape, 0, lens.radius * 0.5)), edge)  # spares the bezel
    depth = np.clip(-shape / lens.radius, 0, 1)
    heat = ramp(depth, *((0.05, 0.7) if lens.colour == "white" else (0.3, 1.0)))
    grooves = 0.965 + 0.035 * np.cos(shape * 2.4)
    body = tint((1 - heat) * grooves * (0.78 + 0.22 * ramp(depth, 0, 0.3)), edge) + tint(
        heat, filament
    )
    sheet.fill(shape, body)
    if not lens.length:
        glint = (lens.at[0] - lens.radius * 0.32, lens.at[1] - lens.radius * 0.46)
        sheet.wash(ramp(sheet.disc(0, glint), lens.radius * 0.26, 0) * 0.7, (1, 1, 1))
    return sheet.sprite()
