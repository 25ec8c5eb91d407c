"""Writing a run down as a script, as it happens."""

from collections.abc import Callable
from pathlib import Path

from panel.files.problems import InputError, reason
from panel.layout import Station
from panel.logic.engine import Instant
from panel.script.statements import FORMAT, FORMAT_MARK
from panel.words import Words, msg


class Recorder:
    """If the file stops taking writes, it warns once and lets the run go on."""

    def __init__(self, path: Path, station: Station, warn: Callable[[Words], None]) -> None:
        self._path = path
        self._warn = warn
        self._time = 0
        self._broken = False
        try:
            if path.is_file() and path.stat().st_size:
                raise InputError(msg("the file exists, and a recording would replace it."), path)
            self._file = path.open("wb", buffering=0)
        except (OSError, ValueError) as error:
            raise InputError(
                msg("cannot be written: {reason}.", reason=reason(error)), path
            ) from None
        self._write(f'{FORMAT_MARK} {FORMAT}\nstation "{station.reference}"\n')

    def note(self, instant: Instant) -> None:
        if instant.inputs:
            pairs = " ".join(f"{name} {state}" for name, state in instant.inputs.items())
            self._write(f"{self._wait_until(instant.time)}set {pairs}\n")

    def close(self, time: int) -> None:
        self._write(self._wait_until(time))
        self._file.close()

    def _wait_until(self, time: int) -> str:
        waited, self._time = time - self._time, time
        return f"wait {waited // 1000}.{waited % 1000:03}\n" if waited else ""

    def _write(self, text: str) -> None:
        try:
            if not self._broken:
                self._file.write(text.encode())
        except OSError as error:
            self._broken = True
            self._warn(
                msg(
                    "recording to {file} has stopped: {reason}.",
                    file=str(self._path),
                    reason=reason(error),
                )
            )
