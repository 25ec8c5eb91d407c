"""The books: a page to read and strike in, and the next entry."""

import json
from collections.abc import Callable

from panel.presenter.composer import BooksView, EntryView
from panel.ui.forms.composer import Composer
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch, TextField, cell
from panel.words import msg

_PEN = (24, 40, 96)
_LINE = 46


class BooksForm(Composer[BooksView]):
    """The remark is the window's own until the entry is written."""

    def __init__(self, read: Callable[[], BooksView | None], act: Callable[[str], None]) -> None:
        super().__init__(read, self._give)
        self._act = act
        self._remark = TextField("", 120)

    def lay_out(self, sketch: Sketch, shown: BooksView) -> None:
        """The open book on the left, and the new entry on the right."""
        self.frame(sketch, shown)
        for n, book in enumerate(shown.books[:5]):
            self.button(sketch, book, cell((300, 10, 1094, 0), n, 5, 50))
        self._open_book(sketch, shown)
        sketch.heading(msg("New entry"), 690, 64, 200)
        self.list_forms(sketch, shown, (690, 100, 340, 400))
        self.list_slots(sketch, shown, (1050, 64, 516, 0))
        sketch.field(self._remark, (690, 508, 606, 48), msg("Remark, if any"), "remark")
        self.button(sketch, shown.send, (1316, 504, 250, 54), "send")

    def _open_book(self, sketch: Sketch, shown: BooksView) -> None:
        sketch.ground((16, 66, 654, 492), theme.PAPER)
        for words, (x, width) in zip(shown.columns, ((28, 56), (92, 104), (200, 360)), strict=True):
            sketch.text(words, (x, 72, width, 34), 16, (70, 66, 56), bold=True)
        for n in range(10):
            sketch.picture.fill((176, 186, 196), sketch.stage.rect((24, 106 + n * _LINE, 638, 1)))
        entries = sketch.page("entries", shown.entries, 9, (400, 523, 266, 32), from_end=True)
        for n, entry in enumerate(entries):
            self._entry(sketch, entry, 107 + n * _LINE)

    def _entry(self, sketch: Sketch, entry: EntryView, y: float) -> None:
        cells = ((entry.time, 28, 58), (entry.subject, 92, 100), (entry.text, 200, 366))
        for words, x, width in cells:
            sketch.text(words, (x, y, width, _LINE - 2), 18, _PEN)
        if entry.strike:
            self.button(sketch, entry.strike, (572, y + 4, 90, _LINE - 9), ("strike", entry.number))
        else:
            sketch.picture.fill(_PEN, sketch.stage.rect((26, y + _LINE / 2 - 1, 540, 2)))

    def _give(self, line: str) -> None:
        """Another book, and a new entry, are shown at the latest page."""
        if line.startswith(("choose book ", "write ")):
            self.pages.clear()
        if line.startswith("write "):
            line, self._remark.text = f"{line} {json.dumps(self._remark.text.strip())}", ""
        self._act(line)
