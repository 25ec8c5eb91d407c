"""One station: its desk, the message bar, the field strip, and what is pulled out over them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import pygame

from panel.logic.engine import Instant
from panel.presenter.coach import Coach
from panel.presenter.shown import Notice
from panel.presenter.why import describe, opening_tip
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.ui.desk.controls import Controls, view_at
from panel.ui.desk.field_strip import lay_out_strip
from panel.ui.desk.parts import DeviceView, part_view
from panel.ui.desk.still_picture import draw_desk
from panel.ui.forms.console import ClockForm
from panel.ui.sprite_cache import fetch_picture, keep_picture
from panel.ui.station_screen import Exits, StationScreen, switch
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action, FlatButton
from panel.ui.widgets.gestures import Gesture, KeyPress, Pixel, Press
from panel.ui.widgets.message_bar import MessageBar
from panel.ui.widgets.pane import Form, Hotspot, Pane
from panel.ui.widgets.scaling import Box, Stage
from panel.ui.widgets.screen import DESK, HEIGHT, WIDTH, Target, wall
from panel.ui.widgets.track_view import TrackView
from panel.ui.widgets.views import View
from panel.words import Words, joined, msg

if TYPE_CHECKING:
    from panel.link.panel_link import PanelLink

_DRAWER = (10, 56, 1580, 570)
_MESSAGES = (10, 634, 1580, 84)
_TILES = (10, 724, 1580, 170)
_TRAINS = (10, 724, 1020, 236)
_CLOCK = (18, 732, 1004, 46)
_TRACKS = (20, 784, 1000, 170)
_TELEPHONE = (1036, 724, 554, 236)
_CARD = (10, 634, 1580, 326)


__all__ = ["DeskScreen", "Exits"]


class DeskScreen(StationScreen):
    def __init__(
        self,
        session: TrainingSession,
        settings: Settings,
        exits: Exits,
        link: PanelLink | None = None,
    ) -> None:
        super().__init__(session, settings, exits, Coach(session, settings, link))
        run = self.run
        self.views: list[DeviceView] = []
        self.controls = Controls(run, self.coach.why)
        self._link = link
        self._opening_tip = opening_tip(run.station, run.engine)
        self._clock = ClockForm(session)
        self._telephone = self._telephone_form(_TELEPHONE[3])
        run.engine.subscribe(self._notice)

    @property
    def recipe(self) -> object:
        return self.settings.language, self._strip()

    @property
    def targets(self) -> Sequence[Target]:
        return [*sorted(self._reachable(), key=lambda view: not view.workable), *self.pressable]

    def let_go(self) -> None:
        self.controls.let_go()

    def backdrop(self, size: Pixel) -> pygame.Surface:
        station, (_, desk) = self.run.station, self._stages(size)
        kinds = [station.devices[part.device].kind for part in station.board.parts]
        key = ("desk", size, desk, station.board, kinds)
        if (still := fetch_picture(key)) is None:
            draw_desk(still := wall(size), station, desk)
            keep_picture(key, still)
        return still

    def build(self, still: pygame.Surface) -> list[View]:
        run, language, strip = self.run, self.language, self._strip()
        stage, desk = self._stages(still.size)
        devices = run.station.devices
        self.views = [
            part_view(p, devices[p.device].kind, run.engine, desk) for p in run.station.board.parts
        ]
        self.top_bar(still, stage, self._back_action(), run.station.name, self._actions())

        def pane(form: Callable[[], Form | None], box: Box) -> Pane:
            return Pane(
                form,
                stage,
                box,
                language,
                self.focused,
                lambda: self.coach.next_buttons(self.drawer),
            )

        self.panes = [pane(lambda: self.drawer, _DRAWER)]
        others: list[View] = [MessageBar(self._message, stage, _MESSAGES, language)]
        if strip == "tiles":
            self.views += lay_out_strip(still, run.station, run.engine, stage, _TILES, language)
        elif strip == "trains":
            theme.rounded(still, stage.rect(_TRAINS), theme.PANEL, stage.length(10))
            if self.settings.field:
                others.append(TrackView(run, stage, _TRACKS, language))
            self.panes += [
                pane(lambda: None if self.card else self._telephone, _TELEPHONE),
                pane(lambda: None if self.card else self._clock, _CLOCK),
                pane(lambda: self.card, _CARD),
            ]
        rings = self.rings([*self.views, *self.buttons], stage)
        return [*self.views, *self.buttons, *others, *rings, *self.panes]

    def handle(self, gesture: Gesture) -> bool:
        if isinstance(gesture, Press | KeyPress):
            self.session.warning = None
        if not super().handle(gesture):
            out_of_reach = self.drawer or not self.takes_input
            if not (out_of_reach and isinstance(gesture, KeyPress)):
                self.controls.handle(
                    gesture, self._reachable(), self.focused(), field_keys=self._strip() != "trains"
                )
        return True

    def ring_colour(self, target: Target) -> typeface.Colour | None:
        if target is self.focused() or not isinstance(target, DeviceView):
            return super().ring_colour(target)
        if self.drawer or self.card:
            return None
        if target.workable and target.device in self.controls.hands.left_held:
            return theme.INK
        if target.workable and target.device in self.coach.next_controls:
            return theme.GUIDE
        return theme.AMBER if any(map(target.stands_for, self.coach.blocking)) else None

    def _stages(self, size: Pixel) -> tuple[Stage, Stage]:
        """That of the whole screen, and that of the desk in it."""
        heights = {"trains": _TRAINS[1] + _TRAINS[3] + 6, "tiles": HEIGHT, "": _TILES[1]}
        stage = Stage.fitting((WIDTH, heights[self._strip()]), pygame.Rect((0, 0), size))
        return stage, Stage.fitting(self.run.station.board.size, stage.rect(DESK))

    def _strip(self) -> str:
        if self.shows_trains or self.run.lesson:
            return "trains"
        return "tiles" if self.settings.field and self.run.station.board.field else ""

    def _reachable(self) -> list[DeviceView]:
        return [] if self.drawer or not self.takes_input else self.views

    def _actions(self) -> list[Action]:
        actions, link = [], self._link
        if link:
            tip = msg("The real panel's link. Press for the wiring test.")
            test = self._exits.wiring_test
            actions.append(Action(msg("Link"), "f12", test, lambda: link.is_connected, tip))
        if not self.run.lesson:
            tip = msg("Show the trains and the telephone, or work the field by hand.")
            actions.append(switch(msg("Trains"), "f7", self, "shows_trains", tip))
            actions.append(self._instructor_action())
        tip = msg("Leave the next sprung control held.")
        return [
            *actions,
            self._debrief_action(),
            switch(msg("Hold"), "f6", self.controls.hands, "leave_next_held", tip),
            *self._usual_actions(
                msg("Show what cannot be seen from the desk."), msg("Levers, relays and the bell.")
            ),
        ]

    def _notice(self, instant: Instant) -> None:
        for change in instant.changes:
            for view in (each for each in self.views if each.device == change.device):
                view.notice(change.after, self.now)

    def _message(self) -> Notice | Words:
        controls, run = self.controls, self.run
        if self.session.warning:
            return Notice(msg("Warning"), "breach", self.session.warning)
        if message := controls.tip or self.coach.notice():
            return message
        if held := controls.hands.left_held:
            labels = joined(run.station.devices[name].label for name in held)
            return msg("Left held: {names}. Work its partner, or press it to let go.", names=labels)
        pointed_at = self.focused()
        if mouse := controls.mouse:
            under = (each for each in self.buttons if each.hit.collidepoint(mouse))
            pointed_at = view_at(self._reachable(), mouse) or next(under, pointed_at)
        if isinstance(pointed_at, DeviceView):
            return describe(run.station, run.engine, pointed_at.device, pointed_at.keys)
        if isinstance(pointed_at, FlatButton | Hotspot) and pointed_at.action.tip:
            return pointed_at.action.tip
        return run.lesson.brief if run.lesson else self._opening_tip
