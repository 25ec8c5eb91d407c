"""A screen station for visitors: a close view that goes to where things happen."""

from collections.abc import Callable, Hashable, Sequence

import pygame

from panel.exhibit.kiosk_view import KioskView
from panel.presenter.workstation.diagram import Diagram
from panel.presenter.workstation.highlights import Rings
from panel.schematic.plan import ScreenPlan, Thing
from panel.ui.kiosk.touch_targets import LEAST_TARGET, Aim, enlarged
from panel.ui.widgets import theme
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.scaling import XY
from panel.ui.widgets.views import View
from panel.ui.workstation import palette
from panel.ui.workstation.boxes import BoxesView
from panel.ui.workstation.diagram_view import DiagramView
from panel.ui.workstation.drawing import Drawing, drawing_of
from panel.ui.workstation.viewport import Viewport
from panel.words import Language

_WIDTH = 1024  # of the face on the smallest screen
_CLOSE = 1.1  # pixels a unit there
_STRIP = 48
_MARGIN = (46, 40)  # round what must be in view
_GLIDE = 260  # milliseconds to go two thirds of the way
_LINGER = 2500  # at a route that has just been set
_LEFT_ALONE = 6000  # after a visitor has moved the picture


class DiagramCloseUp(View):
    """It is also the view that moves the camera and draws the overview."""

    def __init__(self, plan: ScreenPlan, area: pygame.Rect, read: Callable[[], KioskView]) -> None:
        self._plan = plan
        self._read = read
        self._area = area
        self._unit = area.w / _WIDTH
        strip = max(1, round(_STRIP * self._unit))
        self._viewport = Viewport()
        self._window = pygame.Rect(area.x, area.y + strip, area.w, max(1, area.h - strip))
        self.bounds = pygame.Rect(
            area.right - round(3.6 * strip), area.y + 2, round(3.4 * strip), max(1, strip - 4)
        )
        self._attended: Sequence[str] = ()
        self._goal: XY | None = None
        self._now = self._moved_at = -_LEFT_ALONE
        self._run_number: int | None = None

    def draw_still(self, target: pygame.Surface) -> None:
        """The dark ground, with a line under the station boxes."""
        target.fill(palette.GROUND, self._area)
        target.fill(theme.TILE, (self._window.x, self._window.y - 1, self._window.w, 1))

    def show(self, language: Language) -> Sequence[View]:
        """A new run begins with the view on the busiest part of the station."""
        self._attended = ()
        drawing = drawing_of(self._plan, language, True)
        self._viewport.frame(drawing.bounds, self._window, self._unit)
        self._viewport.zoom_to(_CLOSE * self._unit)
        if (number := self._read().run_number) != self._run_number:
            self._run_number, self._goal = number, None
            self._viewport.centre_on(self._busiest(drawing))
        self._diagram = DiagramView(self._shown, drawing, self._viewport, self._rings)
        gap = round(7 * self._unit)
        strip = pygame.Rect(
            self._area.x + gap,
            self.bounds.y,
            self.bounds.x - self._area.x - 2 * gap,
            self.bounds.h,
        )
        self._boxes = BoxesView(drawing.plan.boxes, self._shown, strip, language)
        return [self, self._diagram, self._boxes]

    def look(self, now: int) -> Hashable:
        """Glide towards what wants attention, or else after the train."""
        elapsed, self._now, viewport = now - self._now, now, self._viewport
        if (attention := self._read().attention) != self._attended:
            self._attended = attention
            self._attend([t for key in attention if (t := self._plan.by_id.get(key)) and not t.box])
        if not attention and now - self._moved_at > _LEFT_ALONE:
            self._goal = self._train() or self._goal
        before = viewport.origin
        if self._goal:
            centre = pygame.Vector2(viewport.units(self._window.center))
            x, y = centre.lerp(self._goal, min(1, elapsed / _GLIDE))
            viewport.centre_on((x, y))
            if elapsed and pygame.Vector2(before).distance_to(viewport.origin) < 2:
                self._goal = None
        self.animating = self._goal is not None
        return viewport.origin, viewport.scale

    def draw(self, target: pygame.Surface) -> None:
        """The whole station, small, with a frame round the part that is in view."""
        drawing = self._diagram.drawing
        whole = drawing.bounds.fit(self.bounds)
        scale = whole.w / drawing.bounds.w

        def small(at: XY) -> XY:
            return whole.x + (at[0] - drawing.bounds.x) * scale, whole.y + (
                at[1] - drawing.bounds.y
            ) * scale

        for pieces in drawing.plan.lines.values():
            for piece in pieces:
                pygame.draw.lines(target, palette.TRACK, False, list(map(small, piece)))
        (left, top), (right, bottom) = (
            small(self._viewport.units(at))
            for at in (self._window.topleft, self._window.bottomright)
        )
        seen = pygame.Rect(left, top, right - left, bottom - top).clip(self.bounds)
        theme.rounded(
            target, seen, theme.AMBER, round(4 * self._unit), max(1, round(2 * self._unit))
        )

    def slide(self, before: Pixel, after: Pixel) -> None:
        """The diagram follows the finger, and then stays there for a while."""
        if self._window.collidepoint(before):
            self._viewport.pan(after[0] - before[0], after[1] - before[1])
            self._goal, self._moved_at = None, self._now

    def touch_at(self, at: Pixel) -> Aim | None:
        """A touch on the overview moves the view there, and is aimed at nothing."""
        if self.bounds.inflate(0, 4).collidepoint(at):
            self._go_to(at)
            return None
        key = self._boxes.key_at(at, least=LEAST_TARGET)
        by_id = self._plan.by_id
        things = [by_id[key]] if key and key in by_id else []
        if self._window.collidepoint(at):
            things = list(self._diagram.things_at(at, max(1, self._unit) * LEAST_TARGET / 2))
        return Aim(things[0].id, things[0].id in self._read().controls) if things else None

    def rect_of(self, device: str) -> pygame.Rect | None:
        """None also for what has been slid out of view."""
        thing = self._plan.by_id.get(device)
        if thing.box if thing else any(box.id == device for box in self._plan.boxes):
            return enlarged(self._boxes.rect_of(device))
        if thing is None or not self._window.collidepoint(self._diagram.rect_of(thing).center):
            return None
        rect, label = (
            self._diagram.drawing.rect_of(thing),
            self._diagram.drawing.labels.placed.get(thing),
        )
        if label and thing.kind == "signal":  # so that a ring does not cover its number
            rect = rect.union(label.rect).inflate(16, 14)
        return enlarged(self._viewport.pixels(rect))

    def _shown(self) -> Diagram:
        diagram = self._read().diagram
        assert diagram
        return diagram

    def _rings(self) -> Rings:
        """Round the start of a route."""
        return {self._attended[0]: "picked"} if len(self._attended) > 1 else {}

    def _attend(self, things: Sequence[Thing]) -> None:
        """As close as shows them all."""
        self._moved_at = self._now - _LEFT_ALONE + _LINGER
        if things:
            rects = [self._diagram.drawing.rect_of(thing) for thing in things]
            span = rects[0].unionall(rects)
            room = [
                side - 2 * margin * self._unit
                for side, margin in zip(self._window.size, _MARGIN, strict=True)
            ]
            self._viewport.zoom_to(min(_CLOSE * self._unit, room[0] / span.w, room[1] / span.h))
            self._goal = span.center

    def _busiest(self, drawing: Drawing) -> XY:
        """The middle of the view that holds the most labels whole."""
        labels = [label.rect for label in drawing.labels.placed.values()]
        view = pygame.FRect(
            0, 0, *(0.84 * side / self._viewport.scale for side in self._window.size)
        )
        seen = (view.move_to(center=label.center).collidelistall(labels) for label in labels)
        most = [labels[n] for n in max(seen, key=len, default=[])] or [drawing.bounds]
        return most[0].unionall(most).center

    def _train(self) -> XY | None:
        """Where the train is, once it nears the edge of the view."""
        if train := max(self._shown().trains, key=lambda each: each.is_moving, default=None):
            at = self._diagram.berth(train)
            if self._viewport.scale < 0.99 * _CLOSE * self._unit:
                self._viewport.zoom_to(_CLOSE * self._unit)
                self._viewport.centre_on(at)
            if not self._window.scale_by(0.6, 0.7).collidepoint(
                self._viewport.pixels(pygame.FRect(at, (0, 0))).center
            ):
                return at
        return None

    def _go_to(self, at: Pixel) -> None:
        bounds = self._diagram.drawing.bounds
        whole = bounds.fit(self.bounds)
        scale = bounds.w / whole.w
        self._goal = bounds.x + (at[0] - whole.x) * scale, bounds.y + (at[1] - whole.y) * scale
        self._moved_at = self._now
