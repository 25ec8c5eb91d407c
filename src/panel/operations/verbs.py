"""Every verb of scripts, steps and jobs, and the one parser that reads them.

A verb is one function under `@_verb`, which gives its usage and where it may be written. The
function's parameters after the scope are the verb's words, so they decide how many it takes.
"""

import json
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from inspect import signature
from typing import TypeVar

from panel.files.problems import InputError, choose, quoted
from panel.frozen import frozen
from panel.layout.names import word_of
from panel.operations.actions import (
    FLICK_MILLISECONDS,
    PRESS_MILLISECONDS,
    Action,
    Answer,
    Command,
    HandIn,
    Hold,
    Reply,
    Ring,
    Say,
    Send,
    Set,
    Strike,
    Unlisted,
    Wait,
    Write,
)
from panel.operations.cues import Appear, Arrive, Await, Claim, Cue, Go, Notice, Pass, Put, Vanish
from panel.operations.expectations import Expect, ExpectRefusal
from panel.operations.scopes import JobScope, Scope, ScriptScope, StepScope
from panel.operations.vocabulary import CLAIMS, pick, spelling
from panel.words import msg

LONGEST_WAIT = 1_000_000_000  # seconds
LONGEST_REMARK = 500

Meaning = Action | Expect | ExpectRefusal | list[Cue]  # only a job's own verbs give cues

_Read = TypeVar("_Read", bound=Callable[..., Meaning])

_SECONDS = re.compile(r"\+?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?", re.IGNORECASE)
_WORD = re.compile(r'#.*|"(?:\\.|[^"\\])*+"?|[^\s#"]+')


@frozen
class _Verb:
    form: str
    scopes: tuple[type[Scope], ...]
    counts: range  # of the words after it
    read: Callable[..., Meaning]


_VERBS: dict[str, _Verb] = {}


def words_of(line: str) -> list[str]:
    """A text in quotation marks is one word, and a comment is none."""
    return [word for word in _WORD.findall(line) if not word.startswith("#")]


def usage(form: str) -> InputError:
    """The error for a line that has the wrong shape."""
    return InputError(msg("write this statement as: {form}", form=form))


def verbs_in(scope: type[Scope]) -> list[str]:
    """Those that may be written there."""
    return [name for name, verb in _VERBS.items() if issubclass(scope, verb.scopes)]


def read_line(scope: Scope, line: str) -> Meaning | None:
    """What a step's or a job's line means, or None if it is blank or a comment."""
    if "#" in line or '"' in line:
        with suppress(InputError):  # a place or a fact may have either in its name
            return read_words(scope, line.split())
    words = words_of(line)
    return read_words(scope, words) if words else None


def read_words(scope: Scope, words: Sequence[str]) -> Meaning:
    """What a verb and its words mean. Any mistake is an `InputError`."""
    name, *rest = words or [""]
    verb = _VERBS.get(name)
    if verb is None or not isinstance(scope, verb.scopes):
        complaint = msg("there is no statement {word}.", word=quoted(name))
        verb = _VERBS[choose(name, verbs_in(type(scope)), complaint)]
    if len(rest) not in verb.counts:
        raise usage(verb.form)
    return verb.read(scope, *rest)


def _verb(form: str, *scopes: type[Scope]) -> Callable[[_Read], _Read]:
    def register(read: _Read) -> _Read:
        _, *words = signature(read).parameters.values()
        named = [word for word in words if word.kind is not word.VAR_POSITIONAL]
        least = sum(word.default is word.empty for word in named)
        most = len(named) if named == words else sys.maxsize - 1
        _VERBS[form.split()[0]] = _Verb(form, scopes, range(least, most + 1), read)
        return read

    return register


# The panel


@_verb("set NAME VALUE [NAME VALUE]...", ScriptScope, StepScope, JobScope)
def _set(scope: Scope, name: str, *rest: str) -> Set:
    words = (name, *rest, None)
    inputs: dict[str, str] = {}
    for given, word in zip((name, *rest[1::2]), words[1::2], strict=False):
        known, value = scope.setting(given, word)
        # A step's names come from its job, and may coincide. There the last value counts.
        if inputs.get(known, value) != value and not isinstance(scope, StepScope):
            raise InputError(msg("{name} is given two values in one instant.", name=known))
        inputs[known] = value
    return Set(inputs)


@_verb("flick NAME VALUE [NAME VALUE]...", ScriptScope, StepScope)
def _flick(scope: Scope, name: str, *rest: str) -> Hold:
    return Hold(_set(scope, name, *rest).inputs, FLICK_MILLISECONDS)


@_verb("press NAME", ScriptScope, StepScope, JobScope)
def _press(scope: Scope, name: str) -> Hold:
    return Hold(dict([scope.pressed(name)]), PRESS_MILLISECONDS)


@_verb("command WORD [ARG]...", ScriptScope, StepScope)
def _command(scope: Scope, word: str, *arguments: str) -> Command | Unlisted:
    commands, words = scope.commands, (word, *arguments)
    if not commands:
        raise InputError(msg("this station is worked by levers and takes no commands."))
    try:
        return Command(commands.inputs(commands.spell(words)))
    except InputError:
        # A user may try what the station lacks, but a step that asks for it could never be done.
        if isinstance(scope, StepScope) or not (named := commands.objects_in(words, scope.devices)):
            raise
        return Unlisted((word.upper(), *arguments), tuple(named))


# Time and expectations


@_verb("wait SECONDS", ScriptScope, JobScope)
def _wait(scope: Scope, word: str) -> Wait:
    seconds = Decimal(word.replace(",", ".")) if _SECONDS.fullmatch(word) else None
    if seconds is None or seconds > LONGEST_WAIT:
        cause = msg("{text} is not a number of seconds from 0 to {most}.", text=quoted(word))
        raise InputError(cause.about(most=LONGEST_WAIT))
    return Wait(round(seconds * 1000))


@_verb("expect NAME [not] VALUE", ScriptScope)
def _expect(scope: Scope, name: str, *words: str) -> Expect | ExpectRefusal:
    if name.casefold() == "refusal":
        if len(words) != 1:
            raise usage("expect refusal NAME")
        return ExpectRefusal(scope.devices.find(words[0]).name)
    negated = bool(words) and words[0].casefold() == "not"
    if len(words) != 1 + negated:
        raise usage(_VERBS["expect"].form)
    if "." not in name and "." in words[0]:
        choose(name, ["refusal"], msg("{word} is not allowed here.", word=quoted(name)))
    device = scope.devices.find(name)
    return Expect(device.name, word_of(device, words[-1]), negated)


@_verb("await CONDITION [| PERSON PHRASE [VALUE]...]", JobScope)
def _await(scope: JobScope, first: str, *rest: str) -> list[Cue]:
    condition, _, reminder = " ".join((first, *rest)).partition("|")
    if len(words := reminder.split()) == 1:
        raise usage(_VERBS["await"].form)
    return [Await(scope.vocabulary.condition(condition), _ring(scope, *words) if words else None)]


# The telephone and the books


@_verb("say PERSON PHRASE [VALUE]...", ScriptScope, StepScope)
def _say(scope: Scope, person: str, phrase: str, *values: str) -> Say:
    person = spelling(person, scope.speech.people)
    return Say(person, scope.filled(pick(phrase, scope.speech.phrases_to(person)), values))


@_verb("ring PERSON PHRASE [VALUE]...", ScriptScope)
@_verb("call PERSON PHRASE [VALUE]...", JobScope)
def _ring(scope: Scope, person: str, phrase: str, *values: str) -> Ring:
    person = spelling(person, scope.speech.people)
    return Ring(person, scope.filled(pick(phrase, scope.speech.phrases_by(person)), values))


@_verb("answer [PERSON]", ScriptScope)
def _answer(scope: Scope, person: str | None = None) -> Answer:
    return Answer(None if person is None else spelling(person, scope.speech.people))


@_verb("confirm", ScriptScope)
def _confirm(scope: Scope) -> Reply:
    return Reply(accepted=True)


@_verb("correct", ScriptScope)
def _correct(scope: Scope) -> Reply:
    return Reply(accepted=False)


@_verb('write ENTRY [VALUE]... ["REMARK"]', ScriptScope, StepScope, JobScope)
def _write(scope: Scope, entry: str, *values: str) -> Write:
    form, remark = pick(entry, scope.speech.entries), ""
    if values and values[-1].startswith('"'):
        values, remark = values[:-1], _remark(values[-1])
    return Write(scope.filled(form, values), remark)


def _remark(word: str) -> str:
    try:
        remark: str = json.loads(word, strict=False)
        remark.encode()
    except ValueError:
        raise InputError(msg("this must be text in quotation marks.")) from None
    if len(remark) > LONGEST_REMARK:
        raise InputError(msg("the text is over {limit} characters.", limit=LONGEST_REMARK))
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", remark)


@_verb("strike NUMBER", ScriptScope)
def _strike(scope: Scope, number: str) -> Strike:
    if not re.fullmatch(r"[0-9]{1,9}", number):
        raise usage(_VERBS["strike"].form)
    return Strike(int(number))


@_verb("hand_in", ScriptScope)
def _hand_in(scope: Scope) -> HandIn:
    return HandIn()


# The world outside


@_verb("send SERVICE", ScriptScope)
def _send(scope: ScriptScope, service: str) -> Send:
    return Send(spelling(service, scope.services))


@_verb("see PHRASE [VALUE]...", JobScope)
def _see(scope: JobScope, phrase: str, *values: str) -> list[Cue]:
    return [Notice(scope.filled(pick(phrase, scope.speech.phrases), values), from_movement=False)]


@_verb("whistle PHRASE [VALUE]...", JobScope)
def _whistle(scope: JobScope, phrase: str, *values: str) -> list[Cue]:
    return [Notice(scope.filled(pick(phrase, scope.speech.phrases), values), from_movement=True)]


@_verb("mark NAME", JobScope)
def _mark(scope: JobScope, name: str) -> Set:
    return _set(scope, f"mark.{name}", "yes")


@_verb("claim AREA STATE", JobScope)
def _claim(scope: JobScope, area: str, state: str) -> list[Cue]:
    return [Claim(spelling(area, scope.plan.areas), spelling(state, CLAIMS))]


@_verb("line_up PLACE PLACE", JobScope)
def _line_up(scope: JobScope, start: str, goal: str) -> list[Cue]:
    plan = scope.plan
    positions = plan.positions_between(pick(start, plan.places), pick(goal, plan.places))
    return [Put({name: lie for name, lie in positions.items() if name in scope.vocabulary.shared})]


# A job's movement


@_verb("appear PLACE", JobScope)
def _appear(scope: JobScope, place: str) -> list[Cue]:
    return [Appear(spelling(place, scope.plan.places))]


@_verb("go PLACE", JobScope)
def _go(scope: JobScope, place: str) -> list[Cue]:
    return [Go(spelling(place, scope.plan.places))]


@_verb("arrive", JobScope)
def _arrive(scope: JobScope) -> list[Cue]:
    return [Arrive()]


@_verb("drive PLACE", JobScope)
def _drive(scope: JobScope, place: str) -> list[Cue]:
    return _go(scope, place) + _arrive(scope)


@_verb("reach PLACE", JobScope)
def _reach(scope: JobScope, place: str) -> list[Cue]:
    return [Arrive(spelling(place, scope.plan.places))]


@_verb("pass SIGNAL when CONDITION", JobScope)
def _pass(scope: JobScope, stop: str, when: str, *condition: str) -> list[Cue]:
    if when.casefold() != "when":
        raise usage(_VERBS["pass"].form)
    name = spelling(stop, (each.name for each in scope.plan.stops))
    return [Pass(name, scope.vocabulary.condition(" ".join(condition)))]


@_verb("vanish", JobScope)
def _vanish(scope: JobScope) -> list[Cue]:
    return [Vanish()]
