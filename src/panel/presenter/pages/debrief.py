"""The debrief: the timeline, going back to a moment of it, and saving the report."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from panel.files.languages import load_language
from panel.files.problems import InputError
from panel.frozen import frozen
from panel.layout.explain import source_words
from panel.presenter.pages.page import BACK, Page, PageView
from panel.presenter.shown import Choice, Row, Tone
from panel.presenter.verbs import number_in
from panel.railway.journal import Happening, time_of_day
from panel.records.book_tables import save_books
from panel.records.folders import reports_folder, unused_path
from panel.records.report import heading_of, outcome_of, save_report, timeline_of, title_of
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training.grading import verdict
from panel.words import Joined, Words, joined, msg

_CHANGES_A_LINE = 3
_TONES: dict[str, Tone] = {"breach": "breach", "panel": "faint"}
_CHOOSE = msg("Choose a line to go back to just before it.")


@frozen
class Moment:
    """One line of the timeline. What happened is the label of its choice."""

    time: str
    heading: Words
    choice: Choice
    source: Words


@frozen
class DebriefView(PageView):
    """`rewind` is greyed until a moment is chosen. `note` tells where the report was saved."""

    outcome: Row
    only_breaches: Choice
    timeline: tuple[Moment, ...]
    rewind: Choice
    save: Choice
    note: Words


class Debrief(Page[DebriefView]):
    """Of the session as it was when the page was opened. `go_back_to` is given a time."""

    def __init__(
        self, session: TrainingSession, settings: Settings, go_back_to: Callable[[int], None]
    ) -> None:
        super().__init__("debrief", title_of(session.run))
        self._session = session
        self._settings = settings
        self._result = verdict(session.run)
        self._timeline = [
            line for each in timeline_of(session.run, self._result) for line in _lines_of(each)
        ]
        self._only_breaches = False
        self._chosen: int | None = None
        self._note: Words = _CHOOSE
        add = self.verbs.add
        add("only breaches", partial(setattr, self, "_only_breaches", True))
        add("all lines", partial(setattr, self, "_only_breaches", False))
        add("choose line NUMBER", self._choose)
        add(
            "rewind",
            lambda: go_back_to(self._timeline[self._chosen or 0].time),
            lambda: _CHOOSE if self._chosen is None else None,
        )
        add("save", self._save)

    def _compose(self) -> DebriefView:
        result, only = self._result, self._only_breaches
        return DebriefView(
            self.title,
            BACK,
            Row(outcome_of(self._session.run, result), "breach" if result.breaches else "plain"),
            Choice(msg("Only breaches"), "all lines" if only else "only breaches", only),
            tuple(
                self._moment(n, line)
                for n, line in enumerate(self._timeline)
                if line.kind == "breach" or not only
            ),
            Choice(msg("Play on from here"), "" if self._chosen is None else "rewind"),
            Choice(msg("Save the report and the books"), "save"),
            self._note,
        )

    def _moment(self, number: int, line: Happening) -> Moment:
        tone = _TONES.get(line.kind, "plain")
        choice = Choice(line.words, f"choose line {number}", number == self._chosen, tone=tone)
        time = time_of_day(line.time, seconds=True)
        return Moment(time, heading_of(line), choice, source_words(line.source))

    def _choose(self, number: str) -> None:
        self._chosen = number_in(number, 0, len(self._timeline) - 1)

    def _save(self) -> None:
        folder, run = unused_path(reports_folder()), self._session.run
        language = load_language(self._settings.language)
        try:
            save_report(run, language, folder / "report.html", self._session.trainee)
            save_books(run, language, folder)
            self._note = msg("Saved in {folder}", folder=str(folder))
        except InputError as error:
            self._note = msg(
                "nothing is saved in {file}: {problem}", file=str(folder), problem=error.cause
            )


def _lines_of(happening: Happening) -> list[Happening]:
    """One command can change more than a line holds."""
    words = happening.words
    if happening.kind != "panel" or not isinstance(words, Joined):
        return [happening]
    starts = range(0, len(words.parts), _CHANGES_A_LINE)
    return [replace(happening, words=joined(words.parts[n : n + _CHANGES_A_LINE])) for n in starts]
