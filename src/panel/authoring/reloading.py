"""Notices when a station's files have been saved, and carries a run over to what they now say."""

import contextlib
from pathlib import Path

from panel.authoring.checking import load_whole
from panel.files.problems import InputError
from panel.layout import Station
from panel.operations import Operations
from panel.operations.actions import Setup, Wait
from panel.script import parse_script, play
from panel.script.statements import SCRIPT_MARK
from panel.script.write import line_of, opening_lines
from panel.training import Run

_Stamps = dict[Path, tuple[int, int]]


class StationFiles:
    """Compares a station's files with how they were when last read."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._read = self._seen = self._stamps()

    def have_changed(self) -> bool:
        """Only once two looks agree, since an editor may take a moment over saving."""
        before, self._seen = self._seen, self._stamps()
        return self._seen == before != self._read

    def load(self) -> Operations:
        """Read and check them all. Even if that fails, they count as read."""
        self._read = self._seen
        return load_whole(self._station.reference)

    def _stamps(self) -> _Stamps:
        stamps = {}
        with contextlib.suppress(OSError):  # a file can be gone between listing and asking
            for path in self._station.folder.iterdir():
                if path.suffix.casefold() == ".toml" or str(path) == self._station.reference:
                    status = path.stat()
                    stamps[path] = status.st_mtime_ns, status.st_size
        return stamps


def carried_over(run: Run, operations: Operations) -> Run:
    """The same actions at the changed station, or a run at rest if they no longer make sense."""
    lines, time = list(opening_lines(SCRIPT_MARK, operations, run.setup)), 0
    for moment, action in run.history:
        lines += [line_of(Wait(moment - time)), line_of(action)]
        time = moment
    try:
        script = parse_script(
            "\n".join([*lines, line_of(Wait(run.now - time))]), stand_in=operations
        )
    except InputError:
        return Run(operations, Setup())
    play(script, new := script.start())
    return new
