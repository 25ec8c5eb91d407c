"""A small key that bears its own name and lights up, for a desk with hundreds of things."""

from collections.abc import Hashable

import pygame

from panel.presenter.indications import Indications
from panel.ui.art.materials import BAKELITE, Material, Rgb, ramp
from panel.ui.art.sheet import Sheet
from panel.ui.desk.part_base import PartView
from panel.ui.sprite_cache import kept
from panel.ui.widgets import typeface
from panel.ui.widgets.scaling import Stage

_HEIGHT = 30
_UNLIT = Material((0.80, 0.78, 0.70), gloss=0.3)
_LIT: dict[str, Rgb] = {
    "red": (0.86, 0.13, 0.09),
    "green": (0.16, 0.88, 0.46),
    "blue": (0.10, 0.38, 0.95),
    "yellow": (1.0, 0.74, 0.14),
    "white": (1.0, 0.97, 0.80),
    "black": (0.2, 0.2, 0.2),
}
_COLOURS = {"proceed": "green", "stop": "red", "moving": "yellow"}
_SIGNS = {"normal": " +", "reverse": " –"}


class LegendKeyView(PartView):
    """A signal's key is red or green, and that of points bears a sign for how they lie."""

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        self.size = self.hit_size = (indications.station.board.parts[number].width + 2, _HEIGHT + 2)
        super().__init__(indications, number, stage)
        self._look: tuple[bool, str | None, str] = (False, None, self.part.tag)

    def look(self, now: int) -> Hashable:
        """Whether it is pressed, its light and its text."""
        shown = self.read()
        colour = _COLOURS.get(shown.light, self.part.colour) if self.is_lit(now) else None
        text = self.part.tag + _SIGNS.get(shown.lies, "")
        self._look = (self.position(now) == "down", colour, text)
        return self._look

    def draw(self, target: pygame.Surface) -> None:
        """The text is light on a dark colour."""
        pressed, colour, text = self._look
        self.put(target, _cap(self.scale, self.part.width, colour, pressed))
        ink = (255, 252, 240) if colour in ("red", "blue", "black") else (24, 24, 22)
        room = self.stage.length(self.part.width - 7)
        self.put(
            target, typeface.fitted(text, self.stage.length(17), room, ink, True), (0, pressed)
        )


@kept(maxsize=48)
def _cap(scale: float, width: float, colour: str | None, pressed: bool) -> pygame.Surface:
    sheet = Sheet(width + 2, _HEIGHT + 2, scale)
    rim = sheet.box((width, _HEIGHT), 4)
    sheet.solid(rim, BAKELITE, 1.5)
    cap = rim + (3.2 if pressed else 2.2)
    sheet.solid(cap, _UNLIT, 2.5)
    if colour:
        sheet.wash(sheet.cover(cap) * (0.8 + 0.2 * ramp(-cap, 0, 5)), _LIT[colour])
    return sheet.sprite()
