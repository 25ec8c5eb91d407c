"""A small versioned JSON file of the user's. One that cannot be understood is never replaced."""

from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

import msgspec

from panel.files.problems import InputError
from panel.files.saving import save
from panel.files.text import read_text
from panel.words import Words, msg

FORMAT = 1
_MOST_MEGABYTES = 8


class Stored(msgspec.Struct):
    """The base of what a `Store` holds. Every field needs a default."""

    format: int = FORMAT


S = TypeVar("S", bound=Stored)


class Store(Generic[S]):
    """Reads and writes one file. Trouble goes to `warn`, and is never raised."""

    def __init__(self, path: Path, shape: type[S], warn: Callable[[Words], None]) -> None:
        self._path = path
        self._shape = shape
        self._warn = warn
        self._understood = True

    def load(self) -> S:
        """The defaults, if the file is missing or cannot be understood."""
        problem: Words
        try:
            text = read_text(self._path, _MOST_MEGABYTES) if self._path.exists() else "{}"
            version = msgspec.json.decode(text, type=Stored).format
            if version <= FORMAT:
                return msgspec.json.decode(text, type=self._shape)
            problem = msg("this is format {n}, which needs a newer Stillerapparat.", n=version)
        except InputError as error:
            problem = error.cause
        except (msgspec.DecodeError, RecursionError, OSError) as error:
            problem = str(error)
        if self._understood:
            self._complain(problem)
        self._understood = False
        return self._shape()

    def save(self, content: S) -> None:
        """It does nothing once `load` has failed to understand the file."""
        try:
            if self._understood:
                text = msgspec.json.format(msgspec.json.encode(content)) + b"\n"
                save(self._path, text, make_folder=True)
        except InputError as error:
            self._complain(error.cause)

    def _complain(self, problem: Words) -> None:
        self._warn(
            msg("nothing is saved in {file}: {problem}", file=str(self._path), problem=problem)
        )
