"""Working the controls with a mouse or fingers."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

import pygame

from panel.presenter.desk_presenter import DeskPresenter
from panel.presenter.held_controls import THROWS
from panel.ui.desk.part_base import DeviceView
from panel.ui.widgets.gestures import Move, Pixel, Press

_KNOB = 0.11  # of a lever's width: a press this near the middle waits for a drag


def hand_of(pointer: Hashable) -> str:
    """One word for the mouse, a finger or a key."""
    return "/".join(map(str, pointer)) if isinstance(pointer, tuple) else str(pointer)


@dataclass
class _Drag:
    view: DeviceView
    at: Pixel
    leave_held: bool
    worked: bool = False


class Pointers:
    """Turns where each pointer is into the position of the control that it took hold of."""

    def __init__(self, presenter: DeskPresenter, act: Callable[[str], None]) -> None:
        self._presenter = presenter
        self._act = act
        self._drags: dict[str, _Drag] = {}

    def press(self, press: Press, view: DeviceView) -> None:
        """Begin a drag on a control."""
        hand = hand_of(press.pointer)
        self._drags[hand] = _Drag(view, press.at, press.leave_held)
        self._steer(hand)

    def move(self, move: Move, views: Sequence[DeviceView]) -> None:
        """A drag takes along the first partner that it touches, thrown the same way."""
        hand = hand_of(move.pointer)
        if (drag := self._drags.get(hand)) is None:
            return
        before, drag.at = drag.at, move.at
        if len(self._presenter.holding(hand)) < 2:
            self._steer(hand)
        held = self._presenter.holding(hand)
        if list(held) != [drag.view.device]:
            return
        partners, way = self._presenter.control(drag.view.device).partners, held[drag.view.device]
        for view in views:
            if view.workable and view.device in partners and view.hit.clipline(before, move.at):
                positions = self._presenter.control(view.device).positions
                self._act(f"work {view.device} {way if way in positions else positions[0]} {hand}")
                return

    def lift(self, pointer: Hashable) -> str | None:
        """Gives the lever, if one was pressed in the middle and never thrown."""
        drag = self._drags.pop(hand := hand_of(pointer), None)
        self._act(f"release {hand}")
        return drag.view.device if drag and not drag.worked else None

    def forget(self) -> None:
        """End every drag, without working anything."""
        self._drags.clear()

    def _steer(self, hand: str) -> None:
        """The control follows the pointer for as long as this pointer holds it."""
        drag = self._drags[hand]
        control = self._presenter.control(drag.view.device)
        held = self._presenter.holding(hand).get(control.device)
        if drag.worked and held is None:
            return
        offset = pygame.Vector2(drag.at) - drag.view.hit.center
        if control.lies_over or len(control.positions) == 1:
            state = control.lies_over or control.positions[0]
        else:
            state = max(control.positions, key=lambda position: offset.dot(THROWS[position]))
            if offset.dot(THROWS[state]) < drag.view.hit.w * _KNOB:
                return
        if state != held:
            drag.worked = True
            move = f"{control.device} {state}"
            self._act(f"leave {move}" if drag.leave_held else f"work {move} {hand}")
