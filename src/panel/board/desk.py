"""One station: its desk, the message bar and the field strip."""

from collections.abc import Callable
from functools import partial

import pygame

from panel.board import theme, typeface
from panel.board.buttons import Action, FlatButton, button_row
from panel.board.diagram import draw_desk
from panel.board.field_strip import lay_out_strip
from panel.board.gestures import MOUSE, FocusLost, Gesture, KeyPress, Lift, Move, Pixel, Press
from panel.board.hands import THROWS, Hands
from panel.board.message_bar import MessageBar
from panel.board.parts import DeviceView, part_view
from panel.board.pointers import Pointers
from panel.board.screen import HEIGHT, WIDTH, Screen, Target
from panel.board.settings import Settings
from panel.board.stage import Stage
from panel.board.views import View
from panel.board.why import Why, describe, opening_tip
from panel.layout import Station
from panel.layout.explain import Explanation
from panel.logic.engine import Engine, Instant
from panel.words import Words, joined, msg

_DESK = (0, 56, WIDTH, 570)
_MESSAGES = (10, 634, WIDTH - 20, 84)
_STRIP = (10, 724, WIDTH - 20, 170)

_ARROWS = {"left": (-1, 0), "right": (1, 0), "down": (0, 1)}


class DeskScreen(Screen):
    def __init__(
        self,
        station: Station,
        engine: Engine,
        settings: Settings,
        leave: Callable[[], None] = lambda: None,
        show_help: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(settings)
        self.station = station
        self.engine = engine
        self.hands = Hands(engine)
        self.views: list[DeviceView] = []
        self._pointers = Pointers(engine, self.hands)
        self._why = Why(station, engine)
        self._leave = leave
        self._show_help = show_help
        self._opening_tip = opening_tip(station, engine)
        self._tip: Words | None = None
        self._mouse: Pixel | None = None
        engine.subscribe(self._notice)

    def build(self, still: pygame.Surface) -> list[View]:
        with_strip = self.settings.field and bool(self.station.board.field)
        stage = Stage.fitting((WIDTH, HEIGHT if with_strip else _STRIP[1]), still.get_rect())
        desk = Stage.fitting(self.station.board.size, stage.rect(_DESK))
        draw_desk(still, self.station, desk)
        devices, language = self.station.devices, self.language
        self.views = [
            part_view(part, devices[part.device].kind, self.engine, desk)
            for part in self.station.board.parts
        ]
        if with_strip:
            self.views += lay_out_strip(still, self.station, self.engine, stage, _STRIP, language)
        self._build_toolbar(still, stage)
        self.targets = [*sorted(self.views, key=lambda view: not view.workable), *self.buttons]
        messages = MessageBar(self._message, stage, _MESSAGES, language)
        return [*self.views, *self.buttons, messages, *self.rings(stage)]

    def handle(self, gesture: Gesture) -> bool:
        if super().handle(gesture):
            return True
        match gesture:
            case Press(at=at):
                self._tip = None
                if (view := self._view_at(at)) and view.workable:
                    self._pointers.press(gesture, view)
                elif view:
                    self._why.ask_about(view.device)
            case Move(pointer=pointer, at=at):
                self._mouse = at if pointer == MOUSE else None
                self._pointers.move(gesture, self.views)
            case Lift(pointer=pointer):
                if lever := self._pointers.lift(pointer):
                    label = self.station.devices[lever].label
                    self._tip = msg("Drag {name} sideways, or press beside it.", name=label)
            case KeyPress():
                self._tip = self._mouse = None
                self._press_key(gesture)
            case FocusLost():
                self.let_go()
        return True

    def let_go(self) -> None:
        self._pointers.forget()
        self.hands.release_all()

    def ring_colour(self, target: Target) -> typeface.Colour | None:
        if target is self.focused or not isinstance(target, DeviceView):
            return super().ring_colour(target)
        if target.workable and target.device in self.hands.left_held:
            return theme.INK
        reasons = self._why.explanation.reasons if self._why.explanation else ()
        blocking = (device for reason in reasons for device in reason.devices)
        return theme.AMBER if self.settings.why and any(map(target.stands_for, blocking)) else None

    def _build_toolbar(self, still: pygame.Surface, stage: Stage) -> None:
        def switch(label: Words, key: str, owner: object, name: str, tip: Words) -> Action:
            is_on = partial(getattr, owner, name)
            return Action(label, key, lambda: setattr(owner, name, not is_on()), is_on, tip)

        settings, hands = self.settings, self.hands
        actions = (
            switch(
                msg("Hold"),
                "f6",
                hands,
                "leave_next_held",
                msg("Leave the next sprung control held."),
            ),
            switch(
                msg("Why?"),
                "f3",
                settings,
                "why",
                msg("Show causes. The real desk gives no hints."),
            ),
            switch(
                msg("Field"),
                "f4",
                settings,
                "field",
                msg("Show what cannot be seen from the desk."),
            ),
            switch(msg("Sound"), "f5", settings, "sound", msg("Levers, relays and the bell.")),
            self.language_action(),
            Action(msg("Help"), "f1", self._show_help),
        )
        back = button_row(
            [Action(msg("Stations"), "escape", self._leave)], stage, (10, 7), self.language
        )
        rest = button_row(actions, stage, (WIDTH - 10, 7), self.language, from_right=True)
        self.buttons = back + rest
        left = back[0].hit.right + stage.length(20)
        name = typeface.fitted(
            self.station.name, stage.length(24), rest[0].hit.x - left, theme.INK, True
        )
        still.blit(name, name.get_rect(midleft=(left, back[0].hit.centery)))

    def _view_at(self, at: Pixel) -> DeviceView | None:
        under = (view for view in self.views if view.hit.collidepoint(at))
        return min(under, key=lambda v: pygame.Vector2(at).distance_to(v.hit.center), default=None)

    def _press_key(self, press: KeyPress) -> None:
        view, board = self.focused, self.station.board
        for control in board.placed:
            if press.name in control.keys:
                state = self.engine.charts[control.device].states[
                    1 + control.keys.index(press.name)
                ]
                self.hands.work(press.pointer, control.device, state)
                return
        if not isinstance(view, DeviceView):
            return
        positions = self.engine.charts[view.device].states[1:]
        if press.name in ("space", "return", "enter"):
            if not view.workable:
                self._why.ask_about(view.device)
            elif len(positions) == 1:
                self.hands.work(press.pointer, view.device, positions[0])
            else:
                self._tip = msg("Throw it with the arrow keys.")
        elif view.workable and press.name in _ARROWS:
            for state in (each for each in positions if THROWS.get(each) == _ARROWS[press.name]):
                self.hands.work(press.pointer, view.device, state)

    def _notice(self, instant: Instant) -> None:
        for change in instant.changes:
            for view in (each for each in self.views if each.device == change.device):
                view.notice(change.after, instant.time)

    def _message(self) -> Explanation | Words:
        explanation = self._why.explanation
        if self._tip:
            return self._tip
        if explanation and self.settings.why:
            return explanation
        if held := self.hands.left_held:
            labels = joined(self.station.devices[name].label for name in held)
            return msg("Left held: {names}. Work its partner, or press it to let go.", names=labels)
        pointed_at = self.focused
        if self._mouse:
            under = (
                each for each in self.buttons if self._mouse and each.hit.collidepoint(self._mouse)
            )
            pointed_at = self._view_at(self._mouse) or next(under, pointed_at)
        if isinstance(pointed_at, DeviceView):
            return describe(self.station, self.engine, pointed_at.device, pointed_at.keys)
        if isinstance(pointed_at, FlatButton) and pointed_at.action.tip:
            return pointed_at.action.tip
        return self._opening_tip
