"""Script text into statements. The whole script is checked before any of it runs."""

import re
from pathlib import Path
from typing import cast

from panel.files.problems import InputError, located, quoted
from panel.files.text import decode, read_bytes
from panel.frozen import frozen
from panel.layout import Station, load_station
from panel.operations import Operations, load_operations
from panel.operations.actions import Setup
from panel.operations.verbs import read_words
from panel.script.grammar import PARSERS, SETUP_WORDS, keyword_of, set_up, station_in, words_of
from panel.script.statements import DANGER_MARK, FORMAT, RECORDING_MARK, SCRIPT_MARK, Statement
from panel.training import Run
from panel.words import msg

MOST_MEGABYTES = 16


@frozen
class Script:
    """A script that has been checked whole, with its station loaded."""

    path: Path
    operations: Operations
    station_line: int
    setup: Setup
    statements: tuple[tuple[int, Statement], ...]  # each with its line
    danger: str = ""  # what a counterexample says is unsafe at its end

    @property
    def station(self) -> Station:
        """The one that the script names, or its stand-in."""
        return self.operations.station

    def start(self) -> Run:
        """A new run with the script's setup. No statement has been played."""
        return Run(self.operations, self.setup)


def read_script(path: Path, stand_in: Operations | None = None) -> Script:
    """Read and check a script or a recording, in any of the supported encodings.

    A recording's last line is dropped if it was cut short. Otherwise it is as `parse_script`.
    """
    return parse_script(decode(whole_lines(read_bytes(path, MOST_MEGABYTES)), path), path, stand_in)


def whole_lines(data: bytes) -> bytes:
    """A recording ends every line, so a last one without its end was cut short, and is dropped."""
    if not data.startswith(RECORDING_MARK.encode()):
        return data
    written = data.partition(b"\0")[0]  # a power cut can leave zeros for what was not yet stored
    return written[: written.rfind(b"\n") + 1]


def parse_script(
    text: str, path: Path = Path("script"), stand_in: Operations | None = None
) -> Script:
    """Check the whole text and load its station. A mistake is an `InputError` with its line.

    `path` is named in errors, and a station's path is relative to it. A `stand_in` is used whatever
    station the script names.
    """
    operations, station_line, setup = None, 0, Setup()
    statements: list[tuple[int, Statement]] = []
    for number, line in enumerate(text.split("\n"), start=1):
        if not line.strip():
            continue
        with located(path, number):
            _check_format(line)
            if not (words := words_of(line)):
                continue
            keyword = keyword_of(words[0])
            if operations is None:
                reference, station_line = station_in(keyword, line), number
                operations = stand_in or load_operations(load_station(reference, path.parent))
            elif keyword == "station":
                raise InputError(msg("a script has only one 'station' statement."))
            elif keyword not in SETUP_WORDS:
                statements.append((number, PARSERS[keyword](operations, words[1:])))
            elif statements:
                raise InputError(
                    msg("{word} must come right after 'station'.", word=quoted(keyword))
                )
            else:
                setup = set_up(setup, operations, keyword, words[1:])
    if operations is None:
        raise InputError(msg("a script must begin with 'station NAME'."), path, 1)
    danger = re.search(rf"^{DANGER_MARK} *(.*)", text[:5000], re.MULTILINE)
    return Script(
        path, operations, station_line, setup, tuple(statements), danger[1] if danger else ""
    )


def parse_statement(operations: Operations, line: str) -> Statement:
    """One line that may follow the opening. Any other, even a blank one, is an `InputError`."""
    return cast(Statement, read_words(operations.scope, words_of(line)))


def parse_period(operations: Operations, word: str) -> int:
    """The period's number. One that the station lacks is an `InputError`."""
    return operations.period_named(word)


def _check_format(line: str) -> None:
    if line.startswith((SCRIPT_MARK, RECORDING_MARK)):
        found = re.search(r"[0-9]{1,9}", line)
        if found and int(found[0]) > FORMAT:
            raise InputError(
                msg("this is format {n}, which needs a newer Stillerapparat.", n=found[0])
            )
