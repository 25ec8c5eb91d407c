"""Finding a route table's header among the rows, and the cells that stand under it."""

import difflib
from collections.abc import Iterator
from pathlib import Path

from panel.authoring.tables.sheets import Cell, Row, Sheet, column_letters
from panel.authoring.tables.table_file import read_sheets
from panel.files.problems import InputError, quoted
from panel.frozen import frozen
from panel.words import Words, joined, msg

NORWEGIAN = {
    "route": "togvei",
    "from": "fra",
    "to": "til",
    "points": "sporveksler",
    "sections": "sporfelter",
    "conflicts": "fiendtlige",
}
_REQUIRED = tuple(NORWEGIAN)[:-1]
_LISTS = tuple(NORWEGIAN)[3:]
_HEADINGS = {word: name for name, norsk in NORWEGIAN.items() for word in (name, norsk)}
_HEADINGS |= {"togveg": "route", "fiendtlige togveier": "conflicts"}


@frozen
class Entry:
    """A cell that can say where it stands."""

    cell: Cell
    path: Path
    row: Row
    column: int
    heading: str

    def error(self, cause: Words) -> InputError:
        """One that names this cell by its row, its column and its heading."""
        column = column_letters(self.column) + (f" ({self.heading})" if self.heading else "")
        where = msg("row {row}, column {column}: {cause}", row=self.row.number, column=column)
        return InputError(where.about(cause=cause), self.path, self.row.line)


class Columns:
    """The first header that is found in the file, and which column means what."""

    def __init__(self, path: Path) -> None:
        self._path = path
        (self._sheet, self._header), *others = _find_headers(path)
        self.ignored_sheets = tuple(sheet.name for sheet, _ in others)
        self._places: dict[str, int] = {}
        self._others: dict[int, str] = {}
        for column, cell in self._header.cells.items():
            if (name := _meaning(cell)) is None:
                self._others[column] = cell.text
            elif self._places.setdefault(name, column) != column:
                first = column_letters(self._places[name])
                cause = msg("column {first} has this heading too.", first=first)
                raise self._entry(self._header, column).error(cause)
        self._check_complete()

    @property
    def ignored(self) -> tuple[str, ...]:
        """The headings of the columns that mean nothing to the import."""
        return tuple(filter(None, self._others.values()))

    def rows(self) -> Iterator[dict[str, Entry]]:
        """Each row under the header, as its cells by what their columns mean."""
        below = [row for row in self._sheet.rows if row.number > self._header.number]
        is_ragged = len({row.width for row in below}) > 1
        for row in below:
            if row.unreadable:
                cause = msg("row {row}: a quotation mark is misplaced or never closed.")
                raise InputError(cause.about(row=row.number), self._path, row.line)
            entries = {name: self._entry(row, column) for name, column in self._places.items()}
            is_header = all(_meaning(each.cell) == name for name, each in entries.items())
            if not is_header and any(column in row.cells for column in self._places.values()):
                self._check_in_line(row, is_ragged)
                yield entries

    def _entry(self, row: Row, column: int) -> Entry:
        heading = self._header.cells.get(column, Cell()).text
        shown = heading if heading.isprintable() and len(heading) < 40 else quoted(heading)
        return Entry(row.cells.get(column, Cell()), self._path, row, column, shown)

    def _check_complete(self) -> None:
        """A misspelt optional column is refused too: its conflicts would silently be derived."""
        for name, norsk in NORWEGIAN.items():
            if name in self._places:
                continue
            cause = msg("the column {name} or {norsk} is missing.", name=quoted(name))
            cause = cause.about(norsk=quoted(norsk))
            for column, text in self._others.items():
                if difflib.get_close_matches(text.casefold()[: len(norsk)], (name, norsk), 1, 0.7):
                    hint = msg(
                        "If this is it, correct its heading. If not, call it something else."
                    )
                    raise self._entry(self._header, column).error(joined((cause, hint), " "))
            if name in _REQUIRED:
                where = msg("row {row}: {cause}", row=self._header.number, cause=cause)
                raise InputError(where, self._path, self._header.line)

    def _check_in_line(self, row: Row, is_ragged: bool) -> None:
        """A list that has spilt out of its cell would lose names, or give them to the next one."""
        header, lists = self._header, {self._places.get(name) for name in _LISTS}
        spilt = [
            column
            for column in row.cells
            if column not in header.cells and (column - 1 in lists or 0 < header.width <= column)
        ]
        last = header.width - 1
        ends_in_notes = self._sheet.separator == "," and last in self._others and last in row.cells
        if ends_in_notes and is_ragged and row.width > header.width:
            spilt.append(header.width)
        if spilt:
            cause = msg(
                "this cell has no heading. Keep each list in one cell, with spaces between "
                "the names or in quotation marks."
            )
            raise self._entry(row, spilt[0]).error(cause)


def _meaning(cell: Cell) -> str | None:
    return _HEADINGS.get(cell.text.casefold().rstrip(" :"))


def _find_headers(path: Path) -> list[tuple[Sheet, Row]]:
    """Each sheet's first row with every heading, or else the one row that comes nearest."""
    whole, best, most = [], None, 1
    for sheet in read_sheets(path):
        for row in sheet.rows:
            count = len({_meaning(cell) for cell in row.cells.values()}.intersection(_REQUIRED))
            if count == len(_REQUIRED):
                whole.append((sheet, row))
                break
            if count > most:
                best, most = (sheet, row), count
    if whole:
        return whole
    if best is None:
        cause = msg("no row has the headings {english}, or {norsk}.", english=joined(_REQUIRED))
        raise InputError(cause.about(norsk=joined(map(NORWEGIAN.__getitem__, _REQUIRED))), path, 1)
    return [best]
