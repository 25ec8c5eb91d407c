"""One table for many devices: `like` takes settings from a template, and `each` repeats a table."""

import re
from collections.abc import Iterator, Mapping
from typing import Any
from weakref import WeakKeyDictionary

from panel.devices.spec import Place
from panel.files.problems import InputError, choose, quoted
from panel.files.text import MEGABYTE
from panel.layout.document import MOST_MEGABYTES, Document, take
from panel.words import FIELD, msg

Table = dict[str, Any]

_LISTS_OF_RULES = ("needs", "holds", "shown_when", "release_needs")
_AROUND_A_VALUE = len('"", ')


class _Filler:
    """Counts all that it writes for one file, since rounds, templates and fields multiply."""

    def __init__(self) -> None:
        self._left = MOST_MEGABYTES * MEGABYTE

    def fill(self, value: Any, fields: Mapping[str, str]) -> Any:
        """A copy with `{fields}` filled in, however deep they lie."""
        self._left -= _AROUND_A_VALUE
        if isinstance(value, str):
            self._counted(value)
            if "{" in value:
                return FIELD.sub(lambda found: self._counted(fields.get(found[1], found[0])), value)
        elif isinstance(value, list):
            return [self.fill(item, fields) for item in value]
        elif isinstance(value, dict):
            return {self._counted(key): self.fill(item, fields) for key, item in value.items()}
        return value

    def _counted(self, text: str) -> str:
        self._left -= len(text)
        if self._left < 0:
            cause = msg("with each, like and fields written out, the file is over {limit} MB.")
            raise InputError(cause.about(limit=MOST_MEGABYTES))
        return text


_fillers: WeakKeyDictionary[Document, _Filler] = WeakKeyDictionary()


def expand(
    document: Document, place: Place, table: Table, templates: Mapping[str, Table]
) -> Iterator[tuple[str, Table]]:
    """Each device's id and settings, with `{id}` and other fields filled in."""
    like_key, like = take(table, "like")
    if like is not None:
        with document.at((*place, like_key)):
            complaint = msg("there is no template {name}.", name=quoted(str(like)))
            table = _merged(templates[choose(str(like), templates, complaint)], table)
    each_key, each = take(table, "each")
    key = str(place[-1])
    if like is None and each is None:
        yield key, table
        return
    fill = _fillers.setdefault(document, _Filler()).fill
    with document.at((*place, each_key)):
        for values in [{"id": key}] if each is None else _rounds(each):
            own = {k.casefold(): fill(v, values) for k, v in table.items() if isinstance(v, str)}
            yield fill(key, values), fill(table, own | values)


def _rounds(each: object) -> Iterator[dict[str, str]]:
    for item in each if isinstance(each, list) else [each]:
        if isinstance(item, str):
            yield from ({"id": word[0]} for word in re.finditer(r"[^\s,]+", item))
        elif isinstance(item, dict) and all(isinstance(value, str) for value in item.values()):
            yield {key.casefold(): value for key, value in item.items()}
        else:
            raise InputError(msg("this must be text in quotation marks."))


def _merged(template: Table, own: Table) -> Table:
    """A table's own setting wins, but its rules are added to the template's."""
    merged = {key.casefold(): value for key, value in template.items()}
    for written, value in own.items():
        key = written.casefold()
        if key in _LISTS_OF_RULES and key in merged:
            value = [*_listed(merged[key]), *_listed(value)]
        merged[key] = value
    return merged


def _listed(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]
