"""Choosing a lesson, or a shift of free practice."""

from collections.abc import Callable
from dataclasses import replace

from panel.files.problems import InputError
from panel.frozen import frozen
from panel.layout.explain import source_words
from panel.operations import Operations
from panel.operations.actions import Setup
from panel.operations.vocabulary import pick, spelling
from panel.presenter.lesson_cards import MODE_NAMES, MODE_NOTES
from panel.presenter.pages.page import BACK, Page, PageView
from panel.presenter.shown import Choice, Row
from panel.presenter.verbs import number_in, text_in
from panel.records.progress import MODES, Mode, Progress, Standing
from panel.records.user_settings import Settings
from panel.words import Words, joined, msg

LONGEST_NAME = 200
SHIFT_DIGITS = 9

_STANDINGS: dict[Mode | None, Row] = {
    None: Row(msg("Tried"), "faint"),
    "watch": Row(msg("Watched"), "faint"),
    "guided": Row(msg("Passed guided"), "guide"),
    "unaided": Row(msg("Passed unaided"), "guide"),
}


@frozen
class Field:
    """Text that the user may change. Send `verb`, and then the new text as a JSON string."""

    label: Words
    text: str
    verb: str


@frozen
class LessonRow:
    """`standing` is the trainee's best, if they have tried it."""

    begin: Choice
    source: Words
    standing: Row | None


@frozen
class LessonsView(PageView):
    """`note` tells of the chosen mode."""

    trainee: Field
    modes: tuple[Choice, ...]
    note: Words
    lessons: tuple[LessonRow, ...]


@frozen
class PracticeView(PageView):
    """There are no `periods` at a station that has only one."""

    introduction: Words
    shift: Field
    faults: tuple[Choice, ...]
    periods: tuple[Choice, ...]
    begin: Choice


class LessonList(Page[LessonsView]):
    """One station's lessons, with the progress of whoever has typed their name."""

    def __init__(
        self,
        operations: Operations,
        settings: Settings,
        progress: Progress,
        start: Callable[[Setup, Mode], None],
        mode: Mode,
    ) -> None:
        super().__init__("lessons", joined((operations.station.name, msg("Lessons")), ": "))
        self._lessons = operations.lessons
        self._settings = settings
        self._progress = progress
        self._start = start
        self._mode = mode
        self.verbs.add('trainee "NAME"', self._name_trainee)
        self.verbs.add("mode MODE", self._choose_mode)
        self.verbs.add("begin LESSON", self._begin)

    def _compose(self) -> LessonsView:
        trainee = self._settings.trainee
        standings = self._progress.of(trainee)
        return LessonsView(
            self.title,
            BACK,
            Field(msg("Trainee"), trainee[:LONGEST_NAME], "trainee"),
            tuple(Choice(MODE_NAMES[mode], f"mode {mode}", mode == self._mode) for mode in MODES),
            MODE_NOTES[self._mode],
            tuple(self._row(name, standings.get(name)) for name in self._lessons),
        )

    def _row(self, name: str, standing: Standing | None) -> LessonRow:
        lesson, best = self._lessons[name], _STANDINGS[standing.best] if standing else None
        return LessonRow(Choice(lesson.title, f"begin {name}"), source_words(lesson.source), best)

    def _name_trainee(self, word: str) -> None:
        if len(name := text_in(word).strip()) > LONGEST_NAME:
            raise InputError(msg("the text is over {limit} characters.", limit=LONGEST_NAME))
        self._settings.trainee = name

    def _choose_mode(self, mode: str) -> None:
        self._mode = pick(mode, {each: each for each in MODES})

    def _begin(self, lesson: str) -> None:
        self._start(Setup(lesson=spelling(lesson, self._lessons)), self._mode)


class PracticeMenu(Page[PracticeView]):
    """Builds the setup of a shift."""

    def __init__(
        self, operations: Operations, seed: int, start: Callable[[Setup, Mode], None]
    ) -> None:
        super().__init__("practice", joined((operations.station.name, msg("Free practice")), ": "))
        self._plans = operations.plans
        self._setup = Setup(seed=seed)
        self.verbs.add('shift "NUMBER"', self._choose_shift)
        self.verbs.add("faults ON|OFF", self._choose_faults)
        self.verbs.add("period NUMBER", self._choose_period)
        self.verbs.add("begin", lambda: start(self._setup, "guided"))

    def _compose(self) -> PracticeView:
        setup = self._setup
        introduction = msg(
            "Trains come by the timetable from 06:00, and people ring when they need you. Nothing "
            "stops you from making a mistake, but every duty is watched. "
            "Open the debrief at any time."
        )
        about_shift = msg("Shift number: the same number gives the same traffic")
        faults = (
            Choice(msg("None"), "faults off", not setup.faults),
            Choice(msg("Now and then"), "faults on", setup.faults),
        )
        periods = tuple(
            Choice(plan.label, f"period {n}", n == setup.period)
            for n, plan in enumerate(self._plans, start=1)
        )
        return PracticeView(
            self.title,
            BACK,
            introduction,
            Field(about_shift, str(setup.seed), "shift"),
            faults,
            periods if len(periods) > 1 else (),
            Choice(msg("Start"), "begin", chosen=True),
        )

    def _choose_shift(self, word: str) -> None:
        seed = number_in(text_in(word) or "0", 0, 10**SHIFT_DIGITS - 1)
        self._setup = replace(self._setup, seed=seed)

    def _choose_faults(self, word: str) -> None:
        self._setup = replace(self._setup, faults=pick(word, {"on": True, "off": False}))

    def _choose_period(self, number: str) -> None:
        self._setup = replace(self._setup, period=number_in(number, 1, len(self._plans)))
