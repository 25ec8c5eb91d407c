"""duties.toml: the steps of the procedures, and the checks that are the operator's to make.

Both are written once and used by name, with arguments: `clear Z2` puts `Z2` in the place of `{1}`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, cast

from msgspec import Meta, Struct

from panel.devices.spec import Written
from panel.files.problems import InputError, quoted
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.rules import parse_source
from panel.logic.conditions import ALWAYS, ASSUMED, Condition, all_of, is_
from panel.operations.actions import Command, Hold, Say, Set, Write
from panel.operations.scopes import StepScope
from panel.operations.speech import Speech
from panel.operations.verbs import read_line, read_words
from panel.operations.vocabulary import Vocabulary, pick
from panel.words import Text, fill, msg

Deed = Set | Hold | Say | Write


class _Step(Struct, frozen=True):
    do: Written
    why: Text
    when: Written | None = None
    done: Written | None = None
    source: Written | None = None
    within: Annotated[int, Meta(ge=1, le=86_400)] | None = None
    optional: bool = False


class _Duty(Struct, frozen=True):
    on: Written
    require: Written
    should: Text
    during: Written | None = None


class _File(Struct, frozen=True):
    always: tuple[Written, ...] = ()
    step: dict[str, _Step] = {}
    duty: dict[str, _Duty] = {}


@dataclass(frozen=True, eq=False)
class Step:
    """One thing that the operator must do in a job: when it is due, and what shows it done."""

    name: str
    deed: Deed  # the train and the time are still to be put in
    when: Condition
    done: Condition
    why: Text
    source: str
    within: int | None  # milliseconds
    optional: bool


@dataclass(frozen=True, eq=False)
class Duty:
    """Breached if `on` turns true, just after `during` held, and `require` is false."""

    name: str
    on: Condition
    during: Condition
    require: Condition
    should: Text
    source: str


class DutyLibrary:
    """The steps and duties of duties.toml, each read anew for the job that uses it."""

    def __init__(self, document: Document, vocabulary: Vocabulary, speech: Speech) -> None:
        self._document = document
        self._file = convert(document, (), document.tables, _File)
        self._vocabulary = vocabulary
        self._speech = speech

    def station_duties(self) -> tuple[Duty, ...]:
        """Those under `always`, which apply whether or not a job is running."""
        duties = []
        for use in self._file.always:
            with self._document.at(use.place):
                duties.append(self.duty(use.text, {}))
        return tuple(duties)

    def duty(self, use: str, values: Mapping[str, str]) -> Duty:
        """From a use such as `clear Z2`, with the arguments and the variant's values put in."""
        name, values = _called(use, values)
        duty = pick(name, self._file.duty)
        with self._document.at(duty.require.place):
            require = self._vocabulary.rule(fill(duty.require.text, values))
        on, during = (self._condition(each, values) for each in (duty.on, duty.during))
        source = next(require.terms()).source
        return Duty(
            " ".join(use.split()), on, during, require, self._text(duty.should, values), source
        )

    def step(self, use: str, values: Mapping[str, str]) -> Step:
        """From a use such as `throw 1`, with the arguments and the variant's values put in."""
        name, values = _called(use, values)
        step = pick(name, self._file.step)
        with self._document.at(step.do.place):
            scope = StepScope(self._vocabulary, self._speech, values)
            line = fill(step.do.text, values)
            deed = cast(Deed, read_line(scope, line) or read_words(scope, []))  # blank is an error
            done = self._condition(step.done, values) if step.done else _plain_result(deed)
            if done is None:
                raise InputError(msg("the setting {key} is missing.", key=quoted("done")))
            source = parse_source(
                fill(step.source.text, values) if step.source else values.get("source", ASSUMED)
            )
        within = step.within and step.within * 1000
        when, why = self._condition(step.when, values), self._text(step.why, values)
        return Step(" ".join(use.split()), deed, when, done, why, source, within, step.optional)

    def _condition(self, written: Written | None, values: Mapping[str, str]) -> Condition:
        if written is None:
            return ALWAYS
        with self._document.at(written.place):
            return self._vocabulary.condition(fill(written.text, values))

    def _text(self, text: Text, values: Mapping[str, str]) -> Text:
        """Slots are left, to be put in words when they are shown."""
        plain = {key: value for key, value in values.items() if key not in self._speech.slots}
        return Text(fill(text.nb, plain), fill(text.en, plain))


def _plain_result(deed: Deed) -> Condition | None:
    """What shows that it has been done, unless it leaves no trace of its own."""
    match deed:
        case Say(_, message):
            return is_(f"said.{message.form}", "yes")
        case Write(entry):
            return is_(f"book.{entry.form}", "yes")
        case Set(inputs) if not isinstance(deed, Command):
            return all_of(is_(name, state) for name, state in inputs.items())
    return None


def _called(use: str, values: Mapping[str, str]) -> tuple[str, dict[str, str]]:
    name, *arguments = use.split() or [""]
    return name, {**values, **{str(n): word for n, word in enumerate(arguments, start=1)}}
