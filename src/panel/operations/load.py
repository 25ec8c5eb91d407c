"""Reading the files beside station.toml. A station may lack any of them."""

from collections.abc import Iterator, Mapping
from dataclasses import field
from functools import cached_property

from panel.files.loading import uncollected
from panel.files.problems import choose, quoted
from panel.frozen import frozen
from panel.layout import Station
from panel.layout.document import Document
from panel.layout.load import file_in
from panel.operations.duties import Duty, DutyLibrary
from panel.operations.jobs import JobReader, drivers_in
from panel.operations.scopes import ScriptScope
from panel.operations.services import Jobs, Lesson, Service, ServiceReader
from panel.operations.speech import Speech, read_speech
from panel.operations.standard_phrases import with_standard_phrases
from panel.operations.track import TrackPlan
from panel.operations.track_file import read_track
from panel.operations.vocabulary import Vocabulary
from panel.words import msg


@frozen
class Operations:
    """A station with all that its operations files say, checked. Runs share it unchanged."""

    station: Station
    speech: Speech
    shared_facts: Mapping[str, str]  # as they are at the start
    own_facts: Mapping[str, str]
    plans: tuple[TrackPlan, ...]  # one for each period
    jobs: tuple[Jobs, ...]
    duties: tuple[Duty, ...]
    services: Mapping[str, Service]
    lessons: Mapping[str, Lesson]
    at_once: bool = False  # the operator works several jobs at a time
    never_by_condition: frozenset[str] = frozenset()  # jobs with no `started_when`
    hazard_sources: Mapping[str, str] = field(default_factory=dict)
    job_reader: JobReader | None = field(default=None, compare=False)  # for a change of platform

    @cached_property
    def scope(self) -> ScriptScope:
        """What a user's lines and actions can name."""
        return ScriptScope(self.station.devices, self.station.commands, self.speech, self.services)

    def period_named(self, word: str) -> int:
        """The number that `word` spells. A period that the station lacks is an `InputError`."""
        complaint = msg(
            "{station} has no period {word}.", station=self.station.name, word=quoted(word)
        )
        return int(choose(word, map(str, range(1, len(self.plans) + 1)), complaint))

    def chores(self) -> Iterator[object]:
        """Each step reads one more of the things that were left until they were wanted."""
        for table in (*self.jobs, self.services, self.lessons):
            yield from table.values()


@uncollected()
def load_operations(station: Station, on_demand: bool = False) -> Operations:
    """Read the operations files beside the station's. Any of them may be missing.

    A mistake is an `InputError` with its file and line. With `on_demand`, a job, service or lesson
    is read, and checked, when it is first wanted.
    """

    def document(name: str) -> Document:
        return Document(file_in(station.folder, f"{name}.toml"), optional=True)

    locking = station.interlocking.resolver.term if station.interlocking else None
    vocabulary = Vocabulary(station.devices, station.commands, locking)
    speech = read_speech(document("people"), vocabulary)
    plans = read_track(document("track"), vocabulary)
    written_jobs = document("jobs")
    speech = with_standard_phrases(speech, plans, drivers_in(written_jobs), vocabulary)
    library = DutyLibrary(document("duties"), vocabulary, speech)
    job_reader = JobReader(written_jobs, vocabulary, speech, library)
    jobs = tuple(
        job_reader.jobs_in(period, plan, on_demand) for period, plan in enumerate(plans, start=1)
    )
    service_reader = ServiceReader(jobs, plans, speech, on_demand)
    return Operations(
        station=station,
        speech=speech,
        shared_facts={name: values[0] for name, values in vocabulary.shared.items()},
        own_facts={name: values[0] for name, values in vocabulary.own.items()},
        plans=plans,
        jobs=jobs,
        duties=library.station_duties(),
        services=service_reader.services(document("traffic")),
        lessons=service_reader.lessons(document("lessons")),
        at_once=service_reader.at_once,
        never_by_condition=job_reader.never_by_condition,
        hazard_sources=library.hazard_sources(),
        job_reader=job_reader,
    )
