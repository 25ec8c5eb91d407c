"""Which object a mouse or a finger means, and the line that a click on it sends."""

from collections.abc import Callable, Hashable

from panel.presenter.workstation.dialogue import CANCEL, Menu
from panel.presenter.workstation.workstation_presenter import WorkstationPresenter
from panel.schematic.plan import Thing
from panel.ui.widgets.gestures import MOUSE, Pixel, Press
from panel.ui.workstation.diagram_view import DiagramView
from panel.ui.workstation.menu_form import MenuForm

_MOUSE_REACH, _FINGER_REACH = 7, 18  # units of the window


class Clicks:
    """It also keeps the open menu's form, which stands where the latest click was."""

    diagram: DiagramView

    def __init__(self, presenter: WorkstationPresenter, act: Callable[[str], None]) -> None:
        self._presenter = presenter
        self._act = act
        self._scale = 1.0
        self._at: Pixel = (0, 0)
        self._dismissed: Menu | None = None  # by the latest press
        self._form: MenuForm | None = None

    def attach(self, diagram: DiagramView, scale: float) -> None:
        """Each size of the window has its own view."""
        self.diagram, self._scale = diagram, scale

    def menu_form(self) -> MenuForm | None:
        """The same form, on the same page, for as long as the menu has the same entries."""
        menu = self._presenter.menu()
        if menu is None:
            self._form = None
        elif self._form and self._form.shows(menu):
            self._form.menu = menu
        else:
            at = (self._at[0], self._at[1] - self.diagram.bounds.y)
            self._form = MenuForm(menu, self._presenter.cancel, at, self._act)
        return self._form

    def dismiss_menu(self) -> None:
        """As the button goes down, before it is known whether that is a click or a drag."""
        self._dismissed, self._form = self._presenter.menu(), None
        if self._dismissed:
            self._act(CANCEL)

    def on(self, target: str, press: Press) -> None:
        """A click on the thing or the box that has this id."""
        self._at = press.at
        self._act(f"menu {target}" if press.leave_held else f"pick {target}")

    def in_diagram(self, press: Press) -> None:
        """A click that closes a menu also counts, except on plain track or the same object."""
        thing, menu = self.thing_at(press.at, press.pointer), self._dismissed
        only_closes = menu and thing and (thing.id == menu.about or thing.kind == "section")
        if thing and (press.leave_held or not only_closes):
            self.on(thing.id, press)
        else:
            self._act("pick")

    def thing_at(self, at: Pixel, pointer: Hashable = MOUSE) -> Thing | None:
        """While a route is being picked, what it can lead to comes before its neighbours."""
        reach = _MOUSE_REACH if pointer == MOUSE else _FINGER_REACH
        near = list(self.diagram.things_at(at, reach * self._scale))
        picking = self._presenter.picking()
        if near and picking.picked and near[0].id != picking.picked[-1]:
            leads_to = {*picking.onward, *picking.stand_ins} - {*picking.picked}
            near.sort(key=lambda thing: thing.id not in leads_to)
        return near[0] if near else None
