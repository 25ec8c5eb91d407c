"""The instructor's drawer: send a train, make a call, give and clear faults."""

from panel.presenter.instructor import InstructorView
from panel.ui.forms.drawer_form import Drawer
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch, cell
from panel.words import msg

_ROWS, _PITCH = 13, 36


class InstructorForm(Drawer[InstructorView]):
    """A fault's button is tagged with its device, and a service's with ("send", its name)."""

    def lay_out(self, sketch: Sketch, shown: InstructorView) -> None:
        """Services, faults and what is under way, in three columns."""
        self.frame(sketch, shown)
        self.button(sketch, shown.ring, (1160, 10, 250, 44), "ring")
        sketch.heading(msg("Send"), 24, 60, 150)
        services = sketch.page("services", shown.services, _ROWS, (150, 60, 226, 30))
        for n, service in enumerate(services):
            place = cell((24, 94, 346, 0), n, 1, _PITCH)
            self.button(sketch, service, place, tuple(service.line.split()), centred=False)
        sketch.heading(msg("Faults and signals from outside: press to give or clear"), 390, 60, 550)
        for n, fault in enumerate(
            sketch.page("faults", shown.faults, 2 * _ROWS, (950, 60, 226, 30))
        ):
            place = cell((390, 94, 786, 0), n, 2, _PITCH, downwards=_ROWS)
            self.button(sketch, fault, place, fault.line.split()[1], centred=False)
        sketch.heading(msg("Under way and to come"), 1196, 60, 370)
        for n, words in enumerate(shown.happenings[:_ROWS]):
            sketch.text(words, cell((1196, 94, 370, 0), n, 1, _PITCH), 17, theme.INK)
