"""The drawers in which a message or an entry is built: a form, then a value for each slot."""

from collections.abc import Sequence
from typing import TypeVar

from panel.presenter.composer import CallView, ComposerView
from panel.presenter.shown import Choice
from panel.ui.forms.drawer_form import Drawer
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch, cell
from panel.ui.widgets.scaling import Box
from panel.words import msg

Shown = TypeVar("Shown", bound=ComposerView)


class Composer(Drawer[Shown]):
    """The lists that a call and the books have in common."""

    def list_forms(self, sketch: Sketch, shown: Shown, box: Box) -> None:
        """One to a row, with the buttons that turn the page above them."""
        x, y, width, height = box
        turner = (x + width - 260, y - 38, 266, 34)
        for n, form in enumerate(
            self.page(sketch, "forms", shown.forms, int(height // 50), turner)
        ):
            self.button(sketch, form, cell(box, n, 1, 50), centred=False)

    def list_slots(self, sketch: Sketch, shown: Shown, box: Box) -> None:
        """Each gets a heading and up to two rows of values."""
        x, y, width, _ = box
        for slot in shown.slots:
            sketch.heading(slot.label, x, y, width)
            page = self.page(sketch, slot.name, slot.choices, 8, (x + width - 220, y - 2, 226, 30))
            rows = [page[start : start + 4] for start in range(0, len(page), 4)]
            for n, row in enumerate(rows):
                self._choice_row(sketch, row, (x, y + 32 + 50 * n, width, 44))
            if not slot.choices:
                sketch.text(msg("There are no trains."), (x, y + 32, width, 44), colour=theme.DIM)
            y += 38 + 50 * max(1, len(rows))

    def _choice_row(self, sketch: Sketch, choices: Sequence[Choice], box: Box) -> None:
        """A long name gets a wider button."""
        x, y, width, height = box
        shares = [max(6, len(sketch.language(choice.label))) + 2 for choice in choices]
        unit = (width + 6) / max(sum(shares), 32)
        for choice, share in zip(choices, shares, strict=True):
            self.button(sketch, choice, (x, y, share * unit - 6, height))
            x += share * unit


class CallForm(Composer[CallView]):
    """The operator's call, or one that the instructor makes to the operator."""

    def lay_out(self, sketch: Sketch, shown: CallView) -> None:
        """Who, what and which values, from left to right."""
        self.frame(sketch, shown)
        sketch.heading(msg("Who"), 24, 64, 230)
        for n, person in enumerate(
            self.page(sketch, "people", shown.people, 7, (24, 452, 236, 40))
        ):
            self.button(sketch, person, cell((24, 100, 230, 0), n, 1, 50))
        if shown.forms:
            sketch.heading(msg("Message"), 280, 64, 400)
            self.list_forms(sketch, shown, (280, 100, 690, 400))
        self.list_slots(sketch, shown, (996, 64, 570, 0))
        if shown.draft:
            sketch.text(shown.draft, (24, 504, 1270, 56), 22)
        self.button(sketch, shown.send, (1316, 504, 250, 54), "send")
