"""The workstation: station boxes, the diagram, and the console under it."""

import json
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import pygame

from panel.presenter.shown import Notice
from panel.presenter.workstation.diagram import LiveDiagram
from panel.presenter.workstation.dialogue import Aids, Dialogue
from panel.presenter.workstation.highlights import Highlights, Rings
from panel.presenter.workstation.lists import TITLES, ListName
from panel.presenter.workstation.typed_commands import TypedCommands
from panel.presenter.workstation.workstation_presenter import WorkstationPresenter
from panel.schematic.plan import Thing
from panel.ui.forms.console import ClockForm, TelephoneForm
from panel.ui.station_screen import StationScreen
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import FlatButton
from panel.ui.widgets.gestures import (
    MOUSE,
    FocusLost,
    Gesture,
    KeyPress,
    Lift,
    Move,
    Pixel,
    Press,
    Typed,
    Wheel,
)
from panel.ui.widgets.message_bar import MessageBar
from panel.ui.widgets.pane import Form, Pane
from panel.ui.widgets.scaling import Box, Stage
from panel.ui.widgets.screen import HEIGHT, WIDTH
from panel.ui.widgets.views import View
from panel.ui.workstation import palette
from panel.ui.workstation.boxes import BoxesView
from panel.ui.workstation.clicks import Clicks
from panel.ui.workstation.command_line import CommandLine, Completions
from panel.ui.workstation.diagram_view import Blind, DiagramView
from panel.ui.workstation.drawing import SMALL, Drawing, drawing_of
from panel.ui.workstation.keyboard import Keys
from panel.ui.workstation.lists import ListDrawer, ListForm
from panel.ui.workstation.menu_form import MenuForm
from panel.ui.workstation.navigation import ZOOM_STEP, Navigation, ZoomForm
from panel.ui.workstation.viewport import Viewport
from panel.words import Words, msg

# From the window's top.
_STRIP = (10, 57, 1580, 38)
_ZOOM = (1354, 58, 236, 36)
_DRAWER = (10, 98, 1580, 570)
_GLASS_TOP, _DIAGRAM_TOP = 54, 98

# From its foot.
_DIAGRAM_FOOT = 668
_MESSAGES = (10, 672, 1580, 58)
_CLOCK = (10, 734, 636, 46)
_LINE = (650, 734, 380, 46)
_COMPLETIONS = (650, 222, 380, 444)
_ALARMS = (10, 784, 450, 112)
_LISTS = (464, 784, 566, 112)
_TELEPHONE = (1036, 734, 554, 162)
_CARD = (10, 672, 1580, 224)


class Workstation(StationScreen):
    card_height = _CARD[3]
    diagram: DiagramView
    boxes: BoxesView

    def __init__(self, presenter: WorkstationPresenter) -> None:
        super().__init__(presenter)
        run, settings, why = self.run, self.settings, presenter.why
        self.plan, self.repertoire = presenter.plan, presenter.commands
        self.events = presenter.events
        self.live = LiveDiagram(run, self.plan)
        aids = Aids(
            ask_why=why.ask,
            gives_hints=lambda: self.coach.gives_hints,
            offers_field=lambda: settings.field and not run.lesson,
            advised=lambda: self.pointing.advised,
        )
        self.dialogue = Dialogue(run, self.repertoire, aids)
        self.pointing: Highlights = Highlights(
            run, self.live, self.repertoire, self.dialogue, self.coach
        )
        self.viewport = Viewport()
        self._typed = TypedCommands(run.station.commands, self.dialogue.give)
        self.line = CommandLine(lambda: self._typed.view, self._act)
        self._navigation = Navigation(self.viewport, self._click)
        self._clock = ClockForm(presenter.clock, self.act, tells_what_comes=False)
        self._telephone = TelephoneForm(presenter.telephone, self.act, _TELEPHONE[3])
        self._alarms = ListForm(run, self.events, ["alarms"], self._show_list)
        lists: list[ListName] = ["trains", "log"] if run.has_traffic else ["log", "trains"]
        self._lists = ListForm(run, self.events, lists, self._show_list)
        self._clicks = Clicks(self.plan, self.repertoire, self.dialogue, why.forget)
        self._mouse: Pixel | None = None
        self._keys = Keys(self.line, self.dialogue)
        self._brought_into_view: Thing | None = None

    @property
    def drawing(self) -> Drawing:
        return drawing_of(self.plan, self.language, False)

    @property
    def takes_text(self) -> bool:
        return True

    def let_go(self) -> None:
        self.dialogue.cancel()
        self.line.close()
        self._navigation.forget()
        self._keys.down.clear()

    def build(self, still: pygame.Surface) -> list[View]:
        fitted, language = Stage.fitting((WIDTH, HEIGHT), still.get_rect()), self.language
        scale = fitted.scale
        top = Stage(scale, (fitted.origin[0], 0))
        foot = Stage(scale, (fitted.origin[0], still.height - HEIGHT * scale))
        glass, y, bottom = (
            top.length(_GLASS_TOP),
            top.length(_DIAGRAM_TOP),
            foot.point((0, _DIAGRAM_FOOT))[1],
        )
        still.fill(palette.GROUND, (0, glass, still.width, bottom - glass))
        still.fill(theme.PANEL, (0, y - 1, still.width, 1))
        area = pygame.Rect(0, y, still.width, max(1, bottom - y))
        self.viewport.frame(self.drawing.bounds, area, scale)
        drawing = drawing_of(self.plan, language, self.viewport.scale / self.viewport.zoom < SMALL)
        self.tool_bar(still, top)
        strip = top.rect(_STRIP)
        strip.w = max(1, self._write_note(still, top) - strip.x)
        self.boxes = BoxesView(self.plan.boxes, self.live.view, strip, language, self._rings)
        self.diagram = DiagramView(
            self.live.view, drawing, self.viewport, self._rings, self._outlined
        )
        self._clicks.attach(self.diagram, self.boxes, scale)

        def pane(form: Callable[[], Form | None], stage: Stage, box: Box) -> Pane:
            return Pane(form, stage, box, language, self.focused, self.wanted)

        def console(form: Form, box: Box) -> Pane:
            return pane(lambda: None if self.card else form, foot, box)

        completions, zoom = Completions(self.line), ZoomForm(self.viewport)
        self.panes = [
            pane(self._menu, Stage(scale, area.topleft), (0, 0, area.w / scale, area.h / scale)),
            pane(lambda: completions if self.line.is_active else None, foot, _COMPLETIONS),
            pane(lambda: self.drawer, top, _DRAWER),
            pane(lambda: self.card, foot, _CARD),
            console(self._telephone, _TELEPHONE),
            console(self._clock, _CLOCK),
            console(self.line, _LINE),
            console(self._alarms, _ALARMS),
            console(self._lists, _LISTS),
            pane(lambda: zoom, top, _ZOOM),
        ]
        messages = MessageBar(self.message, foot, _MESSAGES, language)
        rings = self.rings(self.buttons, top)
        blind = Blind(area, lambda: self.drawer is not None)
        return [
            self.diagram,
            blind,
            self.boxes,
            messages,
            *self.buttons,
            *rings,
            *reversed(self.panes),
        ]

    def handle(self, gesture: Gesture) -> bool:
        match gesture:
            case Press():
                self.session.warning = None
                self._press(gesture)
            case Move():
                self._navigation.move(gesture)
                self._hover(gesture.at if gesture.pointer == MOUSE else None)
            case Lift(pointer=pointer):
                self._keys.down.discard(pointer)
                self._navigation.lift(pointer)
            case Wheel() if not (self.drawer or self.dialogue.menu):
                self._navigation.turn(gesture, self._mouse)
            case KeyPress():
                self.session.warning = None
                self._hover(None)
                self._key(gesture)
            case Typed(text) if not super().handle(gesture):
                self._type(text)
            case FocusLost():
                self._navigation.forget()
                self._keys.down.clear()
        return True

    def _press(self, press: Press) -> None:
        if super().handle(press):
            return
        self.line.close()
        key = self.boxes.key_at(press.at)
        self._clicks.dismiss_menu()
        if key and self.takes_input:
            self.act("close")
            self._clicks.in_box(key, press)
        elif self._is_on_diagram(press.at):
            self._navigation.press(press)

    def _click(self, press: Press) -> None:
        if self.takes_input:
            self._clicks.in_diagram(press)

    def _is_on_diagram(self, at: Pixel) -> bool:
        return not self.drawer and self.viewport.area.collidepoint(at)

    def _hover(self, at: Pixel | None) -> None:
        self._mouse, thing = at, None
        if form := self._menu():
            spots = (spot for spot in self.panes[0].hotspots if at and spot.hit.collidepoint(at))
            form.under_mouse = next((spot.tag for spot in spots), None)
        elif at and self._is_on_diagram(at) and not self._navigation.is_dragging:
            thing = self._clicks.thing_at(at)
        elif at:
            thing = self.plan.by_id.get(self.boxes.key_at(at) or "")
        self.pointing.under_mouse = thing

    def _key(self, press: KeyPress) -> None:
        taken = self._keys.take(press, self.now) or super().handle(press)
        if not (taken or self.drawer or self.dialogue.menu):
            self._navigation.key(press.name)
            if press.name in ("return", "enter"):
                self._type("")

    def _type(self, text: str) -> None:
        if not self.line.is_active and text in ("+", "-"):
            self.viewport.zoom_by(ZOOM_STEP if text == "+" else 1 / ZOOM_STEP)
        elif self.takes_input and not self.drawer:
            self._keys.type(text)

    def _menu(self) -> MenuForm | None:
        return self._clicks.menu_form() if self.takes_input else None

    def _rings(self) -> Rings:
        """What the guide newly points at is brought into view."""
        if self.drawer or self.card:
            return {}
        rings = self.pointing.rings()
        guided = (self.plan.by_id.get(key) for key, tone in rings.items() if tone == "guide")
        thing = next((each for each in guided if each and not each.box), None)
        if thing is not self._brought_into_view:
            self._brought_into_view = thing
            if thing and not self.viewport.area.contains(self.diagram.rect_of(thing)):
                self.viewport.centre_on(thing.at)
        return rings

    def _outlined(self) -> str | None:
        thing = self.dialogue.menu.thing if self.dialogue.menu else self.pointing.under_mouse
        return thing.id if thing else None

    def _act(self, line: str) -> None:
        match line.split(" ", 1):
            case "type", text:
                self._typed.type(json.loads(text))
            case "recall", way:
                self._typed.recall(1 if way == "earlier" else -1)
            case ["complete"]:
                self._typed.complete()
            case ["enter"]:
                self._typed.enter()
            case _:
                self._typed.close()

    def wanted(self) -> frozenset[Hashable]:
        tag = self.pointing.next_click.tag
        return frozenset({tag} if tag else ())

    def _show_list(self, name: ListName) -> None:
        self.act(f"open {name}")

    def form_for(self, kind: str) -> Callable[[Callable[[], Any], Callable[[str], None]], Form]:
        if kind in TITLES:
            return partial(ListDrawer, run=self.run, events=self.events, name=kind)
        return super().form_for(kind)

    def _write_note(self, still: pygame.Surface, top: Stage) -> int:
        """Beside the zoom buttons. Give the pixel at which the room for station boxes ends."""
        note = typeface.fitted(
            self.language(self.plan.note), top.length(14), top.length(300), theme.DIM
        )
        place = note.get_rect(midright=top.point((_ZOOM[0] - 14, _ZOOM[1] + _ZOOM[3] / 2)))
        return still.blit(note, place).left - top.length(10)

    def message(self) -> Notice | Words:
        if self.session.warning:
            return Notice(msg("Warning"), "breach", self.session.warning)
        if mistake := self._typed.view.mistake:
            return Notice(msg("Command line"), "caution", mistake)
        if message := self.pointing.message():
            return message
        under = (
            each for each in self.buttons if self._mouse and each.hit.collidepoint(self._mouse)
        )
        button = next(under, self.focused())
        if isinstance(button, FlatButton) and button.action.tip:
            return button.action.tip
        if self.run.lesson:
            return self.run.lesson.brief
        return msg(
            "To set a route, click its first signal and then its end point. Right-click anything "
            "for its menu. Drag to pan, and turn the wheel to zoom."
        )
