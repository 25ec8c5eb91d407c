"""Where a job's movement is bound, read off what is left of its script."""

from collections.abc import Iterator
from itertools import chain

from panel.operations.cues import Appear, Await, Go
from panel.operations.services import STOPPING_MARGIN
from panel.operations.speech import TRAIN
from panel.operations.track import Edge, Stop, TrackPlan
from panel.railway.task import Task
from panel.railway.yard import Yard


def legs_left(task: Task, yard: Yard) -> Iterator[tuple[Edge, Edge]]:
    """From where and to where it is still to run in this job."""
    places, movement = yard.plan.places, yard.movements.get(task.values[TRAIN])
    here = movement.edges[-1] if movement else None
    if here and movement and movement.goal:
        for goal in (movement.goal, *(leg.goal for leg in movement.legs)):
            yield here, (here := goal)
    for cue in task.cues:
        if isinstance(cue, Appear):
            here = here or places[cue.place]
        elif isinstance(cue, Go) and here:
            yield here, (here := places[cue.place])


def signals_ahead(task: Task, yard: Yard) -> Iterator[Stop]:
    """Those that it is still to pass in this job, in order."""
    stops = (stop for leg in legs_left(task, yard) for stop in yard.plan.stops_between(*leg))
    return (stop for stop in stops if stop.signals)


def signals_wanted(task: Task, yard: Yard) -> set[str]:
    """Those ahead of it. A job whose train never runs wants the signals that it waits for."""
    if task.recalled:
        return set()
    if any(isinstance(cue, Go) for cue in task.job.cues):
        return {stop.name for stop in signals_ahead(task, yard)}
    awaits = (cue.condition for cue in task.job.cues if isinstance(cue, Await))
    named = {name for condition in awaits for name in condition.devices()}
    return {stop.name for stop in yard.plan.stops if not named.isdisjoint(stop.signals)}


def other_platforms(task: Task, plan: TrackPlan, start: Edge, goal: Edge) -> tuple[Edge, ...]:
    """Where else a train that is sent to `goal` could go. The `Go` must be the task's next cue."""
    if not plan.is_train_journey(start, goal):
        return ()
    way = plan.way_between(start, goal) or 1
    later = chain(task.cues, *(job.cues for job in task.onward))
    goals = (plan.places[cue.place] for cue in later if isinstance(cue, Go))
    onward = next((each for each in goals if each is not goal), None)
    if onward is None and not plan.leaving(goal.end(way), way):
        name = plan.names.get(goal.place or "")  # another line to the same neighbour
        found = [p for p in plan.places.values() if name and plan.names.get(p.place or "") == name]
    else:
        found = [
            p for p in plan.beside(goal, -way) if onward is None or plan.way_between(p, onward)
        ]
    room = task.vehicle.metres + 2 * STOPPING_MARGIN
    return tuple(
        place
        for place in found
        if place is not goal and place.metres >= room and plan.reaches(start, way, place)
    )
