"""The short lists of a route table: `A 01 1` for sections, and `1+ 2-` for points."""

import re
from collections.abc import Iterable, Iterator

from panel.devices.spec import Name, Resolver, Written
from panel.devices.traits import Kind
from panel.words import msg

ROUTE_KINDS = ("train_route", "shunting_route")
SIGNAL_KINDS = ("route_signal", "route_dwarf")
POSITIONS = {"+": "normal", "-": "reverse", "–": "reverse", "−": "reverse", "÷": "reverse"}


def words_in(lists: Iterable[Written]) -> Iterator[Name]:
    """Split at spaces and commas. Each word keeps its place in the file."""
    return (Name(word, each.place) for each in lists for word in re.findall(r"[^\s,]+", each.text))


def device_named(resolver: Resolver, word: Written, prefix: str, *kinds: Kind) -> str:
    """A name with no dot is short for `prefix` and that name."""
    text = word.text.strip()
    name = Name(text if "." in text else f"{prefix}.{text}", word.place)
    return resolver.device(name, *(kinds or (prefix,)))


def devices_in(
    resolver: Resolver, lists: Iterable[Written], prefix: str, *kinds: Kind
) -> tuple[str, ...]:
    """The full name of each word, as `device_named` gives it. None may come twice."""
    found: dict[str, None] = {}
    for word in words_in(lists):
        name = device_named(resolver, word, prefix, *kinds)
        if name in found:
            resolver.refuse(word, msg("{name} is listed twice.", name=name))
        found[name] = None
    return tuple(found)


def split_at(word: Name) -> tuple[Name, Name | None]:
    """`R5@02` is R5, at section 02."""
    thing, _, section = word.text.partition("@")
    return Name(thing, word.place), Name(section, word.place) if section else None


def lies_in(resolver: Resolver, words: Iterable[Name]) -> dict[str, str]:
    """How each set of points must lie."""
    lies: dict[str, str] = {}
    for word in words:
        if len(word.text) < 2 or word.text[-1] not in POSITIONS:
            cause = msg("{name} needs + for normal or - for reverse after it.", name=word.text)
            resolver.refuse(word, cause)
        name = device_named(resolver, Name(word.text[:-1], word.place), "points")
        if name in lies:
            resolver.refuse(word, msg("{name} is listed twice.", name=name))
        lies[name] = POSITIONS[word.text[-1]]
    return lies
