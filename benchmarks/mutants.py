"""A station with one of its safety terms taken out.

A safety term is each part of a `needs` or `holds` rule, each cause of signal stop, and each item
in a list of points, sections, signals or conflicts. One that is written once for many devices,
in a template or a table with `each`, is taken out of them all.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

import msgspec

from panel.devices.routing.notation import words_in
from panel.devices.spec import Rule, Spec, Written
from panel.layout import Station
from panel.layout.interlocking import Entry, Interlocking

_NOWHERE = "section.nowhere"
_SIGNAL_STOP = "signal_stop_when"
_HOLDS = ("holds", "automatic_when")
_LISTS = ("points", "flank", "sections", "signals", "routes", "conflicts", "also_conflicts")


@dataclass(frozen=True)
class Mutant:
    """One term to take out, and what is then left of its setting."""

    device: str  # the first, if there are several
    setting: str
    term: str
    rest: dict[int, object] = field(default_factory=dict)  # of the setting, for each entry

    def __str__(self) -> str:
        others = f" and {len(self.rest) - 1} more" * (len(self.rest) > 1)
        return f"{self.device}{others} {self.setting}: {self.term}"


def mutants_of(station: Station) -> list[Mutant]:
    """One for each safety term, in the order of the station file."""
    assert station.interlocking
    templates = str(station.interlocking.supply.templates)
    found: dict[object, Mutant] = {}
    for n, entry in enumerate(station.interlocking.entries):
        for setting, position, term, rest in _terms_of(entry):
            written_at: object = entry.place, position
            if isinstance(term, Rule):
                written_at = term.text if term.text in templates else written_at
            elif rest:  # in a longer list, each device has items of its own
                written_at = n, position
            mutant = found.setdefault((setting, written_at), Mutant(entry.name, setting, term.text))
            mutant.rest[n] = rest
    for n, rule in enumerate(stops := station.interlocking.supply.signal_stop):
        found[n] = Mutant("station", _SIGNAL_STOP, rule.text, {0: (*stops[:n], *stops[n + 1 :])})
    return list(found.values())


def mutated(station: Station, mutant: Mutant) -> Station:
    """The station built anew without the term."""
    assert station.interlocking
    interlocking = station.interlocking
    if is_emptied := _empties_a_route(station, mutant):
        interlocking = _with_spare_section(interlocking)
    entries, supply = list(interlocking.entries), interlocking.supply
    if mutant.setting == _SIGNAL_STOP:
        supply = replace(supply, signal_stop=cast(tuple[Rule, ...], mutant.rest[0]))
    for n, rest in mutant.rest.items() if mutant.setting != _SIGNAL_STOP else ():
        spec = msgspec.structs.replace(entries[n].spec, **{mutant.setting: rest})
        if is_emptied:
            spec = msgspec.structs.replace(spec, sections=(Written(_NOWHERE, entries[n].place),))
        elif mutant.setting == "sections" and entries[n].name in station.table.routes:
            spec = _anchored_elsewhere(
                spec, list(words_in(getattr(entries[n].spec, "sections", ()))), mutant.term
            )
        entries[n] = replace(entries[n], spec=spec)
    interlocking = replace(interlocking, supply=supply).rewired(entries)
    return replace(station, devices=interlocking.devices, interlocking=interlocking)


def _empties_a_route(station: Station, mutant: Mutant) -> bool:
    route = station.table.routes.get(mutant.device)
    return route is not None and mutant.setting == "sections" and len(route.sections) == 1


def _with_spare_section(interlocking: Interlocking) -> Interlocking:
    """A route must have a section, so one that loses its last is given one on no track."""
    model = next(entry for entry in interlocking.entries if entry.name.startswith("section."))
    return interlocking.rewired([*interlocking.entries, replace(model, name=_NOWHERE)])


def _anchored_elsewhere(spec: Spec, sections: Sequence[Written], lost: str) -> Spec:
    """A dwarf or a flank that was tied to the lost section is tied to its neighbour."""
    names = [section.text for section in sections]
    after = names.index(lost) + 1
    anchor, heir = rf"@{re.escape(lost)}$", "@" + names[after if after < len(names) else after - 2]
    lists = {key: words_in(getattr(spec, key)) for key in ("dwarfs", "flank")}
    moved = {
        k: tuple(Written(re.sub(anchor, heir, w.text), w.place) for w in v)
        for k, v in lists.items()
    }
    return msgspec.structs.replace(spec, **moved)


def _terms_of(entry: Entry) -> Iterator[tuple[str, int, Written, object]]:
    for setting, value in msgspec.structs.asdict(entry.spec).items():
        terms: Sequence[Written] = ()
        if setting == "overlap" and value:
            yield setting, 0, value, None
        elif isinstance(value, tuple) and (setting.endswith("needs") or setting in _HOLDS):
            terms = [term for rule in value for term in _conjuncts(rule)]
        # A signal's routes are what clears it, and hold nothing back.
        elif (
            isinstance(value, tuple) and setting in _LISTS and not entry.name.startswith("signal.")
        ):
            terms = list(words_in(value))
        for n, term in enumerate(terms):
            yield setting, n, term, (*terms[:n], *terms[n + 1 :])


def _conjuncts(rule: Rule) -> list[Written]:
    body, _, source = rule.text.rpartition("[")
    parts: list[list[str]] = [[]]
    depth = 0
    for word in re.findall(r"[()]|[^\s()]+", body):
        depth += (word == "(") - (word == ")")
        if not depth and word.casefold() == "or":
            return [rule]
        if not depth and word.casefold() == "and":
            parts.append([])
        else:
            parts[-1].append(word)
    return [Rule(f"{' '.join(part)} [{source}", rule.place) for part in parts]
