"""The frame of whatever is pulled out over a station."""

from typing import TypeVar

from panel.presenter.drawer import DrawerView
from panel.ui.forms.shown_form import ShownForm
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch

Shown = TypeVar("Shown", bound=DrawerView)


class Drawer(ShownForm[Shown]):
    """A form that covers its whole pane."""

    def frame(self, sketch: Sketch, shown: Shown) -> None:
        """The ground, the title and the Close button."""
        sketch.picture.fill(theme.PANEL)
        sketch.text(shown.title, (24, 8, 1200, 48), 26, theme.AMBER, bold=True)
        self.button(sketch, shown.close, (1420, 10, 146, 44), "close", key="escape")
