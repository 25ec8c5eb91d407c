"""people.toml: who is on the telephone, what can be said, and what can be written in the books."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Literal

from msgspec import Meta, Struct

from panel.devices.spec import Name, Place
from panel.files.problems import InputError, quoted
from panel.frozen import frozen
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.operations.actions import Filled
from panel.operations.vocabulary import NO_YES, Vocabulary, spelling
from panel.words import FIELD, Message, Text, Words, msg

TRAIN, TIME = "train", "time"  # the slots that every station has
SIGNAL = "signal"  # the slot of a permission, which may be left out to mean the next one

Report = Literal["signal", "obstacle", "movement", "astray", "overrun", "derailed"]
Order = Literal["pass", "go_on", "draw_back", "change_ends", "recall", "wait", "refuse"]
Purpose = Literal[Report, Order]


class Slot(Struct, frozen=True):
    """A blank in a phrase or an entry, with the values that can fill it."""

    label: Text
    choices: dict[str, Text]


class Book(Struct, frozen=True):
    """One of the operator's books, as it is labelled and ruled."""

    label: Text
    subject: Text  # the headings of its two columns
    message: Text


class _Phrase(Struct, frozen=True):
    text: Text
    to: tuple[Name, ...] = ()
    by: tuple[Name, ...] = ()
    read_back: bool = False
    purpose: Purpose | None = None
    lasts: Annotated[int, Meta(ge=1, le=86_400)] | None = None


class _Entry(Struct, frozen=True):
    book: Name
    text: Text
    subject: Text = Text("{train}", "{train}")


class _File(Struct, frozen=True):
    people: dict[str, Text] = {}
    slot: dict[str, Slot] = {}
    book: dict[str, Book] = {}
    phrase: dict[str, _Phrase] = {}
    entry: dict[str, _Entry] = {}
    facts: dict[str, tuple[str, ...]] = {}


@frozen
class Form:
    """A text with slots. Their order here is the order of a script's values."""

    name: str
    text: Text
    slots: tuple[str, ...]


@frozen
class Phrase(Form):
    """A form that is spoken on the telephone."""

    to: tuple[str, ...]  # whom the operator may say it to
    by: tuple[str, ...]  # who may say it to the operator
    read_back: bool
    purpose: Purpose | None
    lasts: int | None = None  # milliseconds, after which it is stale unless it has been acted on


@frozen
class EntryForm(Form):
    """A form that is written in a book, under a subject."""

    book: str
    subject: Text


@frozen
class Speech:
    """All of a station's people, slots, books and forms, by name."""

    people: Mapping[str, Text]
    slots: Mapping[str, Slot]
    books: Mapping[str, Book]
    phrases: Mapping[str, Phrase]
    entries: Mapping[str, EntryForm]

    def phrases_to(self, person: str) -> dict[str, Phrase]:
        """What the operator may say to this person."""
        return {name: phrase for name, phrase in self.phrases.items() if person in phrase.to}

    def phrases_by(self, person: str) -> dict[str, Phrase]:
        """What this person may say to the operator."""
        return {name: phrase for name, phrase in self.phrases.items() if person in phrase.by}

    def fill(self, form: Form, words: Sequence[str]) -> Filled:
        """The form with these values, as a user spells them, in its slots."""
        if len(words) == len(form.slots) - 1 and may_leave_out(form, form.slots[-1]):
            form = replace(form, slots=form.slots[:-1])
        if len(words) != len(form.slots):
            usage = " ".join(("…", form.name, *map(str.upper, form.slots)))
            raise InputError(msg("write this statement as: {form}", form=usage))
        return Filled(
            form.name, {s: self.value(s, w) for s, w in zip(form.slots, words, strict=True)}
        )

    def value(self, slot: str, word: str) -> str:
        """The word as the slot spells it. One that does not fit is an `InputError`."""
        if slot == TRAIN:
            if not re.fullmatch(r"[0-9]{1,6}", word):
                raise InputError(msg("{text} is not a train number.", text=quoted(word)))
            return word
        return (
            clock_text(minute_of_day(word))
            if slot == TIME
            else spelling(word, self.slots[slot].choices)
        )

    def shown(self, slot: str, value: str) -> Words:
        """A choice's label. A train number or a time is shown as it is."""
        return self.slots[slot].choices.get(value, value) if slot in self.slots else value

    def wording(self, text: Text, values: Mapping[str, str]) -> Words:
        """The text, with each value's label in its slot."""
        return Message(
            text, tuple((slot, self.shown(slot, value)) for slot, value in values.items())
        )

    def spoken(self, message: Filled) -> Words:
        """The words of a phrase whose slots are filled."""
        return self.wording(self.phrases[message.form].text, message.values)


def may_leave_out(form: Form, slot: str) -> bool:
    """A permission that names no signal is for the next one."""
    return slot == SIGNAL and isinstance(form, Phrase) and form.purpose == "pass"


def minute_of_day(text: str) -> int:
    """Minutes since midnight, from `06:30` or `6.30`."""
    found = re.fullmatch(r"([01]?[0-9]|2[0-3])[:.]([0-5][0-9])", text.strip())
    if not found:
        raise InputError(msg("{text} is not a time of day, such as 06:30.", text=quoted(text)))
    return int(found[1]) * 60 + int(found[2])


def clock_text(minutes: int) -> str:
    """Minutes since some midnight, as `06:30`."""
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


def check_word(document: Document, place: Place, word: str) -> None:
    """Anything that a script names must be one word."""
    if not re.fullmatch(r"[\w./+-]{1,40}", word):
        cause = msg(
            "{name} may only have letters, digits and _ / + -, 40 at most.", name=quoted(word)
        )
        raise document.error(place, cause)


def read_speech(document: Document, vocabulary: Vocabulary) -> Speech:
    """Check people.toml, and declare its facts and those of its forms in the vocabulary."""
    file = convert(document, (), document.tables, _File)

    def one_of(name: Name, table: Mapping[str, object]) -> str:
        with document.at(name.place):
            return spelling(name.text, table)

    def declare_form(kind: str, name: str, facts: tuple[str, ...], *texts: Text) -> tuple[str, ...]:
        check_word(document, (kind, name), name)
        with document.at((kind, name)):
            for fact in facts:
                vocabulary.declare(f"{fact}.{name}", NO_YES, own=True)
            used = (slot for text in texts for slot in FIELD.findall(text.en + text.nb))
            return tuple(dict.fromkeys(spelling(slot, (TRAIN, TIME, *file.slot)) for slot in used))

    for name in file.people:
        check_word(document, ("people", name), name)
    for name, slot in file.slot.items():
        for choice in slot.choices or ("",):
            check_word(document, ("slot", name, "choices", choice), choice)
    for name, values in file.facts.items():
        with document.at(("facts", name)):
            vocabulary.declare(name, values or NO_YES)
    phrases, entries = {}, {}
    for name, phrase in file.phrase.items():
        slots = declare_form("phrase", name, ("said", "heard"), phrase.text)
        if phrase.purpose not in (None, "pass") and set(slots) - {TRAIN}:
            raise document.error(
                ("phrase", name), msg("a phrase with a purpose may only name the train.")
            )
        to, by = (
            tuple(one_of(each, file.people) for each in who) for who in (phrase.to, phrase.by)
        )
        lasts = phrase.lasts and phrase.lasts * 1000
        phrases[name] = Phrase(
            name, phrase.text, slots, to, by, phrase.read_back, phrase.purpose, lasts
        )
    for name, entry in file.entry.items():
        slots = declare_form("entry", name, ("book",), entry.subject, entry.text)
        entries[name] = EntryForm(
            name, entry.text, slots, one_of(entry.book, file.book), entry.subject
        )
    return Speech(file.people, file.slot, file.book, phrases, entries)
