"""The workstation: station boxes, the diagram, and the console under it."""

from collections.abc import Callable
from typing import Any

import pygame

from panel.presenter.shown import Notice
from panel.presenter.workstation.highlights import Rings
from panel.presenter.workstation.typed_commands import typing_line
from panel.presenter.workstation.workstation_presenter import WorkstationPresenter
from panel.schematic.plan import Thing
from panel.ui.forms.console import ClockForm, TelephoneForm
from panel.ui.station_screen import StationScreen
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import FlatButton
from panel.ui.widgets.gestures import (
    MOUSE,
    EditChord,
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
from panel.ui.workstation.navigation import ZOOM_STEP, Navigation, ZoomForm
from panel.ui.workstation.viewport import Viewport
from panel.words import Words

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
    """Draws what a `WorkstationPresenter` shows. What part of the diagram is in view is its own."""

    card_height = _CARD[3]
    presenter: WorkstationPresenter
    diagram: DiagramView
    boxes: BoxesView

    def __init__(self, presenter: WorkstationPresenter) -> None:
        super().__init__(presenter)
        self.plan = presenter.plan
        self.viewport = Viewport()
        self.line = CommandLine(presenter.prompt, self.act)
        self._clicks = Clicks(presenter, self.act)
        self._navigation = Navigation(self.viewport, self._clicks.in_diagram)
        self._clock = ClockForm(presenter.clock, self.act, tells_what_comes=False)
        self._telephone = TelephoneForm(presenter.telephone, self.act, _TELEPHONE[3])
        self._alarms = ListForm(presenter, ["alarms"], self.act)
        self._lists = ListForm(presenter, presenter.list_names, self.act)
        self._keys = Keys(self.line, presenter.cancel)
        self._mouse: Pixel | None = None
        self._pointed_at: Thing | None = None
        self._brought_into_view: Thing | None = None

    @property
    def drawing(self) -> Drawing:
        """With the labels of a large window."""
        return drawing_of(self.plan, self.language, False)

    @property
    def takes_text(self) -> bool:
        """Always, since typing opens the command line."""
        return True

    def let_go(self) -> None:
        """Of the pointers and the keys that are down."""
        self._navigation.forget()
        self._keys.down.clear()

    def build(self, still: pygame.Surface) -> list[View]:
        """The diagram takes all the height that the top bar and the console leave."""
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
        self.boxes = BoxesView(
            self.plan.boxes, self.presenter.diagram, strip, language, self._rings
        )
        self.diagram = DiagramView(
            self.presenter.diagram, drawing, self.viewport, self._rings, self.presenter.outlined
        )
        self._clicks.attach(self.diagram, scale)

        def pane(form: Callable[[], Form | None], stage: Stage, box: Box) -> Pane:
            return Pane(form, stage, box, language, self.focused)

        def console(form: Form, box: Box) -> Pane:
            return pane(lambda: None if self.card else form, foot, box)

        completions, zoom = Completions(self.line), ZoomForm(self.viewport)
        self.panes = [
            pane(
                self._clicks.menu_form,
                Stage(scale, area.topleft),
                (0, 0, area.w / scale, area.h / scale),
            ),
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
        """Buttons come before the diagram, and the command line before the buttons' keys."""
        match gesture:
            case Press():
                self.act("dismiss")
                self._press(gesture)
            case Move() if not self.edit(gesture):
                self._navigation.move(gesture)
                self._hover(gesture.at if gesture.pointer == MOUSE else None)
            case Lift(pointer=pointer):
                self.edit(gesture)
                self._keys.down.discard(pointer)
                self._navigation.lift(pointer)
            case Wheel() if not (self.drawer or self.presenter.menu()):
                self._navigation.turn(gesture, self._mouse)
            case KeyPress():
                self.act("dismiss")
                self._hover(None)
                self._key(gesture)
            case Typed(text) if not super().handle(gesture):
                self._type(text)
            case EditChord() if not (self.edit(gesture) or self.drawer):
                self.line.edit(gesture)
            case FocusLost():
                self.let_go()
        return True

    def _press(self, press: Press) -> None:
        if (prompt := self.presenter.prompt()).mistake:  # it has been seen
            self.act(typing_line(prompt.text))
        if super().handle(press):
            return
        self.line.close()
        key = self.boxes.key_at(press.at)
        self._clicks.dismiss_menu()
        if key:
            self._clicks.on(key, press)
        elif self._is_on_diagram(press.at):
            self._navigation.press(press)

    def _is_on_diagram(self, at: Pixel) -> bool:
        return not self.drawer and self.viewport.area.collidepoint(at)

    def _hover(self, at: Pixel | None) -> None:
        self._mouse, thing = at, None
        if form := self._clicks.menu_form():
            spots = (spot for spot in self.panes[0].hotspots if at and spot.hit.collidepoint(at))
            form.under_mouse = next((spot.tag for spot in spots), None)
        elif at and self._is_on_diagram(at) and not self._navigation.is_dragging:
            thing = self._clicks.thing_at(at)
        elif at and self.boxes.bounds.collidepoint(at):
            thing = self.plan.by_id.get(self.boxes.key_at(at) or "")
        if thing is not self._pointed_at:
            self._pointed_at = thing
            self.act(f"point {thing.id}" if thing else "point")

    def _key(self, press: KeyPress) -> None:
        taken = self._keys.take(press, self.now) or super().handle(press)
        if not (taken or self.drawer or self.presenter.menu()):
            self._navigation.key(press.name)
            if press.name in ("return", "enter"):
                self._type("")

    def _type(self, text: str) -> None:
        if not self.line.is_active and text in ("+", "-"):
            self.viewport.zoom_by(ZOOM_STEP if text == "+" else 1 / ZOOM_STEP)
        elif not self.drawer:
            self._keys.type(text)

    def _rings(self) -> Rings:
        """What the guide newly points at is brought into view."""
        if self.drawer or self.card:  # the view is to stay where it is under them
            return {}
        rings = self.presenter.rings()
        guided = (self.plan.by_id.get(key) for key, tone in rings.items() if tone == "guide")
        thing = next((each for each in guided if each and not each.box), None)
        if thing is not self._brought_into_view:
            self._brought_into_view = thing
            if thing and not self.viewport.area.contains(self.diagram.rect_of(thing)):
                self.viewport.centre_on(thing.at)
        return rings

    def form_for(self, kind: str) -> Callable[[Callable[[], Any], Callable[[str], None]], Form]:
        """With the drawer of a whole list."""
        return ListDrawer if kind == "list" else super().form_for(kind)

    def _write_note(self, still: pygame.Surface, top: Stage) -> int:
        """Beside the zoom buttons. Give the pixel at which the room for station boxes ends."""
        note = typeface.fitted(
            self.language(self.plan.note), top.length(14), top.length(300), theme.DIM
        )
        place = note.get_rect(midright=top.point((_ZOOM[0] - 14, _ZOOM[1] + _ZOOM[3] / 2)))
        return still.blit(note, place).left - top.length(10)

    def message(self) -> Notice | Words:
        """What the message bar says."""
        under = (
            each for each in self.buttons if self._mouse and each.hit.collidepoint(self._mouse)
        )
        button = next(under, self.focused())
        tip = button.action.tip if isinstance(button, FlatButton) else ""
        return self.presenter.notice() or self.presenter.tip(tip)
