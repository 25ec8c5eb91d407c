"""What every kind of device has in common: a table in a station file that becomes charts."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import field
from typing import ClassVar, NoReturn, Protocol, TypeVar

import msgspec

from panel.devices.traits import Kind, Trait
from panel.frozen import frozen
from panel.logic.charts import Chart, Transition
from panel.logic.conditions import Condition
from panel.words import Message, Text, Words

T = TypeVar("T")

Place = tuple[str | int, ...]


class Written:
    """A string from a station file that remembers its keys, so that an error can name its line."""

    def __init__(self, text: str, place: Place) -> None:
        self.text = text
        self.place = place


class Rule(Written):
    """A condition and its source: `lever.X normal [§5.1]`."""


class Duration(Written):
    """A time and its source: `20 s [assumed]`."""


class Source(Written):
    """`§5.1`, `assumed`, or another document's reference."""


class Name(Written):
    """Another device."""


class Resolver(Protocol):
    """Turns what is written about other devices into conditions."""

    powered: Condition
    signal_stop: Condition
    specs: Mapping[str, "Spec"]  # of every device, once their names are known

    def rule(self, rule: Rule | None) -> Condition:
        """A missing rule never holds."""

    def every(self, rules: Iterable[Rule]) -> Condition:
        """All of them hold. With no rules that is always."""

    def some(self, rules: Iterable[Rule]) -> Condition:
        """One of them holds. With no rules that is never."""

    def device(self, name: Name, kind: Kind = "", *other_kinds: Kind) -> str:
        """Its name as the station spells it. It must be of one of the kinds, if any are given."""

    def milliseconds(self, duration: Duration) -> int:
        """The length of a time, once its source has been checked."""

    def source(self, source: Source) -> str:
        """Checked, and in its usual spelling."""

    def choice(self, word: Written, choices: Iterable[str]) -> str:
        """The choice that the word is, in any letter case."""

    def refuse(self, written: Written, cause: Words) -> NoReturn:
        """Stop loading, with an error at the line where this was written."""

    def shared(self, make: Callable[["Resolver"], T]) -> T:
        """What `make` gives, made once for all the devices."""


@frozen
class Device:
    """A chart, with the words for it and what its kind declares."""

    chart: Chart
    kind: str
    label: Words
    says: Mapping[str, Words] = field(default_factory=dict)  # by state: "lever X is down"
    musts: Mapping[str, Words] = field(default_factory=dict)  # by value: "lever X must be down"
    about: str | None = None  # the device that this one blocks, locks or belongs to
    written_kind: str = ""  # where it is more exact: a `train_route` is a `route`
    traits: Trait = Trait.NONE
    description: Words = ""  # what such a device is for, to a visitor

    @property
    def name(self) -> str:
        """As rules and scripts write it: a prefix, a dot and an id."""
        return self.chart.name

    def has(self, traits: Trait) -> bool:
        """Whether its kind declares any of these."""
        return bool(self.traits & traits)

    def is_one_of(self, kinds: tuple[Kind, ...]) -> bool:
        """Any device is, if no kinds are named."""
        if not kinds or self.kind in kinds or self.written_kind in kinds:
            return True
        return any(isinstance(kind, Trait) and self.has(kind) for kind in kinds)


class Spec(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A kind of device. Its class variables say what it is, and its fields are its settings."""

    kind: ClassVar[str]  # as a station file names it
    counts_as: ClassVar[str] = ""  # a more general kind, whose place it can take
    traits: ClassVar[Trait] = Trait.NONE
    noun: ClassVar[Message]  # its label, unless the station gives one
    description: ClassVar[Words] = ""  # what it is for, to a visitor
    wording: ClassVar[Mapping[str, Message]]  # by state, or by the value that the state shows
    demands: ClassVar[Mapping[str, Message]] = {}  # by value, where "must" explains it better

    label: Text | None = None
    says: dict[str, Text] = {}

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """This device first, then any that come with it."""
        raise NotImplementedError

    def device(self, chart: Chart) -> Device:
        """The chart as a device of this kind, with the station's own wording where it has any."""
        for row in chart.transitions:  # a row that can never fire would make a proof hollow
            if row.dest not in chart.states or not set(row.sources).issubset(chart.states):
                named = f"{row.sources!r} to {row.dest!r}"
                raise ValueError(
                    f"{chart.name} has a row from {named}; its states are {chart.states}"
                )
        label = self.label or self.noun.about(id=chart.name.partition(".")[2])
        says: dict[str, Words] = {}
        for state in chart.states:
            own = self.says.get(state) or self.says.get(chart.value(state))
            says[state] = own or self.usual_wording(chart, state).about(name=label)
        musts = {value: demand.about(name=label) for value, demand in self.demands.items()}
        return Device(
            chart,
            self.counts_as or self.kind,
            label,
            says,
            musts,
            written_kind=self.kind,
            traits=self.traits,
            description=self.description,
        )

    def usual_wording(self, chart: Chart, state: str) -> Message:
        """What this kind says of a state, with `{name}` still to fill in."""
        if words := self.wording.get(state) or self.wording.get(chart.value(state)):
            return words
        raise KeyError(f"{type(self).__name__}.wording has no text for {state!r}")


class SourcedSpec(Spec, frozen=True, kw_only=True):
    """A device whose chart is itself a claim about the railway."""

    source: Source


def only_if(setting: object, *rows: Transition) -> tuple[Transition, ...]:
    """Rows that a chart has only if this optional setting is given."""
    return rows if setting else ()
