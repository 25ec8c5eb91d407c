"""Checks an action that a program has made, as strictly as if a script had held it."""

import json
from collections.abc import Mapping
from typing import cast

from panel.files.problems import InputError, choose, quoted
from panel.layout.commands import IDLE
from panel.operations.actions import (
    Action,
    Answer,
    Command,
    Filled,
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
from panel.operations.scopes import ScriptScope
from panel.operations.speech import Form, may_leave_out
from panel.operations.verbs import LONGEST_WAIT, read_words
from panel.operations.vocabulary import pick, spelling
from panel.words import msg


class ActionError(InputError, ValueError, KeyError):
    """An action that the station cannot take. Programs catch it as any of these three."""


def checked(action: Action, scope: ScriptScope) -> Action:
    """A copy of the action, just as its line in a recording will be read back."""
    try:
        return _checked(action, scope)
    except InputError as error:
        raise ActionError(error.cause) from None


def _checked(action: Action, scope: ScriptScope) -> Action:
    def read(*words: object) -> Action:
        return cast(Action, read_words(scope, [str(word) for word in words]))

    speech = scope.speech
    match action:
        case Command(inputs):
            command = Command(_inputs(inputs, scope))
            kinds = {scope.devices[name].kind for name in command.inputs}
            if kinds != {"command"} or IDLE in command.inputs.values():
                raise _no_command(command.inputs)
            if len(command.inputs) > 1 and read("command", *command.words) != command:
                raise _no_command(command.inputs)
            return command
        case Unlisted(words, devices):
            unlisted = read("command", *words)
            if not isinstance(unlisted, Unlisted) or unlisted.devices != tuple(devices):
                raise _no_command(action)
            return unlisted
        case Set(inputs):
            return Set(_inputs(inputs, scope))
        case Hold(inputs, milliseconds):
            return Hold(_inputs(inputs, scope), _duration(milliseconds))
        case Wait(milliseconds):
            return Wait(_duration(milliseconds))
        case Say(person, message):
            return read("say", person, *_words(message, speech.phrases))
        case Ring(person, message):
            return read("ring", person, *_words(message, speech.phrases))
        case Write(entry, remark):
            return read("write", *_words(entry, speech.entries), json.dumps(str(remark or "")))
        case Answer(person):
            return action if person is None else read("answer", person)
        case Reply(accepted):
            return Reply(bool(accepted))
        case Strike(number):
            return read("strike", number)
        case HandIn():
            return action
        case Send(service):
            return read("send", service)
    raise TypeError(f"{action!r} is not an action")


def _inputs(inputs: Mapping[str, str], scope: ScriptScope) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, state in inputs.items():
        device = scope.devices.find_input(str(name))
        if state not in device.chart.states:
            cause = msg("{name} has no value {word}.", name=device.name, word=quoted(str(state)))
            state = choose(str(state), device.chart.states, cause)
        if found.setdefault(device.name, state) != state:
            raise InputError(msg("{name} is given two values in one instant.", name=device.name))
    return found


def _duration(milliseconds: float) -> int:
    if not 0 <= milliseconds <= LONGEST_WAIT * 1000:
        cause = msg("{text} is not a number of seconds from 0 to {most}.", most=LONGEST_WAIT)
        raise InputError(cause.about(text=quoted(str(milliseconds / 1000))))
    return round(milliseconds)


def _words(filled: Filled, forms: Mapping[str, Form]) -> list[str]:
    """The form's name and its values, in the order of its slots."""
    form = pick(str(filled.form), forms)
    values = {spelling(str(slot), form.slots): value for slot, value in filled.values.items()}
    for slot in form.slots:
        if slot not in values and not may_leave_out(form, slot):
            raise InputError(msg("the setting {key} is missing.", key=quoted(slot)))
    return [form.name, *(values[slot] for slot in form.slots if slot in values)]


def _no_command(given: object) -> InputError:
    return InputError(msg("there is no command {word}.", word=quoted(str(given))))
