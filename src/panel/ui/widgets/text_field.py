"""One line of text with a cursor and a selection: how it is edited, drawn and pointed at."""

import re
import unicodedata
from collections.abc import Callable, Hashable

import pygame

from panel.ui.widgets import typeface
from panel.ui.widgets.gestures import EditChord, Gesture, KeyPress, Press, Typed
from panel.ui.widgets.typeface import Colour

_MOST_READ = 10_000  # characters of a paste, so that a whole book costs no more than a line
_WORD = re.compile(r"\S+")
_WORD_OR_GAP = re.compile(r"\S+|\s+")
_ODD_SPACE = re.compile(r"[^\S ]+")  # such as a line break or a tab
_MOVES = ("left", "right", "home", "end")
_ERASERS = {"backspace": "left", "delete": "right"}
_SELECTED = (96, 170, 240, 120)


class TextField:
    """Takes at most `longest` characters, and only those that are `allowed`."""

    def __init__(
        self, text: str, longest: int, allowed: Callable[[str], bool] = str.isprintable
    ) -> None:
        self.longest = longest
        self.allowed = allowed
        self.scroll = 0  # pixels that are hidden to the left
        self._text = text
        self.cursor = self.anchor = len(text)  # what lies between the two is selected

    @property
    def text(self) -> str:
        """Setting another text puts the cursor at its end."""
        return self._text

    @text.setter
    def text(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.move_to(len(text))

    @property
    def selection(self) -> slice:
        """The selected part of `text`. With nothing selected it is empty, at the cursor."""
        return slice(*sorted((self.anchor, self.cursor)))

    def state(self) -> Hashable:
        """Changes whenever the field's picture does."""
        return self._text, self.cursor, self.anchor

    def move_to(self, place: int, selecting: bool = False) -> None:
        """Put the cursor before the character at `place`."""
        self.cursor = max(0, min(place, len(self._text)))
        if not selecting:
            self.anchor = self.cursor

    def select_all(self) -> None:
        """The next thing typed then replaces the text."""
        self.anchor, self.cursor = 0, len(self._text)

    def select_word(self, place: int) -> None:
        """The word, or the spaces, that the character at `place` is part of."""
        for run in _WORD_OR_GAP.finditer(self._text):
            if run.start() <= place:
                self.anchor, self.cursor = run.span()

    def type(self, text: str) -> None:
        """Put as much as fits in place of the selection. A line break becomes a space."""
        # macOS may spell å in two parts.
        line = _ODD_SPACE.sub(" ", unicodedata.normalize("NFC", text[:_MOST_READ]))
        room = self.longest - len(self._text) + len(self._text[self.selection])
        if taken := "".join(filter(self.allowed, line))[: max(room, 0)]:
            self._replace_selection(taken)

    def take(self, gesture: Gesture) -> bool:
        """Tell whether it was text or an editing key."""
        match gesture:
            case Typed(text):
                self.type(text)
            case EditChord("select all"):
                self.select_all()
            case EditChord("copy"):
                _copy(self._text[self.selection])
            case EditChord("cut") | KeyPress(name="shift+delete"):
                if _copy(self._text[self.selection]):
                    self._replace_selection("")
            case EditChord("paste") | KeyPress(name="shift+insert"):
                self.type(_pasted().strip("\r\n"))
            case EditChord(name, selecting):
                reach, key = name.split()
                return self._press(key, selecting, reach)
            case KeyPress(name=name):
                return self._press(name.removeprefix("shift+"), name.startswith("shift+"), "letter")
            case _:
                return False
        return True

    def _press(self, key: str, selecting: bool, reach: str) -> bool:
        has_selection = self.anchor != self.cursor
        if key in _ERASERS:
            if not has_selection:
                self.move_to(self._place_towards(_ERASERS[key], reach), selecting=True)
            self._replace_selection("")
        elif key in ("left", "right") and reach == "letter" and has_selection and not selecting:
            self.move_to(self.selection.start if key == "left" else self.selection.stop)
        elif key in _MOVES:
            self.move_to(self._place_towards(key, reach), selecting)
        else:
            return False
        return True

    def _place_towards(self, way: str, reach: str) -> int:
        back = way in ("left", "home")
        if way in ("home", "end") or reach == "line":
            return 0 if back else len(self._text)
        if reach == "letter":
            return self.cursor + (-1 if back else 1)
        words = list(_WORD.finditer(self._text))
        if back:
            return max((word.start() for word in words if word.start() < self.cursor), default=0)
        ends = (word.end() for word in words if word.end() > self.cursor)
        return min(ends, default=len(self._text))

    def _replace_selection(self, text: str) -> None:
        old = self.selection
        self._text = self._text[: old.start] + text + self._text[old.stop :]
        self.move_to(old.start + len(text))


class TextLine:
    """A field's text in one typeface, in an `area` of pixels through which it scrolls."""

    def __init__(
        self,
        field: TextField,
        area: pygame.Rect,
        pixels: int,
        bold: bool = False,
        shown_as: Callable[[str], str] = str,
    ) -> None:
        self.field = field
        self.area = area
        self._pixels = pixels
        self._bold = bold
        self._shown_as = shown_as

    def draw(self, target: pygame.Surface, ink: Colour, editing: bool) -> None:
        """It scrolls no further than it must to keep the cursor seen."""
        field, area = self.field, self.area
        thickness = max(1, round(self._pixels / 10))
        cursor, room = self._x_of(field.cursor), area.w - thickness
        most = min(cursor, self._x_of(len(field.text)) - room)
        field.scroll = max(0, cursor - room, min(field.scroll, most))
        writing = typeface.render(self._shown(field.text), self._pixels, ink, self._bold)
        place = writing.get_rect(midleft=(area.x - field.scroll, area.centery))
        target.set_clip(area)
        if editing:
            left, right = map(self._x_of, (field.selection.start, field.selection.stop))
            band = pygame.Surface((right - left, place.h), pygame.SRCALPHA)
            band.fill(_SELECTED)
            target.blit(band, place.move(left, 0))
            target.fill(ink, (place.x + cursor, place.y, thickness, place.h))
        target.blit(writing, place)
        target.set_clip(None)

    def press(self, press: Press) -> None:
        """One click places the cursor, two select a word, and three select all."""
        x = self._x_in_text(press.at[0])
        if press.clicks > 2:
            self.field.select_all()
        elif press.clicks == 2:
            begun = (n for n in range(len(self.field.text)) if self._x_of(n) <= x)
            self.field.select_word(max(begun, default=0))
        else:
            self.field.move_to(self._place_nearest(x), selecting=press.shift)

    def drag_to(self, x: int) -> None:
        """Select as far as this pixel, which may be outside the area."""
        self.field.move_to(self._place_nearest(self._x_in_text(x)), selecting=True)

    def _x_in_text(self, x: int) -> int:
        return x - self.area.x + self.field.scroll

    def _place_nearest(self, x: int) -> int:
        return min(range(len(self.field.text) + 1), key=lambda place: abs(self._x_of(place) - x))

    def _x_of(self, place: int) -> int:
        before = self._shown(self.field.text[:place])
        return typeface.font(self._pixels, self._bold).size(before)[0]

    def _shown(self, text: str) -> str:
        """A text from a file may hold what cannot be typed, and SDL refuses some of it."""
        return self._shown_as("".join(each if each.isprintable() else " " for each in text))


def _copy(text: str) -> bool:
    """Tell whether it reached the clipboard, which a system may lack."""
    try:
        if text:
            pygame.scrap.put_text(text)
    except (pygame.error, ValueError):
        return False
    return bool(text)


def _pasted() -> str:
    try:
        return pygame.scrap.get_text()
    except (pygame.error, ValueError):  # no clipboard, or bytes that are no text
        return ""
