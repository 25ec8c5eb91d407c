"""Resolves what a station file says about other devices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NoReturn, TypeVar

from panel.devices.routing.table import RouteTable, table_of
from panel.devices.spec import Duration, Name, Resolver, Rule, Source, Spec, Written
from panel.devices.traits import Kind
from panel.files.problems import choose, quoted
from panel.layout.document import Document
from panel.layout.names import Devices
from panel.layout.rules import parse_duration, parse_rule, parse_source
from panel.logic.conditions import ALWAYS, NEVER, Condition, all_of, any_of
from panel.words import Words, msg

T = TypeVar("T")

_LOCKING_WORDS = {
    "section": ("free", "locked", "train", "shunting", "overlap"),
    "points": ("free", "locked", "normal", "reverse"),
}


class DraftResolver:
    """Connects nothing. Building once with this tells which names and values there are."""

    powered = ALWAYS
    signal_stop = NEVER

    def __init__(self, document: Document) -> None:
        self._document = document
        self._shared: dict[object, Any] = {}
        self.specs: Mapping[str, Spec] = {}

    def rule(self, rule: Rule | None) -> Condition:
        """Never holds, since the devices are not known yet."""
        return NEVER

    def every(self, rules: Iterable[Rule]) -> Condition:
        """All of them hold. With no rules that is always."""
        return all_of([self.rule(rule) for rule in rules])

    def some(self, rules: Iterable[Rule]) -> Condition:
        """One of them holds. With no rules that is never."""
        return any_of([self.rule(rule) for rule in rules])

    def device(self, name: Name, kind: Kind = "", *other_kinds: Kind) -> str:
        """The name as it was written, unchecked."""
        return name.text.strip()

    def milliseconds(self, duration: Duration) -> int:
        """The length of a time, once its source has been checked."""
        with self._document.at(duration.place):
            return parse_duration(duration.text)

    def source(self, source: Source) -> str:
        """Checked, and in its usual spelling."""
        with self._document.at(source.place):
            return parse_source(source.text)

    def choice(self, word: Written, choices: Iterable[str]) -> str:
        """The choice that the word is, in any letter case."""
        with self._document.at(word.place):
            complaint = msg("{word} is not allowed here.", word=quoted(word.text))
            return choose(word.text, choices, complaint)

    def refuse(self, written: Written, cause: Words) -> NoReturn:
        """Stop loading, with an error at the line where this was written."""
        raise self._document.error(written.place, cause)

    def shared(self, make: Callable[[Resolver], T]) -> T:
        """What `make` gives, made once for all the devices."""
        if make not in self._shared:
            self._shared[make] = make(self)
        made: T = self._shared[make]
        return made


class FullResolver(DraftResolver):
    """Connects rules and names to the devices that the draft found."""

    def __init__(
        self,
        document: Document,
        devices: Devices,
        power: Rule | None,
        signal_stop: Iterable[Rule],
        specs: Mapping[str, Spec] | None = None,
        table: RouteTable | None = None,  # if it has been made already
    ) -> None:
        super().__init__(document)
        self._devices = devices
        self._parsed: dict[str, Condition] = {}
        self.specs = specs or {}
        if table:
            self._shared[RouteTable] = table
        self.powered = self.rule(power) if power else ALWAYS
        self.signal_stop = self.some(signal_stop)

    def rule(self, rule: Rule | None) -> Condition:
        """Parsed once for each text. A missing rule never holds."""
        if rule is None:
            return NEVER
        if rule.text not in self._parsed:
            with self._document.at(rule.place):
                self._parsed[rule.text] = parse_rule(rule.text, self.term)
        return self._parsed[rule.text]

    def term(self, name: str, word: str) -> Condition:
        """`locking.section.X` and `locking.points.X` stand for all the routes that hold them."""
        prefix, _, thing = name.partition(".")
        if (
            prefix.casefold() != "locking"
            or thing.partition(".")[0].casefold() not in _LOCKING_WORDS
        ):
            return self._devices.term(name, word)
        device = self._devices.find(thing, *_LOCKING_WORDS)
        complaint = msg("{name} has no value {word}.", name=name, word=quoted(word))
        how = choose(word, _LOCKING_WORDS[device.kind], complaint)
        return table_of(self).locking(device.name, how)

    def device(self, name: Name, kind: Kind = "", *other_kinds: Kind) -> str:
        """Its name as the station spells it. It must be of one of the kinds, if any are given."""
        kinds = (kind, *other_kinds) if kind else ()
        if (device := self._devices.get(name.text)) and device.is_one_of(kinds):
            return name.text
        with self._document.at(name.place):
            return self._devices.find(name.text, *kinds).name
