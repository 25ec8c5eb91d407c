"""The command line's text field, and the completions over it."""

from collections.abc import Callable, Hashable
from functools import partial

from panel.presenter.workstation.typed_commands import LONGEST, Prompt, typing_line
from panel.ui.widgets import theme
from panel.ui.widgets.buttons import Action
from panel.ui.widgets.gestures import Gesture, KeyPress, Typed
from panel.ui.widgets.pane import Form, Sketch
from panel.ui.widgets.text_field import TextField, TextLine
from panel.words import msg

_MOST_SHOWN = 14
_ROW = 28
_ENTER_WIDTH = 76


class CommandLine(Form):
    """It only edits the text. `act` takes the presenter's lines, and `prompt` gives its answer."""

    def __init__(self, prompt: Callable[[], Prompt], act: Callable[[str], None]) -> None:
        super().__init__()
        self.prompt = prompt
        self.act = act
        self._field = TextField("", LONGEST)

    @property
    def field(self) -> TextField:
        """It follows the presenter's text."""
        self._field.text = self.text
        return self._field

    @property
    def text(self) -> str:
        """The presenter changes it too, when it completes a word or recalls a command."""
        return self.prompt().text

    @property
    def is_active(self) -> bool:
        """Whether keys go to the line."""
        return self.prompt().is_active

    def state(self) -> Hashable:
        """With the cursor and the selection."""
        return self.field.state(), self.is_active

    def type(self, text: str) -> None:
        """Put this in at the cursor. Even an empty text opens the line."""
        self.edit(Typed(text))
        if not self.is_active:
            self.act(typing_line(""))

    def edit(self, gesture: Gesture) -> bool:
        """Tell whether it was text or an editing key. The presenter hears of any change."""
        field = self.field
        taken = field.take(gesture)
        if field.text != self.text:
            self.act(typing_line(field.text))
        return taken

    def key(self, name: str) -> bool:
        """Tell whether the key was for the line."""
        match name.removeprefix("shift+"):
            case "return" | "enter":
                self.enter()
            case "tab":
                self.act("complete")
            case "up":
                self.act("recall earlier")
            case "down":
                self.act("recall later")
            case other:
                comes_as_text = len(other) == 1 or other == "space"
                return comes_as_text or self.edit(KeyPress(None, name))
        return True

    def enter(self) -> None:
        """Give the command."""
        self.act("enter")

    def close(self) -> None:
        """Drop the text, and let keys go elsewhere."""
        self.act("untype")

    def compose(self, sketch: Sketch) -> None:
        """While it is active it has an Enter button, for someone with no keyboard."""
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
        room = sketch.stage.rect((32, 0, width - _ENTER_WIDTH - 42, height))
        writing = TextLine(self.field, room, unit(20), bold=True, shown_as=str.upper)
        writing.draw(sketch.picture, theme.INK, editing=True)
        button = (width - _ENTER_WIDTH - 6, 6, _ENTER_WIDTH, height - 12)
        sketch.button(theme.key_name("return"), button, self.enter, "enter")
        sketch.spot(box, Action(msg("Command line"), "", partial(self.type, "")), "line", writing)


class Completions(Form):
    """At the foot of its pane."""

    def __init__(self, line: CommandLine) -> None:
        super().__init__()
        self._line = line

    def state(self) -> Hashable:
        return self._line.text

    def compose(self, sketch: Sketch) -> None:
        line, completions = self._line, self._line.prompt().completions
        choices = [each.word for each in completions]
        width, bottom = (side / sketch.stage.scale for side in sketch.picture.size)
        columns = 1 if " " not in line.text.lstrip() else 3
        typed = line.text.rpartition(" ")[2]
        room = _MOST_SHOWN * columns
        first = choices.index(typed) // room * room if typed in choices else 0
        shown = completions[first : first + room]
        left_out = len(choices) - len(shown)
        height = (-(-len(shown) // columns) + bool(left_out)) * _ROW + 12
        if shown:
            sketch.ground((0, bottom - height, width, height), (40, 46, 52))
        pitch = (width - 12) / columns
        for n, completion in enumerate(shown):
            word, choose = completion.word, partial(line.act, completion.line)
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
                sketch.text(completion.label, (x + 86, y, pitch - 90, _ROW), 16)
            sketch.spot((x, y, pitch, _ROW), Action(word, "", choose), ("word", word))
        if left_out:
            more = msg("and {count} more.", count=left_out)
            sketch.text(more, (14, bottom - _ROW - 6, width - 20, _ROW), 15, theme.DIM)
