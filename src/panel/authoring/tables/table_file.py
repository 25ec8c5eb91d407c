"""A CSV or XLSX file into sheets."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from panel.authoring.tables.sheets import Cell, Row, Sheet, tidied
from panel.files.problems import InputError
from panel.files.text import decode, read_bytes
from panel.words import msg

MOST_MEGABYTES = 8

_SEPARATORS = ";\t,|"
_ZIP, _OLD_EXCEL = b"PK", b"\xd0\xcf\x11\xe0"


def read_sheets(path: Path) -> Iterator[Sheet]:
    """The sheets of a workbook, or the ways to split a text. The content tells which it is."""
    data = read_bytes(path, MOST_MEGABYTES)
    if data.startswith(_OLD_EXCEL):
        cause = msg("this is an old or password-protected workbook. Save it as XLSX or CSV.")
        raise InputError(cause, path)
    if data.startswith(_ZIP) and b"\0" in data[:30]:
        # openpyxl is slow to import, and a CSV file has no need of it.
        from panel.authoring.tables.workbook import read_workbook

        return read_workbook(data, path)
    text = decode(data, path)
    declared = re.match(r'\s*"?sep=(.)', text, re.IGNORECASE)
    separators = declared[1] if declared and declared[1] != '"' else _SEPARATORS
    return (_split(text, separator, path) for separator in separators)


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
