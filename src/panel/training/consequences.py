"""What an action would do to the duties and to other movements, seen before it is taken."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise

from panel.logic.conditions import States
from panel.operations.actions import Action, Hold, Say, Set, Write
from panel.operations.cues import Await, Put
from panel.operations.duties import Duty
from panel.operations.jobs import agree
from panel.operations.speech import TRAIN
from panel.operations.vocabulary import AWAITED
from panel.railway.journeys import signals_wanted
from panel.railway.task import Facts, Task
from panel.training.dry_run import Changes
from panel.training.run import Run

_SIGNAL_KEPT = 120_000  # for a movement that is held by something else


def held_for(run: Run, task: Task) -> int | None:
    """For how many milliseconds the job has been unable to go on, if it is."""
    movement = run.world.yard.movements.get(task.values[TRAIN])
    if movement and movement.moving:
        return None
    if task.halted not in (None, "arrived"):
        return run.now - task.halted_since
    if task.cues and not isinstance(task.cues[0], Await | Put):
        return None
    return run.now - max(task.cue_since, task.started)


class Consequences:
    """For the railway as it is in this instant."""

    def __init__(self, run: Run, excused: Task | None = None) -> None:
        """A job that is `excused` need not meet a duty that there is no way to meet."""
        self.excused = excused
        self._run = run
        self._world = run.world

    def stages(self, action: Action, task: Task | None) -> list[Changes]:
        """The facts that the action changes, stage by stage, as one job or the station sees it."""
        match action:
            case Set() | Hold():
                return self._run.foresight.effects(action)
            case Say(_, message) if task is None or agree(task.values, message.values):
                return [{f"said.{message.form}": "yes"}]
            case Write(entry) if task is None or agree(task.values, entry.values):
                return [{f"book.{entry.form}": "yes"}]
        return []

    def duties_raised(self, action: Action) -> Iterator[tuple[Task | None, Duty, bool]]:
        """Each duty that the action brings up: whose it is, and whether it is met."""
        world = self._world
        for task in (None, *world.tasks):
            duties = task.job.duties if task else self._run.operations.duties
            facts = Facts(self._assumed, task.facts if task else world.bystander)
            stages = self.stages(action, task) if duties else []
            moments = [facts, *(Facts(stage, facts) for stage in stages)]
            for duty in (each for each in duties if not each.within):
                for before, after in pairwise(moments):
                    is_new = not duty.on.holds(before) and duty.during.holds(before)
                    is_kept = duty.lasts and duty.require.holds(before)
                    if duty.on.holds(after) and (is_new or is_kept):
                        yield task, duty, duty.require.holds(after)

    def hinders(self, action: Action, task: Task) -> bool:
        """Whether it takes a signal, points or a route from a movement that is using them."""
        if not isinstance(action, Set | Hold):
            return False
        charts, states = self._run.engine.charts, self._run.engine.states
        kept = self._signals_in_use.union(*(s for t, s in self._wanted.items() if t is not task))
        for stage in self._run.foresight.effects(action):
            for name, state in stage.items():
                words = charts[name].words
                if name in kept and states[name] in words["proceed"]:
                    if state not in words["proceed"]:
                        return True
                elif self._world.yard.is_in_use(name) or self._frees_route(name, state):
                    return True
        return False

    def _frees_route(self, name: str, state: str) -> bool:
        interlocking, engine = self._run.station.interlocking, self._run.engine
        route = interlocking.table.routes.get(name) if interlocking else None
        if route is None or engine.is_(name, "free") or engine.states[name] == "stuck":
            return False
        is_released = state in engine.charts[name].words["releasing"]
        return is_released and not self._sections_in_use.isdisjoint(route.sections)

    @cached_property
    def _assumed(self) -> States:
        """The operator speaks only for a job that is waiting."""
        return {**self._world.wanted(), AWAITED: "yes"}

    @cached_property
    def _sections_in_use(self) -> set[str | None]:
        moving = (each for each in self._world.yard.movements.values() if each.moving)
        return {edge.section for m in moving for edge in (*m.edges, *m.authority.ahead)}

    @cached_property
    def _signals_in_use(self) -> set[str]:
        yard = self._world.yard
        return {
            signal
            for each in yard.movements.values()
            for edge in (each.edges[-1], *each.authority.ahead)[:-1]
            for stop in yard.plan.stops_at(edge.end(each.way), each.way)
            for signal in stop.signals
        }

    @cached_property
    def _wanted(self) -> Mapping[Task, set[str]]:
        yard, found = self._world.yard, {}
        for task in self._world.tasks:
            if (held_for(self._run, task) or 0) < _SIGNAL_KEPT and task.halted != "astray":
                names = signals_wanted(task, yard)
                stops = (stop for stop in yard.plan.stops if stop.name in names)
                found[task] = {signal for stop in stops for signal in stop.signals}
        return found
