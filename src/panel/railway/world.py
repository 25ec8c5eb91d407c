"""Everything outside the relay room, joined to it through the same inputs that a user has."""

from collections import deque
from collections.abc import Iterator, Mapping
from functools import cached_property

from panel.devices.failure import failure_of
from panel.logic.engine import Engine
from panel.operations import Operations
from panel.operations.actions import Filled, Setup, Write
from panel.operations.jobs import Job, agree
from panel.operations.services import Vehicle
from panel.operations.speech import TIME, TRAIN
from panel.operations.vocabulary import AWAITED, CLAIMS
from panel.railway.books import Books
from panel.railway.chance import chance
from panel.railway.change_detection import reading
from panel.railway.cue_player import CuePlayer
from panel.railway.journal import Journal, coming_quarter, time_of_day
from panel.railway.task import Facts, Task
from panel.railway.telephone import Telephone
from panel.railway.timetable import Timetable, Working
from panel.railway.yard import Yard
from panel.words import msg

_MISHEARING = 0.12  # of the read-backs in free practice


class World:
    """The trains, people, telephone and books of one run, and the jobs that are under way."""

    def __init__(self, operations: Operations, setup: Setup, engine: Engine) -> None:
        self._operations = operations
        self._setup = setup
        speech, lesson = operations.speech, operations.lessons.get(setup.lesson or "")
        self.engine = engine
        self.facts = Facts(operations.shared_facts, engine.states)
        self.bystander = Facts(operations.own_facts, self.facts)  # what no job in particular knows
        self.tasks: list[Task] = []
        self.journal = Journal(engine)
        self.books = Books(speech, self.journal)
        self.telephone = Telephone(speech, self.journal, self._mishears, self._deliver)
        self.yard = Yard(operations.plans[setup.period - 1], self.facts, self.is_blocked, engine)
        self.timetable = Timetable(operations.services.values(), setup, self._start_working)
        self._cast = CuePlayer(speech, self.yard, self.telephone, self.journal, self._put)
        jobs = self._jobs = operations.jobs[setup.period - 1]
        watched = (name for name in jobs if name not in operations.never_by_condition)
        self._on_condition = {j: False for name in watched for j in jobs[name] if j.started_when}
        self._to_mishear = set(lesson.misheard if lesson else ())
        self._read_backs = 0
        self._passing: list[str] = []
        self._imposed: dict[str, str] = {}
        devices = operations.station.devices.values()
        self._can_fail = {
            failure_of(device.name): (device.name, device.chart.states[1])
            for device in devices
            if device.kind in ("section", "key") and failure_of(device.name) in engine.states
        }
        self._faults = reading(self._can_fail, engine.states, engine)
        self._failed: list[tuple[str, str]] = []
        self._yard_revision = 0
        self._starters = reading(
            (
                n
                for job in self._on_condition
                if job.started_when
                for n in job.started_when.devices()
            ),
            self.facts,
            engine,
        )
        self._is_starting = False  # the last look at the conditions was cut short
        if lesson:
            self.timetable.send(lesson.service)

    @cached_property
    def _on_order(self) -> list[Job]:
        return [job for variants in self._jobs.values() for job in variants if job.started_by]

    def deadlines(self) -> Iterator[int]:
        """The times at which a movement, a service or a job next does something by itself."""
        found = [*self.yard.deadlines(), *self.timetable.deadlines()]
        for task in self.tasks:
            if task.wake_at is not None:
                found.append(task.wake_at)
            if task.countdown:
                found.append(task.countdown[0][0])
        return iter(found)

    def step(self) -> bool:
        """Make one thing happen that is due now, so that the duties see each in turn."""
        now = self.engine.now
        if self._passing:
            self.bystander.update(dict.fromkeys(self._passing, "no"))
            self._passing = []
            return True
        if self._drive_inputs() or self.yard.run(now) or self._count_down(now):
            return True
        for task in self.tasks:
            if self._cast.play(task, now):
                self._share_claims()
                return True
        return self._start_on_conditions() or self.timetable.run(now)

    def close(self, task: Task) -> None:
        """End a job, which frees its claims and lets its working go on."""
        self.tasks.remove(task)
        self.timetable.finish(task)
        self._share_claims()

    def is_blocked(self, area: str) -> bool:
        """Whether any job has claimed the area as blocked."""
        return self.bystander[f"others.{area}"] == "blocked"

    def write(self, write: Write) -> None:
        """Make the entry, and let it count for every job that it concerns."""
        entry = self.books.write(write, self.engine.now)
        for task in self._deliver("book", write.entry):
            task.entries[entry.number] = write.entry.form

    def strike(self, number: int) -> None:
        """Strike the entry through. A job that has no other like it must have it written anew."""
        if self.books.strike(number, self.engine.now):
            for task in self.tasks:
                form = task.entries.pop(number, None)
                if form and form not in task.entries.values():
                    task.facts[f"book.{form}"] = "no"

    def _deliver(self, how: str, message: Filled) -> list[Task]:
        """A message concerns every task that its train, track and so on do not rule out."""
        fact = f"{how}.{message.form}"
        concerned = [task for task in self.tasks if agree(task.values, message.values)]
        for facts in (self.bystander, *(task.facts for task in concerned)):
            facts[fact] = "yes"
        self._passing.append(fact)
        self.bystander[AWAITED] = (
            "yes" if any(task.job.awaits(fact) for task in concerned) else "no"
        )
        if how == "said":
            self._obey(message, concerned)
        return concerned

    def _obey(self, message: Filled, concerned: list[Task]) -> None:
        if self._operations.speech.phrases[message.form].purpose == "recall":
            for task in (each for each in concerned if each.job.driver):
                self._cast.recall(task)
            self._call_off_partners()
        jobs = (
            j for j in self._on_order if j.started_by == message.form and j.fits(message.values)
        )
        if (job := next(jobs, None)) and not any(task.job is job for task in concerned):
            self._start(job, message.values, Vehicle())

    def _call_off_partners(self) -> None:
        """A train that waits to meet one that is cancelled would wait for ever."""
        for task in self.tasks:
            if task.partner in self.tasks and task.partner.recalled != task.recalled:
                self._cast.call_off(task.partner if task.recalled else task)

    def _count_down(self, now: int) -> bool:
        for task in self.tasks:
            if task.countdown and task.countdown[0][0] <= now:
                _, mark, minutes = task.countdown.pop(0)
                task.facts[mark] = "yes"
                self.journal.witness("countdown", task.values[TRAIN], mark, minutes)
                left = msg("it is {minutes} minutes to {time}")
                self.journal.sight(left.about(minutes=minutes, time=task.values[TIME]))
                return True
        return False

    def _start_on_conditions(self) -> bool:
        if not (self._starters.has_changed() or self._is_starting):
            return False
        self._is_starting = True
        for job, was_true in self._on_condition.items():
            is_true = bool(job.started_when and job.started_when.holds(self.facts))
            self._on_condition[job] = is_true
            if is_true and not was_true and not any(task.job is job for task in self.tasks):
                self._start(job, {}, Vehicle())
                return True
        self._is_starting = False
        return False

    def _start_working(self, job: Job, working: Working) -> Task:
        return self._start(job, {TRAIN: working.number}, working.service.vehicle)

    def _start(self, job: Job, values: Mapping[str, str], vehicle: Vehicle) -> Task:
        until = coming_quarter(self.engine.now, 3)
        facts = Facts(self._operations.own_facts, self.facts)
        values = {TRAIN: "0", TIME: time_of_day(until), **job.values, **values}
        task = Task(job, values, vehicle, facts, deque(job.cues), started=self.engine.now)
        task.countdown = sorted((until - left * 60_000, mark, left) for mark, left in job.countdown)
        self.tasks.append(task)
        if job.meets:
            task.partner = self._start(job.meets, {}, vehicle)
        self._share_claims()
        return task

    def _put(self, task: Task, values: Mapping[str, str]) -> None:
        inputs = {name: value for name, value in values.items() if name in self.engine.states}
        for name, value in values.items():
            if name not in inputs:
                (self.facts if name in self.facts else task.facts)[name] = value
                self.journal.witness("fact", task.values[TRAIN], name, value)
        if inputs:
            self.engine.set(inputs, by_hand=False)

    def _drive_inputs(self) -> bool:
        """Occupy the sections that have a movement or a fault, and take away a missing key."""
        states = self.engine.states
        if self._faults.has_changed():
            self._failed = [each for fault, each in self._can_fail.items() if states[fault] == "on"]
        elif not self._failed and self._yard_revision == self.yard.revision:
            return False
        self._yard_revision = self.yard.revision
        imposed = dict.fromkeys(self.yard.occupied_sections(), "occupied")
        for name, state in self._failed:
            # A key that someone has in hand cannot go missing from its hook.
            if name in self._imposed or states[name] != state:
                imposed[name] = state
        if imposed == self._imposed:
            return False
        lifted = {name: self.engine.charts[name].rest for name in self._imposed.keys() - imposed}
        added = {name: imposed[name] for name in imposed.keys() - self._imposed}
        self._imposed = imposed
        self.engine.set(dict(sorted((lifted | added).items())), by_hand=False)
        return True

    def _share_claims(self) -> None:
        if not self.yard.plan.areas:
            return
        for viewer, facts in ((None, self.bystander), *((task, task.facts) for task in self.tasks)):
            for area in self.yard.plan.areas:
                claims = (
                    task.claims.get(area, "free") for task in self.tasks if task is not viewer
                )
                facts[f"others.{area}"] = max(claims, key=CLAIMS.index, default="free")

    def _mishears(self, phrase: str) -> bool:
        self._read_backs += 1
        if phrase in self._to_mishear:
            self._to_mishear.remove(phrase)
            return True
        seed = self._setup.seed
        return seed is not None and chance(seed, "read-back", self._read_backs) < _MISHEARING
