"""A user's mistake: where it is, what it is, and what was probably meant."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from panel.words import ENGLISH, Language, Message, Words, joined, msg

_LONGEST_QUOTE = 60
_MOST_CHOICES = 12


class InputError(Exception):
    """A mistake in something that a user gave: a file, a script or an action.

    `cause` is its words, and `file` and `line` its place if it has one. `str` gives it in English,
    and `describe` in any language.
    """

    def __init__(self, cause: Words, file: Path | None = None, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line

    def describe(self, language: Language) -> str:
        """As `file:line: cause`."""
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {language(self.cause)}" if place else language(self.cause)

    def __str__(self) -> str:
        return self.describe(ENGLISH)


@contextmanager
def located(file: Path, line: int) -> Iterator[None]:
    """Give this place to any `InputError` that does not know its own."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file, error.line = file, line
        raise


def quoted(text: str) -> str:
    """The user's text for a message: cut short, and with unprintable characters spelled out."""
    short = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
    if short.isprintable():
        return f"'{short}'"
    return "'" + "".join(c if c.isprintable() else repr(c)[1:-1] for c in short) + "'"


def duplicate(text: str) -> Message:
    """The cause to give when this line defines something a second time."""
    return msg("{line} is a duplicate of something defined earlier.", line=quoted(text))


def with_nearest(cause: Words, given: str, choices: Iterable[str]) -> Words:
    """Add the nearest valid word to `cause`, and all of them if they are few."""
    by_folded = {choice.casefold(): choice for choice in choices}
    wanted = given.casefold()[:_LONGEST_QUOTE]
    # A bare "X" is nearer to "lever.X" than counting letters would say.
    nearest = [folded for folded in by_folded if folded.endswith(f".{wanted}")]
    nearest = nearest or difflib.get_close_matches(wanted, by_folded, n=1, cutoff=0)
    parts = [cause]
    if nearest:
        parts.append(msg("Did you mean {word}?", word=quoted(by_folded[nearest[0]])))
    if 1 < len(by_folded) <= _MOST_CHOICES:
        parts.append(msg("The choices are: {words}.", words=joined(by_folded.values())))
    return joined(parts, " ")


def choose(given: str, choices: Iterable[str], complaint: Words) -> str:
    """The choice that `given` spells in any letter case."""
    choices = list(choices)
    if (found := spelled(given, choices)) is None:
        raise InputError(with_nearest(complaint, given, choices))
    return found


def spelled(given: str, choices: Iterable[str]) -> str | None:
    """To try before `choose`. Wording every complaint makes a desk take 15 % longer to load."""
    folded = given.strip().casefold()
    for choice in choices:
        if choice.casefold() == folded:
            return choice
    return None


def reason(error: OSError | ValueError) -> Words:
    """Why a file could not be opened."""
    if isinstance(error, FileNotFoundError):
        return msg("there is no such file or folder")
    if isinstance(error, IsADirectoryError):
        return msg("it is a folder")
    if isinstance(error, PermissionError):
        return msg("permission is denied")
    return getattr(error, "strerror", None) or str(error)
