"""All that the kiosk needs of the thing that shows a station."""

from collections.abc import Callable, Sequence
from typing import Protocol

import pygame

from panel.exhibit.activity import Touch
from panel.layout import Station
from panel.presenter.held_controls import THROWS
from panel.presenter.indications import Indications
from panel.training import Run
from panel.ui.desk.parts import DeviceView, part_views
from panel.ui.desk.still_picture import draw_desk
from panel.ui.kiosk.diagram_close_up import DiagramCloseUp
from panel.ui.kiosk.touch_targets import enlarged
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.scaling import Stage
from panel.ui.widgets.views import View
from panel.words import Language

_KNOB = 0.11  # of a lever's width: a touch this near the middle points neither way


class StationView(Protocol):
    """A station drawn in one rectangle. It never works the run: it only says what is where."""

    def draw_still(self, target: pygame.Surface) -> None:
        """Draw what never moves. Called once."""

    def show(
        self, run: Run, language: Language, attention: Callable[[], Sequence[str]]
    ) -> Sequence[View]:
        """All that can change, for this run. Called before the rest, and for each new run.

        `attention` gives the devices that should be in view now.
        """

    def slide(self, before: Pixel, after: Pixel) -> None:
        """A finger has moved over it."""

    def touch_at(self, at: Pixel) -> Touch | None:
        """The device under a finger."""

    def rect_of(self, device: str) -> pygame.Rect | None:
        """Where to touch the device, at least `LEAST_TARGET` each way. None if it is not shown."""


def station_view_for(station: Station, area: pygame.Rect) -> StationView:
    return DiagramCloseUp(area) if station.is_worked_by_screen else DeskView(station, area)


class DeskView:
    def __init__(self, station: Station, area: pygame.Rect) -> None:
        self._station = station
        self._stage = Stage.fitting(station.board.size, area)
        self._views: list[DeviceView] = []

    def draw_still(self, target: pygame.Surface) -> None:
        draw_desk(target, self._station, self._stage)

    def show(
        self, run: Run, language: Language, attention: Callable[[], Sequence[str]]
    ) -> Sequence[View]:
        self._views = [*part_views(Indications(self._station, run.engine), self._stage)]
        return self._views

    def slide(self, before: Pixel, after: Pixel) -> None:
        """A desk is all in view."""

    def touch_at(self, at: Pixel) -> Touch | None:
        """Where enlarged targets overlap, the nearest wins."""
        finger = pygame.Vector2(at)
        under = (view for view in self._views if enlarged(view.hit).collidepoint(at))
        view = min(under, key=lambda each: finger.distance_to(each.hit.center), default=None)
        if view is None:
            return None
        offset = finger - view.hit.center
        positions = self._station.devices[view.device].chart.states[1:] if view.workable else ()
        sides = (p for p in positions if offset.dot(THROWS.get(p, (0, 0))) > view.hit.w * _KNOB)
        return Touch(view.device, view.workable, next(sides, None))

    def rect_of(self, device: str) -> pygame.Rect | None:
        views = (view for view in self._views if view.device == device)
        view = max(views, key=lambda each: each.workable, default=None)
        return enlarged(view.hit) if view else None
