"""The wiring test on screen."""

from panel.presenter.pages.wiring_page import WiringView
from panel.ui.forms.shown_form import ShownForm
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch, cell
from panel.words import msg

_ROWS, _PITCH = 12, 52


class WiringTestForm(ShownForm[WiringView]):
    """A contact that is closed has a warm ground."""

    def lay_out(self, sketch: Sketch, shown: WiringView) -> None:
        """Contacts on the left, and lamps on the right."""
        status = shown.status
        sketch.text(status.words, (0, 0, 1520, 50), 23, theme.TONES[status.tone], bold=True)
        heading = msg("Contacts: work each control and let it back.")
        sketch.text(heading, (0, 60, 800, 40), 20, bold=True)
        contacts = sketch.page("contacts", shown.contacts, 2 * _ROWS, (0, 744, 300, 44))
        for n, (name, finding) in enumerate(contacts):
            x, y, width, height = box = cell((0, 108, 850, 0), n, 2, _PITCH, downwards=_ROWS)
            is_closed, colour = finding.tone in ("caution", "breach"), theme.TONES[finding.tone]
            sketch.ground(box, theme.ACTIVE if is_closed else theme.TILE)
            sketch.text(name, (x + 10, y, width - 150, height), 18)
            sketch.text(finding.words, (x + width - 130, y, 124, height), 17, colour, bold=True)
        heading = msg("Lamps: each is lit in turn. Press one to keep it lit.")
        sketch.text(heading, (880, 60, 640, 40), 20, bold=True)
        lamps = sketch.page("lamps", list(enumerate(shown.lamps)), 2 * _ROWS, (880, 744, 300, 44))
        for n, (number, lamp) in enumerate(lamps):
            box = cell((880, 108, 640, 0), n, 2, _PITCH, downwards=_ROWS)
            self.button(sketch, lamp, box, ("lamp", number), centred=False)
