"""A view as JSON values, for a front end in another process."""

from collections.abc import Mapping, Set
from dataclasses import fields, is_dataclass
from typing import Any

from panel.words import Joined, Language, Message, Text


def as_json(shown: object, language: Language) -> Any:
    """Words are put into `language`. Anything but plain data is a `TypeError`."""
    if shown is None or isinstance(shown, str | int | float):
        return shown
    if isinstance(shown, Text | Message | Joined):
        return language(shown)
    if is_dataclass(shown):
        return {each.name: as_json(getattr(shown, each.name), language) for each in fields(shown)}
    if isinstance(shown, tuple) and hasattr(shown, "_asdict"):
        return as_json(shown._asdict(), language)
    if isinstance(shown, Mapping) and all(isinstance(key, str) for key in shown):
        return {key: as_json(value, language) for key, value in shown.items()}
    if isinstance(shown, Set):
        return sorted(as_json(each, language) for each in shown)
    if isinstance(shown, tuple | list):
        return [as_json(each, language) for each in shown]
    raise TypeError(f"{type(shown).__name__} is not plain data")
