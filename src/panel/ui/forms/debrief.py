"""The debrief: the timeline, going back to a moment of it, and saving the report."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from panel.files.problems import InputError
from panel.layout.explain import source_words
from panel.railway.journal import Happening, time_of_day
from panel.records.book_tables import save_books
from panel.records.folders import reports_folder, unused_path
from panel.records.report import heading_of, outcome_of, save_report, timeline_of
from panel.records.training_session import TrainingSession
from panel.training.grading import verdict
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Form, Sketch
from panel.words import Joined, Language, Words, joined, msg

_ROWS, _PITCH = 16, 40
_CHANGES_A_LINE = 3


def _lines_of(happening: Happening) -> list[Happening]:
    """One command can change more than a line holds."""
    words = happening.words
    if happening.kind != "panel" or not isinstance(words, Joined):
        return [happening]
    starts = range(0, len(words.parts), _CHANGES_A_LINE)
    return [replace(happening, words=joined(words.parts[n : n + _CHANGES_A_LINE])) for n in starts]


class DebriefForm(Form):
    def __init__(self, session: TrainingSession, go_back_to: Callable[[int], None]) -> None:
        super().__init__()
        self._session = session
        self._go_back_to = go_back_to
        self._result = verdict(session.run)
        self._timeline = [
            line for each in timeline_of(session.run, self._result) for line in _lines_of(each)
        ]
        self._only_breaches = False
        self._chosen: Happening | None = None
        self._note: Words = msg("Choose a line to go back to just before it.")

    def compose(self, sketch: Sketch) -> None:
        result = self._result
        colour = theme.BREACH if result.breaches else theme.INK
        sketch.text(outcome_of(self._session.run, result), (0, 0, 940, 50), 25, colour, bold=True)
        sketch.button(
            msg("Only breaches"),
            (960, 2, 240, 46),
            self._filter,
            "filter",
            chosen=self._only_breaches,
        )
        lines = result.breaches if self._only_breaches else self._timeline
        for n, line in enumerate(
            sketch.page("timeline", lines, _ROWS, (1226, 2, 300, 46), from_end=True)
        ):
            self._line(sketch, line, n)
        go_back = partial(self._go_back_to, self._chosen.time) if self._chosen else None
        sketch.button(msg("Play on from here"), (0, 722, 280, 58), go_back, "go back")
        sketch.text(self._note, (300, 712, 860, 78), 18, theme.DIM)
        sketch.button(
            msg("Save the report and the books"),
            (1180, 722, 340, 58),
            partial(self._save, sketch.language),
            "save",
        )

    def _line(self, sketch: Sketch, line: Happening, row: int) -> None:
        y, height, chosen = 64 + row * _PITCH, _PITCH - 3, line is self._chosen
        sketch.button(
            "",
            (0, y, 1520, height),
            partial(setattr, self, "_chosen", line),
            ("line", row),
            chosen=chosen,
        )
        colour = {"breach": theme.BREACH, "panel": theme.DIM}.get(line.kind, theme.INK)
        cells = (
            (time_of_day(line.time, seconds=True), 14, 96),
            (heading_of(line), 118, 120),
            (line.words, 246, 1130),
            (source_words(line.source), 1386, 126),
        )
        for words, x, width in cells:
            sketch.text(
                words,
                (x, y, width, height),
                18,
                theme.PANEL if chosen else colour,
                bold=line.kind == "breach",
            )

    def _filter(self) -> None:
        self._only_breaches = not self._only_breaches
        self.pages.clear()

    def _save(self, language: Language) -> None:
        folder, run = unused_path(reports_folder()), self._session.run
        try:
            save_report(run, language, folder / "report.html", self._session.trainee)
            save_books(run, language, folder)
            self._note = msg("Saved in {folder}", folder=str(folder))
        except InputError as error:
            self._note = msg(
                "nothing is saved in {file}: {problem}", file=str(folder), problem=error.cause
            )
