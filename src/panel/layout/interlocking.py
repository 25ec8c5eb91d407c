"""The device tables of station.toml into checked devices."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import field, replace

import msgspec

from panel.devices import KINDS
from panel.devices.routing.table import RouteTable, table_of
from panel.devices.spec import Device, Place, Resolver, Rule, Spec
from panel.files.problems import choose, duplicate, quoted
from panel.frozen import frozen
from panel.layout.commands import NO_COMMANDS, Commands, Verb, commands_in
from panel.layout.convert import convert
from panel.layout.document import Document, take
from panel.layout.expansion import Table, expand
from panel.layout.names import Devices, word_of
from panel.layout.resolver import DraftResolver, FullResolver
from panel.logic.conditions import Condition
from panel.logic.settling import find_chatter
from panel.words import Words, joined, msg

MOST_DEVICES = 20_000
MOST_NAMED = 500_000  # a `locking` term names every route that can hold the thing

_NAME = re.compile(r"[\w/+-]{1,40}")


@frozen
class Entry:
    """One device as it was written, once `each` and `like` are filled in."""

    name: str
    place: Place
    spec: Spec


@frozen
class Supply:
    """What the heading gives to every device."""

    power: Rule | None = None
    signal_stop: tuple[Rule, ...] = ()
    verbs: Mapping[str, Verb] = field(default_factory=dict)
    templates: Mapping[str, Table] = field(default_factory=dict)


@frozen
class Interlocking:
    """The devices, with what was written for them and what that came to."""

    document: Document
    supply: Supply
    entries: tuple[Entry, ...]
    devices: Devices
    commands: Commands
    resolver: FullResolver

    @property
    def table(self) -> RouteTable:
        """Empty where the station has only relay routes."""
        return table_of(self.resolver)

    @property
    def signal_stop(self) -> Condition:
        """Holds while every signal is to be held at stop."""
        return self.resolver.signal_stop

    def rewired(self, entries: Sequence[Entry]) -> "Interlocking":
        """With other rules and lists for the same devices."""
        resolver = _resolver(self.document, self.devices, self.supply, entries)
        built = (device for _, device in _build(self.document, entries, resolver))
        devices = Devices((*built, *self.commands.devices()))
        return replace(self, entries=tuple(entries), devices=devices, resolver=resolver)


def read_devices(document: Document, power: Rule | None, signal_stop: tuple[Rule, ...]) -> Devices:
    """The devices alone, of a station with no commands or templates."""
    return read_interlocking(document, Supply(power, signal_stop)).devices


def read_interlocking(document: Document, supply: Supply) -> Interlocking:
    """Every table left in `document` is a device. Rules may name devices written later."""
    entries = list(_entries(document, supply.templates))
    rules = [rule for entry in entries for rule in rules_in(entry.spec)]
    commands = commands_in(document, rules, supply.verbs) if supply.verbs else NO_COMMANDS
    inputs = list(commands.devices())
    drafts = _build(document, entries, DraftResolver(document), inputs)
    draft = Devices((*(device for _, device in drafts), *inputs))
    entries = [_with_known_wording(document, entry, draft) for entry in entries]
    resolver = _resolver(document, draft, supply, entries)
    table_of(resolver)
    _check_rules(resolver, rules)
    built = list(_build(document, entries, resolver))
    _check_settling(document, built, inputs)
    devices = Devices((*(device for _, device in built), *inputs))
    return Interlocking(document, supply, tuple(entries), devices, commands, resolver)


def _check_rules(resolver: FullResolver, rules: Iterable[Rule]) -> None:
    """Also those that no device has a use for, so that no misspelling lies in wait."""
    sizes: dict[str, int] = {}
    named = 0
    for rule in rules:
        if rule.text not in sizes:
            sizes[rule.text] = len(resolver.rule(rule).devices())
        if (named := named + sizes[rule.text]) > MOST_NAMED:
            resolver.refuse(
                rule, msg("the rules name devices over {limit} times.", limit=MOST_NAMED)
            )


def rules_in(value: object) -> Iterator[Rule]:
    """Every rule in a device's settings, however deep it lies."""
    if isinstance(value, Rule):
        yield value
    elif isinstance(value, msgspec.Struct):
        yield from rules_in(msgspec.structs.astuple(value))
    elif isinstance(value, tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            if item:
                yield from rules_in(item)


def _resolver(
    document: Document, devices: Devices, supply: Supply, entries: Iterable[Entry]
) -> FullResolver:
    specs = {entry.name: entry.spec for entry in entries}
    return FullResolver(document, devices, supply.power, supply.signal_stop, specs)


def _entries(document: Document, templates: Mapping[str, Table]) -> Iterator[Entry]:
    count = 0
    for prefix, tables in document.tables.items():
        for key, written in tables.items() if isinstance(tables, dict) else (("", None),):
            place = (prefix, key)
            if not isinstance(written, dict):
                name = quoted(f"{prefix.lower()}.{key}")
                cause = msg("{name} is not a device table, such as [lever.A].", name=name)
                raise document.error(place, cause)
            for own, table in expand(document, place, written, templates):
                count += 1
                if count > MOST_DEVICES:
                    cause = msg("there are over {limit} devices.", limit=MOST_DEVICES)
                    raise document.error(place, cause)
                yield _entry(document, place, prefix, own, table)


def _entry(document: Document, place: Place, prefix: str, own: str, table: Table) -> Entry:
    name = f"{prefix.lower()}.{own}"
    if not (_NAME.fullmatch(prefix) and _NAME.fullmatch(own)):
        cause = msg("{name} may only have letters, digits and _ / + -, 40 at most.")
        raise document.error(place, cause.about(name=quoted(name)))
    kind_key, written = take(table, "kind")
    kind = prefix if written is None else str(written)
    with document.at((*place, kind_key)):
        complaint = msg("there is no kind of device {kind}.", kind=quoted(kind))
        shape = KINDS.get(kind) or KINDS[choose(kind, KINDS, complaint)]
    return Entry(name, place, convert(document, place, table, shape))


def _build(
    document: Document, entries: Iterable[Entry], resolver: Resolver, others: Iterable[Device] = ()
) -> Iterator[tuple[Entry, Device]]:
    taken = {device.name.casefold() for device in others}
    for entry in entries:
        for device in entry.spec.build(entry.name, resolver):
            if device.name.casefold() in taken:
                raise document.error(entry.place, duplicate(device.name))
            taken.add(device.name.casefold())
            yield entry, device


def _with_known_wording(document: Document, entry: Entry, devices: Devices) -> Entry:
    says = {}
    for word, text in entry.spec.says.items():
        with document.at((*entry.place, "says", word)):
            says[word_of(devices[entry.name], word)] = text
    return Entry(entry.name, entry.place, msgspec.structs.replace(entry.spec, says=says))


def _check_settling(
    document: Document, built: list[tuple[Entry, Device]], inputs: list[Device]
) -> None:
    chatter = find_chatter(device.chart for device in (*(d for _, d in built), *inputs))
    if chatter is None:
        return
    names = joined(chatter.devices[:20])
    cause: Words = msg("the wiring of {names} never settles.", names=names)
    if not chatter.certain:
        cause = msg("the loop through {names} is too tangled to show that it settles.", names=names)
    elif chatter.given:
        states = joined(f"{name} {state}" for name, state in chatter.given.items())
        cause = msg(
            "the wiring of {names} never settles with {states}.", names=names, states=states
        )
    raise document.error(next(e.place for e, d in built if d.name in chatter.devices), cause)
