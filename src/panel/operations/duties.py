"""duties.toml: the steps of the procedures, and the checks that are the operator's to make.

Both are written once and used by name, with arguments: `clear Z2` puts `Z2` in the place of `{1}`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, cast

from msgspec import Meta, Struct, field, structs

from panel.devices.spec import Source, Written
from panel.files.problems import InputError, quoted
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.rules import parse_source
from panel.logic.conditions import ALWAYS, ASSUMED, Condition, Is, all_of, is_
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
    require: Written
    should: Text
    on: Written | None = None
    during: Written | None = None
    lasting: Written | None = field(default=None, name="while")
    within: Annotated[int, Meta(ge=1, le=86_400)] | None = None


class _Hazards(Struct, frozen=True):
    conflict: Source | None = None
    occupied: Source | None = None
    points: Source | None = None
    protected: Source | None = None
    unlocked: Source | None = None


class _File(Struct, frozen=True):
    always: tuple[Written, ...] = ()
    step: dict[str, _Step] = {}
    duty: dict[str, _Duty] = {}
    hazards: _Hazards = _Hazards()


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
    sets_a_route: bool = False  # so a train that has got through another way does not need it

    @cached_property
    def can_be_undone(self) -> bool:
        """An entry can be struck through, and a message can go stale."""
        is_said = all(name.startswith("said.") for name in self.done.devices())
        return isinstance(self.deed, Write) or (isinstance(self.deed, Say) and is_said)


@dataclass(frozen=True, eq=False)
class Duty:
    """Breached if `on` turns true, just after `during` held, and `require` is false.

    One that `lasts` is breached once `on` has held, and `require` has not, for `within`.
    """

    name: str
    on: Condition
    during: Condition
    require: Condition
    should: Text
    source: str
    lasts: bool = False
    within: int = 0  # milliseconds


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
        self._check_timing(duty)
        on = self._condition(duty.on or duty.lasting, values)
        return Duty(
            name=" ".join(use.split()),
            on=on,
            during=self._condition(duty.during, values),
            require=require,
            should=self._text(duty.should, values),
            source=next(require.terms()).source,
            lasts=duty.lasting is not None,
            within=(duty.within or 0) * 1000,
        )

    def hazard_sources(self) -> dict[str, str]:
        """The § that each kind of hazard is a breach of, where the station gives one."""
        sources: dict[str, str] = {}
        for kind, source in structs.asdict(self._file.hazards).items():
            with self._document.at(("hazards", kind)):
                sources |= {kind: parse_source(source.text)} if source else {}
        return sources

    def _check_timing(self, duty: _Duty) -> None:
        with self._document.at(duty.require.place):
            if not (duty.on or duty.lasting):
                raise InputError(msg("the setting {key} is missing.", key=quoted("on")))
            if duty.lasting and (duty.on or duty.during):
                raise InputError(msg("this cannot be used together with {key}.", key="while"))
            if duty.within and not duty.lasting:
                raise InputError(msg("the setting {key} is missing.", key=quoted("while")))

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
        name, sets_a_route = " ".join(use.split()), any(map(self._shows_a_route, done.terms()))
        sets_a_route |= isinstance(deed, Command) and len(deed.words) > 2  # from and to
        return Step(name, deed, when, done, why, source, within, step.optional, sets_a_route)

    def _shows_a_route(self, term: Is) -> bool:
        """Whether it asks for a route to be locked, or for a signal to show proceed."""
        device = self._vocabulary.devices.get(term.device)
        if device is None or term.accepts(device.chart.rest):
            return False
        return device.kind == "route" or "proceed" in device.chart.words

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
