"""Everything outside the relay room, joined to it through the same inputs that a user has."""

from collections import deque
from collections.abc import Iterator, Mapping
from functools import cached_property

from panel.logic.engine import Engine
from panel.operations import Operations
from panel.operations.actions import Filled, Ring, Say, Setup, Write
from panel.operations.jobs import Job, agree
from panel.operations.services import Vehicle
from panel.operations.speech import SIGNAL, TIME, TRAIN, Phrase
from panel.operations.standard_phrases import ANSWERS
from panel.operations.vocabulary import AWAITED, CLAIMS, IMPAIRED, NO_YES, PERMITTED, WANTED
from panel.railway.books import Books
from panel.railway.chance import chance
from panel.railway.change_detection import reading
from panel.railway.cue_player import CuePlayer
from panel.railway.detection import Detection
from panel.railway.impairment import is_impaired
from panel.railway.journal import Journal, coming_quarter, time_of_day
from panel.railway.journeys import signals_wanted
from panel.railway.orders import Orders
from panel.railway.platform_change import PlatformChanges
from panel.railway.situation import misheard_in, paced, service_of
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
        signals = {name for stop in self.yard.plan.stops for name in stop.signals}
        proceed = {name: min(engine.charts[name].words["proceed"]) for name in signals}
        self._player = CuePlayer(
            speech, self.yard, self.telephone, self.journal, self._put, proceed, self.books
        )
        self.orders = Orders(self.yard, self._player, self.journal, self.tasks)
        self.has_only_moved = False  # the latest step changed no fact and no device
        self.revision = 0  # counts the messages and the changes in what is claimed
        jobs = self._jobs = operations.jobs[setup.period - 1]
        watched = (name for name in jobs if name not in operations.never_by_condition)
        self._on_condition = {j: False for name in watched for j in jobs[name] if j.started_when}
        self._to_mishear = (
            misheard_in(lesson, setup.lesson_seed, speech.phrases) if lesson else set()
        )
        self._read_backs = 0
        self._passing: list[str] = []
        self._blocked: list[bool] = []
        self._detection = Detection(operations.station.devices, engine, self.yard)
        self._platforms = PlatformChanges(
            operations, setup.period, self.yard, self.tasks, self.journal, self._put
        )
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
            self.timetable.send(service_of(lesson, setup.lesson_seed))

    @cached_property
    def on_order(self) -> list[Job]:
        """The jobs that something said can start."""
        return [job for variants in self._jobs.values() for job in variants if job.started_by]

    @property
    def on_condition(self) -> list[Job]:
        """The jobs that start by themselves."""
        return list(self._on_condition)

    def deadlines(self) -> Iterator[int]:
        """The times at which a movement, a service or a job next does something by itself."""
        found = [*self.yard.deadlines(), *self.timetable.deadlines()]
        for task in self.tasks:
            if task.wake_at is not None:
                found.append(task.wake_at)
            if task.request.due is not None:
                found.append(task.request.due)
            if task.complaint.due is not None:
                found.append(task.complaint.due)
            if task.expiring:
                found += task.expiring.values()
            if task.countdown:
                found.append(task.countdown[0][0])
        return iter(found)

    def step(self) -> bool:
        """Make one thing happen that is due now, so that the duties see each in turn."""
        now, self.has_only_moved = self.engine.now, False
        if self._passing:
            self.bystander.update(dict.fromkeys(self._passing, "no"))
            self._passing = []
            return True
        if self._detection.update():
            return True
        if self.yard.run(now):
            changed = self._platforms.by_the_route()
            self._hold_for(changed)
            self.has_only_moved = not changed
            return True
        for task in self.tasks:
            if (task.countdown or task.expiring) and self._count_down(task, now):
                return True
        for task in self.tasks:
            was_recalled = task.recalled
            if self._player.play(task, now):
                if task.recalled != was_recalled:
                    self._call_off_partners()
                self._share_claims()
                return True
        return self._start_on_conditions() or self.timetable.run(now)

    def close(self, task: Task) -> None:
        """End a job, which frees its claims and lets its working go on."""
        self.tasks.remove(task)
        self.timetable.finish(task)
        if task.job.journey and (permissions := self.yard.permissions.get(task.values[TRAIN])):
            permissions.clear()
        self._share_claims()

    def is_blocked(self, area: str) -> bool:
        """Whether any job has claimed the area as blocked."""
        return self.bystander[f"others.{area}"] == "blocked"

    def older_than(self, milliseconds: int) -> list[Task | Working]:
        """The jobs that have been under way for longer, and the trains that have waited so long."""
        limit = self.engine.now - milliseconds
        waiting = (w for w in self.timetable.workings if w.task is None and w.waits_since < limit)
        return [*(task for task in self.tasks if task.started < limit), *waiting]

    def wanted(self) -> dict[str, str]:
        """Those of `wanted.…` and `station.impaired` that hold, worked out when a duty asks."""
        ready = (
            t for t in self.tasks if not t.job.checked_when or t.job.checked_when.holds(t.facts)
        )
        names = [name for task in ready for name in signals_wanted(task, self.yard)]
        names += (name for task in self.tasks if not task.recalled for name in task.job.heeded)
        impaired = is_impaired(self.yard, self.engine.states)
        return {f"{WANTED}{name}": "yes" for name in names} | {IMPAIRED: NO_YES[impaired]}

    def say(self, say: Say) -> None:
        """The operator speaks. What must be read back counts once it is confirmed."""
        phrase = self._operations.speech.phrases[say.message.form]
        self.telephone.say(self.orders.completed(say, phrase))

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

    def _deliver(self, how: str, message: Filled, person: str = "") -> list[Task]:
        """A message concerns every task that its train, track and so on do not rule out."""
        fact, now = f"{how}.{message.form}", self.engine.now
        phrase = self._operations.speech.phrases[message.form] if how != "book" else None
        if how == "said" and phrase and not phrase.purpose:
            self._hold_for(self._platforms.by_order(message))
        concerned = [task for task in self.tasks if agree(task.values, message.values)]
        if phrase and phrase.purpose in ANSWERS:
            concerned = [task for task in concerned if task is self.orders.asker(person)]
        told = [fact]
        if how == "said" and phrase and phrase.purpose == "pass":
            told += {f"{PERMITTED}{self.orders.signal_of(message)}"} & self.bystander.keys()
        for facts in (self.bystander, *(task.facts for task in concerned)):
            facts.update(dict.fromkeys(told, "yes"))
        self._passing += told
        self.revision += 1
        is_awaited = any(self._awaits(task, fact, phrase, message) for task in concerned)
        self.bystander[AWAITED] = "yes" if is_awaited else "no"
        for task in concerned if phrase and phrase.lasts else ():
            task.expiring[fact] = now + ((phrase and phrase.lasts) or 0)
        if how == "said" and phrase:
            self._obey(phrase, message, concerned)
        return concerned

    def _awaits(self, task: Task, fact: str, phrase: Phrase | None, message: Filled) -> bool:
        if phrase and phrase.purpose == "pass" and SIGNAL in message.values:
            return message.values[SIGNAL] in signals_wanted(task, self.yard)
        return task.job.awaits(fact)

    def _obey(self, phrase: Phrase, message: Filled, concerned: list[Task]) -> None:
        if phrase.purpose:
            self.orders.obey(phrase, message, concerned, self.engine.now)
            self._call_off_partners()
        jobs = (j for j in self.on_order if j.started_by == message.form and j.fits(message.values))
        if (job := next(jobs, None)) and not any(task.job is job for task in concerned):
            self._start(job, message.values, Vehicle())

    def _hold_for(self, changed: list[Task]) -> None:
        for task in changed:
            self.timetable.hold_for(task)
            self._share_claims()

    def _call_off_partners(self) -> None:
        """A train that waits to meet one that is cancelled would wait for ever."""
        for task in self.tasks:
            if task.partner in self.tasks and task.partner.recalled != task.recalled:
                self._player.call_off(task.partner if task.recalled else task)

    def _count_down(self, task: Task, now: int) -> bool:
        if task.countdown and task.countdown[0][0] <= now:
            _, mark, minutes = task.countdown.pop(0)
            task.facts[mark] = "yes"
            self.journal.witness("countdown", task.values[TRAIN], mark, minutes)
            left = msg("it is {minutes} minutes to {time}")
            self.journal.sight(left.about(minutes=minutes, time=task.values[TIME]))
            return True
        for fact in [fact for fact, when in task.expiring.items() if when <= now][:1]:
            self._go_stale(task, fact)
            return True
        return False

    def _go_stale(self, task: Task, fact: str) -> None:
        """An answer goes with the question that it was the answer to, which must be put again."""
        phrase = self._operations.speech.phrases[fact.partition(".")[2]]
        del task.expiring[fact]
        task.facts[fact] = "no"
        for job in self.on_order:
            if any(isinstance(c, Ring) and c.message.form == phrase.name for c in job.cues):
                task.facts[f"said.{job.started_by}"] = "no"
        if phrase.purpose == "pass":
            self.yard.withdraw_permissions(task.values[TRAIN])
        self.journal.witness("stale", task.values[TRAIN], fact)
        text = self._operations.speech.wording(phrase.text, task.values)
        self.journal.sight(msg("this is too old to go by: “{text}”", text=text))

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
        task = self._start(job, {TRAIN: working.number}, working.service.vehicle)
        task.onward = working.remaining
        task.is_off_its_way = self._is_misplaced(task)
        return task

    def _is_misplaced(self, task: Task) -> bool:
        """Whether an earlier job has left its train elsewhere than its script expects."""
        return task.job not in self._jobs.get(task.job.name, ())

    def _start(self, job: Job, values: Mapping[str, str], vehicle: Vehicle) -> Task:
        until = coming_quarter(self.engine.now, 3)
        facts = Facts(self._operations.own_facts, self.facts)
        values = {TRAIN: "0", TIME: time_of_day(until), **job.values, **values}
        seed = self._setup.lesson_seed if self._setup.lesson else None
        cues = deque(job.cues if seed is None else paced(job, seed))
        task = Task(job, values, vehicle, facts, cues, started=self.engine.now)
        task.countdown = sorted((until - left * 60_000, mark, left) for mark, left in job.countdown)
        task.first_happening = len(self.journal)
        self.tasks.append(task)
        if job.meets:
            task.partner = task.met = self._start(job.meets, {}, vehicle)
            task.partner.met = task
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

    def _share_claims(self) -> None:
        if not self.yard.plan.areas:
            return
        for viewer, facts in ((None, self.bystander), *((task, task.facts) for task in self.tasks)):
            for area in self.yard.plan.areas:
                claims = (
                    task.claims.get(area, "free") for task in self.tasks if task is not viewer
                )
                facts[f"others.{area}"] = max(claims, key=CLAIMS.index, default="free")
        blocked = [*map(self.is_blocked, self.yard.plan.areas)]
        self.revision += blocked != self._blocked
        self._blocked = blocked

    def _mishears(self, phrase: str) -> bool:
        self._read_backs += 1
        if phrase in self._to_mishear:
            self._to_mishear.remove(phrase)
            return True
        seed = self._setup.seed
        return seed is not None and chance(seed, "read-back", self._read_backs) < _MISHEARING
