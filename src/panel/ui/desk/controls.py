"""Turning gestures on a desk's controls into the presenter's lines."""

from collections.abc import Callable, Sequence

import pygame

from panel.presenter.desk_presenter import DeskPresenter
from panel.presenter.held_controls import THROWS
from panel.ui.desk.part_base import DeviceView
from panel.ui.desk.pointers import Pointers, hand_of
from panel.ui.widgets.gestures import MOUSE, FocusLost, Gesture, KeyPress, Lift, Move, Pixel, Press
from panel.ui.widgets.screen import ENTER_KEYS
from panel.words import Words, msg

_ARROWS = {"left": (-1, 0), "right": (1, 0), "down": (0, 1)}


class Controls:
    """`tip` says how to mend a gesture that did nothing, and `mouse` is where the mouse rests."""

    def __init__(self, presenter: DeskPresenter, act: Callable[[str], None]) -> None:
        self.tip: Words | None = None
        self.mouse: Pixel | None = None
        self.pointers = Pointers(presenter, act)
        self._presenter = presenter
        self._act = act

    def handle(self, gesture: Gesture, views: Sequence[DeviceView], focused: object) -> None:
        """`views` are those that nothing covers."""
        match gesture:
            case Press(at=at):
                self.tip = None
                if (view := view_at(views, at)) and view.workable:
                    self.pointers.press(gesture, view)
                elif view:
                    self._act(f"why {view.device}")
            case Move(pointer=pointer, at=at):
                self.mouse = at if pointer == MOUSE else None
                self.pointers.move(gesture, views)
            case Lift(pointer=pointer):
                if lever := self.pointers.lift(pointer):
                    label = self._presenter.control(lever).label
                    self.tip = msg("Drag {name} sideways, or press beside it.", name=label)
            case KeyPress() if views:
                self.tip = self.mouse = None
                if not self._press_shortcut(gesture) and isinstance(focused, DeviceView):
                    self._work_focused(gesture, focused)
            case FocusLost():
                self.pointers.forget()
                self._act("release all")

    def _work(self, press: KeyPress, device: str, position: str) -> None:
        self._act(f"work {device} {position} {hand_of(press.pointer)}")

    def _press_shortcut(self, press: KeyPress) -> bool:
        """The field's keys work also while its tiles are hidden, but not among trains."""
        board = self._presenter.station.board
        for place in board.parts if self._presenter.strip == "trains" else board.placed:
            if press.name in place.keys:
                positions = self._presenter.control(place.device).positions
                self._work(press, place.device, positions[place.keys.index(press.name)])
                return True
        return False

    def _work_focused(self, press: KeyPress, view: DeviceView) -> None:
        positions = self._presenter.control(view.device).positions if view.workable else ()
        if press.name in _ARROWS:
            for position in (each for each in positions if THROWS.get(each) == _ARROWS[press.name]):
                self._work(press, view.device, position)
        elif press.name in ENTER_KEYS:
            if not positions:
                self._act(f"why {view.device}")
            elif len(positions) == 1:
                self._work(press, view.device, positions[0])
            else:
                self.tip = msg("Throw it with the arrow keys.")


def view_at(views: Sequence[DeviceView], at: Pixel) -> DeviceView | None:
    """Where several overlap, the one whose middle is nearest."""
    under = (view for view in views if view.hit.collidepoint(at))
    return min(
        under, key=lambda view: pygame.Vector2(at).distance_to(view.hit.center), default=None
    )
