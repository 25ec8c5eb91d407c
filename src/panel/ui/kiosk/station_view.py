"""All that the kiosk needs of the thing that shows a station."""

from collections.abc import Callable, Sequence
from typing import Protocol

import pygame

from panel.exhibit.kiosk_presenter import KioskPresenter
from panel.exhibit.kiosk_view import KioskView
from panel.presenter.held_controls import THROWS
from panel.ui.desk.parts import DeviceView, part_views
from panel.ui.desk.still_picture import draw_desk
from panel.ui.kiosk.diagram_close_up import DiagramCloseUp
from panel.ui.kiosk.touch_targets import Aim, enlarged
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.scaling import Stage
from panel.ui.widgets.views import View
from panel.words import Language

_KNOB = 0.11  # of a lever's width: a touch this near the middle points neither way


class StationView(Protocol):
    """A station drawn in one rectangle. It only says what is where."""

    def draw_still(self, target: pygame.Surface) -> None:
        """Draw what never moves. Called once."""

    def show(self, language: Language) -> Sequence[View]:
        """All that can change. Called before the rest, and again for each new run."""

    def slide(self, before: Pixel, after: Pixel) -> None:
        """A finger has moved over it."""

    def touch_at(self, at: Pixel) -> Aim | None:
        """The thing under a finger."""

    def rect_of(self, device: str) -> pygame.Rect | None:
        """Where to touch the device, at least `LEAST_TARGET` each way. None if it is not shown."""


def station_view_for(
    presenter: KioskPresenter, area: pygame.Rect, read: Callable[[], KioskView]
) -> StationView:
    """`read` gives the view that is being drawn."""
    plan = presenter.plan
    return DiagramCloseUp(plan, area, read) if plan else DeskView(presenter, area)


class DeskView:
    """A whole desk, with the same parts as in the trainer."""

    def __init__(self, presenter: KioskPresenter, area: pygame.Rect) -> None:
        self._presenter = presenter
        self._stage = Stage.fitting(presenter.station.board.size, area)
        self._views: Sequence[DeviceView] = ()

    def draw_still(self, target: pygame.Surface) -> None:
        """The plates, the track diagram and the lettering."""
        draw_desk(target, self._presenter.station, self._stage)

    def show(self, language: Language) -> Sequence[View]:
        """A desk is lettered in Norwegian, whatever the language."""
        self._views = part_views(self._presenter.indications, self._stage)
        return self._views

    def slide(self, before: Pixel, after: Pixel) -> None:
        """A desk is all in view."""

    def touch_at(self, at: Pixel) -> Aim | None:
        """Where enlarged targets overlap, the nearest wins."""
        finger = pygame.Vector2(at)
        under = (view for view in self._views if enlarged(view.hit).collidepoint(at))
        view = min(under, key=lambda each: finger.distance_to(each.hit.center), default=None)
        if view is None:
            return None
        offset = finger - view.hit.center
        positions = view.chart.states[1:] if view.workable else ()
        sides = (p for p in positions if offset.dot(THROWS.get(p, (0, 0))) > view.hit.w * _KNOB)
        return Aim(view.device, view.workable, next(sides, ""))

    def rect_of(self, device: str) -> pygame.Rect | None:
        """Of a device with several parts, the one that can be worked."""
        views = (view for view in self._views if view.device == device)
        view = max(views, key=lambda each: each.workable, default=None)
        return enlarged(view.hit) if view else None
