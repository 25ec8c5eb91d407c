"""The books: a page to read and strike in, and the next entry."""

from collections.abc import Callable
from functools import partial

from panel.operations.actions import Strike, Write
from panel.railway.books import Entry
from panel.railway.journal import time_of_day
from panel.training import Run
from panel.ui.forms.composer import Composer
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch, TextField, cell
from panel.words import joined, msg

_PEN = (24, 40, 96)
_LINE = 46


class BooksForm(Composer):
    def __init__(self, run: Run, close: Callable[[], None]) -> None:
        super().__init__(run, close)
        self._book = next(iter(self.speech.books))
        self._remark = TextField("", 120)

    @property
    def action(self) -> Write | None:
        return Write(entry) if (entry := self.filled) else None

    def compose(self, sketch: Sketch) -> None:
        self.frame(sketch, msg("The books"))
        for n, (name, book) in enumerate(list(self.speech.books.items())[:5]):
            place, turn = cell((300, 10, 1094, 0), n, 5, 50), partial(self._turn_to, name)
            sketch.button(book.label, place, turn, ("book", name), chosen=name == self._book)
        self._page(sketch)
        sketch.heading(msg("New entry"), 690, 64, 200)
        forms = {
            name: form for name, form in self.speech.entries.items() if form.book == self._book
        }
        self.list_forms(sketch, forms, (690, 100, 340, 400))
        self.list_slots(sketch, (1050, 64, 516, 0))
        sketch.field(self._remark, (690, 508, 606, 48), msg("Remark, if any"), "remark")
        sketch.button(
            msg("Write it"), (1316, 504, 250, 54), self._write if self.filled else None, "send"
        )

    def _page(self, sketch: Sketch) -> None:
        book = self.speech.books[self._book]
        sketch.ground((16, 66, 654, 492), theme.PAPER)
        columns = ((msg("Time"), 28, 56), (book.subject, 92, 104), (book.message, 200, 360))
        for words, x, width in columns:
            sketch.text(words, (x, 72, width, 34), 16, (70, 66, 56), bold=True)
        for n in range(10):
            sketch.picture.fill((176, 186, 196), sketch.stage.rect((24, 106 + n * _LINE, 638, 1)))
        entries = self.run.world.books.of(self._book)
        for n, entry in enumerate(
            sketch.page("entries", entries, 9, (400, 523, 266, 32), from_end=True)
        ):
            self._entry(sketch, entry, 107 + n * _LINE)

    def _entry(self, sketch: Sketch, entry: Entry, y: float) -> None:
        text = joined((part for part in (entry.text, entry.remark) if part), ": ")
        for words, x, width in (
            (time_of_day(entry.time), 28, 58),
            (entry.subject, 92, 100),
            (text, 200, 366),
        ):
            sketch.text(words, (x, y, width, _LINE - 2), 18, _PEN)
        if entry.struck_at is None:
            strike = partial(self.run.perform, Strike(entry.number))
            sketch.button(
                msg("Strike"), (572, y + 4, 90, _LINE - 9), strike, ("strike", entry.number)
            )
        else:
            sketch.picture.fill(_PEN, sketch.stage.rect((26, y + _LINE / 2 - 1, 540, 2)))

    def _turn_to(self, book: str) -> None:
        self._book, self.form = book, None
        self.pages.clear()

    def _write(self) -> None:
        if entry := self.filled:
            self.run.perform(Write(entry, self._remark.text.strip()))
            self.form, self._remark.text = None, ""
            self.pages.clear()
