"""The diagram's colours."""

from collections.abc import Mapping

from panel.presenter.workstation.highlights import RingTone
from panel.schematic.plan import Hue
from panel.ui.widgets import theme
from panel.ui.widgets.typeface import Colour

GROUND: Colour = (9, 12, 16)
TRACK: Colour = (118, 127, 137)
UNDETECTED: Colour = (70, 77, 86)
PLATFORM: Colour = (36, 43, 53)
LABEL: Colour = (205, 211, 217)
POINTS_LABEL: Colour = (140, 152, 166)

HUES: Mapping[Hue, Colour] = {
    "none": GROUND,
    "grey": (176, 184, 192),
    "white": (248, 248, 248),
    "red": (250, 52, 48),
    "green": (40, 220, 84),
    "yellow": (252, 228, 40),
    "orange": (255, 142, 24),
    "blue": (66, 122, 255),
    "light_blue": (112, 208, 255),
    "violet": (212, 110, 255),
}
BLOCKED = HUES["violet"]


def faded(colour: Colour, strength: float) -> Colour:
    """Mixed with the ground, which is all that is left at a strength of 0."""
    red, green, blue = (round(g + (c - g) * strength) for c, g in zip(colour, GROUND, strict=True))
    return red, green, blue


RINGS: Mapping[RingTone, Colour] = {
    "pointed": faded(theme.INK, 0.45),
    "blamed": theme.AMBER,
    "open": theme.FOCUS,
    "closed": faded(theme.FOCUS, 0.4),
    "picked": HUES["white"],
    "guide": theme.GUIDE,
}
