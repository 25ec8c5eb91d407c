"""What a mouse or a finger does in the diagram and the station boxes."""

from collections.abc import Callable, Hashable

from panel.presenter.workstation.dialogue import Dialogue, Menu
from panel.schematic import ScreenPlan
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import Thing
from panel.ui.widgets.gestures import MOUSE, Pixel, Press
from panel.ui.workstation.boxes import BoxesView
from panel.ui.workstation.diagram_view import DiagramView
from panel.ui.workstation.menu_form import MenuForm

_MOUSE_REACH, _FINGER_REACH = 7, 18  # units of the window


class Clicks:
    diagram: DiagramView
    boxes: BoxesView

    def __init__(
        self,
        plan: ScreenPlan,
        repertoire: ObjectCommands,
        dialogue: Dialogue,
        moved_on: Callable[[], None],
    ) -> None:
        self._plan = plan
        self._repertoire = repertoire
        self._dialogue = dialogue
        self._moved_on = moved_on
        self._scale = 1.0
        self._at: Pixel = (0, 0)
        self._dismissed: Menu | None = None  # by the latest press
        self._form: MenuForm | None = None

    def attach(self, diagram: DiagramView, boxes: BoxesView, scale: float) -> None:
        self.diagram, self.boxes, self._scale = diagram, boxes, scale

    def menu_form(self) -> MenuForm | None:
        menu = self._dialogue.menu
        if menu is None or self._form is None or self._form.menu is not menu:
            at = (self._at[0], self._at[1] - self.diagram.bounds.y)
            self._form = MenuForm(menu, at, self._dialogue.cancel) if menu else None
        return self._form

    def dismiss_menu(self) -> None:
        self._dismissed = self._dialogue.menu
        if self._dismissed:
            self._dialogue.cancel()

    def in_box(self, key: str, press: Press) -> None:
        """A box's name offers all its commands, and the first box's those that no object has."""
        self._at = press.at
        self._moved_on()
        if thing := self._plan.by_id.get(key):
            self._dialogue.press(thing, press.leave_held)
        for number, box in enumerate(self._plan.boxes):
            if key == box.id:
                own = (c for marker in box.markers for c in self._repertoire.menu_of(marker))
                repertoire, inputs = self._repertoire, [n for m in box.markers for n in m.inputs]
                commands = [*dict.fromkeys(own), *repertoire.unclaimed * (number == 0)]
                self._dialogue.offer(
                    box.title, commands, [*inputs, *repertoire.loose_inputs * (number == 0)]
                )

    def in_diagram(self, press: Press) -> None:
        """A click that closes a menu also counts, except on plain track or the same object."""
        self._at = press.at
        self._moved_on()
        thing, menu = self.thing_at(press.at, press.pointer), self._dismissed
        only_closes = menu and thing and (thing is menu.thing or thing.kind == "section")
        if thing and (press.leave_held or not only_closes):
            self._dialogue.press(thing, press.leave_held)
        else:
            self._dialogue.cancel()

    def thing_at(self, at: Pixel, pointer: Hashable = MOUSE) -> Thing | None:
        """While a route is being picked, what it can lead to comes before its neighbours."""
        reach = _MOUSE_REACH if pointer == MOUSE else _FINGER_REACH
        near = list(self.diagram.things_at(at, reach * self._scale))
        picked = list(self._dialogue.picker.picked)
        if picked and near[:1] != picked[-1:]:
            near.sort(key=lambda thing: thing in picked or not self._dialogue.picker.routes(thing))
        return near[0] if near else None
