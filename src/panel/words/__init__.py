"""Text that is put into a language only when it is shown.

The product's own text is a `Message`: English in the source, Bokmål in a catalogue.
A station's text is a `Text`, which carries both languages itself.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import field
from typing import TypeAlias

from panel.frozen import frozen

LANGUAGES = {"nb": "Bokmål", "en": "English"}

FIELD = re.compile(r"\{(\w+)\}")


def fill(template: str, fields: Mapping[str, str]) -> str:
    """Unlike `str.format`, this is safe on a user's template, and leaves unknown fields."""
    return FIELD.sub(lambda found: fields.get(found[1], found[0]), template)


@frozen
class Text:
    nb: str
    en: str


@frozen
class Message:
    template: str | Text
    fields: tuple[tuple[str, Words], ...] = ()

    def about(self, **fields: Words | int) -> Message:
        return Message(self.template, self.fields + _filled(fields))


@frozen
class Joined:
    parts: tuple[Words, ...]
    separator: Words


Words: TypeAlias = str | Text | Message | Joined


def msg(template: str, /, **fields: Words | int) -> Message:
    return Message(template, _filled(fields) if fields else ())


def _filled(fields: Mapping[str, Words | int]) -> tuple[tuple[str, Words], ...]:
    return tuple([(key, str(v) if isinstance(v, int) else v) for key, v in fields.items()])


def joined(parts: Iterable[Words], separator: Words = ", ") -> Joined:
    return Joined(tuple(parts), separator)


@frozen
class Language:
    code: str
    catalogue: Mapping[str, str] = field(default_factory=dict, compare=False)

    def __call__(self, words: Words) -> str:
        if isinstance(words, Message):
            own = words.template
            template = self(own) if isinstance(own, Text) else self.catalogue.get(own, own)
            return fill(template, {key: self(value) for key, value in words.fields})
        if isinstance(words, Joined):
            return self(words.separator).join(map(self, words.parts))
        if isinstance(words, Text):
            return words.nb if self.code == "nb" else words.en
        return words

    def capitalised(self, words: Words) -> str:
        text = self(words)
        return text[:1].upper() + text[1:]


ENGLISH = Language("en")
