"""A rectangle of text and buttons that is laid out afresh whenever what it shows has changed."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import pygame

from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action
from panel.ui.widgets.icons import labelled
from panel.ui.widgets.scaling import Box, Stage
from panel.ui.widgets.style import FLAT, Style
from panel.ui.widgets.text_field import TextField as TextField
from panel.ui.widgets.text_field import TextLine
from panel.ui.widgets.typeface import Colour
from panel.ui.widgets.views import View
from panel.words import Language, Words, msg

T = TypeVar("T")


@dataclass(eq=False)
class Hotspot:
    """A place in a pane that can be pressed. The guide and the tests find it by its tag."""

    action: Action
    hit: pygame.Rect
    tag: Hashable = None
    text_line: TextLine | None = None  # in a text field


class Form(ABC):
    """What a pane shows. It outlives the pane, which goes with the window's size."""

    def __init__(self) -> None:
        self.revision = 0  # counts what the user has done to it
        self.editing: TextField | None = None
        self.pages: dict[str, int] = {}

    def state(self) -> Hashable:
        """Changes whenever something else that it shows does."""
        return None

    @abstractmethod
    def compose(self, sketch: Sketch) -> None:
        """Draw all of it, and say what can be pressed."""


class Sketch:
    """Boxes are in units from the pane's own corner."""

    def __init__(
        self,
        form: Form,
        size: tuple[int, int],
        scale: float,
        language: Language,
        wanted: Collection[Hashable],
        style: Style = FLAT,
    ) -> None:
        self.picture = pygame.Surface(size, pygame.SRCALPHA)
        self.stage = Stage(scale)
        self.language = language
        self.wanted = wanted
        self.style = style
        self.hotspots: list[Hotspot] = []
        self._form = form

    def ground(self, box: Box, colour: Colour = theme.PANEL, edge: Colour | None = None) -> None:
        """A filled box with round corners."""
        area, radius = self.stage.rect(box), self.stage.length(self.style.radius)
        theme.rounded(self.picture, area, colour, radius)
        if edge:
            theme.rounded(self.picture, area, edge, radius, self.stage.length(3))

    def text(
        self,
        words: Words,
        box: Box,
        size: float = 19,
        colour: Colour = theme.INK,
        bold: bool = False,
        centred: bool = False,
        *,
        icon: str = "",
        verbatim: bool = False,
    ) -> pygame.Rect:
        """In the middle of the box's height, wrapped and then made smaller as needed.

        It begins with a capital, unless it is `verbatim`.
        """
        text = self.language(words) if verbatim else self.language.capitalised(words)
        return self._write(text, self.stage.rect(box), size, colour, bold, centred, icon)

    def heading(self, words: Words, x: float, y: float, width: float) -> None:
        """Small, dim and bold, over a group of buttons."""
        self.text(words, (x, y, width, 30), 17, theme.DIM, bold=True)

    def button(
        self,
        words: Words,
        box: Box,
        do: Callable[[], object] | None,
        tag: Hashable = None,
        *,
        chosen: bool = False,
        key: str = "",
        centred: bool = True,
        size: float | None = None,
        icon: str = "",
    ) -> None:
        """With nothing to `do` it is greyed. The guide rings it if its tag is wanted."""
        area, unit, style = self.stage.rect(box), self.stage.length, self.style
        ground = theme.AMBER if chosen else style.button if do else (34, 38, 40)
        ink = style.chosen_ink if chosen else theme.INK if do else (110, 116, 118)
        if style.depth:
            self.ground(box, (ground[0] * 3 // 5, ground[1] * 3 // 5, ground[2] * 3 // 5))
            area.h -= unit(style.depth)
        theme.rounded(self.picture, area, ground, unit(style.radius))
        x, y, width, height = box
        if key:
            cap = typeface.render(theme.key_name(key), unit(14), ink if chosen else theme.DIM)
            self.picture.blit(cap, cap.get_rect(midright=(area.right - unit(10), area.centery)))
            width -= cap.get_width() / self.stage.scale + 6
        inside = self.stage.rect((x + 10, y, width - 20, height))
        inside.h, text = area.h, self.language.capitalised(words)
        self._write(text, inside, size or style.button_text, ink, centred, centred, icon)
        if do and tag in self.wanted and (not chosen or key):
            theme.rounded(self.picture, area, theme.GUIDE, unit(8), unit(4))
        if do:
            self.spot(box, Action(words, key, do), tag)

    def spot(self, box: Box, action: Action, tag: Hashable, line: TextLine | None = None) -> None:
        """Something to press, with no picture of its own."""
        counted = replace(action, do=partial(self._do, action.do))
        self.hotspots.append(Hotspot(counted, self.stage.rect(box), tag, line))

    def field(self, field: TextField, box: Box, hint: Words, tag: Hashable) -> None:
        """A text field, which shows `hint` while it is empty. Pressing it starts the editing."""
        editing, unit = self._form.editing is field, self.stage.length
        self.ground(box, theme.PAPER if editing else (205, 201, 186))
        line = TextLine(field, self.stage.rect(box).inflate(-2 * unit(12), 0), unit(19))
        if field.text or editing:
            line.draw(self.picture, theme.PANEL, editing)
        else:
            shown = typeface.render(self.language(hint), unit(19), (96, 96, 90))
            self.picture.blit(shown, shown.get_rect(midleft=line.area.midleft))
        edit = partial(setattr, self._form, "editing", field)
        self.spot(box, Action(hint, "", edit), tag, line)

    def page(
        self,
        name: str,
        items: Sequence[T],
        room: int,
        turner: Box,
        from_end: bool = False,
        tag_of: Callable[[T], Hashable] | None = None,
    ) -> Sequence[T]:
        """As many items as there is room for, with two buttons in `turner` if there are more.

        The guide rings the button that leads to an item whose tag it wants.
        """
        last = max(0, (len(items) - 1) // room)
        page = min(self._form.pages.get(name, 0), last)
        for n, item in enumerate(items if tag_of and self.wanted else ()):
            if tag_of and tag_of(item) in self.wanted and n // room != page:
                self.wanted = {*self.wanted, (name, 1 if n // room > page else -1)}
        x, y, width, height = turner
        steps = (
            ((msg("Back"), -1), (msg("More"), 1))
            if not from_end
            else ((msg("Earlier"), 1), (msg("Later"), -1))
        )
        for n, (words, step) in enumerate(steps if last else ()):
            turn = partial(self._form.pages.__setitem__, name, page + step)
            box = (x + n * width / 2, y, width / 2 - 6, height)
            self.button(words, box, turn if 0 <= page + step <= last else None, (name, step))
        if from_end:
            return items[max(0, len(items) - (page + 1) * room) : len(items) - page * room]
        return items[page * room : (page + 1) * room]

    def _write(
        self,
        text: str,
        area: pygame.Rect,
        size: float,
        ink: Colour,
        bold: bool,
        centred: bool,
        icon: str,
    ) -> pygame.Rect:
        unit, style = self.stage.length, self.style
        side = unit(size * 1.25) if icon else 0
        indent = side + unit(8) if icon and text else side
        room = (max(1, area.w - indent), area.h)
        smallest = unit(style.smallest_text) if style.smallest_text else None
        centres_lines = centred and style.aligns_ink
        picture = typeface.boxed(text, unit(size), room, ink, bold, smallest, centres_lines)
        if icon or style.aligns_ink:
            picture = labelled(picture, indent, icon, side, ink, area.size, centred)
        place = {"center": area.center} if centred else {"midleft": area.midleft}
        return self.picture.blit(picture, picture.get_rect(**place))

    def _do(self, do: Callable[[], object]) -> None:
        self._form.revision += 1
        self._form.editing = None
        do()


def cell(box: Box, index: int, columns: int, height: float, downwards: int = 0) -> Box:
    """One place in a grid that fills rows first, or columns of `downwards` places."""
    x, y, width, _ = box
    column, row = divmod(index, downwards) if downwards else divmod(index, columns)[::-1]
    pitch = (width + 6) / columns
    return x + column * pitch, y + row * height, pitch - 6, height - 6


class Pane(View):
    """Shows whichever form `form` gives, or nothing while it gives none."""

    def __init__(
        self,
        form: Callable[[], Form | None],
        stage: Stage,
        box: Box,
        language: Language,
        focused: Callable[[], object],
        wanted: Callable[[], frozenset[Hashable]] = frozenset,
        style: Style = FLAT,
    ) -> None:
        self.form = form
        self.bounds = stage.rect(box)
        self._new_sketch = partial(
            Sketch, size=self.bounds.size, scale=stage.scale, language=language, style=style
        )
        self._stage = stage
        self._focused = focused
        self._wanted = wanted
        self._sketch: Sketch | None = None
        self._shown: Hashable = None

    @property
    def hotspots(self) -> list[Hotspot]:
        """Of the form as it is now, in the window's pixels."""
        self._refresh()
        return self._sketch.hotspots if self._sketch else []

    def look(self, now: int) -> Hashable:
        """Lay the form out again if it has changed."""
        focus = self._focused()
        return self._refresh(), focus if focus and focus in self.hotspots else None

    def draw(self, target: pygame.Surface) -> None:
        """The latest sketch, with a ring round what has the keyboard's focus."""
        if self._sketch:
            target.blit(self._sketch.picture, self.bounds)
            for spot in (each for each in self._sketch.hotspots if each is self._focused()):
                theme.rounded(
                    target, spot.hit, theme.FOCUS, self._stage.length(8), self._stage.length(3)
                )

    def _refresh(self) -> Hashable:
        form = self.form()
        typed = form and form.editing and form.editing.state()
        state = form and (form, form.revision, form.state(), typed, self._wanted())
        if state != self._shown:
            self._shown, self._sketch = state, None
            if form:
                sketch = self._new_sketch(form, wanted=self._wanted())
                form.compose(sketch)
                for spot in sketch.hotspots:
                    spot.hit.move_ip(self.bounds.topleft)
                    if spot.text_line:
                        spot.text_line.area.move_ip(self.bounds.topleft)
                self._sketch = sketch
        return state
