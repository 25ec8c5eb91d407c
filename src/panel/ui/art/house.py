"""A timber station house on its platform, as painted on an enamel diagram."""

import pygame

from panel.ui.art.sheet import Sheet, intersection, union

_OCHRE, _TRIM, _SLATE = (0.83, 0.62, 0.27), (0.50, 0.17, 0.11), (0.25, 0.27, 0.29)
_GLASS, _PAPER, _STONE = (0.22, 0.33, 0.40), (0.97, 0.96, 0.90), (0.58, 0.56, 0.50)


def house(scale: float) -> pygame.Surface:
    """Ochre walls and a slate roof, 260 by 76 board units."""
    sheet = Sheet(260, 76, scale)
    sheet.fill(sheet.box((250, 6), 1, (0, 31)), _STONE)
    sheet.fill(sheet.box((6, 12), 0, (-36, -20)), _TRIM)
    sheet.fill(sheet.polygon((-62, -18), (62, -18), (74, -1), (-74, -1)), _SLATE)
    gable = sheet.polygon((0, -31), (25, -9), (25, 28), (-25, 28), (-25, -9))
    walls = union(sheet.box((132, 29), 0, (0, 13.5)), gable)
    sheet.fill(walls, _OCHRE)
    sheet.fill(intersection(walls, abs(sheet.y % 5 - 2.5) - 0.35), _TRIM, 0.25)
    eaves = (sheet.stroke((0, -32), (side * 29, -7), 3.6) for side in (-1, 1))
    posts = (sheet.box((2.4, 29), 0, (x, 13.5)) for x in (-65, -25, 25, 65))
    sheet.fill(union(*eaves, *posts, sheet.box((13, 22), 1, (0, 17))), _TRIM)
    for x in (-54, -37, 37, 54):
        sheet.fill(sheet.box((12, 16), 0, (x, 12)), _PAPER)
        panes = (sheet.box((3.8, 5.8), 0, (x + dx, y)) for dx in (-2.5, 2.5) for y in (8.5, 15.5))
        sheet.fill(union(*panes), _GLASS)
    sheet.fill(sheet.disc(7.2, (0, -9)), _SLATE)
    sheet.fill(sheet.disc(6, (0, -9)), _PAPER)
    sheet.fill(union(*(sheet.stroke((0, -9), end, 1.2) for end in ((0, -13.5), (3, -8)))), _SLATE)
    for x in (-98, 98):  # benches
        slats = (sheet.box((26, 2.4), 0, (x, y)) for y in (16, 21))
        sheet.fill(union(*slats, *(sheet.box((2, 13), 0, (x + d, 21.5)) for d in (-10, 10))), _TRIM)
    return sheet.sprite()
