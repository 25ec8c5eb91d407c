"""Starts each service when it is due and there is room for it, and takes it from job to job."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from panel.operations.actions import Setup
from panel.operations.jobs import Job
from panel.operations.services import Itinerary, Service
from panel.railway.chance import chance
from panel.railway.journal import START_MINUTE
from panel.railway.task import Task

_MINUTE = 60_000
_MOST_DELAY = 8 * _MINUTE
_NUMBERS = 20  # that a service uses before it begins again


@dataclass(eq=False)
class Working:
    """One run of a service."""

    service: Service
    number: str
    choices: list[Itinerary]  # in order of preference, until it starts
    remaining: list[Job] = field(default_factory=list)
    task: Task | None = None
    held: frozenset[str] = frozenset()
    waits_since: int = 0  # for its next job to start


class Timetable:
    """The services that are coming and those under way. With no seed, none comes by itself."""

    def __init__(
        self, services: Iterable[Service], setup: Setup, start: Callable[[Job, Working], Task]
    ) -> None:
        self.workings: list[Working] = []
        self._setup = setup
        self._start = start
        self._now = 0
        self._may_start = False  # until a service is sent or a job ends, those that wait must wait
        self._sent: dict[Service, int] = {}
        self._coming: list[tuple[int, str, int, Service]] = []
        for service in services if setup.seed is not None else ():
            if setup.faults or not service.fault:
                self._schedule(service, 0)

    def deadlines(self) -> Iterator[int]:
        """When the next service is due, if any is."""
        return iter([self._coming[0][0]] if self._coming else ())

    @property
    def has_sent(self) -> bool:
        """Whether any service has been sent, by the clock, a lesson or the instructor."""
        return bool(self._sent)

    def coming(self) -> list[tuple[int, Service]]:
        """Each service with the time when it is next due, soonest first."""
        return [(due, service) for due, _, _, service in sorted(self._coming)]

    def send(self, service: Service) -> None:
        """Queue a working under the service's next number, if it runs in this period."""
        self._may_start = True
        count = self._sent[service] = self._sent.get(service, -1) + 1
        choices = list(service.itineraries.get(self._setup.period, ()))
        if self._setup.seed is not None and choices:
            first = int(chance(self._setup.seed, service.name, count) * len(choices))
            choices = choices[first:] + choices[:first]
        if choices:
            number = str(service.number + 2 * (count % _NUMBERS))
            self.workings.append(Working(service, number, choices, waits_since=self._now))

    def run(self, now: int) -> bool:
        """Send what is due, start at most one job, and tell whether one was started."""
        self._now = now
        while self._coming and self._coming[0][0] <= now:
            _, _, count, service = heapq.heappop(self._coming)
            self._schedule(service, count + 1)
            # While one is still waiting to start, the next is cancelled.
            if not any(each.service is service and each.choices for each in self.workings):
                self.send(service)
        if self._may_start:
            waiting = [working for working in self.workings if working.task is None]
            self._may_start = any(map(self._start_next, waiting))
        return self._may_start

    def hold_for(self, task: Task) -> None:
        """Its working holds what its job now does, in place of what it did."""
        for working in (each for each in self.workings if each.task is task):
            working.held, self._may_start = task.job.holds, True

    def finish(self, task: Task) -> None:
        """Free what the task's working has no more need of, and drop it after its last job."""
        self._may_start = True
        for working in [each for each in self.workings if each.task is task]:
            working.task, working.waits_since = None, self._now
            working.held = (
                frozenset(h for job in working.remaining for h in job.holds) & working.held
            )
            if task.recalled or not working.remaining:
                self.workings.remove(working)

    def _schedule(self, service: Service, count: int) -> None:
        if service.first is not None:
            minute = (service.first - START_MINUTE) % 1440 % service.every + count * service.every
            spread = service.every * _MINUTE if service.fault else _MOST_DELAY
            delay = (
                int(chance(self._setup.seed, service.name, count, "delay") * spread / 1000) * 1000
            )
            heapq.heappush(self._coming, (minute * _MINUTE + delay, service.name, count, service))

    def _start_next(self, working: Working) -> bool:
        others = [each for each in self.workings if each is not working]
        taken = {held for each in others for held in each.held}
        if any(each.number == working.number and not each.choices for each in others):
            return False
        for job, *rest in working.choices or [tuple(working.remaining)]:
            # A change of platform can leave two holding the same. Each keeps what it has.
            if not (job.holds - working.held) & taken:
                working.choices, working.remaining = [], rest
                working.held |= job.holds
                working.task = self._start(job, working)
                return True
        return False
