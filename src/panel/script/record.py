"""Writing a run down as it happens, so that a kill or a power cut loses nothing."""

import contextlib
import errno
import os
from collections.abc import Callable
from pathlib import Path

from panel.files.problems import InputError, reason
from panel.files.saving import unwritable
from panel.files.text import read_bytes
from panel.operations.actions import Action, Wait
from panel.script.parse import MOST_MEGABYTES, read_script, whole_lines
from panel.script.play import play
from panel.script.statements import RECORDING_MARK
from panel.script.write import line_of, opening_lines
from panel.training import Run
from panel.words import Words, msg


def is_recording(path: Path) -> bool:
    return path.is_file() and read_bytes(path, MOST_MEGABYTES).startswith(RECORDING_MARK.encode())


def resume(path: Path) -> Run:
    """The run as it was when its recording stopped."""
    script = read_script(path)
    run = script.start()
    play(script, run)
    return run


class Recorder:
    """If the disk will not take a line, it warns once, keeps the line, and tries again later."""

    def __init__(
        self,
        path: Path,
        run: Run,
        warn: Callable[[Words], None],
        resumed: bool = False,
        comment: str = "",
    ) -> None:
        """A resumed run goes on in its file. Any other begins one, with what it has done so far."""
        self.path = path
        self._run = run
        self._warn = warn
        self._failing = False
        self._unsaved = b""
        self._time = run.now if resumed else 0
        try:
            kept = len(whole_lines(read_bytes(path, MOST_MEGABYTES))) if resumed else 0
            if not resumed and path.is_file() and path.stat().st_size:
                raise InputError(msg("the file exists, and a recording would replace it."), path)
            self._file = path.open("ab", buffering=0)
            if resumed:
                self._file.truncate(kept)
        except (OSError, ValueError) as error:
            raise unwritable(path, error) from None
        if not resumed:
            for line in opening_lines(RECORDING_MARK, run.operations, run.setup):
                self._add(line)
            if comment:
                self._add(comment)
            for time, action in run.history:
                self._add_action(time, action)
            self.keep_time()
        run.subscribe(self._note)

    def keep_time(self) -> None:
        """Write down how far the clock has come, and make sure that the disk has it all."""
        self._add_wait(self._run.now)
        self._save(to_the_disk=True)

    def close(self) -> None:
        self.keep_time()
        with contextlib.suppress(OSError):
            self._file.close()

    def _note(self, time: int, action: Action) -> None:
        self._add_action(time, action)
        self._save(to_the_disk=False)

    def _add_action(self, time: int, action: Action) -> None:
        self._add_wait(time)
        self._add(line_of(action))

    def _add_wait(self, time: int) -> None:
        if time > self._time:
            self._add(line_of(Wait(time - self._time)))
            self._time = time

    def _add(self, line: str) -> None:
        self._unsaved += f"{line}\n".encode()

    def _save(self, to_the_disk: bool) -> None:
        try:
            while self._unsaved:
                self._unsaved = self._unsaved[self._file.write(self._unsaved) :]
            if to_the_disk:
                os.fsync(self._file.fileno())
            self._failing = False
        except OSError as error:
            if not self._failing and error.errno != errno.EINVAL:  # a pipe has no disk
                cause = msg("the run goes on, but cannot be recorded in {file}: {reason}.")
                self._warn(cause.about(file=str(self.path), reason=reason(error)))
            self._failing = True
