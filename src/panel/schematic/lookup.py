"""Turning what screen.toml says into devices, conditions, commands and places."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from panel.devices.routing.notation import words_in
from panel.devices.spec import Name, Place, Written
from panel.files.problems import InputError, choose, duplicate, quoted
from panel.layout import Station
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.expansion import expand
from panel.layout.rules import parse_condition, parse_rule
from panel.logic.conditions import Condition
from panel.operations.track import XY, TrackPlan
from panel.schematic import screen_file as settings
from panel.schematic.folding import Rows
from panel.schematic.plan import Case, Spelled, Thing
from panel.words import msg

T = TypeVar("T")

MOST_TABLES = 5000


class Lookup:
    """What is needed while one screen.toml is read. Its errors name the place in the file."""

    def __init__(self, document: Document, station: Station, track: TrackPlan) -> None:
        self.document = document
        self.station = station
        self.track = track
        self.file = convert(document, (), document.tables, settings.File)
        self.rows = Rows(self.file.folds)
        self.places: dict[str, XY] = {name: self.rows.point(at) for name, at in track.nodes.items()}
        self._arguments = dict.fromkeys(
            word for each in station.commands.arguments.values() for words in each for word in words
        )

    def tables(self, group: str, shape: type[T]) -> Iterator[tuple[Name, T]]:
        """Each with its name, once `like` and `each` have been worked out."""
        tables: Mapping[str, dict[str, Any]] = getattr(self.file, group)
        seen: set[str] = set()
        for key, written in tables.items():
            place = (group, key)
            for name, table in expand(self.document, place, dict(written), self.file.templates):
                if name.casefold() in seen:
                    raise self.document.error(place, duplicate(name))
                if len(seen) == MOST_TABLES:
                    cause = msg("there are over {limit} devices.", limit=MOST_TABLES)
                    raise self.document.error(place, cause)
                seen.add(name.casefold())
                yield Name(name, place), convert(self.document, place, table, shape)

    def one_of(self, name: Written, choices: Iterable[str]) -> str:
        """The choice that the name spells, in any letter case."""
        with self.document.at(name.place):
            return choose(
                name.text, choices, msg("{word} is not known here.", word=quoted(name.text))
            )

    def device(self, name: Written, prefix: str = "") -> str:
        """A device's full name. `prefix` is for a name that has no kind before it."""
        text = name.text if "." in name.text or not prefix else f"{prefix}.{name.text}"
        with self.document.at(name.place):
            return self.station.devices.find(text).name

    def condition(self, written: Written) -> Condition:
        """Its source may be left out."""
        assert self.station.interlocking
        parse = parse_rule if written.text.rstrip().endswith("]") else parse_condition
        with self.document.at(written.place):
            return parse(written.text, self.station.interlocking.resolver.term)

    def position(self, where: settings.Where, place: Place) -> XY:
        """Of a node, a thing placed earlier, or a pair of numbers, in its folded row."""
        if isinstance(where, str):
            return self.places[self.one_of(Written(where, place), self.places)]
        return self.rows.point(where)

    def adjusted(self, thing: Thing, given: settings.Common, place: Place) -> Thing:
        """With the settings that every kind of table has."""
        at = thing.at
        if isinstance(given, settings.Placed):
            x, y = at if given.at is None else self.position(given.at, (*place, "at"))
            at = (x + given.shift[0], y + given.shift[1])
        return replace(
            thing,
            at=at,
            title=given.title or thing.title,
            label=given.label or thing.label,
            label_at=given.label_at,
            words=tuple(self.one_of(w, self._arguments) for w in words_in(given.word))
            or thing.words,
            commands=tuple(map(self._command, given.commands)),
            inputs=tuple(map(self._input, words_in(given.inputs))),
            cases=tuple(
                Case(self.condition(show.when), show.colour, show.flash, show.text)
                for show in given.show
            ),
        )

    def _command(self, written: Written) -> Spelled:
        with self.document.at(written.place):
            if not written.text.split():
                raise InputError(msg("there is no command {word}.", word=quoted(written.text)))
            return self.station.commands.spell(written.text.split())

    def _input(self, name: Written) -> str:
        with self.document.at(name.place):
            return self.station.devices.find_input(name.text).name
