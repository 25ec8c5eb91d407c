"""Rows of cells, before anything is known of what they mean."""

import re
import unicodedata
from dataclasses import field
from pathlib import Path

from panel.files.problems import InputError
from panel.frozen import frozen
from panel.words import Words, msg

MOST_ROWS = 20_000  # that are not empty

_DASHES = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d", "-")
)


@frozen
class Cell:
    """Tidied text, or the reason why what the cell holds cannot be a name."""

    text: str = ""
    is_number: bool = False  # so any leading zeros are lost
    flaw: Words | None = None  # it matters only in a column that is read


@frozen
class Row:
    """The cells of one row, and where it is in the file."""

    number: int  # as a spreadsheet counts
    line: int
    cells: dict[int, Cell]  # those that are not empty, by column from 0
    width: int = 0
    unreadable: bool = False  # which is harmless above the header


@frozen
class Sheet:
    """One sheet of a workbook, or a text as one separator splits it."""

    rows: list[Row] = field(default_factory=list)
    separator: str = ""
    name: str = ""

    def add(self, row: Row, path: Path) -> None:
        """Keep the row unless it is empty. Too many rows are an `InputError`."""
        if row.cells or row.unreadable:
            self.rows.append(row)
        if len(self.rows) > MOST_ROWS:
            raise InputError(msg("there are over {limit} rows.", limit=MOST_ROWS), path, row.line)


def tidied(text: str) -> str:
    """With plain spaces and minus signs, and without the marks that keep a cell text in Excel."""
    if not text.isascii():
        visible = (each for each in text if unicodedata.category(each) != "Cf")
        text = unicodedata.normalize("NFC", "".join(visible)).translate(_DASHES)
    text = " ".join(text.split())
    if formula := re.fullmatch(r'="([^"]*)"', text):
        text = formula[1]
    return text.lstrip("'\u2018\u2019").strip()


def column_letters(column: int) -> str:
    """As a spreadsheet names it: A for 0, and AA for 26."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
