"""Script text into statements. The whole script is checked before any of it runs."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from panel.files.problems import InputError, choose, located, quoted
from panel.files.text import read_text
from panel.layout import Station, load_station
from panel.layout.names import word_of
from panel.script.statements import (
    FORMAT,
    FORMAT_MARK,
    Expect,
    ExpectRefusal,
    Hold,
    Set,
    Statement,
    Wait,
)
from panel.words import msg

MOST_MEGABYTES = 16
LONGEST_WAIT = 1_000_000_000  # seconds

_FLICK_MILLISECONDS = 1000
_PRESS_MILLISECONDS = 200
_SECONDS = re.compile(r"\+?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]{1,2})?", re.IGNORECASE)
_STATION = re.compile(r"""\s*\S+\s+(?:"([^"]+)"|'([^']+)'|([^#]*[^#\s]))\s*(?:#.*)?""")


@dataclass(frozen=True)
class Script:
    path: Path
    station: Station
    station_line: int
    statements: tuple[tuple[int, Statement], ...]  # each with its line


def read_script(path: Path) -> Script:
    return parse_script(read_text(path, MOST_MEGABYTES), path)


def parse_script(text: str, path: Path = Path("script")) -> Script:
    """`path` is named in errors, and a station's path is relative to it."""
    station, station_line = None, 0
    statements = []
    for number, line in enumerate(text.split("\n"), start=1):
        with located(path, number):
            _check_format(line)
            words = line.partition("#")[0].split()
            if words and station is None:
                station, station_line = _station(line, words, path.parent), number
            elif words and station:
                statements.append((number, parse_statement(station, words)))
    if station is None:
        raise InputError(msg("a script must begin with 'station NAME'."), path, 1)
    return Script(path, station, station_line, tuple(statements))


def parse_statement(station: Station, words: list[str]) -> Statement:
    return _PARSERS[_keyword(words[0])](station, words[1:])


def _check_format(line: str) -> None:
    if line.startswith(FORMAT_MARK):
        found = re.match(r"\s*([0-9]{1,9})", line.removeprefix(FORMAT_MARK))
        if found and int(found[1]) > FORMAT:
            raise InputError(
                msg("this is format {n}, which needs a newer Stillerapparat.", n=found[1])
            )


def _keyword(word: str) -> str:
    return choose(word, _PARSERS, msg("there is no statement {word}.", word=quoted(word)))


def _usage(form: str) -> InputError:
    return InputError(msg("write this statement as: {form}", form=form))


def _station(line: str, words: list[str], folder: Path) -> Station:
    if _keyword(words[0]) != "station":
        raise InputError(msg("a script must begin with 'station NAME'."))
    found = _STATION.fullmatch(line[:5000])
    if not found:
        raise _usage("station STATION")
    return load_station(found[1] or found[2] or found[3], folder)


def _station_again(station: Station, words: list[str]) -> Statement:
    raise InputError(msg("a script has only one 'station' statement."))


def _inputs(station: Station, words: list[str], keyword: str) -> dict[str, str]:
    inputs: dict[str, str] = {}
    for position in range(0, len(words), 2):
        device = station.devices.find_input(words[position])
        if position + 1 == len(words):
            values = ", ".join(device.chart.states)
            raise InputError(
                msg("{name} lacks a value: {values}.", name=device.name, values=values)
            )
        state = word_of(device, words[position + 1])
        if inputs.setdefault(device.name, state) != state:
            raise InputError(msg("{name} is given two values in one instant.", name=device.name))
    if not inputs:
        raise _usage(f"{keyword} NAME VALUE [NAME VALUE]...")
    return inputs


def _set(station: Station, words: list[str]) -> Statement:
    return Set(_inputs(station, words, "set"))


def _flick(station: Station, words: list[str]) -> Statement:
    return Hold(_inputs(station, words, "flick"), _FLICK_MILLISECONDS)


def _press(station: Station, words: list[str]) -> Statement:
    if len(words) != 1:
        raise _usage("press NAME")
    return Hold({station.devices.find(words[0], "button").name: "down"}, _PRESS_MILLISECONDS)


def _command(station: Station, words: list[str]) -> Statement:
    raise InputError(
        msg("{station} is worked by levers and takes no commands.", station=station.name)
    )


def _wait(station: Station, words: list[str]) -> Statement:
    if len(words) != 1:
        raise _usage("wait SECONDS")
    seconds = Decimal(words[0].replace(",", ".")) if _SECONDS.fullmatch(words[0]) else None
    if seconds is None or seconds > LONGEST_WAIT:
        cause = msg(
            "{text} is not a number of seconds from 0 to {most}.",
            text=quoted(words[0]),
            most=LONGEST_WAIT,
        )
        raise InputError(cause)
    return Wait(round(seconds * 1000))


def _expect(station: Station, words: list[str]) -> Statement:
    folded = [word.casefold() for word in words]
    if folded[:1] == ["refusal"]:
        if len(words) != 2:
            raise _usage("expect refusal NAME")
        return ExpectRefusal(station.devices.find(words[1]).name)
    negated = folded[1:2] == ["not"]
    if len(words) != 2 + negated:
        raise _usage("expect NAME [not] VALUE")
    if "." not in words[0] and "." in words[1]:
        choose(words[0], ["refusal"], msg("{word} is not allowed here.", word=quoted(words[0])))
    device = station.devices.find(words[0])
    return Expect(device.name, word_of(device, words[-1]), negated)


_PARSERS: dict[str, Callable[[Station, list[str]], Statement]] = {
    "station": _station_again,
    "set": _set,
    "flick": _flick,
    "press": _press,
    "command": _command,
    "wait": _wait,
    "expect": _expect,
}
