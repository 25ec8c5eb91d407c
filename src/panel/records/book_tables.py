"""The books as tables, and as CSV files that a spreadsheet reads as plain text."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from panel.files.saving import save
from panel.frozen import frozen
from panel.railway.journal import day_of, time_of_day
from panel.training import Run
from panel.words import Language, Words, msg


@frozen
class BookTable:
    """One book as text in one language, ready for a page or a CSV file."""

    name: str
    title: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]  # the last cell is the time of striking, if any


def book_tables(run: Run, language: Language) -> list[BookTable]:
    """One for each of the station's books, even those that have no entries."""
    tables = []
    for name, book in run.operations.speech.books.items():
        headings: tuple[Words, ...] = (
            msg("No."),
            msg("Day"),
            msg("Time"),
            book.subject,
            book.message,
            msg("Remark"),
            msg("Struck through"),
        )
        rows: list[tuple[str, ...]] = [
            (
                str(entry.number),
                str(day_of(entry.time)),
                time_of_day(entry.time),
                language(entry.subject),
                language.capitalised(entry.text),
                entry.remark,
                "" if entry.struck_at is None else time_of_day(entry.struck_at),
            )
            for entry in run.world.books.of(name)
        ]
        tables.append(BookTable(name, language(book.label), tuple(map(language, headings)), rows))
    return tables


def save_books(run: Run, language: Language, folder: Path) -> None:
    """Write one CSV file for each book, and make the folder if it is missing."""
    for table in book_tables(run, language):
        name = table.name.replace("/", "-")
        data = as_csv((table.headings, *table.rows), language)
        save(folder / f"{name}.csv", data, make_folder=True)


def as_csv(rows: Iterable[Iterable[str]], language: Language) -> bytes:
    """Excel needs the mark to see UTF-8, and a Norwegian one splits at semicolons."""
    text = io.StringIO()
    writer = csv.writer(
        text, delimiter=";" if language.code == "nb" else ",", quoting=csv.QUOTE_ALL
    )
    writer.writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: str) -> str:
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
