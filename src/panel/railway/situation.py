"""What a seed varies in a lesson. With no seed, the lesson is exactly as it is written."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest

from panel.operations.actions import Ring
from panel.operations.cues import Cue, Pause
from panel.operations.jobs import Job
from panel.operations.services import Lesson, Service
from panel.railway.chance import chance

_NUMBERS = 20  # that a train can have besides its own, all odd or all even
_SHORTEST_VARIED, _MOST_ADDED = 5_000, 60_000
_MISHEARING = 0.2
_MISHEARING_IF_LISTED = 0.6


def service_of(lesson: Lesson, seed: int | None) -> Service:
    """Its own or one of its alternatives, under a number that no other train in it has."""
    if seed is None:
        return lesson.service
    services = (lesson.service, *lesson.alternatives)
    service = services[int(chance(seed, lesson.name, "variant") * len(services))]
    (itinerary,) = service.itineraries[lesson.period]
    jobs = (each for job in itinerary for each in (job, job.meets) if each)
    taken = {value for job in jobs for value in job.values.values()}
    numbers = (service.number + 2 * n for n in range(1, _NUMBERS + 1))
    free = [n for n in numbers if str(n) not in taken and not lesson.names_its_number]
    number = free[int(chance(seed, lesson.name, "number") * len(free))] if free else service.number
    return replace(service, number=number)


def misheard_in(lesson: Lesson, seed: int | None, phrases: Iterable[str]) -> set[str]:
    """Those of the phrases whose first read-back is wrong."""
    if seed is None:
        return set(lesson.misheard)
    return {
        phrase
        for phrase in phrases
        if chance(seed, lesson.name, "read-back", phrase)
        < (_MISHEARING_IF_LISTED if phrase in lesson.misheard else _MISHEARING)
    }


def paced(job: Job, seed: int) -> Iterator[Cue]:
    """Its cues, with people taking up to twice as long to ring or to carry out an order.

    Other waits are left alone, since a script may time a fault against a train with them.
    """
    for n, (cue, following) in enumerate(zip_longest(job.cues, job.cues[1:])):
        is_someones = job.started_by or isinstance(following, Ring)
        if isinstance(cue, Pause) and cue.milliseconds >= _SHORTEST_VARIED and is_someones:
            more = chance(seed, job.name, "pace", n) * min(cue.milliseconds, _MOST_ADDED)
            yield Pause(cue.milliseconds + int(more / 1000) * 1000)
        else:
            yield cue
