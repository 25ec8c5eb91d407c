"""A job that is under way."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from panel.logic.conditions import States
from panel.operations.actions import Filled
from panel.operations.cues import Cue
from panel.operations.jobs import Job
from panel.operations.services import Vehicle
from panel.railway.movement import Halt, Movement
from panel.railway.telephone import Call, Reminder


class Facts(dict[str, str]):
    """Facts of one's own, in front of those that are shared."""

    def __init__(self, own: Mapping[str, str], shared: States) -> None:
        super().__init__(own)
        self.shared = shared

    def __missing__(self, name: str) -> str:
        return self.shared[name]


@dataclass(eq=False)
class Task:
    """One variant of a job as it runs: its own facts, and the cues that are left."""

    job: Job
    values: Mapping[str, str]  # the job's own, with the train and the time
    vehicle: Vehicle
    facts: Facts
    cues: deque[Cue]
    claims: dict[str, str] = field(default_factory=dict)
    entries: dict[int, str] = field(default_factory=dict)  # that stand in the books for it
    wake_at: int | None = None
    request: Reminder = field(default_factory=Reminder)  # for what its script waits for
    complaint: Reminder = field(default_factory=Reminder)  # from its driver, who is held
    asked: Call | None = None  # the latest call in its script
    halted: Halt | None = None
    halted_since: int = 0
    cue_since: int = 0  # when its script came to the line that it is at
    is_off_its_way: bool = False  # it has had a permission, an order or another platform
    onward: list[Job] = field(default_factory=list)  # the jobs that its train does next
    expiring: dict[str, int] = field(default_factory=dict)  # when each of these facts goes stale
    braked_hard: bool = False
    has_moved: bool = False
    recalled: bool = False
    partner: "Task | None" = None  # the second train's, if the job meets one
    met: "Task | None" = None  # the other train's, for both of the two
    countdown: list[tuple[int, str, int]] = field(default_factory=list)  # when, mark, minutes left
    running: tuple[Movement, int] | None = None  # its movement's revision, as last seen under way
    started: int = 0
    first_happening: int = 0  # the journal's length when it started

    @property
    def call(self) -> Call | None:
        """The one that it has made about what it is waiting for."""
        return self.complaint.call or self.request.call

    def completed(self, message: Filled) -> Filled:
        """With this task's train and time put in."""
        return replace(message, values={s: v or self.values[s] for s, v in message.values.items()})
