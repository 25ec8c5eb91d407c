"""The cards that open and close a lesson."""

from collections.abc import Callable
from dataclasses import replace

from panel.presenter.lesson_cards import CardView
from panel.ui.forms.shown_form import ShownForm
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch
from panel.ui.widgets.scaling import Box
from panel.ui.widgets.typeface import Colour
from panel.words import Words

HEIGHT = 326  # that it is laid out for


class LessonCard(ShownForm[CardView]):
    """A lower card has its rows closer together, in smaller type."""

    def __init__(
        self,
        read: Callable[[], CardView | None],
        act: Callable[[str], None],
        height: float = HEIGHT,
    ) -> None:
        super().__init__(read, act)
        self._height = height

    def lay_out(self, sketch: Sketch, shown: CardView) -> None:
        """Enter presses the usual choice, which stands out enough without a ring."""
        sketch.ground((0, 0, 1580, self._height))
        share = self._height / HEIGHT

        def write(
            words: Words, box: Box, size: int, colour: Colour = theme.INK, bold: bool = False
        ) -> None:
            x, y, width, height = box
            sketch.text(
                words, (x, y * share, width, height * share), round(size * share**0.5), colour, bold
            )

        write(shown.heading, (40, 16, 1500, 56), 32, theme.AMBER, bold=True)
        if shown.passed is None:
            write(shown.text.words, (40, 76, 1500, 150), 25)
            write(shown.notes[0], (40, 246, 1000, 60), 21, theme.DIM)
        else:
            write(shown.text.words, (40, 76, 1500, 50), 27, theme.TONES[shown.text.tone], bold=True)
            for n, breach in enumerate(shown.notes[:3]):
                write(breach, (40, 130 + 36 * n, 1500, 34), 21)
        for n, choice in enumerate(shown.choices):
            box = (1300 - 256 * n, self._height - 80 * share**0.5, 244, 60 * share**0.5)
            tag, key = choice.line.removeprefix("show "), "return" if choice.chosen else ""
            self.button(sketch, replace(choice, advised=False), box, tag, key)
