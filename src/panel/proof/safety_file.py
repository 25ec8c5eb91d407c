"""safety.toml: what a station requires beyond the usual, and what it leaves to the operator."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from panel.devices.routing.notation import device_named, devices_in, lies_in, words_in
from panel.devices.spec import Name, Resolver, Rule, Source, Written
from panel.devices.traits import Trait
from panel.frozen import frozen
from panel.layout import Station
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.expansion import expand
from panel.layout.load import file_in
from panel.layout.resolver import FullResolver
from panel.logic.conditions import ALWAYS, NEVER, Condition, is_
from panel.proof.movements import Movement, Passage
from panel.words import Text, msg

SAFETY_FILE = "safety.toml"
MOST_PROPERTIES = 2000

Duty = Literal["conflict", "points", "sections", "moving", "signal_stop"]
_Listed = Annotated[tuple[Written, ...], Meta(min_length=1)]


class WrittenException(Struct, frozen=True):
    """An `[[exception]]`: something that is left to the operator."""

    to: Duty
    why: Text
    source: Source
    signals: tuple[Written, ...] = ()
    points: tuple[Written, ...] = ()
    sections: tuple[Written, ...] = ()
    when: Rule | None = None


class WrittenOverlap(Struct, frozen=True):
    """An `[[overlap]]`, before its names are checked."""

    beyond: Name
    sections: tuple[Written, ...]
    points: tuple[Written, ...] = ()
    when: Rule | None = None
    clear: bool = True


class WrittenMovement(Struct, frozen=True):
    """A `[[movement]]`, which stands in for a track plan."""

    route: Name
    signal: Name
    sections: tuple[Written, ...]
    points: tuple[Written, ...] = ()


class WrittenProperty(Struct, frozen=True):
    """A `[property.NAME]`: a rule that must always hold."""

    label: Text
    always: Rule
    starting: tuple[Written, ...] = ()  # it need hold only as these points start to move


class WrittenSafety(Struct, frozen=True):
    """The whole of safety.toml."""

    signal_stop: tuple[Rule, ...] = ()  # when every signal must be held, however it is wired
    exception: tuple[WrittenException, ...] = ()
    overlap: tuple[WrittenOverlap, ...] = ()
    movement: tuple[WrittenMovement, ...] = ()
    clear: dict[str, _Listed] = {}  # the sections that a shunting signal needs
    under: dict[str, _Listed] = {}  # the sections that points lie in, where there is no plan
    property: dict[str, dict[str, Any]] = {}


@frozen
class Exemption:
    """An empty list stands for all."""

    to: Duty
    why: Text
    source: str
    signals: tuple[str, ...]
    points: tuple[str, ...]
    sections: tuple[str, ...]
    when: Condition

    def covers(self, duty: Duty, signals: tuple[str, ...], thing: str) -> bool:
        """Whether it excuses all these signals from this duty towards the thing."""
        things = (*self.points, *self.sections)
        by_signal = not self.signals or all(signal in self.signals for signal in signals)
        return duty == self.to and by_signal and (not things or thing in things)


@frozen
class RequiredOverlap:
    """Track that a train needs beyond a signal, whatever the route table says."""

    beyond: str
    sections: tuple[str, ...]
    points: Mapping[str, str]
    when: Condition
    clear: bool


@frozen
class ThrowingRule:
    """What must hold whenever these points start to move."""

    label: Text
    points: str
    always: Condition


@frozen
class Safety:
    """safety.toml, checked against the station's devices."""

    signal_stop: Condition
    exemptions: tuple[Exemption, ...]
    overlaps: tuple[RequiredOverlap, ...]
    movements: tuple[Movement, ...]
    clear: Mapping[str, tuple[str, ...]]
    under: Mapping[str, tuple[str, ...]]
    properties: tuple[tuple[Text, Condition], ...]
    throwing: tuple[ThrowingRule, ...] = ()


def load_safety(station: Station) -> Safety:
    """A station with no safety.toml gets only the usual properties."""
    document = Document(file_in(station.folder, SAFETY_FILE), optional=True)
    file = convert(document, (), document.tables, WrittenSafety)
    resolver = FullResolver(document, station.devices, None, (), table=station.table)

    def signal(word: Written) -> str:
        name = resolver.device(
            Name(word.text if "." in word.text else f"signal.{word.text}", word.place)
        )
        if "proceed" not in station.devices[name].chart.words:
            resolver.refuse(word, msg("{name} is the wrong kind of device here.", name=name))
        return name

    def sections(lists: tuple[Written, ...]) -> tuple[str, ...]:
        return devices_in(resolver, lists, "section")

    def when(rule: Rule | None) -> Condition:
        return resolver.rule(rule) if rule else ALWAYS

    exemptions = tuple(
        Exemption(
            to=each.to,
            why=each.why,
            source=resolver.source(each.source),
            signals=tuple(map(signal, words_in(each.signals))),
            points=devices_in(resolver, each.points, "points", Trait.POINTS | Trait.DERAILER),
            sections=sections(each.sections),
            when=when(each.when),
        )
        for each in file.exception
    )
    properties = list(_properties(document, file.property))
    wired = station.interlocking.signal_stop if station.interlocking else NEVER
    return Safety(
        signal_stop=resolver.some(file.signal_stop) | wired,
        exemptions=exemptions,
        overlaps=tuple(
            RequiredOverlap(
                signal(o.beyond),
                sections(o.sections),
                lies_in(resolver, words_in(o.points)),
                when(o.when),
                o.clear,
            )
            for o in file.overlap
        ),
        movements=tuple(_movement(each, signal(each.signal), resolver) for each in file.movement),
        clear={signal(Name(k, v[0].place)): sections(v) for k, v in file.clear.items()},
        under={
            device_named(resolver, Name(k, v[0].place), "points"): sections(v)
            for k, v in file.under.items()
        },
        properties=tuple((p.label, resolver.rule(p.always)) for p in properties if not p.starting),
        throwing=tuple(
            ThrowingRule(each.label, points, resolver.rule(each.always))
            for each in properties
            for points in devices_in(resolver, each.starting, "points", Trait.POINTS)
        ),
    )


def _properties(
    document: Document, tables: Mapping[str, dict[str, Any]]
) -> Iterator[WrittenProperty]:
    expanded = (
        (("property", key), table)
        for key, written in tables.items()
        for _, table in expand(document, ("property", key), written, {})
    )
    for count, (place, table) in enumerate(expanded):
        if count == MOST_PROPERTIES:
            cause = msg("there are over {limit} properties.", limit=MOST_PROPERTIES)
            raise document.error(place, cause)
        yield convert(document, place, table, WrittenProperty)


def _movement(written: WrittenMovement, signal: str, resolver: Resolver) -> Movement:
    route = device_named(resolver, written.route, "route")
    points = lies_in(resolver, words_in(written.points))
    return Movement(
        signal,
        is_train=True,
        route=route,
        sections=devices_in(resolver, written.sections, "section"),
        points=points,
        passages=tuple(Passage(p, is_(route, "cleared"), is_(p, lie)) for p, lie in points.items()),
    )
