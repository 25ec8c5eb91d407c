"""JSON Schemas for the station files, made from the types that read them."""

from collections.abc import Mapping
from typing import Any

from msgspec import inspect

from panel.devices import KINDS
from panel.devices.spec import Duration, Rule, Written
from panel.exhibit import challenges
from panel.layout import load
from panel.layout.board_plan import WrittenBoard
from panel.layout.document import FORMAT
from panel.link import wiring
from panel.operations import duties, jobs, services, speech, track_file
from panel.proof.safety_file import WrittenProperty, WrittenSafety
from panel.schematic import screen_file as screen
from panel.words import LANGUAGES, Text

Schema = dict[str, Any]

_FILES: Mapping[str, type] = {
    "board": WrittenBoard,
    "screen": screen.File,
    "track": track_file._File,
    "safety": WrittenSafety,
    "people": speech._File,
    "duties": duties._File,
    "jobs": jobs._File,
    "traffic": services._Traffic,
    "lessons": services._Lessons,
    "visitors": challenges._File,
    "wiring": wiring._File,
}
# Tables that may be repeated with `each` are converted only once they have been filled in.
_REPEATABLE: Mapping[tuple[str, str], type] = {
    ("safety", "property"): WrittenProperty,
    **{("screen", key): screen.Common for key in ("points", "section")},
    ("screen", "stop"): screen.Placed,
    ("screen", "signal"): screen.Signal,
    ("screen", "end"): screen.End,
    ("screen", "marker"): screen.Marker,
    ("screen", "box"): screen.Box,
    ("screen", "alarm"): screen.Alarm,
}
_STRING: Schema = {"type": "string"}
_FIELD: Schema = {"type": "string", "pattern": r"\{\w+\}"}
_SOURCED = r"(\[.+\]|\})\s*$"


def schemas() -> dict[str, Schema]:
    """By the name of the file, without `.toml`."""
    found = {"station": _station(), **{name: _shape(shape) for name, shape in _FILES.items()}}
    for (name, key), shape in _REPEATABLE.items():
        found[name]["properties"][key] = _tables(_repeatable(_shape(shape)))
    for name, schema in found.items():
        schema["properties"]["format"] = {"const": FORMAT}
        schema["required"] = ["format", *schema.get("required", ())]
        found[name] = {
            "$schema": "http://json-schema.org/draft-07/schema#",
            "title": f"{name}.toml",
        } | schema
    return found


def _station() -> Schema:
    def of_kind(kind: str) -> Schema:
        return {"$ref": f"#/definitions/{kind}"}

    def device(usual: Schema) -> Schema:
        """Its kind is as written, or its template's, or else the first part of its name."""
        says_kind = {"anyOf": [{"required": ["kind"]}, {"required": ["like"]}]}
        return {"type": "object", "if": says_kind, "then": of_kind("any_kind"), "else": usual}

    definitions = {kind: _repeatable(_shape(spec), "kind") for kind, spec in KINDS.items()}
    definitions["any_kind"] = {
        "properties": {"kind": {"anyOf": [{"enum": list(KINDS)}, _FIELD]}},
        "allOf": [
            {
                "if": {"properties": {"kind": {"const": kind}}, "required": ["kind"]},
                "then": of_kind(kind),
            }
            for kind in KINDS
        ],
    }
    by_prefix = {kind: _tables(device(of_kind(kind))) for kind in KINDS}
    return {
        "type": "object",
        "properties": {"station": _shape(load._Heading), **by_prefix},
        "required": ["station"],
        "additionalProperties": _tables(device({"required": ["kind"]})),
        "definitions": definitions,
    }


def _tables(each: Schema) -> Schema:
    return {"type": "object", "additionalProperties": each}


def _repeatable(table: Schema, *more: str) -> Schema:
    """What it lacks may come from a template."""
    rounds = {
        "anyOf": [_STRING, {"type": "array", "items": {"anyOf": [_STRING, _tables(_STRING)]}}]
    }
    table["properties"] |= {"like": _STRING, "each": rounds} | dict.fromkeys(more, _STRING)
    required = table.pop("required", [])
    return table | {"if": {"required": ["like"]}, "else": {"required": required}}


def _shape(shape: type) -> Schema:
    return _of(inspect.type_info(shape))


def _of(info: inspect.Type) -> Schema:
    match info:
        case inspect.Metadata(type=inner):
            return _of(inner)
        case inspect.UnionType(types=types):
            parts = [_of(each) for each in types if not isinstance(each, inspect.NoneType)]
            return parts[0] if len(parts) == 1 else {"anyOf": parts}
        case inspect.CustomType(cls=cls) if issubclass(cls, Written):
            sourced = {"pattern": _SOURCED} if issubclass(cls, Rule | Duration) else {}
            return {"type": "string", "description": cls.__doc__, **sourced}
        case inspect.DataclassType(cls=cls) if cls is Text:
            both = _table(dict.fromkeys(LANGUAGES, _STRING), [])
            return {"anyOf": [_STRING, both]}
        case inspect.StructType(fields=fields) | inspect.DataclassType(fields=fields):
            required = [field.encode_name for field in fields if field.required]
            return _table({field.encode_name: _of(field.type) for field in fields}, required)
        case inspect.VarTupleType(item_type=item):
            many = {"type": "array", "items": _of(item)}
            many |= _bounds(minItems=info.min_length, maxItems=info.max_length)
            return {"anyOf": [many, {"allOf": [_STRING, _of(item)]}]}  # one text is a list of one
        case inspect.TupleType(item_types=items):
            count = len(items)
            return {
                "type": "array",
                "items": list(map(_of, items)),
                "minItems": count,
                "maxItems": count,
            }
        case inspect.DictType(value_type=value):
            return _tables(_of(value))
        case inspect.LiteralType(values=values):
            return {"anyOf": [{"enum": list(values)}, _FIELD]}
        case inspect.IntType() | inspect.FloatType():
            kind = "integer" if isinstance(info, inspect.IntType) else "number"
            return {"type": kind} | _bounds(minimum=info.ge, maximum=info.le)
        case inspect.StrType():
            return _STRING | _bounds(maxLength=info.max_length)
        case inspect.BoolType():
            return {"type": "boolean"}
    return {}


def _table(properties: Schema, required: list[str]) -> Schema:
    table = {"type": "object", "properties": properties, "additionalProperties": False}
    return table | ({"required": required} if required else {})


def _bounds(**bounds: float | None) -> Schema:
    return {key: value for key, value in bounds.items() if value is not None}
