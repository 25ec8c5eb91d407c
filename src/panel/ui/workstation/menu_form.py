"""The menus that open over the diagram."""

from collections.abc import Callable, Hashable
from functools import partial
from operator import attrgetter

from panel.presenter.shown import Choice
from panel.presenter.workstation.dialogue import CANCEL, Entry, Menu
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.pane import Form, Sketch
from panel.ui.widgets.scaling import Box
from panel.ui.widgets.typeface import Colour
from panel.words import Words, msg

_ROW, _HEAD, _PAD = 34, 40, 6
_SIZE = 17
_WIDEST_LABEL, _WIDEST_TITLE = 430, 520
_GROUND: Colour = (40, 46, 52)
_EDGE: Colour = (120, 130, 138)
_UNDER_MOUSE: Colour = (66, 76, 86)
_FAINT: Colour = (134, 142, 148)
_WORD_INKS = {"plain": theme.FOCUS, "faint": _FAINT, "critical": theme.BREACH, "field": theme.AMBER}


class MenuForm(Form):
    """It fills the diagram's pane, and draws the menu beside `at`, a pixel of that pane."""

    def __init__(
        self, menu: Menu, cancel: Callable[[], Choice], at: Pixel, act: Callable[[str], None]
    ) -> None:
        super().__init__()
        self.menu = menu
        self.under_mouse: Hashable = None
        self._cancel = cancel
        self._at = at
        self._act = act

    def shows(self, menu: Menu) -> bool:
        """Whether that is this menu, whichever entry the guide marks in it."""
        lines, own = ([entry.line for entry in each.entries] for each in (menu, self.menu))
        return (menu.title, menu.about, lines) == (self.menu.title, self.menu.about, own)

    def state(self) -> Hashable:
        """The entry under the mouse is lit, and the guide's is ringed."""
        return self.under_mouse, self.menu, self._cancel()

    def compose(self, sketch: Sketch) -> None:
        """A list beside the click, or a confirmation that covers the diagram."""
        sketch.wanted = {entry.line for entry in self.menu.entries if entry.advised}
        (self._ask if self.menu.confirms else self._list)(sketch)

    def _list(self, sketch: Sketch) -> None:
        across, down = _room(sketch)
        entries = self.menu.entries
        words = max(
            (_width(sketch, each.word, True) + 14 for each in entries if each.word), default=0
        )
        labels = max((_width(sketch, each.label) for each in entries), default=0)
        pitch = words + min(labels, _WIDEST_LABEL) + 30
        most_rows = max(1, int((down - _HEAD - 3 * _PAD) // _ROW) - 1)
        columns = max(1, min(-(-len(entries) // most_rows), int(across // pitch)))
        rows = min(most_rows, -(-len(entries) // columns))
        is_paged = rows * columns < len(entries)
        title = min(_width(sketch, self.menu.title, True), _WIDEST_TITLE) + 70
        pitch = max(pitch, title / columns)
        width, height = columns * pitch + 2 * _PAD, _HEAD + (rows + is_paged) * _ROW + _PAD
        x, y = (pixels / sketch.stage.scale for pixels in self._at)
        x = x + 14 if x + 14 + width < across else max(0, x - 14 - width)
        y = max(2, min(y + 12, down - height - 2))
        _card(sketch, (x, y, width, height), _EDGE)
        sketch.text(self.menu.title, (x + 16, y + 2, width - 60, _HEAD - 4), _SIZE, bold=True)
        if not any(entry.line == CANCEL for entry in entries):
            cross = Entry("", CANCEL, advised=self._cancel().advised)
            self._row(sketch, cross, (x + width - 42, y + 4, 36, 32), 0)
            sketch.text("×", (x + width - 42, y + 2, 36, 32), 24, theme.DIM, centred=True)
        turner = (x + _PAD, y + height - _ROW - 2, min(pitch, 260), _ROW - 4)
        for n, entry in enumerate(
            sketch.page(
                "entries", entries, max(1, rows * columns), turner, tag_of=attrgetter("line")
            )
        ):
            column, row = divmod(n, rows)
            box = (x + _PAD + column * pitch, y + _HEAD + row * _ROW, pitch, _ROW)
            self._row(sketch, entry, box, words)
        sketch.spot((x, y, width, height), Action("", "", lambda: None), "menu")

    def _row(self, sketch: Sketch, entry: Entry, box: Box, words: float) -> None:
        x, y, width, height = box
        if entry.line == self.under_mouse:
            sketch.ground(box, _UNDER_MOUSE)
        if entry.word:
            sketch.text(entry.word, (x + 10, y, words, height), _SIZE, _WORD_INKS[entry.tone], True)
        ink = _FAINT if entry.tone == "faint" else theme.INK
        sketch.text(entry.label, (x + 10 + words, y, width - words - 14, height), _SIZE, ink)
        if entry.advised:
            unit = sketch.stage.length
            theme.rounded(sketch.picture, sketch.stage.rect(box), theme.GUIDE, unit(8), unit(3))
        sketch.spot(box, Action(entry.label, "", partial(self._act, entry.line)), entry.line)

    def _ask(self, sketch: Sketch) -> None:
        across, down = _room(sketch)
        x, y = across / 2 - 280, down / 2 - 105
        sketch.picture.fill((0, 0, 0, 120))
        _card(sketch, (x, y, 560, 210), theme.BREACH)
        sketch.text(msg("Critical command"), (x + 24, y + 14, 512, 32), 18, theme.BREACH, True)
        sketch.text(self.menu.title, (x + 24, y + 48, 512, 80), 24, bold=True)
        for n, (entry, key) in enumerate(zip(self.menu.entries, ("return", "escape"), strict=True)):
            box, do = (x + 288 - 264 * n, y + 140, 248, 50), partial(self._act, entry.line)
            sketch.button(entry.label, box, do, entry.line, chosen=n == 0, key=key)
        sketch.spot((0, 0, across, down), Action("", "", lambda: None), "menu")


def _room(sketch: Sketch) -> tuple[float, float]:
    return sketch.picture.width / sketch.stage.scale, sketch.picture.height / sketch.stage.scale


def _width(sketch: Sketch, words: Words, bold: bool = False) -> float:
    face = typeface.font(sketch.stage.length(_SIZE), bold)
    return face.size(sketch.language.capitalised(words))[0] / sketch.stage.scale


def _card(sketch: Sketch, box: Box, edge: Colour) -> None:
    unit = sketch.stage.length
    sketch.ground(box, _GROUND)
    theme.rounded(sketch.picture, sketch.stage.rect(box), edge, unit(8), unit(1.4))
