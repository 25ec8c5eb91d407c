"""The command line, but for the editing of its text: completion, history and mistakes."""

import json
from collections.abc import Callable
from os.path import commonprefix

from panel.files.problems import InputError
from panel.frozen import frozen
from panel.layout.commands import Commands
from panel.schematic.plan import Spelled
from panel.words import Words

LONGEST = 80  # characters

_MOST_KEPT = 100


@frozen
class Completion:
    """What the last word can become."""

    word: str
    label: Words  # what it does, if it is a verb
    line: str


@frozen
class Prompt:
    """The command line. A front end's own text field follows `text`."""

    text: str = ""
    is_active: bool = False
    completions: tuple[Completion, ...] = ()
    mistake: Words | None = None


def typing_line(text: str) -> str:
    """The line that tells the presenter what the text field holds."""
    return f"type {json.dumps(text)}"


class TypedCommands:
    """Hands each command that is entered to `give`."""

    def __init__(self, commands: Commands, give: Callable[[Spelled], None]) -> None:
        self.view = Prompt()
        self._commands = commands
        self._give = give
        self._history: list[str] = []
        self._recalled = 0  # how far back
        self._is_cycling = False  # Tab is going round the completions

    def type(self, text: str) -> None:
        """Take this as the whole text."""
        text = "".join(filter(str.isprintable, text))[:LONGEST]
        before, begun = _parted(text)
        verbs = {} if before.strip() else self._commands.verbs
        completions = tuple(
            Completion(
                word, verbs[word].label if word in verbs else "", typing_line(f"{before}{word} ")
            )
            for word in sorted(self._commands.completions(before.split(), begun))
        )
        self.view, self._is_cycling = Prompt(text, True, completions), False

    def complete(self) -> None:
        """As far as the completions agree, and then each of them in turn."""
        completions, (before, begun) = self.view.completions, _parted(self.view.text)
        words = [each.word for each in completions]
        shared = commonprefix([word.upper() for word in words])  # noqa: RUF071
        if len(words) == 1:
            self.type(f"{before}{words[0]} ")
        elif len(shared) > len(begun):
            self.type(before + shared)
        elif words:
            turn = words.index(begun) + 1 if self._is_cycling and begun in words else 0
            text = (before + words[turn % len(words)])[:LONGEST]
            self.view, self._is_cycling = Prompt(text, True, completions), True

    def recall(self, steps: int) -> None:
        """Go so many commands further back in the history."""
        self._recalled = max(0, min(self._recalled + steps, len(self._history)))
        self.type(self._history[-self._recalled] if self._recalled else "")

    def enter(self) -> None:
        """A mistake stays in the line, to be put right."""
        words = self.view.text.split()
        try:
            command = self._commands.spell(words) if words else None
        except InputError as error:
            self.view = Prompt(self.view.text, True, self.view.completions, error.cause)
            return
        self.close()
        if command:
            line = " ".join(command)
            self._history = [*(each for each in self._history if each != line), line][-_MOST_KEPT:]
            self._give(command)

    def close(self) -> None:
        """Drop the text. The history stays."""
        self.view, self._recalled, self._is_cycling = Prompt(), 0, False


def _parted(text: str) -> tuple[str, str]:
    """Before the last word, and that word."""
    cut = text.rfind(" ") + 1
    return text[:cut], text[cut:]
