"""Writing a run down as it happens, so that a kill or a power cut loses nothing."""

import contextlib
import errno
import io
import os
import sys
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

_BEYOND_THE_END = 2**30


def holds_a_run(path: Path) -> bool:
    """Whether the file is a recording in which anything has happened."""
    data = read_bytes(path, MOST_MEGABYTES) if path.is_file() else b""
    return data.startswith(RECORDING_MARK.encode()) and not _holds_nothing(data)


def _holds_nothing(data: bytes) -> bool:
    """Empty, or a recording that stopped before anything had happened."""
    mark = RECORDING_MARK.encode()
    opening = (b"#", b"station ", b"period ", b"lesson ", b"traffic ")
    only_opening = all(line.startswith(opening) for line in whole_lines(data).splitlines())
    return mark.startswith(data.rstrip(b"\0")) or (data.startswith(mark) and only_opening)


def _lock(file: io.FileIO) -> bool:
    """False if another run has the lock. It lasts until the file is closed."""
    with contextlib.suppress(OSError):  # not every file system has locks
        if sys.platform == "win32":
            import msvcrt

            file.seek(_BEYOND_THE_END)  # Windows lets nobody else read the bytes that are locked
            try:
                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            except PermissionError:
                return False
            finally:
                file.seek(0, os.SEEK_END)
        else:
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return False
    return True


def _open_alone(path: Path, resumed: bool) -> io.FileIO:
    """For appending after the last whole line, unless another run is doing so."""
    with contextlib.ExitStack() as on_failure:
        file = on_failure.enter_context(path.open("ab", buffering=0))
        if path.is_file():
            if not _lock(file):
                raise InputError(msg("another run is recording to this file."), path)
            data = read_bytes(path, MOST_MEGABYTES)
            if not resumed and not _holds_nothing(data):
                raise InputError(msg("the file exists, and a recording would replace it."), path)
            file.truncate(len(whole_lines(data)) if resumed else 0)
        on_failure.pop_all()
        return file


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
            self._file = _open_alone(path, resumed)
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
        """Write down the time, and give up the file with its lock."""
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
