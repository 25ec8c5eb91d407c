"""What stands beside the track view: the clock with its controls, and the telephone."""

from collections.abc import Callable

from panel.presenter.console import ClockView, TelephoneView
from panel.ui.forms.shown_form import ShownForm
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch


class ClockForm(ShownForm[ClockView]):
    """A workstation has no room for the note of what comes."""

    def __init__(
        self,
        read: Callable[[], ClockView],
        act: Callable[[str], None],
        tells_what_comes: bool = True,
    ) -> None:
        super().__init__(read, act)
        self._tells_what_comes = tells_what_comes

    def lay_out(self, sketch: Sketch, shown: ClockView) -> None:
        """All in one row."""
        sketch.text(shown.time, (8, 0, 130, 46), 27, bold=True)
        self.button(sketch, shown.pause, (140, 0, 164, 46), "pause", key="space")
        self.button(sketch, shown.speed, (310, 0, 176, 46), "speed", key="page up")
        self.button(sketch, shown.skip, (492, 0, 140, 46), "skip", key="end")
        if self._tells_what_comes:
            sketch.text(shown.note, (648, 0, 356, 46), 17, theme.DIM)


class TelephoneForm(ShownForm[TelephoneView]):
    """A low one has smaller type and buttons."""

    def __init__(
        self, read: Callable[[], TelephoneView], act: Callable[[str], None], height: float = 236
    ) -> None:
        super().__init__(read, act)
        self._height = height

    def lay_out(self, sketch: Sketch, shown: TelephoneView) -> None:
        """What was said, over a row of buttons."""
        sketch.ground((0, 0, 554, self._height))
        is_low = self._height < 200
        tall = 42 if is_low else 50
        y = self._height - tall - 8
        pitch = (y - 10) / (len(shown.lines) if is_low else 2)
        for n, line in enumerate(shown.lines):
            box = (16, 6 + n * pitch, 524, pitch - 2)
            sketch.text(line.words, box, 17 if is_low else 19, theme.TONES[line.tone])
        for choice, x, width, tag, key in (
            (shown.confirm, 8, 196, "confirm", ""),
            (shown.correct, 210, 196, "correct", ""),
            (shown.answer, 8, 270, "answer", "f10"),
            (shown.call, 284, 122, "call", ""),
            (shown.books, 412, 134, "books", ""),
        ):
            if choice:
                self.button(sketch, choice, (x, y, width, tall), tag, key)
