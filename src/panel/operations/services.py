"""traffic.toml and lessons.toml: jobs strung together, by the timetable or for teaching."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct

from panel.devices.spec import Name, Written
from panel.files.problems import InputError, quoted
from panel.frozen import frozen
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.load import file_in
from panel.operations.cues import Appear, Go
from panel.operations.jobs import Job
from panel.operations.on_demand import table_of
from panel.operations.speech import Speech, check_word, minute_of_day
from panel.operations.track import TrackPlan
from panel.operations.vocabulary import pick, spelling
from panel.words import Text, joined, msg

STOPPING_MARGIN = 10  # metres

Jobs = Mapping[str, tuple[Job, ...]]
Itinerary = tuple[Job, ...]

_Rate = Annotated[float, Meta(ge=0.05, le=3)]  # metres a second, each second
_Number = Annotated[int, Meta(ge=1, le=990_000)]
_JobNames = Annotated[tuple[Name, ...], Meta(min_length=1, max_length=20)]


class Vehicle(Struct, frozen=True):
    """The length and performance of a train or a shunting movement."""

    metres: Annotated[float, Meta(ge=5, le=5000)] = 20
    kmh: Annotated[float, Meta(ge=5, le=300)] = 40
    acceleration: _Rate = 0.4
    braking: _Rate = 0.5


class _Service(Struct, frozen=True):
    label: Text
    jobs: _JobNames
    vehicle: Name | None = None
    number: _Number = 1
    same: tuple[str, ...] = ()
    values: dict[str, str] = {}
    first: Written | None = None
    every: Annotated[int, Meta(ge=10, le=10_080)] = 1440
    fault: bool = False


class _Traffic(Struct, frozen=True):
    at_once: bool = False
    vehicle: dict[str, Vehicle] = {}
    service: Annotated[dict[str, _Service], Meta(max_length=200)] = {}


class _Alternative(Struct, frozen=True):
    jobs: _JobNames | None = None
    number: _Number | None = None
    values: dict[str, str] = {}


class _Lesson(Struct, frozen=True):
    title: Text
    brief: Text
    jobs: _JobNames
    vehicle: Name | None = None
    number: _Number = 1
    values: dict[str, str] = {}
    period: int = 1
    misheard: tuple[Name, ...] = ()
    alternatives: Annotated[tuple[_Alternative, ...], Meta(max_length=30)] = ()


class _Lessons(Struct, frozen=True):
    lesson: Annotated[dict[str, _Lesson], Meta(max_length=200)] = {}


@dataclass(frozen=True, eq=False)
class Service:
    """A row of the timetable: jobs that follow each other under one train number."""

    name: str
    label: Text
    itineraries: Mapping[int, tuple[Itinerary, ...]]  # by period
    vehicle: Vehicle
    number: int
    first: int | None = None  # minute of the day; None if only an instructor sends it
    every: int = 1440  # minutes
    fault: bool = False


@frozen
class Lesson:
    """A service with one itinerary, which is sent at the start and graded."""

    name: str
    title: Text
    brief: Text
    service: Service
    period: int
    misheard: frozenset[str]  # phrases that are read back wrongly the first time
    alternatives: tuple[Service, ...] = ()  # that a seed may choose in place of its own

    @property
    def names_its_number(self) -> bool:
        """Whether its title or brief gives the train's number, which a seed must then keep."""
        texts = (self.title.nb, self.title.en, self.brief.nb, self.brief.en)
        return str(self.service.number) in re.findall(r"[0-9]+", " ".join(texts))

    @property
    def source(self) -> str:
        """The § of its last job."""
        return self.service.itineraries[self.period][0][-1].source


def lesson_titles(folder: Path) -> dict[str, Text]:
    """Without loading the station."""
    document = Document(file_in(folder, "lessons.toml"), optional=True)
    return {name: lesson.title for name, lesson in _written_lessons(document).items()}


def _written_lessons(document: Document) -> dict[str, _Lesson]:
    return convert(document, (), document.tables, _Lessons).lesson


class ServiceReader:
    """Strings jobs together, and checks that the vehicle can make each journey."""

    def __init__(
        self,
        jobs: Sequence[Jobs],
        plans: Sequence[TrackPlan],
        speech: Speech,
        on_demand: bool = False,
    ) -> None:
        self._on_demand = on_demand
        self._jobs = jobs
        self._plans = plans
        self._speech = speech
        self._vehicles: Mapping[str, Vehicle] = {}
        self.at_once = False

    def services(self, document: Document) -> Mapping[str, Service]:
        """From traffic.toml. Read it before the lessons, which use its vehicles."""
        file = convert(document, (), document.tables, _Traffic)
        self._vehicles, self.at_once = file.vehicle, file.at_once

        def read(name: str) -> Service:
            service = file.service[name]
            check_word(document, ("service", name), name)
            with document.at(("service", name, "first")):
                first = minute_of_day(service.first.text) if service.first else None
            vehicle = self._vehicle(document, service.vehicle)
            itineraries = {
                period: tuple(
                    self._itineraries(
                        document, service.jobs, period, service.same, service.values, vehicle
                    )
                )
                for period in range(1, len(self._plans) + 1)
            }
            timing = (first, service.every, service.fault)
            return Service(name, service.label, itineraries, vehicle, service.number, *timing)

        return table_of(file.service, read, self._on_demand)

    def lessons(self, document: Document) -> Mapping[str, Lesson]:
        """From lessons.toml, each with the first itinerary that has its values."""
        written = _written_lessons(document)

        def read(name: str) -> Lesson:
            lesson = written[name]
            check_word(document, ("lesson", name), name)
            period = lesson.period
            with document.at(("lesson", name)):
                spelling(str(period), map(str, range(1, len(self._plans) + 1)))
                misheard = frozenset(
                    spelling(n.text, self._speech.phrases) for n in lesson.misheard
                )
                service = self._situation(document, name, lesson, _Alternative())
            others = []
            for n, alternative in enumerate(lesson.alternatives):
                with document.at(("lesson", name, "alternatives", n)):
                    others.append(self._situation(document, name, lesson, alternative))
            texts = (lesson.title, lesson.brief)
            return Lesson(name, *texts, service, period, misheard, tuple(others))

        return table_of(written, read, self._on_demand)

    def _situation(
        self, document: Document, name: str, lesson: _Lesson, alternative: _Alternative
    ) -> Service:
        vehicle = self._vehicle(document, lesson.vehicle)
        number = alternative.number or lesson.number
        jobs, values = alternative.jobs or lesson.jobs, lesson.values | alternative.values
        for itinerary in self._itineraries(document, jobs, lesson.period, (), values, vehicle):
            return Service(name, lesson.title, {lesson.period: (itinerary,)}, vehicle, number)
        wanted = {**values, **({"period": lesson.period} if self._plans[1:] else {})}
        given = joined(f"{key} = {value}" for key, value in wanted.items())
        raise InputError(msg("no variant of these jobs has {values}.", values=given))

    def _vehicle(self, document: Document, name: Name | None) -> Vehicle:
        if name is None:
            return Vehicle()
        with document.at(name.place):
            return pick(name.text, self._vehicles)

    def _itineraries(
        self,
        document: Document,
        names: tuple[Name, ...],
        period: int,
        same: tuple[str, ...],
        wanted: Mapping[str, str],
        vehicle: Vehicle,
    ) -> Iterator[Itinerary]:
        """One for each variant of the first job that the later jobs can follow."""
        variants = []
        for name in names:
            with document.at(name.place):
                variants.append(
                    [j for j in pick(name.text, self._jobs[period - 1]) if j.fits(wanted)]
                )
        for first in variants[0]:
            shared = {key: value for key, value in first.values.items() if key in same}
            fitting = ([job for job in choices if job.fits(shared)] for choices in variants[1:])
            itinerary = (first, *(choices[0] for choices in fitting if choices))
            if len(itinerary) == len(names):
                with document.at(names[0].place):
                    for journey in (itinerary, *((job.meets,) for job in itinerary if job.meets)):
                        _check_journey(journey, vehicle, self._plans[period - 1])
                yield itinerary


def _check_journey(itinerary: Itinerary, vehicle: Vehicle, plan: TrackPlan) -> None:
    here = None
    for cue in (cue for job in itinerary for cue in job.cues if isinstance(cue, Appear | Go)):
        there = plan.places[cue.place]
        if there.metres < vehicle.metres + 2 * STOPPING_MARGIN:
            raise InputError(msg("the vehicle is too long for {place}.", place=quoted(cue.place)))
        if isinstance(cue, Go) and not (here and plan.way_between(here, there)):
            raise InputError(msg("the movement cannot get to {place}.", place=quoted(cue.place)))
        here = there
