"""jobs.toml: each piece of work, with what the others do and what the operator must do."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, TypeVar

from msgspec import Meta, Struct

from panel.devices.spec import Name, Source, Written
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.rules import parse_source
from panel.logic.conditions import ASSUMED, Condition
from panel.operations.actions import Ring
from panel.operations.cues import Await, Cue, CueReader, Pass
from panel.operations.duties import Duty, DutyLibrary, Step
from panel.operations.speech import TRAIN, Speech
from panel.operations.track import TrackPlan
from panel.operations.vocabulary import NO_YES, Vocabulary, spelling
from panel.words import FIELD, Text, fill

T = TypeVar("T")

_Lines = Annotated[tuple[Written, ...], Meta(max_length=100)]


class _Job(Struct, frozen=True):
    label: Text
    source: Source | None = None
    variants: Annotated[tuple[dict[str, str], ...], Meta(min_length=1, max_length=30)] = ({},)
    driver: Name | None = None
    holds: tuple[str, ...] = ()
    started_by: Name | None = None
    started_when: Written | None = None
    script: _Lines = ()
    if_recalled: _Lines = ()
    steps: _Lines = ()
    duties: _Lines = ()


class _File(Struct, frozen=True):
    job: Annotated[dict[str, _Job], Meta(max_length=200)] = {}


@dataclass(frozen=True, eq=False)
class Job:
    """One variant of a job, in one period."""

    name: str
    label: Text
    source: str
    values: Mapping[str, str]
    driver: str | None
    holds: frozenset[str]  # no two jobs hold the same thing at once
    started_by: str | None  # a phrase that the operator says
    started_when: Condition | None
    cues: tuple[Cue, ...]
    if_recalled: tuple[Cue, ...]  # tidying up, once the movement has set back
    steps: tuple[Step, ...]
    duties: tuple[Duty, ...]

    @property
    def names_a_train(self) -> bool:
        calls = (cue for cue in self.cues if isinstance(cue, Ring))
        return bool(self.driver) or any(TRAIN in call.message.values for call in calls)

    def awaits(self, fact: str) -> bool:
        return any(
            fact in cue.condition.devices() for cue in self.cues if isinstance(cue, Await | Pass)
        )

    def fits(self, values: Mapping[str, str]) -> bool:
        return agree(self.values, values)


def agree(ours: Mapping[str, str], theirs: Mapping[str, str]) -> bool:
    return all(ours.get(key, value) == value for key, value in theirs.items())


class JobReader:
    def __init__(
        self, document: Document, vocabulary: Vocabulary, speech: Speech, library: DutyLibrary
    ) -> None:
        self._document = document
        self._jobs = convert(document, (), document.tables, _File).job
        self._vocabulary = vocabulary
        self._speech = speech
        self._library = library
        for line in (line.text.split() for job in self._jobs.values() for line in job.script):
            if (
                len(line) == 2
                and line[0].casefold() == "mark"
                and not vocabulary.knows(f"mark.{line[1]}")
            ):
                vocabulary.declare(f"mark.{line[1]}", NO_YES, own=True)

    def jobs_in(self, period: int, plan: TrackPlan) -> dict[str, tuple[Job, ...]]:
        return {
            name: tuple(
                self._variant(name, job, values, plan)
                for values in job.variants
                if str(period) in values.get("periods", str(period)).split()
            )
            for name, job in self._jobs.items()
        }

    def _variant(self, name: str, job: _Job, own: Mapping[str, str], plan: TrackPlan) -> Job:
        with self._document.at(("job", name, "source")):
            source = parse_source(job.source.text) if job.source else ASSUMED
        values = {"source": source, **own}

        def each(lines: Iterable[Written | None], read: Callable[[str], T]) -> list[T]:
            """A line is left out if it uses a value that is empty in this variant."""
            found = []
            for line in lines:
                if line and all(values.get(key) != "" for key in FIELD.findall(line.text)):
                    with self._document.at(line.place):
                        found.append(read(fill(line.text, values)))
            return found

        def one(line: Written | None, read: Callable[[str], T]) -> T | None:
            return next(iter(each([line], read)), None)

        def cues(lines: Iterable[Written]) -> tuple[Cue, ...]:
            reader = CueReader(self._vocabulary, self._speech, plan, values)
            return tuple(cue for line in each(lines, reader.read) for cue in line)

        return Job(
            name=name,
            label=job.label,
            source=source,
            values=own,
            driver=one(job.driver, lambda person: spelling(person, self._speech.people)),
            holds=frozenset(fill(held, values) for held in job.holds),
            started_by=one(job.started_by, lambda phrase: spelling(phrase, self._speech.phrases)),
            started_when=one(job.started_when, self._vocabulary.shared_condition),
            cues=cues(job.script),
            if_recalled=cues(job.if_recalled),
            steps=tuple(each(job.steps, lambda use: self._library.step(use, values))),
            duties=tuple(each(job.duties, lambda use: self._library.duty(use, values))),
        )
