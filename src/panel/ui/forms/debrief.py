"""The debrief: the timeline, going back to a moment of it, and saving the report."""

from dataclasses import replace

from panel.presenter.pages.debrief import DebriefView, Moment
from panel.ui.forms.shown_form import ShownForm
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch

_ROWS, _PITCH = 16, 40


class DebriefForm(ShownForm[DebriefView]):
    """It opens at the timeline's last page, and goes back there when the filter changes."""

    _is_filtered = False

    def lay_out(self, sketch: Sketch, shown: DebriefView) -> None:
        """The outcome, one page of the timeline, and the buttons under it."""
        if shown.only_breaches.chosen != self._is_filtered:
            self._is_filtered = shown.only_breaches.chosen
            self.pages.clear()
        outcome = shown.outcome
        sketch.text(outcome.words, (0, 0, 940, 50), 25, theme.TONES[outcome.tone], bold=True)
        self.button(sketch, shown.only_breaches, (960, 2, 240, 46), "filter")
        page = sketch.page("timeline", shown.timeline, _ROWS, (1226, 2, 300, 46), from_end=True)
        for row, moment in enumerate(page):
            self._line(sketch, moment, row)
        self.button(sketch, shown.rewind, (0, 722, 280, 58), "go back")
        sketch.text(shown.note, (300, 712, 860, 78), 18, theme.DIM)
        self.button(sketch, shown.save, (1180, 722, 340, 58), "save")

    def _line(self, sketch: Sketch, moment: Moment, row: int) -> None:
        y, height, choice = 64 + row * _PITCH, _PITCH - 3, moment.choice
        self.button(sketch, replace(choice, label=""), (0, y, 1520, height), ("line", row))
        colour = theme.PANEL if choice.chosen else theme.TONES[choice.tone]
        for words, x, width in (
            (moment.time, 14, 96),
            (moment.heading, 118, 120),
            (choice.label, 246, 1130),
            (moment.source, 1386, 126),
        ):
            sketch.text(words, (x, y, width, height), 18, colour, bold=choice.tone == "breach")
