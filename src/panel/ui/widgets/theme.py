"""The colours and shapes of everything around the desk."""

import pygame

from panel.ui.widgets.typeface import Colour, render

INK: Colour = (236, 234, 226)
DIM: Colour = (168, 175, 175)
PANEL: Colour = (24, 27, 29)
DARK: Colour = (20, 18, 12)
TILE: Colour = (52, 58, 61)
ACTIVE: Colour = (96, 74, 36)
AMBER: Colour = (255, 190, 70)
GUIDE: Colour = (96, 226, 140)
BREACH: Colour = (255, 132, 116)
PAPER: Colour = (240, 235, 218)
FOCUS: Colour = (120, 200, 255)


def rounded(
    target: pygame.Surface, area: pygame.Rect, colour: Colour, radius: int, line: int = 0
) -> None:
    """A rounded box, or its outline, with smooth corners."""
    radius = max(1, min(radius, area.w // 2, area.h // 2))
    large = pygame.Surface((radius * 8, radius * 8), pygame.SRCALPHA)
    large.fill((*colour, 0))
    pygame.draw.circle(large, colour, (radius * 4, radius * 4), radius * 4, line * 4)
    disc = pygame.transform.smoothscale(large, (radius * 2, radius * 2))
    for right in (0, 1):
        for low in (0, 1):
            at = (area.x + right * (area.w - radius), area.y + low * (area.h - radius))
            target.blit(disc, at, (right * radius, low * radius, radius, radius))
    across, down = area.inflate(-2 * radius, 0), area.inflate(0, -2 * radius)
    bars = [across, down]
    if line:
        bars = [pygame.Rect(across.x, y, across.w, line) for y in (area.y, area.bottom - line)]
        bars += [pygame.Rect(x, down.y, line, down.h) for x in (area.x, area.right - line)]
    for bar in bars:
        target.fill(colour, bar.clip(target.get_rect()))


def ring(
    target: pygame.Surface,
    area: pygame.Rect,
    colour: Colour,
    radius: int,
    line: int,
    edge: int,
    dark: Colour = DARK,
) -> None:
    """An outline with a dark edge on each side, so that it shows on any ground."""
    rounded(target, area, dark, radius, line + 2 * edge)
    rounded(target, area.inflate(-2 * edge, -2 * edge), colour, radius - edge, line)


def chip(
    text: str, pixels: int, ink: Colour = INK, ground: Colour = (78, 86, 90)
) -> pygame.Surface:
    """A key cap, or the source of a rule."""
    label = render(text, pixels, ink, bold=True)
    height = label.get_height()
    picture = pygame.Surface(
        (max(height, label.get_width() + pixels * 3 // 4), height), pygame.SRCALPHA
    )
    rounded(picture, picture.get_rect(), ground, pixels // 3)
    picture.blit(label, label.get_rect(center=picture.get_rect().center))
    return picture


TONES = {
    "plain": INK,
    "faint": DIM,
    "note": PAPER,
    "picking": FOCUS,
    "guide": GUIDE,
    "caution": AMBER,
    "breach": BREACH,
}


def key_name(shortcut: str) -> str:
    """A shortcut as it is printed on a key."""
    short = {"escape": "Esc", "return": "Enter", "page up": "PgUp"}
    return short.get(shortcut) or shortcut.title()
