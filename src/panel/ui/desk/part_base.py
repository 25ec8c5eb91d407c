"""What all the parts of a desk have in common."""

import pygame

from panel.layout.board_plan import Part
from panel.layout.signal_heads import Lens
from panel.logic.clock import flash_is_lit
from panel.logic.engine import Engine
from panel.ui.art import lamps
from panel.ui.widgets.scaling import XY, Stage, stamp
from panel.ui.widgets.views import View

_SHORTEST_SHOWING = 130  # milliseconds, so that a quick tap is seen


class DeviceView(View):
    """Something on the screen that can be pointed at."""

    device: str
    hit: pygame.Rect
    keys: tuple[str, ...] = ()
    workable = False

    def notice(self, value: str, now: int) -> None:
        """The device has taken this value, perhaps for less than a frame."""

    def stands_for(self, device: str) -> bool:
        return device == self.device


class PartView(DeviceView):
    size: XY = (100, 100)
    hit_size: XY = (72, 72)
    shortest_showing = _SHORTEST_SHOWING

    def __init__(self, part: Part, engine: Engine, stage: Stage) -> None:
        self.part = part
        self.device = part.device
        self.keys = part.keys
        self.engine = engine
        self.stage = stage
        self.scale = stage.scale
        self.workable = engine.charts[part.device].is_input and (
            part.lit is None or part.holds_a_key
        )
        self.bounds = stage.around(part.at, self.size).inflate(6, 6)
        self.hit = stage.around(part.at, self.hit_size)
        self._tapped = ("", 0)

    def notice(self, value: str, now: int) -> None:
        if value != self.engine.charts[self.device].rest:
            self._tapped = (value, now + self.shortest_showing)

    def position(self, now: int) -> str:
        value, until = self._tapped
        self.animating = now < until
        return value if self.animating else self.engine.value(self.device)

    def put(self, target: pygame.Surface, sprite: pygame.Surface, offset: XY = (0, 0)) -> None:
        x, y = self.part.at
        stamp(target, sprite, self.stage.point((x + offset[0], y + offset[1])))

    def shine(self, target: pygame.Surface, lens: Lens, level: float) -> None:
        if level:
            sprite = lamps.light(self.scale, lens)
            sprite.set_alpha(round(255 * level))
            self.put(target, sprite)

    def is_lit(self, lamp: str, now: int) -> bool:
        value = self.engine.value(lamp)
        return value == "on" or (value == "flash" and flash_is_lit(now))


class HangingView(PartView):
    """Something that hangs on a hook while it is not in use."""

    def look(self, now: int) -> bool:
        return self.engine.states[self.device] == self.engine.charts[self.device].rest
