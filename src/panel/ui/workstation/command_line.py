"""Typing commands, with completion and history."""

from collections.abc import Callable, Hashable
from functools import partial
from os.path import commonprefix

from panel.files.problems import InputError
from panel.layout.commands import Commands
from panel.schematic.plan import Spelled
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action
from panel.ui.widgets.pane import Form, Sketch
from panel.words import Words, msg

_LONGEST = 80
_MOST_KEPT = 100
_MOST_SHOWN = 14
_ROW = 28


class CommandLine(Form):
    def __init__(self, commands: Commands, give: Callable[[Spelled], None]) -> None:
        super().__init__()
        self.text = ""
        self.is_active = False
        self.mistake: Words | None = None
        self._commands = commands
        self._give = give
        self._history: list[str] = []
        self._recalled = 0  # how far back
        self._cycle: list[str] = []  # the choices that Tab is going round

    def state(self) -> Hashable:
        return self.text, self.is_active

    def choices(self) -> list[str]:
        """What the word that is being typed can become."""
        *done, begun = self.text.split(" ")
        return self._cycle or sorted(self._commands.completions(done, begun))

    def label_of(self, word: str) -> Words:
        verb = None if " " in self.text else self._commands.verbs.get(word)
        return verb.label if verb else ""

    def type(self, text: str) -> None:
        typed = self.text + "".join(filter(str.isprintable, text))
        self._show(" ".join(typed.split()) + " " * (typed.endswith(" ") and bool(typed.strip())))

    def choose(self, word: str) -> None:
        self._show(f"{self._before_the_word()}{word} ")

    def close(self) -> None:
        self.text, self.is_active, self._recalled, self._cycle = "", False, 0, []
        self.mistake = None

    def key(self, name: str) -> bool:
        """Tell whether the key was for the line."""
        match name.removeprefix("shift+"):
            case "return" | "enter":
                self.enter()
            case "backspace":
                self._show(self.text[:-1])
            case "tab":
                self._complete()
            case "up" | "down" as way:
                back = self._recalled + (1 if way == "up" else -1)
                self._recalled = max(0, min(back, len(self._history)))
                self._show(self._history[-self._recalled] if self._recalled else "")
            case other:
                return len(other) == 1 or other == "space"  # they also come as text
        return True

    def enter(self) -> None:
        """A mistake stays in the line, to be put right."""
        try:
            command = self._commands.spell(self.text.split()) if self.text.strip() else None
        except InputError as error:
            self.mistake = error.cause
            return
        self.close()
        if command:
            line = " ".join(command)
            self._history = [*(each for each in self._history if each != line), line][-_MOST_KEPT:]
            self._give(command)

    def compose(self, sketch: Sketch) -> None:
        width, height = (side / sketch.stage.scale for side in sketch.picture.size)
        box, unit = (0, 0, width, height), sketch.stage.length
        sketch.ground(box, (6, 8, 11))
        edge = theme.FOCUS if self.is_active else theme.TILE
        theme.rounded(sketch.picture, sketch.picture.get_rect(), edge, unit(8), unit(1.6))
        sketch.text(">", (12, 0, 20, height), 20, theme.DIM, bold=True)
        if not self.is_active:
            sketch.text(
                msg("Type a command, if you like"), (32, 0, width - 40, height), 17, (122, 130, 136)
            )
            sketch.spot(box, Action(msg("Command line"), "", partial(self.type, "")), "line")
            return
        shown = typeface.render(self.text.upper(), unit(20), theme.INK, bold=True)
        room = sketch.stage.rect((32, 0, width - 48, height))
        place = shown.get_rect(midleft=room.midleft)
        place.right = min(place.right, room.right)
        sketch.picture.set_clip(room)
        sketch.picture.blit(shown, place)
        sketch.picture.set_clip(None)
        sketch.picture.fill(theme.FOCUS, (place.right + 1, unit(11), unit(2), room.h - unit(22)))
        sketch.spot(box, Action(msg("Command line"), "", self.enter), "line")

    def _show(self, text: str) -> None:
        self.text, self.is_active, self.mistake, self._cycle = text[:_LONGEST], True, None, []

    def _before_the_word(self) -> str:
        return self.text[: self.text.rfind(" ") + 1]

    def _complete(self) -> None:
        """As far as the choices agree, and then each of them in turn."""
        choices, before = self.choices(), self._before_the_word()
        begun = self.text[len(before) :]
        shared = commonprefix([choice.upper() for choice in choices])  # noqa: RUF071
        if len(choices) == 1:
            self.choose(choices[0])
        elif len(shared) > len(begun):
            self._show(before + shared)
        elif choices:
            turn = choices.index(begun) + 1 if self._cycle else 0
            self._show(before + choices[turn % len(choices)])
            self._cycle = choices


class Completions(Form):
    """At the foot of its pane."""

    def __init__(self, line: CommandLine) -> None:
        super().__init__()
        self._line = line

    def state(self) -> Hashable:
        return self._line.text

    def compose(self, sketch: Sketch) -> None:
        line, choices = self._line, self._line.choices()
        width, bottom = (side / sketch.stage.scale for side in sketch.picture.size)
        columns = 1 if " " not in line.text else 3
        typed = line.text.rpartition(" ")[2]
        room = _MOST_SHOWN * columns
        first = choices.index(typed) // room * room if typed in choices else 0
        shown = choices[first : first + room]
        left_out = len(choices) - len(shown)
        height = (-(-len(shown) // columns) + bool(left_out)) * _ROW + 12
        if shown:
            sketch.ground((0, bottom - height, width, height), (40, 46, 52))
        pitch = (width - 12) / columns
        for n, word in enumerate(shown):
            x, y = 6 + n % columns * pitch, bottom - height + 6 + n // columns * _ROW
            if word == typed:
                sketch.ground((x, y, pitch, _ROW), (74, 86, 98))
            sketch.text(
                word.upper(),
                (x + 8, y, 74 if columns == 1 else pitch - 10, _ROW),
                16,
                theme.FOCUS,
                True,
            )
            if columns == 1:
                sketch.text(line.label_of(word), (x + 86, y, pitch - 90, _ROW), 16)
            sketch.spot(
                (x, y, pitch, _ROW), Action(word, "", partial(line.choose, word)), ("word", word)
            )
        if left_out:
            more = msg("and {count} more.", count=left_out)
            sketch.text(more, (14, bottom - _ROW - 6, width - 20, _ROW), 15, theme.DIM)
