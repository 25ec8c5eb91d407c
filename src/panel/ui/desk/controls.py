"""Working a desk's controls, from gestures, and saying what is being pointed at."""

from collections.abc import Sequence

import pygame

from panel.presenter.held_controls import THROWS, HeldControls
from panel.presenter.why import Why
from panel.training import Run
from panel.ui.desk.parts import DeviceView
from panel.ui.desk.pointers import Pointers
from panel.ui.widgets.gestures import MOUSE, FocusLost, Gesture, KeyPress, Lift, Move, Pixel, Press
from panel.ui.widgets.screen import ENTER_KEYS
from panel.words import Words, msg

_ARROWS = {"left": (-1, 0), "right": (1, 0), "down": (0, 1)}


class Controls:
    def __init__(self, run: Run, why: Why) -> None:
        self.hands = HeldControls(run.engine, run.set)
        self.tip: Words | None = None
        self.mouse: Pixel | None = None
        self._run = run
        self._why = why
        self._pointers = Pointers(run.engine, self.hands)

    def handle(
        self, gesture: Gesture, views: Sequence[DeviceView], focused: object, field_keys: bool
    ) -> None:
        match gesture:
            case Press(at=at):
                self.tip = None
                if (view := view_at(views, at)) and view.workable:
                    self._pointers.press(gesture, view)
                elif view:
                    self._why.ask_about(view.device)
            case Move(pointer=pointer, at=at):
                self.mouse = at if pointer == MOUSE else None
                self._pointers.move(gesture, views)
            case Lift(pointer=pointer):
                if lever := self._pointers.lift(pointer):
                    label = self._run.station.devices[lever].label
                    self.tip = msg("Drag {name} sideways, or press beside it.", name=label)
            case KeyPress():
                self.tip = self.mouse = None
                if not self._press_shortcut(gesture, field_keys) and isinstance(
                    focused, DeviceView
                ):
                    self._work_focused(gesture, focused)
            case FocusLost():
                self.let_go()

    def let_go(self) -> None:
        self._pointers.forget()
        self.hands.release_all()

    def _press_shortcut(self, press: KeyPress, field_keys: bool) -> bool:
        board, charts = self._run.station.board, self._run.engine.charts
        for control in board.placed if field_keys else board.parts:
            if press.name in control.keys:
                state = charts[control.device].states[1 + control.keys.index(press.name)]
                self.hands.work(press.pointer, control.device, state)
                return True
        return False

    def _work_focused(self, press: KeyPress, view: DeviceView) -> None:
        positions = self._run.engine.charts[view.device].states[1:]
        if press.name in ENTER_KEYS:
            if not view.workable:
                self._why.ask_about(view.device)
            elif len(positions) == 1:
                self.hands.work(press.pointer, view.device, positions[0])
            else:
                self.tip = msg("Throw it with the arrow keys.")
        elif view.workable and press.name in _ARROWS:
            for state in (each for each in positions if THROWS.get(each) == _ARROWS[press.name]):
                self.hands.work(press.pointer, view.device, state)


def view_at(views: Sequence[DeviceView], at: Pixel) -> DeviceView | None:
    under = (view for view in views if view.hit.collidepoint(at))
    return min(
        under, key=lambda view: pygame.Vector2(at).distance_to(view.hit.center), default=None
    )
