"""One cause is one breach. This traces what is amiss back to the step that was left out."""

from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

from panel.logic.charts import Chart
from panel.logic.conditions import AnyOf, Condition, Is, States
from panel.operations.actions import Ring, Say, Set
from panel.operations.cues import Await, Cue, Put
from panel.operations.duties import Duty, Step
from panel.operations.jobs import Job
from panel.railway.world import World
from panel.training.procedure import Procedure


class Blame:
    """What has been held against the operator already, and is not held against them again."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._effects: WeakKeyDictionary[Step, frozenset[str]] = WeakKeyDictionary()
        self._terms: dict[tuple[Is, int], tuple[str, States]] = {}

    def steps_behind(
        self, amiss: Iterable[Is], procedures: Iterable[Procedure]
    ) -> list[tuple[Procedure, Step]]:
        """In each job, the first step that is still to be done and would have put it right.

        If that step was refused or not yet due, the one that it was waiting for goes with it.
        """
        names = {term.device for term in amiss}
        return [(each, step) for each in procedures for step in self._chain(names, each)]

    def forget(self, duties: Iterable[str]) -> None:
        """What these were breached by can be held against the operator again."""
        names = set(duties)
        self._terms = {key: held for key, held in self._terms.items() if held[0] not in names}

    def is_new(self, duty: Duty, amiss: list[Is], facts: States) -> bool:
        """False if another duty has been breached by the same thing, and that is still amiss.

        Where any one of several things would have done, it is the same only if all of them are.
        """
        self._terms = {k: v for k, v in self._terms.items() if not k[0].holds(v[1])}
        keys = [(Is(term.device, term.states, term.negated), id(facts)) for term in amiss]
        others = {term for (term, _), (name, _) in self._terms.items() if name != duty.name}
        for key in keys:
            self._terms.setdefault(key, (duty.name, facts))
        is_same = all if isinstance(duty.require, AnyOf) else any
        return not is_same(term in others for term, _ in keys)

    def _chain(self, names: set[str], procedure: Procedure) -> Iterator[Step]:
        task, left = procedure.task, [step for step in procedure.remaining if not step.optional]
        while behind := [s for s in left if not names.isdisjoint(self._effects_of(s, task.job))]:
            yield (step := behind[0])
            left = left[: left.index(step)]
            if procedure.was_tried(step) and isinstance(step.deed, Set):
                charts = self._world.engine.charts
                names = {name for each in step.deed.inputs for name in _read_by(charts[each])}
            elif not step.when.holds(task.facts):
                names = {term.device for term in amiss_in(step.when, task.facts)}
            else:
                return

    def _effects_of(self, step: Step, job: Job) -> frozenset[str]:
        """Its own result, and the answers and events that wait for it."""
        if step not in self._effects:
            names = set(step.done.devices())
            if type(step.deed) is Set:
                names.update(self._points_moved_by(set(step.deed.inputs)))
            form = step.deed.message.form if isinstance(step.deed, Say) else None
            for other in (job for job in self._world.on_order if form and job.started_by == form):
                names.update(_results(other.cues))
            waits = (n for n, cue in enumerate(job.cues) if _waits_for(cue, names))
            names.update(_results(job.cues[next(waits, len(job.cues)) :]))
            self._effects[step] = frozenset(names)
        return self._effects[step]

    def _points_moved_by(self, inputs: set[str]) -> Iterator[str]:
        """Those that follow one of these inputs, or a lever that one of them unlocks."""
        charts = self._world.engine.charts
        for name in (each.name for each in self._world.yard.plan.switches.values()):
            read = _read_by(charts[name]) if name in charts else set()
            levers = [charts[each] for each in read if charts[each].is_input]
            if not inputs.isdisjoint(read.union(*map(_read_by, levers))):
                yield name


def amiss_in(condition: Condition, facts: States) -> list[Is]:
    """The terms that are false."""
    return [term for term in condition.terms() if not term.holds(facts)]


def _read_by(chart: Chart) -> set[str]:
    guards = (row.when for row in chart.transitions)
    triggers = (trigger.condition for trigger in chart.triggers)
    return {name for condition in (*guards, *triggers) for name in condition.devices()}


def _waits_for(cue: Cue, names: set[str]) -> bool:
    return isinstance(cue, Await) and not names.isdisjoint(cue.condition.devices())


def _results(cues: Iterable[Cue]) -> Iterator[str]:
    for cue in cues:
        if isinstance(cue, Put):
            yield from cue.values
        elif isinstance(cue, Ring):
            yield f"heard.{cue.message.form}"
