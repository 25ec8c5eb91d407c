"""Choosing a lesson, or a shift of free practice."""

import json
from collections.abc import Callable, Hashable
from dataclasses import replace

from panel.presenter.pages.start_menus import SHIFT_DIGITS, Field, LessonsView, PracticeView
from panel.ui.forms.shown_form import ShownForm
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch, TextField, cell
from panel.words import msg

_ROWS = 11


class _SentField:
    """A text field whose text goes to the presenter as it is typed."""

    def __init__(self, field: Field, typed: TextField, act: Callable[[str], None]) -> None:
        self.typed = typed
        self._verb, self._sent, self._act = field.verb, field.text, act

    def send(self) -> None:
        if self.typed.text != self._sent:
            self._sent = self.typed.text
            self._act(f"{self._verb} {json.dumps(self._sent)}")


class LessonsForm(ShownForm[LessonsView]):
    """A lesson's button is tagged with the lesson's name, and a mode's with the mode."""

    def __init__(self, read: Callable[[], LessonsView], act: Callable[[str], None]) -> None:
        super().__init__(read, act)
        trainee = read().trainee
        self._name = _SentField(trainee, TextField(trainee.text, 40), act)

    def state(self) -> Hashable:
        """The progress follows the name as it is typed."""
        self._name.send()
        return super().state()

    def lay_out(self, sketch: Sketch, shown: LessonsView) -> None:
        """The name and the mode, over two columns of lessons."""
        sketch.heading(shown.trainee.label, 0, 0, 400)
        hint = msg("Your name, to keep your progress")
        sketch.field(self._name.typed, (0, 32, 420, 52), hint, "name")
        sketch.heading(msg("Mode"), 460, 0, 400)
        for n, mode in enumerate(shown.modes):
            self.button(sketch, mode, cell((460, 32, 510, 0), n, 3, 58), mode.line.split()[1])
        sketch.text(shown.note, (990, 26, 530, 64), 18, theme.DIM)
        lessons = sketch.page("lessons", shown.lessons, 2 * _ROWS, (1226, 768, 300, 40))
        for n, lesson in enumerate(lessons):
            x, y, width, height = box = cell((0, 110, 1520, 0), n, 2, 60, downwards=_ROWS)
            self.button(sketch, replace(lesson.begin, label=""), box, lesson.begin.line.split()[1])
            sketch.text(lesson.source, (x + 16, y, 70, height), 17, theme.DIM)
            sketch.text(lesson.begin.label, (x + 92, y, width - 280, height), 21)
            if best := lesson.standing:
                place = (x + width - 176, y, 166, height)
                sketch.text(best.words, place, 17, theme.TONES[best.tone], bold=True)


class PracticeForm(ShownForm[PracticeView]):
    """Only digits can be typed as the shift's number."""

    def __init__(self, read: Callable[[], PracticeView], act: Callable[[str], None]) -> None:
        super().__init__(read, act)
        shift = read().shift
        digits = TextField(shift.text, SHIFT_DIGITS, "0123456789".__contains__)
        self._shift = _SentField(shift, digits, act)

    def state(self) -> Hashable:
        """With the number as it is typed."""
        self._shift.send()
        return super().state()

    def lay_out(self, sketch: Sketch, shown: PracticeView) -> None:
        """Each choice under the one before it."""
        sketch.text(shown.introduction, (0, 0, 1100, 110), 24)
        sketch.heading(shown.shift.label, 0, 140, 900)
        sketch.field(self._shift.typed, (0, 174, 260, 56), "0", "seed")
        sketch.heading(msg("Faults"), 0, 260, 400)
        for n, choice in enumerate(shown.faults):
            self.button(sketch, choice, cell((0, 294, 526, 0), n, 2, 62), ("faults", bool(n)))
        if shown.periods:
            sketch.heading(msg("Period"), 0, 380, 400)
        for n, period in enumerate(shown.periods):
            self.button(sketch, period, cell((0, 414, 1520, 0), n, 4, 62), ("period", n + 1))
        self.button(sketch, shown.begin, (0, 540, 260, 66), "start", key="return")
