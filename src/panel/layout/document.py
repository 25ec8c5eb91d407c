"""A TOML file that can say on which line a value was wrong."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any

import msgspec

from panel.devices.spec import Place
from panel.files.cache import fetch, is_open, keep
from panel.files.problems import InputError, duplicate, quoted
from panel.files.text import read_text
from panel.words import Words, msg

FORMAT = 1
MOST_MEGABYTES = 8
LONGEST_LINE = 4000
DEEPEST_NESTING = 12
MOST_VALUES = 500_000
# What may be a deep dotted key. It would cost `tomllib` much memory, so it is checked beforehand.
_DOTTED = r"""\.(?:[ \t]*+(?:[\w-]++|"(?:\\.|[^"\\\n])*+"|'[^'\n]*+')[ \t]*+\.){11}"""


def take(table: dict[str, Any], name: str) -> tuple[str, Any]:
    """Remove a key written in any letter case; give its spelling and value."""
    key = next((key for key in table if key.casefold() == name), name)
    return key, table.pop(key, None)


def _is_deeper(value: object, levels: int) -> bool:
    found: list[Any] = [value]
    for _ in range(levels + 1):
        holders = (each for each in found if type(each) in (dict, list))
        found = [i for each in holders for i in (each.values() if type(each) is dict else each)]
    return bool(found)


class _At:
    """A class, since with `contextmanager` a station takes 7 % longer to load."""

    __slots__ = ("_document", "_place")

    def __init__(self, document: "Document", place: Place) -> None:
        self._document = document
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, InputError) and error.file is None:
            raise self._document.error(self._place, error.cause) from None


class Document:
    """The tables of one file. A missing file that is `optional` has none."""

    def __init__(self, path: Path, optional: bool = False) -> None:
        self.path = path
        absent = optional and not path.exists()
        self._text = f"format = {FORMAT}" if absent else read_text(path, MOST_MEGABYTES)
        self.tables = self._kept_tables() if is_open() else self._parse()
        self._take_format()

    def error(self, place: Place, cause: Words) -> InputError:
        """An error to raise, with this file and the line of the place."""
        return InputError(cause, self.path, self._line_of(place))

    def at(self, place: Place) -> AbstractContextManager[None, None]:
        """Give this place to any `InputError` that does not know its own."""
        return _At(self, place)

    def take(self, name: str) -> tuple[str, Any]:
        """Remove a top-level key in any letter case; give its spelling and value."""
        return take(self.tables, name)

    def _kept_tables(self) -> dict[str, Any]:
        """Kept as JSON. Parsing the TOML each time adds 12 % to a desk's start-up."""
        key = f"tables of {self._text}"
        if (found := fetch(key)) is not None:
            return msgspec.json.decode(found, type=dict[str, Any])
        tables = self._parse()
        with suppress(msgspec.MsgspecError, ValueError):
            if msgspec.json.decode(data := msgspec.json.encode(tables)) == tables:  # a date is not
                keep(key, data)
        return tables

    def _parse(self) -> dict[str, Any]:
        import tomllib

        lines = self._text.split("\n")
        for number, line in enumerate(lines, start=1):
            if len(line) > LONGEST_LINE:
                cause = msg("the line is over the limit of {limit} characters.", limit=LONGEST_LINE)
                raise InputError(cause, self.path, number)
        most_values = sum(map(self._text.count, ".,=["))  # each has one of these to itself
        if most_values > MOST_VALUES or re.search(_DOTTED, self._text):
            self._check_nesting()
        try:
            tables = tomllib.loads(self._text)
        except (ValueError, RecursionError) as error:
            self._check_nesting()
            found = re.fullmatch(r"(.*) \(at (?:line (\d+).*|end of document)\)", str(error), re.S)
            detail = found[1] if found else str(error)
            number = int(found[2]) if found and found[2] else len(self._text.rstrip().split("\n"))
            shown = quoted(lines[number - 1].strip())
            if detail.startswith(("Cannot declare", "Cannot overwrite", "Duplicate")):
                cause = duplicate(lines[number - 1].strip())
            else:
                cause = msg("{line} is not valid TOML: {detail}.", line=shown, detail=detail[:200])
            raise InputError(cause, self.path, number) from None
        if _is_deeper(tables, DEEPEST_NESTING):
            self._check_nesting()
        return tables

    def _places(self) -> Iterator[tuple[Place, int]]:
        from panel.layout.toml_lines import places

        return places(self._text)

    def _check_nesting(self) -> None:
        count = 0
        before: Place = ()
        for place, number in self._places():
            # A dotted key makes a table of each of its parts.
            count += sum(place[:n] != before[:n] for n in range(1, min(len(place), 20) + 1))
            before = place
            if count > MOST_VALUES:
                cause = msg("the file has over {limit} tables and values.", limit=MOST_VALUES)
                raise InputError(cause, self.path, number) from None
            if len(place) > DEEPEST_NESTING:
                cause = msg(
                    "this is nested deeper than the limit of {limit}.", limit=DEEPEST_NESTING
                )
                raise InputError(cause, self.path, number) from None

    def _take_format(self) -> None:
        key, version = self.take("format")
        if type(version) is not int or version < 1:
            raise self.error((key,), msg("the file must begin with format = {n}.", n=FORMAT))
        if version > FORMAT:
            cause = msg("this is format {n}, which needs a newer Stillerapparat.", n=version)
            raise self.error((key,), cause)

    def _line_of(self, wanted: Place) -> int:
        """The line of this place, or else of the nearest thing around or inside it."""

        def likeness(found: tuple[Place, int]) -> tuple[int, int]:
            shared = 0
            for ours, theirs in zip(wanted, found[0], strict=False):
                if str(ours).casefold() != str(theirs).casefold():
                    break
                shared += 1
            return shared, found[0][:shared] == wanted[:shared]

        best = max(self._places(), key=likeness, default=((), 1))
        return best[1] if likeness(best)[0] else 1
