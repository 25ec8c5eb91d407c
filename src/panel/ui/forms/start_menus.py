"""Choosing a lesson, or a shift of free practice."""

from collections.abc import Callable, Hashable
from functools import partial

from panel.layout.explain import source_words
from panel.operations import Operations
from panel.operations.actions import Setup
from panel.presenter.lesson_cards import MODE_NAMES, MODE_NOTES
from panel.records.progress import MODES, Mode, Progress
from panel.records.user_settings import Settings
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Form, Sketch, TextField, cell
from panel.words import Words, msg

_STANDINGS: dict[Mode | None, Words] = {
    None: msg("Tried"),
    "watch": msg("Watched"),
    "guided": msg("Passed guided"),
    "unaided": msg("Passed unaided"),
}
_ROWS = 11


class LessonsForm(Form):
    def __init__(
        self,
        operations: Operations,
        settings: Settings,
        progress: Progress,
        start: Callable[[Setup, Mode], None],
        mode: Mode,
    ) -> None:
        super().__init__()
        self._lessons = list(operations.lessons.values())
        self._settings = settings
        self._progress = progress
        self._start = start
        self._mode = mode
        self._name = TextField(settings.trainee[:200], 40)

    def state(self) -> Hashable:
        self._settings.trainee = self._name.text.strip()
        return None

    def compose(self, sketch: Sketch) -> None:
        sketch.heading(msg("Trainee"), 0, 0, 400)
        sketch.field(self._name, (0, 32, 420, 52), msg("Your name, to keep your progress"), "name")
        sketch.heading(msg("Mode"), 460, 0, 400)
        for n, mode in enumerate(MODES):
            choose = partial(setattr, self, "_mode", mode)
            sketch.button(
                MODE_NAMES[mode],
                cell((460, 32, 510, 0), n, 3, 58),
                choose,
                mode,
                chosen=mode == self._mode,
            )
        sketch.text(MODE_NOTES[self._mode], (990, 26, 530, 64), 18, theme.DIM)
        standings = self._progress.of(self._settings.trainee)
        for n, lesson in enumerate(
            sketch.page("lessons", self._lessons, 2 * _ROWS, (1226, 768, 300, 40))
        ):
            x, y, width, height = box = cell((0, 110, 1520, 0), n, 2, 60, downwards=_ROWS)
            sketch.button(
                "", box, partial(self._start, Setup(lesson=lesson.name), self._mode), lesson.name
            )
            sketch.text(source_words(lesson.source), (x + 16, y, 70, height), 17, theme.DIM)
            sketch.text(lesson.title, (x + 92, y, width - 280, height), 21)
            if standing := standings.get(lesson.name):
                colour = theme.GUIDE if standing.best in MODES[1:] else theme.DIM
                sketch.text(
                    _STANDINGS[standing.best],
                    (x + width - 176, y, 166, height),
                    17,
                    colour,
                    bold=True,
                )


class PracticeForm(Form):
    def __init__(
        self, operations: Operations, seed: int, start: Callable[[Setup, Mode], None]
    ) -> None:
        super().__init__()
        self._plans = operations.plans
        self._start = start
        self._seed = TextField(str(seed), 9, "0123456789".__contains__)
        self._period = 1
        self._faults = False

    def compose(self, sketch: Sketch) -> None:
        introduction = msg(
            "Trains come by the timetable from 06:00, and people ring when they need you. Nothing "
            "stops you from making a mistake, but every duty is watched. "
            "Open the debrief at any time."
        )
        sketch.text(introduction, (0, 0, 1100, 110), 24)
        sketch.heading(msg("Shift number: the same number gives the same traffic"), 0, 140, 900)
        sketch.field(self._seed, (0, 174, 260, 56), "0", "seed")
        sketch.heading(msg("Faults"), 0, 260, 400)
        for n, (words, faults) in enumerate(((msg("None"), False), (msg("Now and then"), True))):
            choose = partial(setattr, self, "_faults", faults)
            sketch.button(
                words,
                cell((0, 294, 526, 0), n, 2, 62),
                choose,
                ("faults", faults),
                chosen=faults == self._faults,
            )
        if len(self._plans) > 1:
            sketch.heading(msg("Period"), 0, 380, 400)
            for n, plan in enumerate(self._plans):
                choose = partial(setattr, self, "_period", n + 1)
                sketch.button(
                    plan.label,
                    cell((0, 414, 1520, 0), n, 4, 62),
                    choose,
                    ("period", n + 1),
                    chosen=n + 1 == self._period,
                )
        setup = Setup(self._period, seed=int(self._seed.text or 0), faults=self._faults)
        sketch.button(
            msg("Start"),
            (0, 540, 260, 66),
            partial(self._start, setup, "guided"),
            "start",
            chosen=True,
            key="return",
        )
