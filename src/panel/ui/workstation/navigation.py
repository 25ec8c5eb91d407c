"""Dragging, pinching and the wheel move the diagram. A press that stays put is a click."""

import math
from collections.abc import Callable, Hashable
from functools import partial

from panel.ui.widgets.gestures import Move, Pixel, Press, Wheel
from panel.ui.widgets.pane import Form, Sketch
from panel.ui.workstation.viewport import Viewport
from panel.words import msg

ZOOM_STEP = 1.25

_SLOP = 7  # pixels that a click may wander, or a hundredth of the view's height if that is more
_ARROWS = {"left": (1, 0), "right": (-1, 0), "up": (0, 1), "down": (0, -1)}


class Navigation:
    """Follows the pointers that are down on the diagram, and hands each click to `click`."""

    def __init__(self, viewport: Viewport, click: Callable[[Press], None]) -> None:
        self._viewport = viewport
        self._click = click
        self._down: dict[Hashable, Pixel] = {}
        self._still: Press | None = None  # that may yet be a click

    @property
    def is_dragging(self) -> bool:
        """Whether a pointer is down that cannot become a click."""
        return bool(self._down) and self._still is None

    def press(self, press: Press) -> None:
        """A second pointer makes it a pinch."""
        self._down[press.pointer] = press.at
        self._still = press if len(self._down) == 1 else None

    def move(self, move: Move) -> None:
        """One pointer pans, and two also zoom."""
        if move.pointer not in self._down:
            return
        slop = max(_SLOP, self._viewport.area.h / 100)
        if self._still and math.dist(move.at, self._still.at) <= slop:
            return
        before, self._down[move.pointer], self._still = self._down[move.pointer], move.at, None
        share = 1 / len(self._down)
        self._viewport.pan((move.at[0] - before[0]) * share, (move.at[1] - before[1]) * share)
        others = [at for pointer, at in self._down.items() if pointer != move.pointer]
        if len(others) == 1 and (span := math.dist(before, others[0])):
            middle = ((move.at[0] + others[0][0]) // 2, (move.at[1] + others[0][1]) // 2)
            self._viewport.zoom_by(math.dist(move.at, others[0]) / span, middle)

    def lift(self, pointer: Hashable) -> None:
        """If it has stayed put, this is the click."""
        if self._down.pop(pointer, None) and (press := self._still):
            self._still = None
            self._click(press)

    def forget(self) -> None:
        """For when the lifts will never come."""
        self._down.clear()
        self._still = None

    def turn(self, wheel: Wheel, about: Pixel | None) -> None:
        """Zoom about a pixel, or pan sideways."""
        if wheel.sideways:
            self._viewport.pan(-wheel.sideways * self._viewport.area.w / 30, 0)
        if wheel.notches:
            self._viewport.zoom_by(ZOOM_STEP ** max(-8, min(wheel.notches, 8)), about)

    def key(self, name: str) -> None:
        """The arrows pan, and Home shows it all. Other keys do nothing."""
        if name in _ARROWS:
            step = self._viewport.area.h / 8
            self._viewport.pan(_ARROWS[name][0] * step, _ARROWS[name][1] * step)
        elif name == "home":
            self._viewport.fit()


class ZoomForm(Form):
    """The buttons for those who have no wheel."""

    def __init__(self, viewport: Viewport) -> None:
        super().__init__()
        self._viewport = viewport

    def compose(self, sketch: Sketch) -> None:
        """Out, in, and the whole station."""
        zoom = self._viewport.zoom_by
        sketch.button("–", (0, 0, 46, 36), partial(zoom, ZOOM_STEP**-2), "zoom out")
        sketch.button("+", (50, 0, 46, 36), partial(zoom, ZOOM_STEP**2), "zoom in")
        sketch.button(msg("Fit"), (100, 0, 136, 36), self._viewport.fit, "fit", key="home")
