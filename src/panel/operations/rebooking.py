"""A job as it becomes when its train is given another platform."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from panel.operations.actions import Hold, Set
from panel.operations.cues import Appear, Arrive, Cue, Go
from panel.operations.duties import Step
from panel.operations.jobs import Job
from panel.operations.load import Operations
from panel.operations.track import Edge, TrackPlan


def rebooked(operations: Operations, period: int, job: Job, old: Edge, new: Edge) -> Job:
    """The nearest variant with the same journey but for that place, or else one made to suit."""
    plan = operations.plans[period - 1]
    renamed = dict(_counterparts(plan, old, new))
    journey = tuple(
        renamed.get(place, place) if place == old.place else place for place in job.journey
    )
    values = {key: renamed.get(value, value) for key, value in job.values.items()}
    if journey == job.journey and old.place not in job.values.values():
        return job
    variants = operations.jobs[period - 1].get(job.name, ())
    fitting = [each for each in variants if each.journey == journey] if job.journey else []
    if fitting:
        return max(fitting, key=lambda each: len(each.values.items() & values.items()))
    made = operations.job_reader and operations.job_reader.with_values(job, values, plan)
    return made if made and made.journey == journey else _redirected(job, renamed, old)


def _counterparts(plan: TrackPlan, old: Edge, new: Edge) -> Iterator[tuple[str, str]]:
    """The two places' names, and those of the signals at their ends."""
    yield old.place or "", new.place or ""
    for way in (1, -1):
        stops = (plan.stops_at(place.end(way), way) for place in (old, new))
        yield from ((one.name, other.name) for one, other in zip(*stops, strict=False))


def _redirected(job: Job, renamed: Mapping[str, str], old: Edge) -> Job:
    """For a script that spells its places out. Steps that name the old platform are dropped."""

    def moved(cue: Cue) -> Cue:
        if isinstance(cue, Appear | Go) and cue.place == old.place:
            return replace(cue, place=renamed[cue.place])
        if isinstance(cue, Arrive) and cue.within and cue.within == old.place:
            return Arrive(renamed[cue.within])
        return cue

    def names_it(step: Step) -> bool:
        inputs = step.deed.inputs if isinstance(step.deed, Set | Hold) else ()
        return any(not renamed.keys().isdisjoint(re.split(r"[.:]", name)) for name in inputs)

    steps = tuple(step for step in job.steps if not names_it(step))
    return replace(job, cues=tuple(map(moved, job.cues)), steps=steps)
