"""Someone at the desk: a run, how it is being taken, how fast it goes, and its recording."""

from __future__ import annotations

import json
import random
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from panel.files.problems import InputError
from panel.files.saving import unwritable
from panel.files.text import read_bytes
from panel.logic.charts import Role
from panel.operations.actions import Set, Setup
from panel.records.folders import runs_folder, unused_path
from panel.records.progress import MODES, Mode, Progress
from panel.training import Run
from panel.training.grading import Verdict, final_verdict
from panel.training.operator import Operator
from panel.words import Words, msg

if TYPE_CHECKING:  # the script language is not needed until something is recorded
    from panel.script.record import Recorder

SPEEDS = (1, 4, 15, 60)

_TIME_KEPT_EVERY = 2000  # real milliseconds
_DEMONSTRATION_PACE = 5000
_LESSON_SEEDS = 1_000_000
_JSON_TEXT = rb'"(?:\\["\\]|\\u[0-9a-f]{4}|[ !#-\[\]-~])*"'
_NOTE = re.compile(rb"^# mode (\w+), trainee (%s)\r?$" % _JSON_TEXT, re.MULTILINE)


def attempt_at(setup: Setup, mode: Mode) -> Setup:
    """Each unaided attempt at a lesson gets a fresh seed. Anything else is left as it is."""
    if setup.lesson and mode == "unaided":
        return replace(setup, lesson_seed=random.randrange(1, _LESSON_SEEDS))
    return setup


def mode_and_trainee(recording: Path) -> tuple[Mode, str]:
    """From the recording's comment. Without one, it is guided and has no trainee."""
    note = _note_in(recording)
    return recorded_mode(recording) or "guided", json.loads(note[2]) if note else ""


def recorded_mode(recording: Path) -> Mode | None:
    """None for a script that does not say how it was worked."""
    note = _note_in(recording)
    return next((each for each in MODES if note and each.encode() == note[1]), None)


def _note_in(recording: Path) -> re.Match[bytes] | None:
    from panel.script.parse import MOST_MEGABYTES

    return _NOTE.search(read_bytes(recording, MOST_MEGABYTES))


def _result_of(run: Run) -> Verdict | None:
    return final_verdict(run) if run.is_finished or run.is_handed_in else None


class TrainingSession:
    """Turns real time into a run's time, records the run, and grades a finished lesson."""

    def __init__(
        self, run: Run, warn: Callable[[Words], None], mode: Mode = "guided", trainee: str = ""
    ) -> None:
        self.run = run
        self.mode = mode
        self.trainee = trainee
        self.speed = SPEEDS[0]
        self.paused = False
        self.result: Verdict | None = _result_of(run)
        self.warning: Words | None = None
        self._warn = warn
        self._recorder: Recorder | None = None
        self._cannot_record = False
        self._since_kept = 0
        if run.lesson and mode == "watch":
            Operator(run, _DEMONSTRATION_PACE)

    @staticmethod
    def resumed(path: Path, warn: Callable[[Words], None]) -> TrainingSession:
        """Where the recording stopped, paused if there is traffic."""
        from panel.script.record import Recorder, resume

        mode, trainee = mode_and_trainee(path)
        session = TrainingSession(resume(path), warn, mode, trainee)
        session._recorder = Recorder(path, session.run, session.tell, resumed=True)
        return session._taken_over()

    def from_before(self, time: int) -> TrainingSession:
        """A new session that goes on from an earlier moment. This one's recording stays."""
        return TrainingSession(
            self.run.rewound(time), self._warn, self.mode, self.trainee
        )._taken_over()

    def is_in(self, mode: Mode) -> bool:
        """Whether this is a lesson that is taken in that mode. Free practice has none."""
        return bool(self.run.lesson) and self.mode == mode

    def record_to(self, path: Path) -> None:
        """Begin a recording with all that is done so far, and the mode and trainee."""
        from panel.script.record import Recorder

        note = f"# mode {self.mode}, trainee {json.dumps(self.trainee)}"
        self._recorder = Recorder(path, self.run, self.tell, comment=note)

    def pass_time(self, real_milliseconds: int) -> None:
        """Advance the run at the chosen speed. A new call slows a user to real time."""
        run, waiting = self.run, self.run.world.telephone.waiting
        calls = len(waiting)
        if not self.paused and self.speed == SPEEDS[0]:
            run.advance(real_milliseconds)
        elif not self.paused:
            run.advance(real_milliseconds * self.speed, until=lambda: len(waiting) > calls)
            if len(waiting) > calls and not run.agent:
                self.speed = SPEEDS[0]  # a call must not be rushed past
        self._record(real_milliseconds)
        if run.lesson and self.result is None and (result := _result_of(run)):
            self.result = result
            Progress(self.tell).note(self.trainee, run.lesson.name, self.mode, self.result.passed)

    def keep(self) -> None:
        """Bring the recording up to this moment."""
        self._record(_TIME_KEPT_EVERY)

    def close(self) -> None:
        """Keep the run and close its recording. Nothing later is recorded."""
        self.keep()
        if self._recorder:
            self._recorder.close()
        self._recorder, self._cannot_record = None, True

    def tell(self, warning: Words) -> None:
        """Both in the window and in the terminal."""
        self.warning = warning
        self._warn(warning)

    def _taken_over(self) -> TrainingSession:
        """No hand is on the controls that were held."""
        engine = self.run.engine
        sprung = (chart for chart in engine.charts.values() if chart.role is Role.SPRUNG)
        held = {c.name: c.rest for c in sprung if engine.states[c.name] != c.rest}
        by_hand = {
            name
            for _, action in self.run.history
            if isinstance(action, Set)
            for name in action.inputs
        }
        self.run.set({name: rest for name, rest in held.items() if name in by_hand})
        self.paused = self.run.has_traffic
        return self

    def _record(self, real_milliseconds: int) -> None:
        run = self.run
        self._since_kept += real_milliseconds
        if self._recorder is None:
            if (run.history or (run.has_traffic and run.now)) and not self._cannot_record:
                self._begin_recording()
        elif self._since_kept >= _TIME_KEPT_EVERY:
            self._since_kept = 0
            self._recorder.keep_time()

    def _begin_recording(self) -> None:
        folder = runs_folder(self.run.station)
        try:
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise unwritable(folder, error) from None
            self.record_to(unused_path(folder, ".panel"))
        except InputError as error:
            self._cannot_record = True
            self.tell(
                msg("nothing is saved in {file}: {problem}", file=str(folder), problem=error.cause)
            )
