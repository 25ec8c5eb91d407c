"""jobs.toml: each piece of work, with what the others do and what the operator must do."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, TypeVar, cast

from msgspec import Meta, Struct

from panel.devices.spec import Name, Place, Source, Written
from panel.files.problems import InputError, quoted
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.rules import parse_source
from panel.logic.conditions import ASSUMED, Condition
from panel.operations.actions import Hold, Ring, Set, Wait, Write
from panel.operations.cues import Appear, Await, Cue, Go, Pass, Pause, Put
from panel.operations.duties import Duty, DutyLibrary, Step
from panel.operations.on_demand import table_of
from panel.operations.scopes import JobScope
from panel.operations.speech import TRAIN, Speech
from panel.operations.track import TrackPlan
from panel.operations.verbs import read_line, usage, words_of
from panel.operations.vocabulary import NO_YES, Vocabulary, pick, spelling
from panel.words import FIELD, Text, fill, joined, msg

T = TypeVar("T")

LONGEST_COUNTDOWN = 30  # minutes; a job's time is always at least this far off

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
    meets: Written | None = None
    checked_when: Written | None = None
    countdown: Annotated[dict[str, int], Meta(max_length=10)] = {}


class _File(Struct, frozen=True):
    job: Annotated[dict[str, _Job], Meta(max_length=200)] = {}
    values: dict[str, dict[str, str]] = {}  # that variants share, through `like`
    lines: dict[str, _Lines] = {}  # that jobs share, through `+NAME`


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
    meets: "Job | None" = None  # a second train's job, which runs alongside
    countdown: tuple[tuple[str, int], ...] = ()  # marks, and minutes before the job's time
    checked_when: Condition | None = None  # until then it wants no signal cleared

    @property
    def journey(self) -> tuple[str, ...]:
        """The places where its movement appears and is sent."""
        return tuple(cue.place for cue in self.cues if isinstance(cue, Appear | Go))

    @property
    def names_a_train(self) -> bool:
        """Whether it has a driver, or a call that gives a train number."""
        calls = (cue for cue in self.cues if isinstance(cue, Ring))
        return bool(self.driver) or any(TRAIN in call.message.values for call in calls)

    def awaits(self, fact: str) -> bool:
        """Whether any line of its script waits on this fact."""
        return any(
            fact in cue.condition.devices() for cue in self.cues if isinstance(cue, Await | Pass)
        )

    @property
    def heeded(self) -> set[str]:
        """The devices and facts that its script waits for, or that set off one of its duties."""
        awaited = (cue.condition for cue in self.cues if isinstance(cue, Await | Pass))
        conditions = (*awaited, *(duty.on for duty in self.duties))
        return {name for condition in conditions for name in condition.devices()}

    def fits(self, values: Mapping[str, str]) -> bool:
        """Whether this variant contradicts none of the values."""
        return agree(self.values, values)


def agree(ours: Mapping[str, str], theirs: Mapping[str, str]) -> bool:
    """Whether every key that both have has the same value in both."""
    return all(ours.get(key, value) == value for key, value in theirs.items())


def _in_use(lines: Iterable[Written | None], values: Mapping[str, str]) -> Iterator[Written]:
    """A line is left out if it uses a value that is empty in this variant."""
    for line in lines:
        if line and all(values.get(key) != "" for key in FIELD.findall(line.text)):
            yield line


def _mark_in(line: str) -> str | None:
    if line.lstrip()[:4].casefold() == "mark":
        for words in (line.split(), words_of(line)):  # in the order that `read_line` tries
            if len(words) == 2 and words[0].casefold() == "mark":
                return words[1]
    return None


class CueReader(JobScope):
    """Turns the lines of a job's script into cues."""

    def read(self, line: str) -> list[Cue]:
        """A verb that a user also has becomes the cues that do the same."""
        match read_line(self, line):
            case Wait(milliseconds):
                return [Pause(milliseconds)]
            case Set(values):
                return [Put(values)]
            case Hold(values, milliseconds):
                let_go = dict(self.setting(name, "up") for name in values)
                return [Put(values), Pause(milliseconds), Put(let_go)]
            case Ring() | Write() as cue:
                return [cue]
            case cues:
                return cast(list[Cue], cues or [])


def drivers_in(document: Document) -> list[str]:
    """The people that the jobs name as their `driver`, as they are written."""
    jobs = convert(document, (), document.tables, _File).job.values()
    return [job.driver.text for job in jobs if job.driver]


class JobReader:
    """Reads jobs.toml, and declares the marks that its jobs set."""

    def __init__(
        self, document: Document, vocabulary: Vocabulary, speech: Speech, library: DutyLibrary
    ) -> None:
        self._document = document
        self._file = convert(document, (), document.tables, _File)
        self._jobs = self._file.job
        self._vocabulary = vocabulary
        self._speech = speech
        self._library = library
        scripts = (*(job.script for job in self._jobs.values()), *self._file.lines.values())
        marks = [mark for script in scripts for line in script if (mark := _mark_in(line.text))]
        for mark in marks + [mark for job in self._jobs.values() for mark in job.countdown]:
            if not vocabulary.knows(f"mark.{mark}"):
                vocabulary.declare(f"mark.{mark}", NO_YES, own=True)

    @property
    def never_by_condition(self) -> frozenset[str]:
        """The jobs with no `started_when`, which a run need not read in order to watch them."""
        return frozenset(name for name, job in self._jobs.items() if not job.started_when)

    def jobs_in(
        self, period: int, plan: TrackPlan, on_demand: bool = False
    ) -> Mapping[str, tuple[Job, ...]]:
        """Each job's variants in that period. With `on_demand` they are read when first wanted."""

        def variants(name: str) -> tuple[Job, ...]:
            return tuple(
                self._variant(name, self._jobs[name], values, plan)
                for values in self._variants_of(name)
                if str(period) in values.get("periods", str(period)).split()
            )

        return table_of(self._jobs, variants, on_demand)

    def with_values(self, job: Job, values: Mapping[str, str], plan: TrackPlan) -> Job | None:
        """The job as it would be with these values, if it can be read so."""
        try:
            return self._variant(job.name, self._jobs[job.name], values, plan)
        except InputError:
            return None

    def _variants_of(self, name: str) -> Iterator[dict[str, str]]:
        for n, own in enumerate(self._jobs[name].variants):
            values: dict[str, str] = {}
            with self._document.at(("job", name, "variants", n)):
                for shared in own.get("like", "").split() if self._file.values else ():
                    values |= pick(shared, self._file.values)
            yield values | own

    def _lines(
        self, lines: Iterable[Written | None], values: Mapping[str, str]
    ) -> Iterator[Written]:
        """With each `+NAME` put in."""
        for line in _in_use(lines, values):
            if not line.text.startswith("+"):
                yield line
                continue
            with self._document.at(line.place):
                shared = pick(fill(line.text[1:], values), self._file.lines)
            yield from _in_use(shared, values)

    def _variant(self, name: str, job: _Job, own: Mapping[str, str], plan: TrackPlan) -> Job:
        with self._document.at(("job", name, "source")):
            source = parse_source(job.source.text) if job.source else ASSUMED
        values = {"source": source, **own}

        def each(lines: Iterable[Written | None], read: Callable[[str], T]) -> list[T]:
            found = []
            for line in self._lines(lines, values):
                found.append(self._read_at(line.place, fill(line.text, values), read))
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
            meets=one(job.meets, lambda use: self._partner(use, plan)),
            countdown=tuple(self._countdown(name)),
            checked_when=one(job.checked_when, self._vocabulary.condition),
        )

    def _read_at(self, place: Place, text: str, read: Callable[[str], T]) -> T:
        """A step or duty may be sound in its own file, and fail on what a job gives it."""
        try:
            return read(text)
        except InputError as error:
            here = self._document.error(place, error.cause)
            if error.file is None:
                raise here from None
            if error.file != here.file:
                use = msg("It is used as {text} on line {line} of jobs.toml.", text=quoted(text))
                error.cause = joined((error.cause, use.about(line=here.line or 1)), " ")
            raise

    def _countdown(self, name: str) -> Iterator[tuple[str, int]]:
        for mark, minutes in self._jobs[name].countdown.items():
            if not 0 <= minutes <= LONGEST_COUNTDOWN:
                cause = msg("a countdown runs for 0 to {limit} minutes.", limit=LONGEST_COUNTDOWN)
                raise self._document.error(("job", name, "countdown", mark), cause)
            yield self._vocabulary.term(f"mark.{mark}", "yes").device, minutes

    def _partner(self, use: str, plan: TrackPlan) -> Job:
        """`JOB TRAIN`: the variant of that job which has this train number."""
        if len(words := use.split()) != 2:
            raise usage("JOB TRAIN")
        name, train = spelling(words[0], self._jobs), self._speech.value(TRAIN, words[1])
        numbered = {each[TRAIN]: each for each in self._variants_of(name) if TRAIN in each}
        job, values = self._jobs[name], pick(train, numbered)
        if any(_in_use([job.meets], values)):  # a third train
            raise InputError(msg("{word} is not allowed here.", word=quoted(name)))
        return self._variant(name, job, values, plan)
