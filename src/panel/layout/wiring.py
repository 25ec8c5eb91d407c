"""Resolves what a station file says about other devices."""

from collections.abc import Iterable

from panel.devices.spec import Duration, Name, Rule, Source
from panel.layout.document import Document
from panel.layout.names import Devices
from panel.layout.rules import parse_duration, parse_rule, parse_source
from panel.logic.conditions import ALWAYS, NEVER, Condition, all_of, any_of


class DraftWiring:
    """Connects nothing. Building once with this tells which names and values there are."""

    powered = ALWAYS
    signal_stop = NEVER

    def __init__(self, document: Document) -> None:
        self._document = document

    def rule(self, rule: Rule | None) -> Condition:
        return NEVER

    def every(self, rules: Iterable[Rule]) -> Condition:
        return all_of([self.rule(rule) for rule in rules])

    def some(self, rules: Iterable[Rule]) -> Condition:
        return any_of([self.rule(rule) for rule in rules])

    def device(self, name: Name, kind: str) -> str:
        return name.text.strip()

    def milliseconds(self, duration: Duration) -> int:
        with self._document.at(duration.place):
            return parse_duration(duration.text)

    def source(self, source: Source) -> str:
        with self._document.at(source.place):
            return parse_source(source.text)


class FullWiring(DraftWiring):
    def __init__(
        self, document: Document, devices: Devices, power: Rule | None, signal_stop: Iterable[Rule]
    ) -> None:
        super().__init__(document)
        self._devices = devices
        self.powered = self.rule(power) if power else ALWAYS
        self.signal_stop = self.some(signal_stop)

    def rule(self, rule: Rule | None) -> Condition:
        if rule is None:
            return NEVER
        with self._document.at(rule.place):
            return parse_rule(rule.text, self._devices.term)

    def device(self, name: Name, kind: str) -> str:
        with self._document.at(name.place):
            return self._devices.find(name.text, kind).name
