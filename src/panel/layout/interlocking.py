"""The device tables of station.toml into checked devices."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import msgspec

from panel.devices import KINDS
from panel.devices.spec import Device, Place, Rule, Spec, Wiring, Written
from panel.files.problems import InputError, choose, duplicate, quoted
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.names import Devices, word_of
from panel.layout.wiring import DraftWiring, FullWiring
from panel.logic.settling import find_chatter
from panel.words import Words, joined, msg

MOST_DEVICES = 10_000

_NAME = re.compile(r"[\w/+-]{1,40}")


@dataclass(frozen=True)
class _Entry:
    name: str
    place: Place
    spec: Spec


def read_devices(document: Document, power: Rule | None, signal_stop: tuple[Rule, ...]) -> Devices:
    """Every table left in `document` is a device. Rules may name devices written later."""
    entries = list(_entries(document))
    draft = Devices(device for _, device in _build(document, entries, DraftWiring(document)))
    entries = [_with_known_wording(document, entry, draft) for entry in entries]
    wiring = FullWiring(document, draft, power, signal_stop)
    for entry in entries:
        _check_rules(entry.spec, wiring)
    built = list(_build(document, entries, wiring))
    _check_settling(document, built)
    return Devices(device for _, device in built)


def _entries(document: Document) -> Iterator[_Entry]:
    count = 0
    for prefix, tables in document.tables.items():
        for key, table in tables.items() if isinstance(tables, dict) else (("", None),):
            place = (prefix, key)
            name = f"{prefix.lower()}.{key}"
            count += 1
            with document.at(place):
                if count > MOST_DEVICES:
                    raise InputError(msg("there are over {limit} devices.", limit=MOST_DEVICES))
                if not isinstance(table, dict):
                    cause = msg(
                        "{name} is not a device table, such as [lever.A].", name=quoted(name)
                    )
                    raise InputError(cause)
                if not (_NAME.fullmatch(prefix) and _NAME.fullmatch(key)):
                    cause = msg(
                        "{name} may only have letters, digits and _ / + -, 40 at most.",
                        name=quoted(name),
                    )
                    raise InputError(cause)
            kind_key = next((each for each in table if each.casefold() == "kind"), "kind")
            kind = str(table.pop(kind_key, prefix))
            with document.at((*place, kind_key)):
                complaint = msg("there is no kind of device {kind}.", kind=quoted(kind))
                shape = KINDS[choose(kind, KINDS, complaint)]
            yield _Entry(name, place, convert(document, place, table, shape))


def _build(
    document: Document, entries: list[_Entry], wiring: Wiring
) -> Iterator[tuple[_Entry, Device]]:
    taken = set()
    for entry in entries:
        for device in entry.spec.build(entry.name, wiring):
            if device.name.casefold() in taken:
                cause = duplicate(device.name)
                raise document.error(entry.place, cause)
            taken.add(device.name.casefold())
            yield entry, device


def _with_known_wording(document: Document, entry: _Entry, devices: Devices) -> _Entry:
    says = {}
    for word, text in entry.spec.says.items():
        with document.at((*entry.place, "says", word)):
            says[word_of(devices[entry.name], word)] = text
    return _Entry(entry.name, entry.place, msgspec.structs.replace(entry.spec, says=says))


def _check_rules(spec: Spec, wiring: Wiring) -> None:
    """Also those that the device has no use for, so that no misspelling lies in wait."""
    for value in msgspec.structs.astuple(spec):
        items: tuple[Written | object, ...] = value if isinstance(value, tuple) else (value,)
        wiring.every(item for item in items if isinstance(item, Rule))


def _check_settling(document: Document, built: list[tuple[_Entry, Device]]) -> None:
    chatter = find_chatter(device.chart for _, device in built)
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
