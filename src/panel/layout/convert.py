"""Raw TOML tables into typed structs, forgiving letter case and naming the line of a mistake."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from panel.devices.spec import Place, Written
from panel.files.problems import InputError, choose, duplicate, quoted
from panel.layout.document import Document
from panel.words import LANGUAGES, Text, msg

T = TypeVar("T")

_LONGEST_TEXT = 2000

# A large station takes a third longer to load without the cache.
_type_info: Callable[[type], inspect.Type] = cache(inspect.type_info)


def convert(document: Document, place: Place, raw: object, shape: type[T]) -> T:
    """`raw`, which stands at `place` in the document, as a `shape`."""
    tidy = _tidy(document, place, raw, _type_info(shape))
    try:
        return msgspec.convert(tidy, shape, dec_hook=lambda _, value: value)
    except msgspec.ValidationError as error:
        detail, _, path = str(error).partition(" - at ")
        steps = (key or int(index) for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", path))
        place = (*place, *steps)
        key = next((part for part in reversed(place) if isinstance(part, str)), "")
        cause = msg("{key} has a wrong value: {detail}.", key=quoted(key), detail=detail[:200])
        raise document.error(place, cause) from None


def _tidy(document: Document, place: Place, raw: object, shape: inspect.Type) -> Any:
    """`raw` with keys and fixed words in their own spelling. Wrong types are left to msgspec."""
    while type(shape) is inspect.UnionType:
        shape = shape.types[0]
    if type(raw) is str:
        with document.at(place):
            return _tidy_text(document, place, raw, shape)
    if type(shape) is inspect.CustomType and issubclass(shape.cls, Written):
        raise document.error(place, msg("this must be text in quotation marks."))
    if isinstance(raw, list) and type(shape) is inspect.VarTupleType:
        return [_tidy(document, (*place, n), each, shape.item_type) for n, each in enumerate(raw)]
    if isinstance(raw, dict):
        match shape:
            case inspect.DataclassType(cls=cls) if cls is Text and len(raw) == 1:
                return _tidy(document, place, next(iter(raw.values())), shape)  # one for both
            case inspect.StructType(fields=fields) | inspect.DataclassType(fields=fields):
                with document.at(place):
                    return _tidy_table(document, place, raw, fields)
            case inspect.DictType(value_type=item):
                return {key: _tidy(document, (*place, key), raw[key], item) for key in raw}
    return raw


def _tidy_text(document: Document, place: Place, raw: str, shape: inspect.Type) -> Any:
    if len(raw) > _LONGEST_TEXT:
        raise InputError(msg("the text is over {limit} characters.", limit=_LONGEST_TEXT))
    match shape:
        case inspect.StrType():
            return _printable(raw)
        case inspect.CustomType() if issubclass(shape.cls, Written):
            return shape.cls(raw, place)
        case inspect.LiteralType(values=words) if raw not in words:
            complaint = msg("{word} is not allowed here.", word=quoted(raw))
            return choose(raw, map(str, words), complaint)
        case inspect.DataclassType() if shape.cls is Text:
            return dict.fromkeys(LANGUAGES, _printable(raw))
        case inspect.VarTupleType(item_type=item):
            return [_tidy(document, place, raw, item)]
    return raw


def _tidy_table(
    document: Document, place: Place, raw: dict[str, object], fields: tuple[inspect.Field, ...]
) -> dict[str, object]:
    shapes = {field.encode_name: field.type for field in fields}
    table: dict[str, object] = {}
    for written, value in raw.items():
        key = written
        if key not in shapes:
            with document.at((*place, written)):
                complaint = msg("there is no setting {key} here.", key=quoted(written))
                key = choose(written, shapes, complaint)
        if key in table:
            raise document.error((*place, written), duplicate(written))
        table[key] = _tidy(document, (*place, written), value, shapes[key])
    for field in fields:
        if field.required and field.encode_name not in table:
            raise InputError(msg("the setting {key} is missing.", key=quoted(field.encode_name)))
    return table


def _printable(text: str) -> str:
    if not text.isprintable() and re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", text):
        raise InputError(msg("{text} has a character that cannot be shown.", text=quoted(text)))
    return text.replace("\t", " ")
