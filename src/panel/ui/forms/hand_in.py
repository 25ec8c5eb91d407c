"""The drawer that asks whether a lesson is to be handed in."""

from panel.presenter.hand_in import HandInView
from panel.ui.forms.drawer_form import Drawer
from panel.ui.widgets.pane import Sketch


class HandInForm(Drawer[HandInView]):
    """Its buttons are far from the tool, so that a double click hands nothing in."""

    def lay_out(self, sketch: Sketch, shown: HandInView) -> None:
        """Enter goes on working. No key hands in."""
        self.frame(sketch, shown)
        sketch.text(shown.text, (24, 100, 1500, 100), 25)
        self.button(sketch, shown.go_on, (24, 230, 380, 60), "go on", key="return")
        self.button(sketch, shown.confirm, (444, 230, 380, 60), "confirm")
