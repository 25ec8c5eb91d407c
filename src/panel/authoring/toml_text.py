"""Values as TOML, for the templates. Whatever a user wrote stays text."""

import re
import textwrap
from collections.abc import Iterable, Mapping

import tomli_w

_LINE = 92


def value(item: object) -> str:
    """On one line."""
    if isinstance(item, Mapping):
        return "{ " + ", ".join(f"{key(k)} = {value(v)}" for k, v in item.items()) + " }"
    if isinstance(item, list | tuple):
        return "[" + ", ".join(map(value, item)) + "]"
    return tomli_w.dumps({"v": item}).removeprefix("v = ").rstrip("\n")


def key(name: str) -> str:
    """The name as it is if TOML allows that, or else in quotation marks."""
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else value(name)


def words(names: Iterable[str]) -> str:
    """One text, or a list of them if it would make a long line."""
    lines = textwrap.wrap(" ".join(names), _LINE, break_long_words=False, break_on_hyphens=False)
    if len(lines) < 2:
        return value("".join(lines))
    return "[\n" + "".join(f"    {value(line)},\n" for line in lines) + "]"
