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
    """A station's own text, in Bokmål and in English."""

    nb: str
    en: str


@frozen
class Message:
    """A template with `{fields}`, and the words that go in them."""

    template: str | Text
    fields: tuple[tuple[str, Words], ...] = ()

    def about(self, **fields: Words | int) -> Message:
        """A copy with more of its fields filled."""
        return Message(self.template, self.fields + _filled(fields))


@frozen
class Joined:
    """Words in a row, each translated by itself."""

    parts: tuple[Words, ...]
    separator: Words


Words: TypeAlias = str | Text | Message | Joined


def msg(template: str, /, **fields: Words | int) -> Message:
    """The product's own text, in English. The template is its key in the catalogues."""
    return Message(template, _filled(fields) if fields else ())


def _filled(fields: Mapping[str, Words | int]) -> tuple[tuple[str, Words], ...]:
    return tuple([(key, str(v) if isinstance(v, int) else v) for key, v in fields.items()])


def joined(parts: Iterable[Words], separator: Words = ", ") -> Joined:
    """Like `str.join`, for words that are not yet in a language."""
    return Joined(tuple(parts), separator)


@frozen
class Language:
    """Call it on any `Words` to get a string. What its catalogue lacks stays in English."""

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
        """With a capital first letter. Unlike `str.capitalize`, it leaves the rest."""
        text = self(words)
        return text[:1].upper() + text[1:]


ENGLISH = Language("en")
