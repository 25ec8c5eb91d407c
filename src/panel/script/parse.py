"""Script text into statements. The whole script is checked before any of it runs."""

import re
from dataclasses import replace
from pathlib import Path

from panel.files.problems import InputError, choose, located, quoted
from panel.files.text import decode, read_bytes
from panel.frozen import frozen
from panel.layout import Station, load_station
from panel.operations import Operations, load_operations
from panel.operations.actions import Setup
from panel.operations.vocabulary import spelling
from panel.script.grammar import PARSERS, usage, words_of
from panel.script.statements import DANGER_MARK, FORMAT, RECORDING_MARK, SCRIPT_MARK, Statement
from panel.training import Run
from panel.words import msg

MOST_MEGABYTES = 16

_SETUP_WORDS = ("period", "lesson", "traffic")
_STATION = re.compile(r"""\s*\S+\s+(?:"([^"]+)"|'([^']+)'|([^#]*[^#\s]))\s*(?:#.*)?""")


@frozen
class Script:
    path: Path
    operations: Operations
    station_line: int
    setup: Setup
    statements: tuple[tuple[int, Statement], ...]  # each with its line
    danger: str = ""  # what a counterexample says is unsafe at its end

    @property
    def station(self) -> Station:
        return self.operations.station

    def start(self) -> Run:
        return Run(self.operations, self.setup)


def read_script(path: Path, stand_in: Operations | None = None) -> Script:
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
    """`path` is named in errors, and a station's path is relative to it.

    A `stand_in` is used whatever station the script names.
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
            keyword = _keyword(words[0])
            if operations is None:
                reference, station_line = _station(keyword, line), number
                operations = stand_in or load_operations(load_station(reference, path.parent))
            elif keyword == "station":
                raise InputError(msg("a script has only one 'station' statement."))
            elif keyword not in _SETUP_WORDS:
                statements.append((number, PARSERS[keyword](operations, words[1:])))
            elif statements:
                raise InputError(
                    msg("{word} must come right after 'station'.", word=quoted(keyword))
                )
            else:
                setup = _set_up(setup, operations, keyword, words[1:])
    if operations is None:
        raise InputError(msg("a script must begin with 'station NAME'."), path, 1)
    danger = re.search(rf"^{DANGER_MARK} *(.*)", text[:5000], re.MULTILINE)
    return Script(
        path, operations, station_line, setup, tuple(statements), danger[1] if danger else ""
    )


def parse_statement(operations: Operations, line: str) -> Statement:
    keyword, *words = words_of(line)
    return PARSERS[spelling(keyword, PARSERS)](operations, words)


def parse_period(operations: Operations, word: str) -> int:
    return operations.period_named(word)


def _check_format(line: str) -> None:
    if line.startswith((SCRIPT_MARK, RECORDING_MARK)):
        found = re.search(r"[0-9]{1,9}", line)
        if found and int(found[0]) > FORMAT:
            raise InputError(
                msg("this is format {n}, which needs a newer Stillerapparat.", n=found[0])
            )


def _keyword(word: str) -> str:
    if word in PARSERS:
        return word
    complaint = msg("there is no statement {word}.", word=quoted(word))
    return choose(word, ("station", *_SETUP_WORDS, *PARSERS), complaint)


def _station(keyword: str, line: str) -> str:
    if keyword != "station":
        raise InputError(msg("a script must begin with 'station NAME'."))
    found = _STATION.fullmatch(line[:5000])
    if not found:
        raise usage("station STATION")
    return found[1] or found[2] or found[3]


def _set_up(setup: Setup, operations: Operations, keyword: str, words: list[str]) -> Setup:
    if keyword != "period" and (setup.lesson or setup.seed is not None):
        raise InputError(msg("a run has one lesson, or traffic, but not more."))
    match keyword, words:
        case "period", [word]:
            return replace(setup, period=parse_period(operations, word))
        case "lesson", [name]:
            return replace(setup, lesson=spelling(name, operations.lessons))
        case "traffic", [seed, *rest] if re.fullmatch(r"-?[0-9]{1,40}", seed) and len(rest) < 2:
            return replace(setup, seed=int(seed), faults=any(spelling(w, ["faults"]) for w in rest))
    raise usage(
        {"period": "period NUMBER", "lesson": "lesson ID"}.get(keyword, "traffic SEED [faults]")
    )
