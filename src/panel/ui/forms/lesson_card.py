"""The cards that open and close a lesson."""

from collections.abc import Callable, Sequence

from panel.layout.explain import source_words
from panel.records.progress import Mode
from panel.records.report import outcome_of
from panel.records.training_session import TrainingSession
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Form, Sketch
from panel.ui.widgets.scaling import Box
from panel.ui.widgets.typeface import Colour
from panel.words import Words, joined, msg

MODE_NAMES: dict[Mode, Words] = {
    "watch": msg("Watch"),
    "guided": msg("Guided"),
    "unaided": msg("Unaided"),
}
MODE_NOTES: dict[Mode, Words] = {
    "watch": msg("The desk is worked for you, with the reason for each step."),
    "guided": msg("A green ring marks what to press next, and the line under the desk says why."),
    "unaided": msg(
        "There are no hints. The lesson ends when all is done. If you are stuck, open the debrief."
    ),
}

HEIGHT = 326  # that it is laid out for

Choice = tuple[Words, str, Callable[[], None]]


class LessonCard(Form):
    """The brief until there is a result. The first choice is the usual one."""

    def __init__(
        self, session: TrainingSession, choices: Sequence[Choice], height: float = HEIGHT
    ) -> None:
        super().__init__()
        self._height = height
        self._session = session
        self._choices = choices

    def compose(self, sketch: Sketch) -> None:
        session, lesson, result = self._session, self._session.run.lesson, self._session.result
        assert lesson
        sketch.ground((0, 0, 1580, self._height))
        share = self._height / HEIGHT

        def write(
            words: Words, box: Box, size: int, colour: Colour = theme.INK, bold: bool = False
        ) -> None:
            x, y, width, height = box
            sketch.text(
                words, (x, y * share, width, height * share), round(size * share**0.5), colour, bold
            )

        heading = joined((lesson.title, source_words(lesson.source)), "  ·  ")
        write(heading, (40, 16, 1500, 56), 32, theme.AMBER, bold=True)
        if result is None:
            write(lesson.brief, (40, 76, 1500, 150), 25)
            write(MODE_NOTES[session.mode], (40, 246, 1000, 60), 21, theme.DIM)
        else:
            watched = session.mode == "watch"
            outcome = (
                msg("That is how it is done. Now try it yourself.")
                if watched
                else outcome_of(session.run, result)
            )
            write(
                outcome,
                (40, 76, 1500, 50),
                27,
                theme.GUIDE if result.passed else theme.BREACH,
                bold=True,
            )
            for n, breach in enumerate(result.breaches[:3]):
                words = msg(
                    "{cause} [{source}]", cause=breach.words, source=source_words(breach.source)
                )
                write(words, (40, 130 + 36 * n, 1500, 34), 21)
        for n, (label, tag, do) in enumerate(self._choices):
            box = (1300 - 256 * n, self._height - 80 * share**0.5, 244, 60 * share**0.5)
            sketch.button(label, box, do, tag, chosen=n == 0, key="return" if n == 0 else "")
