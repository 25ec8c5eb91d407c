"""The lines that a presenter takes besides those of a script. They are never recorded."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from panel.files.problems import InputError, quoted, with_nearest
from panel.words import Words, msg

Objection = Callable[[], Words | None]  # why a line may not be given now, if it may not

NOT_HERE = msg("that cannot be done here.")


class NotNowError(InputError):
    """The line is well formed, but this user may not give it at present."""


class Verb(NamedTuple):
    """In `usage`, small letters are its name, CAPITALS its arguments, and [THESE] optional."""

    usage: str
    do: Callable[..., object]
    unless: Objection

    @property
    def name(self) -> str:
        """One word or two."""
        return " ".join(takewhile(str.islower, self.usage.split()))

    def carry_out(self, words: Sequence[str]) -> None:
        """`words` are those of the whole line."""
        form = self.usage.split()
        least = sum(not word.startswith("[") for word in form)
        if len(words) < least or (len(words) > len(form) and not self.usage.endswith("...")):
            raise InputError(msg("write this statement as: {form}", form=self.usage))
        if objection := self.unless():
            raise NotNowError(objection)
        self.do(*words[len(self.name.split()) :])


class Verbs:
    """A table of verbs. Iterating gives their names."""

    def __init__(self) -> None:
        self._by_name: dict[str, Verb] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def add(self, usage: str, do: Callable[..., object], unless: Objection = lambda: None) -> None:
        """`do` is given the arguments, and must check them before it changes anything."""
        verb = Verb(usage, do, unless)
        self._by_name[verb.name] = verb

    def find(self, words: Sequence[str]) -> Verb | None:
        """The verb that a line begins with, in any letter case. The longer name wins."""
        two, one = " ".join(words[:2]).casefold(), " ".join(words[:1]).casefold()
        return self._by_name.get(two) or self._by_name.get(one)


def split(line: str) -> list[str]:
    """The words of a line, as in a script. The first frame does without the script language."""
    from panel.script.grammar import words_of

    return words_of(line)


def unknown(words: Sequence[str], names: Sequence[str]) -> InputError:
    """The error for a line that begins with none of these verbs."""
    has_two = any(name.startswith(f"{word} ") for word in words[:1] for name in names)
    given = " ".join(words[: 1 + has_two])
    cause = msg("there is no statement {word}.", word=quoted(given))
    return InputError(with_nearest(cause, given, names) if given else cause)


def number_in(word: str, least: int, most: int) -> int:
    """The whole number that an argument spells."""
    if not (re.fullmatch(r"[0-9]{1,18}", word) and least <= int(word) <= most):
        cause = msg("{text} is not a number from {least} to {most}.", text=quoted(word))
        raise InputError(cause.about(least=least, most=most))
    return int(word)


def text_in(word: str) -> str:
    """The text of an argument that is a JSON string."""
    with suppress(ValueError):
        if word.startswith('"'):
            text: str = json.loads(word, strict=False)
            text.encode()  # half a surrogate pair could not be saved
            return text
    raise InputError(msg("this must be text in quotation marks."))
