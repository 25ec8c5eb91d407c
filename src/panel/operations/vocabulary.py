"""The names that a duty's condition may use: the station's devices, and facts about the world."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from panel.files.problems import InputError, choose, duplicate, quoted, spelled, with_nearest
from panel.layout.commands import NO_COMMANDS, Commands
from panel.layout.names import Devices
from panel.layout.rules import Lookup, parse_condition, parse_rule
from panel.logic.conditions import Condition, Is, is_
from panel.words import msg

T = TypeVar("T")

NO_YES = ("no", "yes")
AWAITED = "message.awaited"  # by some job, of the latest message
WANTED = "wanted."  # and a stop: whether any job is still to take a movement past it
IMPAIRED = "station.impaired"  # by something that can keep a sound signal at stop
PERMITTED = "permitted."  # and a stop: whether a permission to pass it has been given
CLAIMS = ("free", "in_use", "shunting", "blocked")  # weakest first


def pick(name: str, table: Mapping[str, T]) -> T:
    """The value under the key that `name` spells in any letter case."""
    return table[spelling(name, table)]


def spelling(name: str, choices: Iterable[str]) -> str:
    """The choice that `name` spells in any letter case, or an `InputError` with the nearest."""
    choices = list(choices)
    found = spelled(name, choices)
    return found or choose(name, choices, msg("{word} is not known here.", word=quoted(name)))


class Vocabulary:
    """Grows as the operations files declare their facts, and parses conditions over them."""

    def __init__(
        self, devices: Devices, commands: Commands = NO_COMMANDS, locking: Lookup | None = None
    ) -> None:
        """`locking` reads the terms that ask what a route table locks."""
        self._locking = locking
        self.devices = devices
        self.commands = commands
        self.shared: dict[str, tuple[str, ...]] = {}  # the same for everyone
        self.own: dict[str, tuple[str, ...]] = {}  # each job has its own
        self._folded = {name.casefold(): name for name in devices}
        self._parsed: dict[str, Condition] = {}
        if not self.knows(AWAITED):
            self.declare(AWAITED, NO_YES, own=True)
        if not self.knows(IMPAIRED):
            self.declare(IMPAIRED, NO_YES)

    def declare(self, name: str, values: tuple[str, ...], own: bool = False) -> None:
        """Add a fact, which each job has its own of if `own`. A taken name is an `InputError`."""
        if name.casefold() in self._folded:
            cause = duplicate(name)
            raise InputError(cause)
        self._folded[name.casefold()] = name
        (self.own if own else self.shared)[name] = values

    def knows(self, name: str) -> bool:
        """Whether a device or a fact has this name, in any letter case."""
        return name.casefold() in self._folded

    def spelling(self, name: str) -> str:
        """The device or fact that `name` spells in any letter case."""
        known = self._folded.get(name.casefold())
        if known is None:
            cause = msg("there is no device or fact {name}.", name=quoted(name))
            raise InputError(with_nearest(cause, name, self._folded.values()))
        return known

    def values_of(self, fact: str) -> tuple[str, ...]:
        """All that it can be. It starts with the first."""
        return self.shared.get(fact) or self.own[fact]

    def term(self, name: str, word: str) -> Is:
        """The condition that this device or fact has this value."""
        known = self.spelling(name)
        if known in self.devices:
            return self.devices.term(known, word)
        values = self.values_of(known)
        if found := spelled(word, values):
            return is_(known, found)
        complaint = msg("{name} has no value {word}.", name=known, word=quoted(word))
        return is_(known, choose(word, values, complaint))

    def _lookup(self, name: str, word: str) -> Condition:
        if self._locking and name.casefold().startswith("locking.") and not self.knows(name):
            return self._locking(name, word)
        return self.term(name, word)

    def condition(self, text: str) -> Condition:
        """Parsed once for each text, since a job's variants repeat most of theirs."""
        if text not in self._parsed:
            self._parsed[text] = parse_condition(text, self._lookup)
        return self._parsed[text]

    def rule(self, text: str) -> Condition:
        """A condition that must end with its source, such as `[§5.1]`."""
        return parse_rule(text, self._lookup)

    def shared_condition(self, text: str) -> Condition:
        """One that means the same for every job."""
        condition = self.condition(text)
        for name in (each for each in condition.devices() if each in self.own):
            raise InputError(msg("{word} is not allowed here.", word=quoted(name)))
        return condition
