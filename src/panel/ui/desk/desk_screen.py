"""One station: its desk, the message bar, the field strip, and what is pulled out over them."""

from collections.abc import Callable, Sequence

import pygame

from panel.presenter.desk_presenter import DeskPresenter
from panel.presenter.shown import Notice, Tone
from panel.ui.desk.controls import Controls, view_at
from panel.ui.desk.field_strip import lay_out_strip
from panel.ui.desk.part_base import DeviceView
from panel.ui.desk.parts import part_views
from panel.ui.desk.still_picture import draw_desk
from panel.ui.forms.console import ClockForm, TelephoneForm
from panel.ui.sprite_cache import fetch_picture, keep_picture
from panel.ui.station_screen import StationScreen
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import FlatButton
from panel.ui.widgets.gestures import Gesture, KeyPress, Pixel, Press
from panel.ui.widgets.message_bar import MessageBar
from panel.ui.widgets.pane import Form, Hotspot, Pane
from panel.ui.widgets.scaling import Box, Stage
from panel.ui.widgets.screen import DESK, HEIGHT, WIDTH, Target, wall
from panel.ui.widgets.views import Scene, View
from panel.words import Words

_DRAWER = (10, 56, 1580, 570)
_MESSAGES = (10, 634, 1580, 84)
_TILES = (10, 724, 1580, 170)
_TRAINS = (10, 724, 1020, 236)
_CLOCK = (18, 732, 1004, 46)
_TRACKS = (20, 784, 1000, 170)
_TELEPHONE = (1036, 724, 554, 236)
_CARD = (10, 634, 1580, 326)


class DeskScreen(StationScreen):
    """`views` are the parts and tiles of the scene that was built last."""

    presenter: DeskPresenter

    def __init__(self, presenter: DeskPresenter) -> None:
        super().__init__(presenter)
        self.views: list[DeviceView] = []
        self.controls = Controls(presenter, self.act)
        self._rings: dict[int, Tone] = {}
        self._clock = ClockForm(presenter.clock, self.act)
        self._telephone = TelephoneForm(presenter.telephone, self.act, _TELEPHONE[3])

    @property
    def recipe(self) -> object:
        """The language, and what lies under the desk."""
        return self.settings.language, self.presenter.strip, self.settings.field

    @property
    def targets(self) -> Sequence[Target]:
        """In Tab order: the controls, the indicators, and then the buttons."""
        return [*sorted(self._reachable(), key=lambda view: not view.workable), *self.pressable]

    def let_go(self) -> None:
        """End every drag."""
        self.controls.pointers.forget()

    def scene(self, size: Pixel) -> Scene:
        """It is asked for before each frame, so the rings are read here, once for all parts."""
        self._rings = self.presenter.rings()
        return super().scene(size)

    def backdrop(self, size: Pixel) -> pygame.Surface:
        """The wall with the still desk on it, from the cache if it is there."""
        station, (_, desk) = self.presenter.station, self._stages(size)
        kinds = [station.devices[part.device].kind for part in station.board.parts]
        key = ("desk", size, desk, station.board, kinds)
        if (still := fetch_picture(key)) is None:
            draw_desk(still := wall(size), station, desk)
            keep_picture(key, still)
        return still

    def build(self, still: pygame.Surface) -> list[View]:
        """The rings lie over the parts, and the panes over all."""
        presenter, language = self.presenter, self.language
        stage, desk = self._stages(still.size)
        self.views = [*part_views(presenter.indications, desk)]
        self.tool_bar(still, stage)

        def pane(form: Callable[[], Form | None], box: Box) -> Pane:
            return Pane(form, stage, box, language, self.focused)

        self.panes = [pane(lambda: self.drawer, _DRAWER)]
        others: list[View] = [MessageBar(self._message, stage, _MESSAGES, language)]
        if presenter.strip == "tiles":
            self.views += lay_out_strip(still, presenter.indications, stage, _TILES, language)
        elif presenter.strip == "trains":
            from panel.ui.widgets.track_view import TrackView

            theme.rounded(still, stage.rect(_TRAINS), theme.PANEL, stage.length(10))
            if self.settings.field:
                others.append(TrackView(presenter.tracks, stage, _TRACKS, language))
            self.panes += [
                pane(lambda: None if self.card else self._telephone, _TELEPHONE),
                pane(lambda: None if self.card else self._clock, _CLOCK),
                pane(lambda: self.card, _CARD),
            ]
        rings = self.rings([*self.views, *self.buttons], stage)
        return [*self.views, *self.buttons, *others, *rings, *self.panes]

    def handle(self, gesture: Gesture) -> bool:
        """What no button or text field takes goes to the controls."""
        if isinstance(gesture, Press | KeyPress):
            self.act("dismiss")
        if not super().handle(gesture):
            self.controls.handle(gesture, self._reachable(), self.focused())
        return True

    def ring_colour(self, target: Target) -> typeface.Colour | None:
        """The keyboard's focus comes before the presenter's rings."""
        if target is self.focused() or not isinstance(target, DeviceView):
            return super().ring_colour(target)
        tone = self._rings.get(target.number)
        return theme.TONES[tone] if tone else None

    def _stages(self, size: Pixel) -> tuple[Stage, Stage]:
        """That of the whole screen, and that of the desk in it."""
        heights = {"trains": _TRAINS[1] + _TRAINS[3] + 6, "tiles": HEIGHT, "": _TILES[1]}
        stage = Stage.fitting((WIDTH, heights[self.presenter.strip]), pygame.Rect((0, 0), size))
        return stage, Stage.fitting(self.presenter.station.board.size, stage.rect(DESK))

    def _reachable(self) -> list[DeviceView]:
        return [] if self.drawer or not self.takes_input else self.views

    def _message(self) -> Notice | Words:
        presenter = self.presenter
        message = presenter.warning() or self.controls.tip or presenter.notice()
        return message or presenter.tip(self._pointed_at())

    def _pointed_at(self) -> Words:
        target = self.focused()
        if mouse := self.controls.mouse:
            under = (each for each in self.buttons if each.hit.collidepoint(mouse))
            target = view_at(self._reachable(), mouse) or next(under, target)
        if isinstance(target, DeviceView):
            return target.read().words
        return target.action.tip if isinstance(target, FlatButton | Hotspot) else ""
