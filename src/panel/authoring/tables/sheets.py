"""A CSV or XLSX file as rows of cells, before anything is known of what they mean."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import field
from pathlib import Path

from panel.files.problems import InputError
from panel.files.text import decode, read_bytes
from panel.frozen import frozen
from panel.words import Words, msg

MOST_MEGABYTES = 8
MOST_ROWS = 20_000  # that are not empty

_SEPARATORS = ";\t,|"
_ZIP, _OLD_EXCEL = b"PK", b"\xd0\xcf\x11\xe0"
_DASHES = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d", "-")
)


@frozen
class Cell:
    text: str = ""
    is_number: bool = False  # so any leading zeros are lost
    flaw: Words | None = None  # it matters only in a column that is read


@frozen
class Row:
    number: int  # as a spreadsheet counts
    line: int
    cells: dict[int, Cell]  # those that are not empty, by column from 0
    width: int = 0
    unreadable: bool = False  # which is harmless above the header


@frozen
class Sheet:
    rows: list[Row] = field(default_factory=list)
    separator: str = ""
    name: str = ""

    def add(self, row: Row, path: Path) -> None:
        if row.cells or row.unreadable:
            self.rows.append(row)
        if len(self.rows) > MOST_ROWS:
            raise InputError(msg("there are over {limit} rows.", limit=MOST_ROWS), path, row.line)


def read_sheets(path: Path) -> Iterator[Sheet]:
    """The sheets of a workbook, or the ways to split a text. The content tells which it is."""
    data = read_bytes(path, MOST_MEGABYTES)
    if data.startswith(_OLD_EXCEL):
        cause = msg("this is an old or password-protected workbook. Save it as XLSX or CSV.")
        raise InputError(cause, path)
    if data.startswith(_ZIP) and b"\0" in data[:30]:
        from panel.authoring.tables.workbook import read_workbook

        return read_workbook(data, path)
    text = decode(data, path)
    declared = re.match(r'\s*"?sep=(.)', text, re.IGNORECASE)
    separators = declared[1] if declared and declared[1] != '"' else _SEPARATORS
    return (_split(text, separator, path) for separator in separators)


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
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def _split(text: str, separator: str, path: Path) -> Sheet:
    # A space after a closing quotation mark is as harmless as one before the opening mark.
    text = re.sub(rf'" +(?={re.escape(separator)}|\n|$)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    sheet, line, number = Sheet(separator=separator), 1, 0
    while True:
        number += 1
        try:
            texts = next(reader, None)
        except csv.Error:
            sheet.add(Row(number, line, {}, unreadable=True), path)
        else:
            if texts is None:
                return sheet
            if any(texts):
                cells = {n: Cell(t) for n, raw in enumerate(texts) if raw and (t := tidied(raw))}
                sheet.add(Row(number, line, cells, len(texts)), path)
        line = reader.line_num + 1
