"""What all the parts of a desk have in common."""

from functools import partial

import pygame

from panel.layout.board_plan import Part
from panel.layout.signal_heads import Lens
from panel.logic.clock import flash_is_lit
from panel.presenter.indications import Indications
from panel.ui.art import lamps
from panel.ui.widgets.scaling import XY, Stage, stamp
from panel.ui.widgets.views import View

_SHORTEST_SHOWING = 130  # milliseconds, so that a quick tap is seen


class DeviceView(View):
    """One place of the board plan, which can be pointed at. `read` gives its indication."""

    hit: pygame.Rect

    def __init__(self, indications: Indications, number: int) -> None:
        self.number = number
        self.read = partial(indications.of, number)
        self.device = self.read().device
        self.workable = self.read().workable
        self.keys = indications.placed[number].keys
        self.chart = indications.station.devices[self.device].chart


class PartView(DeviceView):
    """A moving part of the desk itself. Sizes are in board units."""

    size: XY = (100, 100)
    hit_size: XY = (72, 72)
    shortest_showing = _SHORTEST_SHOWING

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        super().__init__(indications, number)
        self.part: Part = indications.station.board.parts[number]
        self.stage = stage
        self.scale = stage.scale
        self.bounds = stage.around(self.part.at, self.size).inflate(6, 6)
        self.hit = stage.around(self.part.at, self.hit_size)
        self._taps, self._tapped_until = self.read().taps, 0

    def position(self, now: int) -> str:
        """Where to draw it: where it is, unless it has been somewhere too briefly to be seen."""
        shown = self.read()
        if shown.taps != self._taps:
            self._taps, self._tapped_until = shown.taps, now + self.shortest_showing
        self.animating = now < self._tapped_until
        return shown.tapped if self.animating else shown.value

    def put(self, target: pygame.Surface, sprite: pygame.Surface, offset: XY = (0, 0)) -> None:
        """Centre a sprite on the part."""
        x, y = self.part.at
        stamp(target, sprite, self.stage.point((x + offset[0], y + offset[1])))

    def shine(self, target: pygame.Surface, lens: Lens, level: float) -> None:
        """Light a lens, to a `level` from 0 to 1."""
        if level:
            sprite = lamps.light(self.scale, lens)
            sprite.set_alpha(round(255 * level))
            self.put(target, sprite)

    def is_lit(self, now: int) -> bool:
        """Whether its lamp has current at this moment of the flash."""
        light = self.read().light
        return flash_is_lit(now) if light == "flash" else light != "off"


class HangingView(PartView):
    """Something that is either in its place or not, such as a key on its hook."""

    def look(self, now: int) -> bool:
        """Whether it is there."""
        return self.read().present
