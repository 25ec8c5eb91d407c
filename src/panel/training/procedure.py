"""How far the operator has come with the steps of one job. Only results count, not their order."""

from collections.abc import Iterator

from panel.operations.actions import Action, Say, Set
from panel.operations.duties import Step
from panel.railway.change_detection import Reading
from panel.railway.task import Task


class Procedure:
    """Which of one task's steps are due, done and late."""

    def __init__(self, task: Task, earlier: "Procedure | None" = None) -> None:
        """It takes over from an `earlier` one if the task has changed its job."""
        self.task = task
        self.job = task.job
        self.blamed: set[Step] = set()  # a breach has been put down to these
        self._due: dict[Step, int] = {}
        self._done: set[Step] = set()
        self._late: set[Step] = set()
        self._tried: set[Step] = set()  # but refused, or said and gone stale
        # A lever that is normal from the start has not yet been restored.
        self._restoring = {step for step in task.job.steps if step.done.holds(task.facts)}
        if earlier:
            self._take_over(earlier)
        self.is_timed = any(step.within for step in task.job.steps)
        self._reading = self._what_matters()

    @property
    def remaining(self) -> list[Step]:
        """The steps that are not done, in order. A job that is called off has none."""
        steps = () if self.task.recalled else self.task.job.steps
        return [step for step in steps if step not in self._done]

    @property
    def complete(self) -> bool:
        """Whether nothing is left to wait for, once the job's script has ended."""
        return all(step.optional or not self._is_awaited(step) for step in self.remaining)

    def next_step(self) -> Step | None:
        """The first that is left. An optional one is passed over unless it can be done now."""
        facts = self.task.facts
        left = (step for step in self.remaining if self.task.cues or self._is_awaited(step))
        return next((s for s in left if not s.optional or s.when.holds(facts)), None)

    def omitted(self) -> list[Step]:
        """What could have been done by now, and has not been."""
        left = (step for step in self.remaining if step in self._due and not self._is_past(step))
        return [step for step in left if not step.optional and not step.done.holds(self.task.facts)]

    def was_tried(self, step: Step) -> bool:
        """Whether the operator has done their part once, though its result is not there."""
        return step in self._tried

    def note(self, action: Action) -> None:
        """Hear of what the operator is about to do."""
        if isinstance(action, Set):
            due = (step for step in self.remaining if step in self._due)
            self._tried.update([step for step in due if step.deed == action][:1])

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

    def _is_past(self, step: Step) -> bool:
        """Whether it has been counted as a breach, or its train has got through without it."""
        task = self.task
        if step in self.blamed:
            return True
        return step.sets_a_route and not task.cues and (task.is_off_its_way or bool(self.blamed))

    def _is_awaited(self, step: Step) -> bool:
        """A late step must still be done. A lever that was never thrown needs no restoring."""
        if step in self._late:
            return True
        return not (self._is_past(step) or (self.blamed and step.done.holds(self.task.facts)))

    def _take_over(self, earlier: "Procedure") -> None:
        before = {step.name: step for step in earlier.job.steps}
        for step in self.job.steps:
            if (old := before.get(step.name)) is None:
                continue
            if old in earlier._due:
                self._due[step] = earlier._due[old]
            if old in earlier._done and (old.done == step.done or step.sets_a_route):
                self._done.add(step)
            if old not in earlier._restoring:
                self._restoring.discard(step)
            if old in earlier.blamed:
                self.blamed.add(step)

    def _what_matters(self) -> Reading:
        """What can make a step due or done, or strike an entry through."""
        names: list[str] = []
        for step in self.task.job.steps:
            if step not in self._due:
                names += step.when.devices()
            elif step not in self._done or step.can_be_undone:
                names += step.done.devices()
        return Reading(names, self.task.facts)

    def _take_in(self, now: int) -> None:
        facts, earlier_done = self.task.facts, True
        before = len(self._due), set(self._done)
        for step in self.task.job.steps:
            if step in self._done and step.can_be_undone and not step.done.holds(facts):
                self._done.remove(step)  # it was struck through, or has gone stale
                self._tried.update([step] if isinstance(step.deed, Say) else [])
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
