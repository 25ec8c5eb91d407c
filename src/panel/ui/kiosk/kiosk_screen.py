"""The kiosk's picture at one size, and what lies under a finger."""

from collections.abc import Callable, Sequence
from typing import Any

import pygame

from panel.exhibit.kiosk_presenter import KioskPresenter
from panel.exhibit.kiosk_view import Ring
from panel.exhibit.lineside_view import LinesideView
from panel.files.languages import load_language
from panel.logic.clock import flash_is_lit
from panel.ui.art.plates import surface
from panel.ui.kiosk import cards
from panel.ui.kiosk.keypad import ClosedForm, KeypadForm
from panel.ui.kiosk.kiosk_form import KioskForm
from panel.ui.kiosk.lineside import Lineside
from panel.ui.kiosk.overlay import RING_REACH, OverlayForm
from panel.ui.kiosk.station_view import station_view_for
from panel.ui.kiosk.touch_targets import Aim, enlarged
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.pane import Hotspot, Pane
from panel.ui.widgets.scaling import Stage
from panel.ui.widgets.style import RAISED
from panel.ui.widgets.views import Scene, View
from panel.words import Language


class KioskScreen:
    """`shown` is the view that was drawn last, since that is what a finger is aimed at.

    A button gives its line to `act`.
    """

    def __init__(self, presenter: KioskPresenter, act: Callable[[str], None], size: Pixel) -> None:
        self.size = size
        self.stage = Stage.fitting(cards.SIZE, pygame.Rect((0, 0), size))
        self.shown = presenter.view()
        self.face = station_view_for(presenter, self.stage.rect(cards.FACE), lambda: self.shown)
        self.panes: list[Pane] = []
        self.scene: Scene | None = None
        self._presenter = presenter
        self._act = act
        self._now = presenter.now
        self._recipe: object = None
        self._overlay: OverlayForm | None = None  # and none on a dark screen
        self._still = surface("wall", size, max(size[1] / 900, 0.2))
        self.face.draw_still(self._still)

    @property
    def language(self) -> Language:
        """That of what is shown."""
        return load_language(self.shown.language)

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        """Show the presenter's view as it is now, and give the parts that have changed."""
        shown = self.shown = self._presenter.view()
        self._now = self._presenter.now
        recipe = (shown.run_number, shown.phase, shown.language, shown.keypad is None)
        if self.scene is None or recipe != self._recipe:
            self.scene, self._recipe = self._build(), recipe
        return self.scene.draw(target, self._now)

    def buttons(self) -> list[tuple[Hotspot, pygame.Rect]]:
        """Those that were drawn last, each with the area in which it can be pressed."""
        return [(spot, enlarged(spot.hit)) for pane in self.panes for spot in pane.hotspots]

    def button_at(self, at: Pixel) -> Hotspot | None:
        """The one under a finger."""
        return next((button for button, rect in self.buttons() if rect.collidepoint(at)), None)

    def touch_at(self, at: Pixel, rings: Sequence[Ring]) -> Aim | None:
        """A control that is ringed has the whole of its ring, however near its neighbours."""
        if self._overlay is None:
            return None
        aim, ringed = self.face.touch_at(at), [ring.thing for ring in rings]
        if aim and aim.is_control and aim.thing in ringed:
            return aim
        reach = 2 * self.stage.length(4 if aim else RING_REACH)
        for thing in ringed:
            rect = self.face.rect_of(thing)
            if rect and rect.inflate(reach, reach).collidepoint(at):
                return Aim(thing, is_control=True)
        return None if self._overlay.covers(at) else aim

    def _build(self) -> Scene:
        stage, act, closed = self.stage, self._act, self.shown.closed
        views: list[View] = list(self.face.show(self.language))
        self._overlay = None
        if self.shown.keypad:
            return self._dark(KeypadForm(stage, lambda: self.shown.keypad, act))
        if closed:
            return self._dark(ClosedForm(stage, lambda: (closed, self._now // 60_000), act))
        if self.shown.lineside:
            views.append(Lineside(self._lineside, stage, cards.LINESIDE, self.language))
        self._overlay = OverlayForm(
            stage, self.face, lambda: self.shown, lambda: flash_is_lit(self._now)
        )
        self.panes = [
            self._pane(cards.BarForm(stage, lambda: self.shown.bar, act)),
            self._pane(cards.CardForm(stage, lambda: self.shown.card, act)),
            self._pane(self._overlay),
        ]
        return Scene(self._still, [*views, *self.panes])

    def _dark(self, form: KioskForm[Any]) -> Scene:
        self.panes = [self._pane(form)]
        return Scene(pygame.Surface(self.size), self.panes)

    def _pane(self, form: KioskForm[Any]) -> Pane:
        return Pane(lambda: form, self.stage, form.box, self.language, lambda: None, style=RAISED)

    def _lineside(self) -> LinesideView:
        assert self.shown.lineside
        return self.shown.lineside
