"""Working the controls with a mouse or fingers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import pygame

from panel.logic.charts import Role
from panel.logic.engine import Engine
from panel.presenter.held_controls import THROWS, HeldControls
from panel.ui.desk.parts import DeviceView
from panel.ui.widgets.gestures import Move, Pixel, Press

_KNOB = 0.11  # of a lever's width: a press this near the middle waits for a drag


@dataclass
class _Drag:
    view: DeviceView
    at: Pixel
    leave_held: bool
    worked: bool = False


class Pointers:
    def __init__(self, engine: Engine, hands: HeldControls) -> None:
        self._engine = engine
        self._hands = hands
        self._drags: dict[Hashable, _Drag] = {}

    def press(self, press: Press, view: DeviceView) -> None:
        drag = self._drags[press.pointer] = _Drag(view, press.at, press.leave_held)
        self._steer(press.pointer, drag)

    def move(self, move: Move, views: Sequence[DeviceView]) -> None:
        drag = self._drags.get(move.pointer)
        if drag is None:
            return
        before, drag.at = drag.at, move.at
        if len(self._hands.holding(move.pointer)) < 2:
            self._steer(move.pointer, drag)
        held = self._hands.holding(move.pointer)
        if list(held) != [drag.view.device]:
            return
        # A drag takes along the first partner that it touches, thrown the same way.
        partners = self._engine.partners(drag.view.device) - set(self._hands.left_held)
        for view in views:
            if view.workable and view.device in partners and view.hit.clipline(before, move.at):
                positions = self._positions(view)
                way = held[drag.view.device]
                self._hands.work(
                    move.pointer, view.device, way if way in positions else positions[0]
                )
                return

    def lift(self, pointer: Hashable) -> str | None:
        """Gives the lever, if one was pressed in the middle and never thrown."""
        drag = self._drags.pop(pointer, None)
        self._hands.release(pointer)
        return drag.view.device if drag and not drag.worked else None

    def forget(self) -> None:
        self._drags.clear()

    def _positions(self, view: DeviceView) -> tuple[str, ...]:
        return self._engine.charts[view.device].states[1:]

    def _steer(self, pointer: Hashable, drag: _Drag) -> None:
        """The control follows the pointer for as long as this pointer holds it."""
        control, positions = drag.view.device, self._positions(drag.view)
        held = self._hands.holding(pointer).get(control)
        if drag.worked and held is None:
            return
        offset = pygame.Vector2(drag.at) - drag.view.hit.center
        chart, present = self._engine.charts[control], self._engine.states[control]
        stays_over = chart.role is not Role.SPRUNG or control in self._hands.left_held
        if stays_over and present != chart.rest:
            state = present  # any press puts it back
        elif len(positions) == 1:
            state = positions[0]
        else:
            state = max(positions, key=lambda position: offset.dot(THROWS[position]))
            if offset.dot(THROWS[state]) < drag.view.hit.w * _KNOB:
                return
        if state != held:
            drag.worked = True
            self._hands.work(pointer, control, state, drag.leave_held)
