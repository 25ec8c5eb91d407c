"""Watches the duties and reports breaches. It never stops anything."""

from collections.abc import Iterable, Iterator, Mapping

from panel.logic.conditions import ASSUMED, States
from panel.logic.engine import Engine
from panel.operations import Operations
from panel.operations.duties import Duty, Step
from panel.operations.speech import TRAIN
from panel.railway.change_detection import reading
from panel.railway.journal import Happening
from panel.railway.task import Task
from panel.railway.world import World
from panel.training.procedure import Procedure
from panel.words import msg

GRACE = 600_000  # for the last entries, once the others have finished a job


class _Sentry:
    def __init__(self, duty: Duty, facts: States, values: Mapping[str, str]) -> None:
        self.duty = duty
        self.values = values
        self._facts = facts
        self._armed = False

    def is_breached(self) -> bool:
        duty, facts = self.duty, self._facts
        if not duty.on.holds(facts):
            self._armed = duty.during.holds(facts)
            return False
        armed, self._armed = self._armed, False
        return armed and not duty.require.holds(facts)


class _Post:
    """The sentries of one job, or of the station. They look only when their facts have changed."""

    def __init__(
        self,
        duties: Iterable[Duty],
        facts: States,
        values: Mapping[str, str],
        engine: Engine | None = None,
    ) -> None:
        self._sentries = [_Sentry(duty, facts, values) for duty in duties]
        conditions = (c for s in self._sentries for c in (s.duty.on, s.duty.during))
        self._reading = reading(
            (name for each in conditions for name in each.devices()), facts, engine
        )

    def alarmed(self) -> list[_Sentry]:
        if not (self._sentries and self._reading.has_changed()):
            return []
        return [sentry for sentry in self._sentries if sentry.is_breached()]


class DutyMonitor:
    """Follows every job's steps and duties, and closes the job when all have done their part."""

    def __init__(self, operations: Operations, world: World, waits_for_steps: bool) -> None:
        """A lesson waits for every step. In free practice the traffic must go on."""
        self.procedures: dict[Task, Procedure] = {}
        self.movements_completed = 0
        self.jobs_recalled = 0
        self._speech = operations.speech
        self._world = world
        self._waits_for_steps = waits_for_steps
        self._posts: dict[Task | None, _Post] = {
            None: _Post(operations.duties, world.bystander, {}, world.engine)
        }
        self._closing: dict[Task, int] = {}

    def deadlines(self) -> Iterator[int]:
        """When a timed step becomes late, or a finished job stops waiting for its last steps."""
        yield from self._closing.values()
        for procedure in self.procedures.values():
            if procedure.is_timed:
                yield from procedure.deadlines()

    def look(self, now: int) -> bool:
        """Tell whether a job was closed."""
        for task in self._world.tasks:
            if task not in self.procedures:
                self.procedures[task] = Procedure(task)
                if task.job.duties:
                    self._posts[task] = _Post(task.job.duties, task.facts, task.values)
        for post in self._posts.values():
            for sentry in post.alarmed():
                should = self._speech.wording(sentry.duty.should, sentry.values)
                train = sentry.values.get(TRAIN, "")
                self._world.journal.breach(sentry.duty.name, should, sentry.duty.source, train)
        for task, procedure in self.procedures.items():
            for step in procedure.update(now):
                self._report(step, task)
        for task, procedure in self.procedures.items():
            if (self._closing or not task.cues) and self._try_closing(procedure, now):
                return True
        return False

    def left_undone(self, now: int) -> list[Happening]:
        """The breaches that there would be if the run ended now."""
        undone = [
            self._missed(s, task, now) for task, p in self.procedures.items() for s in p.omitted()
        ]
        if self._world.telephone.waiting:
            undone.insert(
                0, Happening(now, "breach", msg("Answer the telephone."), ASSUMED, "answer")
            )
        if not undone:  # the steps that are left never became due
            left = ((s, task) for task, p in self.procedures.items() for s in p.remaining)
            undone = [self._missed(s, task, now) for s, task in left if not s.optional][:1]
        return undone

    def _report(self, step: Step, task: Task) -> None:
        why = self._speech.wording(step.why, task.values)
        self._world.journal.breach(step.name, why, step.source, task.values[TRAIN])

    def _missed(self, step: Step, task: Task, now: int) -> Happening:
        return Happening(
            now, "breach", self._speech.wording(step.why, task.values), step.source, step.name
        )

    def _try_closing(self, procedure: Procedure, now: int) -> bool:
        task = procedure.task
        if task.cues or task.partner in self._world.tasks:
            self._closing.pop(task, None)
            return False
        if not procedure.complete:
            if self._waits_for_steps or now < self._closing.setdefault(task, now + GRACE):
                return False
            for step in procedure.omitted():
                self._report(step, task)
        self.movements_completed += task.has_moved and not task.recalled
        self.jobs_recalled += task.recalled
        del self.procedures[task]
        self._posts.pop(task, None)
        self._closing.pop(task, None)
        self._world.close(task)
        return True
