"""Carries a task over to the job that suits the platform which its train has been given."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence

from panel.operations import Operations
from panel.operations.actions import Filled, Ring
from panel.operations.cues import Claim, Cue, Go, Put
from panel.operations.jobs import Job
from panel.operations.rebooking import rebooked
from panel.operations.speech import TRAIN
from panel.operations.track import Edge
from panel.railway.journal import Journal
from panel.railway.journeys import legs_left, other_platforms
from panel.railway.task import Task
from panel.railway.yard import Yard
from panel.words import msg


class PlatformChanges:
    """Notices that a train has been given another platform, and gives its task the job for it."""

    def __init__(
        self,
        operations: Operations,
        period: int,
        yard: Yard,
        tasks: list[Task],
        journal: Journal,
        put: Callable[[Task, Mapping[str, str]], None],
    ) -> None:
        self._operations = operations
        self._period = period
        self._yard = yard
        self._tasks = tasks
        self._journal = journal
        self._put = put

    def by_the_route(self) -> list[Task]:
        """The tasks that it changed, since their trains' authority leads to another platform."""
        changed = []
        for task in self._tasks:
            movement = self._yard.movements.get(task.values[TRAIN])
            if movement and movement.other_goals and task.has_moved and not movement.legs:
                end = (movement.authority.ahead or movement.edges)[-1]
                if end in movement.other_goals and movement.goal:
                    changed.append(self._change(task, movement.goal, end))
        return changed

    def by_order(self, message: Filled) -> list[Task]:
        """The same for an order that names a train with another platform that it can still take."""
        plan, changed = self._yard.plan, []
        for task in (t for t in self._tasks if t.values[TRAIN] == message.values.get(TRAIN)):
            differing = [s for s, v in message.values.items() if task.values.get(s, v) != v]
            leg = next(legs_left(task, self._yard), None)
            if leg and len(differing) == 1 and leg[1].place == task.values[differing[0]]:
                new = plan.places.get(message.values[differing[0]])
                if new and not task.recalled and new in other_platforms(task, plan, *leg):
                    changed.append(self._change(task, leg[1], new))
        return changed

    def _change(self, task: Task, old: Edge, new: Edge) -> Task:
        _take_job_for(task, self._operations, self._period, (old, new), self._put)
        train, names = task.values[TRAIN], self._yard.plan.names
        if (movement := self._yard.movements.get(train)) and movement.goal is old:
            others = (old, *(each for each in movement.other_goals if each is not new))
            movement.goal, movement.other_goals, movement.has_looked = new, others, False
        self._journal.witness("platform", train, new.place)
        old_name, new_name = (names.get(each.place or "", each.place or "") for each in (old, new))
        words = msg("{train} takes {new} in place of {old}", new=new_name, old=old_name)
        self._journal.sight(words.about(train=train))
        return task


def _take_job_for(
    task: Task,
    operations: Operations,
    period: int,
    places: tuple[Edge, Edge],
    put: Callable[[Task, Mapping[str, str]], None],
) -> None:
    """`places` are the old and the new. The jobs that follow start from the new one."""
    old, job = task.job, rebooked(operations, period, task.job, *places)
    played_before = len(old.cues) - len(task.cues)
    played = _same_point(old.cues, played_before, job.cues)
    _exchange(task, old.cues[:played_before], job.cues[:played], operations, put)
    _forget_messages(task, job, operations)
    own = {key: value for key, value in task.values.items() if key not in old.values}
    task.job, task.values, task.cues = job, own | dict(job.values), deque(job.cues[played:])
    task.is_off_its_way, task.running = True, None
    for n, later in enumerate(task.onward):
        task.onward[n] = rebooked(operations, period, later, *places)
        if any(isinstance(cue, Go) for cue in later.cues) and later.journey[-1] != places[0].place:
            break  # it has left that platform for good


def _same_point(old: Sequence[Cue], played: int, new: Sequence[Cue]) -> int:
    """Two variants can differ in their `set` and `claim` lines, and are alike in the rest."""

    def places(cues: Sequence[Cue]) -> list[int]:
        return [n for n, cue in enumerate(cues) if not isinstance(cue, Put | Claim)]

    count, found = len(places(old[:played])), places(new)
    return found[min(count, len(found)) - 1] + 1 if count else 0


def _exchange(
    task: Task,
    old: Sequence[Cue],
    new: Sequence[Cue],
    operations: Operations,
    put: Callable[[Task, Mapping[str, str]], None],
) -> None:
    """Leave the facts and claims as if the new script had been played from its start."""
    facts = operations.shared_facts
    points = {switch.name for plan in operations.plans for switch in plan.switches.values()}

    def set_by(cues: Sequence[Cue]) -> dict[str, str]:
        moves = (move for cue in cues if isinstance(cue, Put) for move in cue.values.items())
        return {name: value for name, value in moves if name in facts and name not in points}

    before, after = set_by(old), set_by(new)
    put(task, {name: facts[name] for name in before} | after if before != after else {})
    task.claims = {cue.area: cue.state for cue in new if isinstance(cue, Claim)}


def _forget_messages(task: Task, job: Job, operations: Operations) -> None:
    """What was said or written about the old platform does not count for the new."""
    changed = {key for key, value in job.values.items() if task.values.get(key) != value}
    own_calls = {cue.message.form for cue in job.cues if isinstance(cue, Ring)}
    speech = operations.speech
    for form in (*speech.phrases.values(), *speech.entries.values()):
        if changed.intersection(form.slots) and form.name not in own_calls:
            for fact in (f"{how}.{form.name}" for how in ("said", "heard", "book")):
                if fact in task.facts:
                    task.facts[fact] = "no"
