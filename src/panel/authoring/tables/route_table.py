"""A route table's rows as routes, with one spelling for each name and nothing left in doubt."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from panel.authoring.tables.columns import Columns, Entry
from panel.devices.routing.crowding import Meetings
from panel.devices.routing.route import MOST_SECTIONS
from panel.files.problems import InputError, quoted, with_nearest
from panel.frozen import frozen
from panel.words import msg

MOST_ROUTES = 1000
MOST_NAMES = 2000  # of each other kind
LONGEST_END = 80

_NAME = re.compile(r"[\w/+-]{1,40}")  # as for any device
_TWO_ALIKE = re.compile(r"([^\d-]+)\d+\w?(-\1\d+\w?)+")
_MONTHS = "jan|feb|mar|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cs]"
_MANGLED = re.compile(
    rf"\d\d?[-./] ?({_MONTHS})\.?([-./]\d+)?|\d\d?[./]\d\d?[./]\d{{4}}|\d{{4}}-\d\d-\d\d"
    r"|\d([.,]\d+)?e\+\d\d|#[\w/]+[!?]|#n/a|#i/t",
    re.IGNORECASE,
)


@frozen
class Route:
    """One row: from a signal to an end, over these points and sections."""

    name: str
    start: str
    end: str
    points: Mapping[str, str]  # + or -
    sections: tuple[str, ...]
    conflicts: tuple[str, ...] | None  # None if the table has no such column


@frozen
class Table:
    """The routes, every name that they use, and what the reading left out or doubted."""

    routes: tuple[Route, ...]
    signals: tuple[str, ...]
    points: tuple[str, ...]
    sections: tuple[str, ...]
    ignored_columns: tuple[str, ...] = ()
    ignored_sheets: tuple[str, ...] = ()
    doubts: tuple[InputError, ...] = ()  # that did not stop the reading


def read_table(path: Path) -> Table:
    """From a CSV or XLSX file. A mistake in a cell is an `InputError` that names the cell."""
    columns, reader = Columns(path), _Reader()
    rows = [(reader.route(row), row) for row in columns.rows()]
    if not rows:
        raise InputError(msg("the table has no routes under its header."), path)
    meetings = Meetings()
    for route, row in rows:
        things = [f"section.{s}" for s in route.sections] + [f"points.{p}" for p in route.points]
        if not meetings.has_room_for(things):
            raise row["sections"].error(meetings.complaint)
    routes = tuple(reader.linked(route, row) for route, row in rows)
    kinds = (reader.signals, reader.points, reader.sections)
    for names in (*kinds, reader.routes):
        names.refuse_doubtful()
    reader.refuse_run_together()
    signals, points, sections = (tuple(names.spellings.values()) for names in kinds)
    unread = columns.ignored, columns.ignored_sheets
    return Table(routes, signals, points, sections, *unread, tuple(reader.doubts()))


class _Names:
    """The names of one kind. The first spelling of each is kept."""

    def __init__(self, limit: int = MOST_NAMES) -> None:
        self.spellings: dict[str, str] = {}
        self.first_at: dict[str, Entry] = {}
        self.numbers: list[Entry] = []
        self._limit = limit

    def add(self, name: str, entry: Entry) -> str:
        if not _NAME.fullmatch(name):
            cause = msg("{name} may only have letters, digits and _ / + -, 40 at most.")
            raise entry.error(cause.about(name=quoted(name)))
        self.first_at.setdefault(name.casefold(), entry)
        if len(self.first_at) > self._limit:
            raise entry.error(msg("this column has over {limit} names.", limit=self._limit))
        if entry.cell.is_number:
            self.numbers.append(entry)
        return self.spellings.setdefault(name.casefold(), name)

    def refuse_doubtful(self) -> None:
        padded = {name.lstrip("0") or "0": name for name in self.spellings if re.match("0.", name)}
        for entry in self.numbers:
            if other := padded.get(entry.cell.text):
                cause = msg(
                    "the number {number} may have been typed as {name}, which is another name. "
                    "Format the cell as text, and type it again."
                )
                raise entry.error(cause.about(number=entry.cell.text, name=other))


class _Reader:
    def __init__(self) -> None:
        self.routes = _Names(MOST_ROUTES)
        self.signals, self.points, self.sections = _Names(), _Names(), _Names()

    def route(self, row: Mapping[str, Entry]) -> Route:
        name = _required(row["route"])
        if earlier := self.routes.first_at.get(name.casefold()):
            cause = msg("{name} is a duplicate of the route in row {row}.", name=quoted(name))
            raise row["route"].error(cause.about(row=earlier.row.number))
        return Route(
            name=self.routes.add(name, row["route"]),
            start=self.signals.add(_required(row["from"]), row["from"]),
            end=_end(row["to"]),
            points=self._lies(row["points"]),
            sections=self._sections(row["sections"]),
            conflicts=None,
        )

    def linked(self, route: Route, row: Mapping[str, Entry]) -> Route:
        """With what may be named before its own row."""
        route = replace(route, end=self.signals.spellings.get(route.end.casefold(), route.end))
        if (entry := row.get("conflicts")) is None:
            return route
        known, found = self.routes.spellings, []
        for word in _words(entry):
            if word.casefold() not in known:
                cause = msg("the table has no route {name}.", name=quoted(word))
                raise entry.error(with_nearest(cause, word, known.values()))
            found.append(known[word.casefold()])
        if entry.cell.is_number:
            self.routes.numbers.append(entry)
        others = (name for name in dict.fromkeys(found) if name != route.name)
        return replace(route, conflicts=tuple(others))

    def refuse_run_together(self) -> None:
        """`1-2+` may be one set of points or two."""
        for name, entry in self.points.first_at.items():
            first, dash, _ = name.partition("-")
            if "+" in name or (dash and (first.isdecimal() or first in self.points.first_at)):
                cause = msg("{name} may be several points. Put a space after each sign.")
                raise entry.error(cause.about(name=quoted(self.points.spellings[name])))

    def doubts(self) -> Iterator[InputError]:
        """`V1-V2` may well be a crossover, if there are no points V1."""
        for name, entry in self.points.first_at.items():
            if _TWO_ALIKE.fullmatch(name):
                cause = msg(
                    "{name} is read as one set of points. If it is several, "
                    "put a space after each sign."
                )
                yield entry.error(cause.about(name=quoted(self.points.spellings[name])))

    def _lies(self, entry: Entry) -> dict[str, str]:
        lies: dict[str, str] = {}
        for word in _signed(entry):
            name, sign = word[:-1], word[-1]
            if not name or sign not in "+-":
                cause = msg("{name} needs + for normal or - for reverse after it.")
                raise entry.error(cause.about(name=quoted(word)))
            if name[-1] in "+-/" or lies.setdefault(self.points.add(name, entry), sign) != sign:
                raise entry.error(msg("{name} has more than one sign.", name=quoted(name)))
        return lies

    def _sections(self, entry: Entry) -> tuple[str, ...]:
        found: list[str] = []
        words = _words(entry)
        if not 0 < len(words) <= MOST_SECTIONS:
            raise entry.error(msg("a route has from 1 to {limit} sections.", limit=MOST_SECTIONS))
        for word in words:
            if not word.strip("+-/"):
                raise entry.error(msg("{name} is not a section.", name=quoted(word)))
            if (name := self.sections.add(word, entry)) in found:
                raise entry.error(msg("{name} is listed twice.", name=quoted(word)))
            found.append(name)
        return tuple(found)


def _text(entry: Entry) -> str:
    """A lone dash stands for nothing."""
    text = entry.cell.text
    if entry.cell.flaw:
        raise entry.error(entry.cell.flaw)
    if _MANGLED.fullmatch(text):
        cause = msg("{text} is not a name. Format the cell as text, and type it again.")
        raise entry.error(cause.about(text=quoted(text)))
    return "" if text == "-" else text


def _required(entry: Entry) -> str:
    if text := _text(entry):
        return text
    raise entry.error(msg("this cell must not be empty."))


def _end(entry: Entry) -> str:
    """It names no device, so it may be any short text."""
    text = _required(entry)
    if len(text) > LONGEST_END:
        raise entry.error(msg("the text is over {limit} characters.", limit=LONGEST_END))
    if not text.isprintable() or "{" in text:
        raise entry.error(msg("{text} has a brace or an unprintable character.", text=quoted(text)))
    return text


def _words(entry: Entry) -> list[str]:
    return re.findall(r"[^ ,;]+", _text(entry))


def _signed(entry: Entry) -> Iterator[str]:
    """A sign that stands alone belongs to the name before it."""
    text = re.sub(r" ([-+])(?=[ ,;]|$)", r"\1", _text(entry).replace("÷", "-"))
    return iter(re.findall(r"[^ ,;]+", "" if text == "-" else text))
