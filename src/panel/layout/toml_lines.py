"""Which line each key and array item of a TOML text stands on. `tomllib` does not say."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from panel.devices.spec import Place

_TOKEN = re.compile(
    r'''\#[^\n]* | """(?:\\.|[^\\])*?"{3,5} | \'\'\'.*?\'{3,5} | "(?:\\.|[^"\\\n])*" | '[^'\n]*'
    | [\w+:-]+ | [^ \t]''',
    re.VERBOSE | re.DOTALL,
)


@dataclass
class _Open:
    """A table or array whose closing bracket has not come yet."""

    place: Place
    items: int | None  # so far; None in a table


def places(text: str) -> Iterator[tuple[Place, int]]:
    """Each place in the order written, with its line. Broken text gives a best effort."""
    stack = [_Open((), None)]
    repeats: dict[Place, int] = {}  # how many [[tables]] of each name there have been
    key: list[str] = []
    value_of: Place | None = None
    header = 0
    for token, line in _tokens(text):
        inner = stack[-1]
        if token == "\n":
            if len(stack) == 1:
                key, value_of, header = [], None, 0
        elif header or (token == "[" and len(stack) == 1 and value_of is None):
            if token == "[":
                header += 1
            elif token == "]" and key:
                inner.place = _header_place(key, header > 1, repeats)
                key = []
                yield inner.place, line
            elif token not in ".]":
                key.append(_unquote(token))
        elif token in "]}" and len(stack) > 1:
            stack.pop()
            key, value_of = [], stack[-1].place
        elif token == ",":
            key, value_of = [], None
        elif inner.items is None and value_of is None:
            if token == "=":
                value_of = (*inner.place, *key)
                yield value_of, line
            elif token != ".":
                key.append(_unquote(token))
        else:
            if inner.items is not None and value_of is None:
                value_of = (*inner.place, inner.items)
                inner.items += 1
                yield value_of, line
            if token in "[{" and value_of is not None:
                stack.append(_Open(value_of, 0 if token == "[" else None))
                key, value_of = [], None


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text):
        token = match.group()
        if not token.startswith("#"):
            yield token, line
        line += token.count("\n")


def _header_place(key: list[str], repeated: bool, repeats: dict[Place, int]) -> Place:
    place: Place = ()
    for position, part in enumerate(key, start=1):
        place = (*place, part)
        if repeated and position == len(key):
            repeats[place] = repeats.get(place, 0) + 1
        if place in repeats:
            place = (*place, repeats[place] - 1)
    return place


def _unquote(token: str) -> str:
    return token[1:-1] if token[0] in "\"'" else token
