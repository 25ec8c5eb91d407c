"""The commands of a screen station.

A rule that says `command.X SIS` makes `SIS X` a command. Several arguments are joined by
colons. Each set of arguments becomes a sprung input whose values are the verbs, so the relays,
the explanations and the proof see a command as they see a lever.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Annotated

from msgspec import Meta, Struct

from panel.devices.controls.inputs import input_chart
from panel.devices.spec import Device, Rule
from panel.files.problems import InputError, choose, quoted
from panel.frozen import frozen
from panel.layout.document import Document
from panel.layout.names import Devices
from panel.logic.charts import Role
from panel.words import Text, Words, msg

IDLE = "idle"

_OBJECTS = ("signal.", "points.", "section.", "")
_USE = re.compile(r"(?<![^\s(])command\.([^\s()]+)\s+(?:not\s+)?([^\s()\[]+)", re.IGNORECASE)


class Verb(Struct, frozen=True):
    """A command word, as `[station.commands]` describes it."""

    label: Text
    critical: bool = False  # the workstation asks for confirmation
    default: str | None = None  # the argument, if none is given
    prefix: str = ""  # tried before an argument that does not fit as it is
    several: Annotated[int, Meta(ge=1)] = 1  # how many sets of arguments one command may have


@frozen
class Commands:
    """Every command that a station's rules mention. False at a lever station."""

    verbs: Mapping[str, Verb]
    arguments: Mapping[str, tuple[tuple[str, ...], ...]]  # all that each verb takes

    def __bool__(self) -> bool:
        return bool(self.verbs)

    def spell(self, words: Sequence[str]) -> tuple[str, ...]:
        """The command that these words give, in any letter case."""
        verb = self._verb(words[0])
        given = self._spelled(verb, words[1:] or (self.verbs[verb].default or "").split())
        *whole, last = self._parts(verb, given)
        if last not in self.arguments[verb]:
            ending = next(iter(self._beginning(verb, last)), ())
            example = " ".join((verb, *chain(*whole), *ending))
            raise InputError(msg("the command lacks a word, as in {example}.", example=example))
        return verb, *given

    def completions(self, done: Sequence[str], begun: str) -> list[str]:
        """What a word that is begun can become, after those that are done."""
        try:
            verb = self._verb(done[0]) if done else None
            words = self._following(verb, self._spelled(verb, done[1:])) if verb else self.verbs
        except InputError:
            return []
        for start in (begun, self.verbs[verb].prefix + begun) if verb else (begun,):
            if found := [word for word in words if word.casefold().startswith(start.casefold())]:
                return found
        return []

    def inputs(self, spelled: Sequence[str]) -> dict[str, str]:
        """What a command sets, all in one instant."""
        return {input_of(part): spelled[0] for part in self._parts(spelled[0], spelled[1:])}

    def _verb(self, word: str) -> str:
        return choose(word, self.verbs, msg("there is no command {word}.", word=quoted(word)))

    def _spelled(self, verb: str, words: Sequence[str]) -> list[str]:
        given: list[str] = []
        for word in words:
            so_far = " ".join((verb, *given))
            complaint = msg(
                "{command} cannot be followed by {word}.", command=so_far, word=quoted(word)
            )
            choices = self._following(verb, given)
            folded, bare = {each.casefold() for each in choices}, word.rpartition(".")[2]
            tries = (word, bare, self.verbs[verb].prefix + bare.strip())
            meant = next((each for each in tries if each.strip().casefold() in folded), bare)
            given.append(choose(meant, choices, complaint))
        return given

    def _parts(self, verb: str, given: Sequence[str]) -> list[tuple[str, ...]]:
        """The sets of arguments in these spelled words. Each is as long as it can be."""
        parts: list[tuple[str, ...]] = [()]
        for word in given:
            if parts[-1] and not self._beginning(verb, (*parts[-1], word)):
                parts.append(())
            parts[-1] += (word,)
        return parts

    def _following(self, verb: str, given: Sequence[str]) -> list[str]:
        """The words that can come after these spelled ones."""
        *whole, last = self._parts(verb, given)
        words = [each[len(last)] for each in self._beginning(verb, last) if each != last]
        if len(whole) + 1 < self.verbs[verb].several and last in self.arguments[verb]:
            words += [each[0] for each in self.arguments[verb]]
        return list(dict.fromkeys(words))

    def _beginning(self, verb: str, words: tuple[str, ...]) -> list[tuple[str, ...]]:
        return [each for each in self.arguments[verb] if each[: len(words)] == words]

    def objects_in(self, words: Sequence[str], devices: Devices) -> list[str] | None:
        """The device that each argument names, if a known verb is given as many as it can take."""
        takes = self.arguments.get(words[0].upper(), ())
        if not takes:
            return None
        verb, count = self.verbs[words[0].upper()], len(words) - 1
        if not any(len(each) == count for each in takes) and not 1 < count <= verb.several:
            return None
        known = {name.casefold(): name for name in devices}
        inputs = {
            w.casefold(): input_of(each)
            for of in self.arguments.values()
            for each in of
            for w in each
        }
        found = []
        for word in map(str.casefold, words[1:]):
            named = (known.get(prefix + word) for prefix in _OBJECTS)
            prefixed = known.get(f"signal.{verb.prefix.casefold()}{word}")
            if (name := next(filter(None, named), inputs.get(word, prefixed))) is None:
                return None
            found.append(name)
        return found

    def devices(self) -> Iterator[Device]:
        """A sprung input for each set of arguments."""
        verbs_of: dict[tuple[str, ...], list[str]] = {}
        for verb, each in self.arguments.items():
            for arguments in each:
                verbs_of.setdefault(arguments, []).append(verb)
        for arguments, verbs in verbs_of.items():
            shown = " ".join(arguments)
            says: dict[str, Words] = {IDLE: msg("no command is given for {name}", name=shown)}
            says |= {verb: msg("the command {words}", words=f"{verb} {shown}") for verb in verbs}
            musts = {
                v: msg("the command {words} must be given", words=f"{v} {shown}") for v in verbs
            }
            chart = input_chart(input_of(arguments), Role.SPRUNG, (IDLE, *verbs))
            label = (
                says[verbs[0]] if len(verbs) == 1 else msg("the commands for {name}", name=shown)
            )
            yield Device(chart, "command", label, says, musts)


NO_COMMANDS = Commands({}, {})


def input_of(arguments: Sequence[str]) -> str:
    """The name of the input that carries commands with these arguments."""
    return "command." + ":".join(arguments)


def arguments_of(name: str) -> list[str]:
    """The reverse of `input_of`."""
    return name.partition(".")[2].split(":")


def commands_in(document: Document, rules: Iterable[Rule], verbs: Mapping[str, Verb]) -> Commands:
    """Those that the rules mention. An unknown verb is an error at its rule."""
    arguments: dict[str, dict[tuple[str, ...], None]] = {verb: {} for verb in verbs}
    spellings: dict[str, str] = {}
    for rule in rules if verbs else ():
        for target, word in _USE.findall(rule.text):
            if word.casefold() != IDLE:
                with document.at(rule.place):
                    complaint = msg("there is no command {word}.", word=quoted(word))
                    verb = choose(word, verbs, complaint)
                spelled = spellings.setdefault(target.casefold(), target)
                arguments[verb][tuple(spelled.split(":"))] = None
    return Commands(verbs, {verb: tuple(each) for verb, each in arguments.items()})
