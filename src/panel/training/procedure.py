"""How far the operator has come with the steps of one job. Only results count, not their order."""

from collections.abc import Iterator

from panel.operations.actions import Write
from panel.operations.duties import Step
from panel.railway.change_detection import Reading
from panel.railway.task import Task


class Procedure:
    """Which of one task's steps are due, done and late."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._due: dict[Step, int] = {}
        self._done: set[Step] = set()
        self._late: set[Step] = set()
        # A lever that is normal from the start has not yet been restored.
        self._restoring = {step for step in task.job.steps if step.done.holds(task.facts)}
        self.is_timed = any(step.within for step in task.job.steps)
        self._reading = self._what_matters()

    @property
    def remaining(self) -> list[Step]:
        """The steps that are not done, in order. A job that is called off has none."""
        steps = () if self.task.recalled else self.task.job.steps
        return [step for step in steps if step not in self._done]

    @property
    def complete(self) -> bool:
        """Whether only optional steps are left."""
        return all(step.optional for step in self.remaining)

    def next_step(self) -> Step | None:
        """The first that is left. An optional one is passed over unless it can be done now."""
        facts = self.task.facts
        return next((s for s in self.remaining if not s.optional or s.when.holds(facts)), None)

    def omitted(self) -> list[Step]:
        """What could have been done by now, and has not been."""
        left = (step for step in self.remaining if step in self._due and step not in self._late)
        return [step for step in left if not step.optional and not step.done.holds(self.task.facts)]

    def deadlines(self) -> Iterator[int]:
        """When each timed step that is due will be late."""
        return (deadline for _, deadline in self._urgent())

    def update(self, now: int) -> list[Step]:
        """Take in the present facts, and give the steps that have just become late."""
        if self._reading.has_changed():
            self._take_in(now)
        if not self.is_timed:
            return []
        late = [step for step, deadline in self._urgent() if deadline <= now]
        self._late.update(late)
        return late

    def _what_matters(self) -> Reading:
        """What can make a step due or done, or strike an entry through."""
        names: list[str] = []
        for step in self.task.job.steps:
            if step not in self._due:
                names += step.when.devices()
            elif step not in self._done or isinstance(step.deed, Write):
                names += step.done.devices()
        return Reading(names, self.task.facts)

    def _take_in(self, now: int) -> None:
        facts, earlier_done = self.task.facts, True
        before = len(self._due), set(self._done)
        for step in self.task.job.steps:
            if step in self._done and isinstance(step.deed, Write) and not step.done.holds(facts):
                self._done.remove(step)  # it was struck through
            if step not in self._done:
                if step not in self._due and step.when.holds(facts):
                    self._due[step] = now
                in_turn = earlier_done or step not in self._restoring
                if step in self._due and in_turn and step.done.holds(facts):
                    self._done.add(step)
                else:
                    earlier_done &= step.optional
        if before != (len(self._due), self._done):
            self._reading = self._what_matters()

    def _urgent(self) -> Iterator[tuple[Step, int]]:
        for step, since in self._due.items():
            if step.within and step not in self._done and step not in self._late:
                yield step, since + step.within
