"""The cells of an XLSX workbook, as their author saw them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string

from panel.authoring.tables.sheets import Cell, Row, Sheet, tidied
from panel.files.problems import InputError, quoted
from panel.files.text import MEGABYTE
from panel.words import msg

MOST_UNPACKED_MEGABYTES = 30
MOST_CELLS = 3_000_000  # counting the empty ones before the last of each row
MOST_TAGS, MOST_STYLE_TAGS = 2_000_000, 300_000  # in one part; openpyxl makes an object of each

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
_DATES = (datetime.date, datetime.time, datetime.timedelta)


def read_workbook(data: bytes, path: Path) -> Iterator[Sheet]:
    """Hidden sheets come last."""
    with _reading(path):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _refuse_if_huge(archive, path)
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached).worksheets
            for cached in (True, False)
        )
    pairs: list[tuple[Any, Any]] = list(zip(values, formulas, strict=True))
    for shown, written in sorted(pairs, key=lambda pair: pair[0].sheet_state != "visible"):
        with _reading(path):
            sheet = _sheet(shown, written, path)
            _fill_merged(sheet, archive.read(shown._worksheet_path), path)
        yield sheet


def _refuse_if_huge(archive: zipfile.ZipFile, path: Path) -> None:
    if sum(each.file_size for each in archive.infolist()) > MOST_UNPACKED_MEGABYTES * MEGABYTE:
        cause = msg("the workbook unpacks to over {limit} MB.", limit=MOST_UNPACKED_MEGABYTES)
        raise InputError(cause, path)
    for part in archive.infolist():
        limit = MOST_STYLE_TAGS if part.filename.endswith("styles.xml") else MOST_TAGS
        if part.file_size > limit and archive.read(part).count(b"<") > limit:
            cause = msg("{part} has over {limit} XML tags. Copy the table to a new workbook.")
            raise InputError(cause.about(part=quoted(part.filename), limit=limit), path)


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles that openpyxl drops
            yield
    except InputError:
        raise
    except Exception:  # a damaged file can raise nearly anything in openpyxl
        raise InputError(msg("this is not an XLSX workbook, or it is damaged."), path) from None


def _sheet(shown: Any, written: Any, path: Path) -> Sheet:
    sheet, count = Sheet(name=shown.title), 0
    for each in (shown, written):
        each.reset_dimensions()  # some programs state them wrongly
    for number, (values, formulas) in enumerate(zip(shown, written, strict=True), start=1):
        if (count := count + len(values) + 1) > MOST_CELLS:
            raise _too_large(path)
        cells = {
            column: cell
            for column, (value, formula) in enumerate(zip(values, formulas, strict=True))
            if formula.value is not None and (cell := _cell(value)) != Cell()
        }
        sheet.add(Row(number, number, cells), path)
    return sheet


def _too_large(path: Path) -> InputError:
    return InputError(msg("a sheet has over {limit} cells.", limit=MOST_CELLS), path)


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        if cell.data_type == "str":  # a formula that gave an empty text
            return Cell()
        return Cell(flaw=msg("the formula has no stored result. Save the file again in Excel."))
    if isinstance(value, str) and cell.data_type != "e":
        return Cell(tidied(value.replace("_x000D_", " ")))
    if isinstance(value, _DATES):
        return Cell(flaw=msg("this has become a date. Format the cell as text, and type it again."))
    if type(value) in (int, float) and abs(value) < 1e15 and value == int(value):
        form = cell.number_format.split(";")[0]
        if re.fullmatch(r"0+", form):
            return Cell(f"{int(value):0{len(form)}}", is_number=len(form) == 1)
        if form.casefold() in ("general", "@") or re.fullmatch(r"[#, ]*0?", form):
            return Cell(str(int(value)), is_number=True)
    cause = msg("{text} is not a name. Format the cell as text, and type it again.")
    return Cell(flaw=cause.about(text=quoted(str(value))))


def _fill_merged(sheet: Sheet, xml: bytes, path: Path) -> None:
    """A cell that is merged down over several rows belongs to each of them."""
    rows, count = {row.number: row for row in sheet.rows}, 0
    for letters, first, last in _MERGED.findall(xml):
        column, top = column_index_from_string(letters.decode()) - 1, rows.get(int(first))
        if top and column in top.cells:
            below = range(top.number + 1, int(last) + 1)
            if (count := count + len(below)) > MOST_CELLS:
                raise _too_large(path)
            for number in filter(rows.__contains__, below):
                rows[number].cells[column] = top.cells[column]
