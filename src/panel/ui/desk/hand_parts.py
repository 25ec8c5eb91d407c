"""The parts of a station that is worked by hand: locks, weighted levers, flags and signs."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator

import pygame

from panel.presenter.indications import Indications
from panel.ui.art import ironwork as lineside
from panel.ui.art import keys
from panel.ui.art import station_master as hand_signals
from panel.ui.desk.part_base import HangingView, PartView
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.glide import Glide
from panel.ui.widgets.scaling import Stage

_STEPS = 8


class PadlockView(HangingView):
    """The hook that a padlock hangs on while it locks nothing."""

    hit_size = (52, 72)

    def draw(self, target: pygame.Surface) -> None:
        """It hangs open."""
        if self.look(0):
            self.put(target, lineside.padlock(self.scale, shut=False))
        self.put(target, keys.hook(self.scale), (0, -17))


class LockView(HangingView):
    """A control lock, with its key in it or not."""

    size = (90, 110)
    hit_size = (72, 90)

    def draw(self, target: pygame.Surface) -> None:
        """The key is seen only while it is in."""
        self.put(target, lineside.control_lock(self.scale, with_key=self.look(0)))


class _GlidingView(PartView):
    """Something that takes a moment to go from rest to its other state."""

    travel = 320  # milliseconds

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        super().__init__(indications, number, stage)
        self._glide = Glide(self.travel, self.travel, _STEPS)

    def look(self, now: int) -> Hashable:
        away = self.position(now) != self.chart.rest
        share = self._glide.towards(away, now)
        self.animating |= self._glide.moving
        return share

    def draw(self, target: pygame.Surface) -> None:
        self.put(target, self._sprite(self._glide.shown))

    def chores(self) -> Iterator[object]:
        return (self._sprite(step / _STEPS) for step in range(_STEPS + 1))

    @abstractmethod
    def _sprite(self, share: float) -> pygame.Surface: ...


class HandLeverView(_GlidingView):
    """The weighted lever of hand-worked points or a derailer."""

    size = lineside.HAND_LEVER_SIZE
    hit_size = (112, 90)

    def _sprite(self, share: float) -> pygame.Surface:
        return lineside.hand_lever(self.scale, share)


class SwitchView(_GlidingView):
    """A rotary switch, which may rest either on or off."""

    travel = 110

    def _sprite(self, share: float) -> pygame.Surface:
        rests_on = self.chart.rest == "on"
        return lineside.rotary_switch(self.scale, 1 - share if rests_on else share)


class TurningBoxView(_GlidingView):
    """An indicator that turns to show its other painted face."""

    travel = 240
    hit_size = (76, 44)

    def _sprite(self, share: float) -> pygame.Surface:
        rest, other = self.chart.states
        aspect, width = other if share > 0.5 else rest, abs(2 * share - 1)
        return lineside.turning_box(self.scale, aspect, width, self.part.facing)


class HandSignalView(_GlidingView):
    """The station master, who raises a flag, a lamp or an arm."""

    size = hand_signals.SIZE
    hit_size = (116, 108)
    travel = 200
    _beat = 0

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        super().__init__(indications, number, stage)
        if self.part.shape in hand_signals.GESTURES:
            self.shortest_showing = 2 * hand_signals.BEATS * hand_signals.BEAT

    def look(self, now: int) -> Hashable:
        """How far it is raised, and which beat of a gesture it is at."""
        raised = super().look(now)
        moving = raised == 1 and self.part.shape in hand_signals.GESTURES
        self._beat = now // hand_signals.BEAT % hand_signals.BEATS if moving else 0
        self.animating |= moving
        return raised, self._beat

    def _sprite(self, share: float) -> pygame.Surface:
        pose = (self.part.shape, self.part.colour, share, self._beat)
        return hand_signals.signaller(self.scale, *pose)


class ReminderView(HangingView):
    """A sign on a hook, which is turned out while it applies."""

    size = (150, 80)
    hit_size = (130, 62)

    def draw(self, target: pygame.Surface) -> None:
        """Its back is blank."""
        self.put(target, lineside.hanging_sign(self.scale, turned=self.look(0)))
        if self.look(0):
            self.put(target, typeface.lettering(self.part.tag, 20 * self.scale, theme.INK), (0, 7))
        self.put(target, keys.hook(self.scale), (0, -22))
