"""What to do next, from the state that things are in. The guide and the operator both ask here."""

from collections.abc import Iterator, Sequence
from itertools import islice

from panel.operations.actions import Command, Hold, Set
from panel.operations.cues import Await
from panel.operations.duties import Step
from panel.operations.speech import TRAIN
from panel.railway.journeys import legs_left, signals_ahead, signals_wanted
from panel.railway.task import Facts, Task
from panel.training.consequences import Consequences, held_for
from panel.training.move import Delay, Move, Outcome, best, deed_of, rank
from panel.training.planner import Planner
from panel.training.run import Run
from panel.training.way_ahead import FOR_A_FAULT, facing, is_off_its_way, way_for


def is_timely(run: Run, step: Step, task: Task) -> bool:
    """Whether the step is due, and no other job's route is in its way."""
    if not step.when.holds(task.facts):
        return False
    if run.operations.at_once and isinstance(step.deed, Command):
        return run.foresight.is_obeyed(step.deed)
    return True


def jobs_in_hand(run: Run, tasks: Sequence[Task]) -> list[Task]:
    """The oldest with its partner, or all where the station asks for that."""
    # What starts by itself, such as an alarm, cannot wait its turn.
    alarms = [each for each in tasks if each.job.started_when]
    at_once = run.operations.at_once
    return alarms + [t for t in tasks if at_once or t in (tasks[0], tasks[0].partner)]


def way_on(run: Run, may_search: bool = True) -> Outcome:
    """The next step that will work, or else, if it `may_search`, a move for a job that is held.

    Younger jobs have their turn only when those in hand cannot go on without them.
    """
    tasks = [task for task in run.world.tasks if task.job.steps or task.job.journey]
    in_hand, consequences = jobs_in_hand(run, tasks), Consequences(run)
    found: list[Outcome] = []
    for task in (*in_hand, *(each for each in tasks if each not in in_hand)):
        if task not in in_hand and rank(best(found)) < Delay.STANDING:
            break
        # A route that is being released for an older job is not to be taken from it.
        outcome = _JobInHand(run, task, consequences).outcome(
            may_search and Delay.RELAYS not in found
        )
        if isinstance(outcome, Move):
            return outcome
        found.append(outcome)
    return best(found)


class _JobInHand:
    def __init__(self, run: Run, task: Task, consequences: Consequences) -> None:
        self._run, self._task, self._consequences = run, task, consequences
        awaited = (cue.condition for cue in islice(task.cues, 1) if isinstance(cue, Await))
        self._planner = Planner(run, task, consequences, [n for c in awaited for n in c.devices()])

    def outcome(self, may_search: bool) -> Outcome:
        task, due = self._task, None
        may_search = may_search and held_for(self._run, task) is not None
        stepping: Outcome = Delay.NO_WAY
        for step in self._steps_left():
            if step.when.holds(task.facts) and (outcome := self._take(step)) is not None:
                if isinstance(outcome, Move) and (may_search or outcome.step):
                    return outcome
                if not step.optional:
                    stepping = outcome
                    break
            elif not step.optional:
                due = step
                break
        if not may_search:
            return Delay.OTHERS
        if due and not due.when.holds(task.facts):
            stepping = self._planner.seek(due.when)
        elif due and not self._signals_of(due) and not due.done.holds(task.facts):
            stepping = self._planner.seek(due.done)
        elif due and isinstance(due.deed, Command) and self._is_refused(due.deed, due):
            stepping = self._planner.seek(self._run.foresight.obeyed_when(due.deed))
        if rank(stepping) < Delay.OTHERS or (stepping is not Delay.NO_WAY and self._is_patient):
            return stepping
        return best((stepping, self._for_the_script()))

    def _steps_left(self) -> Iterator[Step]:
        """Without those that would clear a signal which the movement has no more use for."""
        procedure = self._run.watch.procedures.get(self._task)
        for step in procedure.remaining if procedure else ():
            signals = self._signals_of(step)
            if not signals:
                yield step
            elif signals & signals_wanted(self._task, self._run.world.yard):
                if is_off_its_way(self._task) and self._is_faced():
                    return
                yield step

    def _signals_of(self, step: Step) -> set[str]:
        """The names of the stops that a step is meant to clear."""
        if not step.sets_a_route:
            return set()
        interlocking, stops = self._run.station.interlocking, self._run.world.yard.plan.stops
        if isinstance(step.deed, Command):
            named = {f"signal.{step.deed.words[1]}"}
        else:
            routes = interlocking.table.routes if interlocking else {}
            named = {routes[n].signal if n in routes else n for n in step.done.devices()}
        return {stop.name for stop in stops if not named.isdisjoint(stop.signals)}

    def _is_refused(self, command: Command, step: Step) -> bool:
        """And not just because a route is set from that signal already."""
        run, stops = self._run, self._signals_of(step)
        signals = {
            n for stop in run.world.yard.plan.stops if stop.name in stops for n in stop.signals
        }
        routes = run.station.interlocking.table.routes.values() if run.station.interlocking else ()
        states = {run.engine.states[route.name] for route in routes if route.signal in signals}
        return states.isdisjoint(("setting", "cleared")) and not run.foresight.is_obeyed(command)

    def _take(self, step: Step) -> Outcome | None:
        """None if its deed would lead nowhere."""
        run, task, deed = self._run, self._task, deed_of(step, self._task)
        if isinstance(deed, Set | Hold):
            if isinstance(deed, Command) and not run.foresight.is_obeyed(deed):
                return None
            if step.done.holds(Facts(run.foresight.left_alone(), task.facts)):
                return None if step.done.holds(task.facts) else Delay.RELAYS
            stages = run.foresight.effects(deed)
            is_for_others = any(name not in run.engine.states for name in step.done.devices())
            works = any(step.done.holds(Facts(stage, task.facts)) for stage in stages)
            if not works and not (is_for_others and not self._signals_of(step) and stages[0]):
                return None
        outcome = self._planner.offer(deed)
        is_it = isinstance(outcome, Move) and outcome.action == deed
        return Move(deed, step, task) if is_it else outcome

    @property
    def _is_patient(self) -> bool:
        return (held_for(self._run, self._task) or 0) < FOR_A_FAULT

    def _is_faced(self) -> bool:
        """Whether its booked way leads up to a movement that stands, or waits to come this way."""
        yard = self._run.world.yard
        for start, goal in islice(legs_left(self._task, yard), 1):
            track = facing(self._run, yard.plan.way_between(start, goal) or 1)
            is_taken = any(
                goal in each.edges and not each.moving for each in yard.movements.values()
            )
            return is_taken or not track.isdisjoint(yard.plan.path(start, goal)[1:])
        return False

    def _for_the_script(self) -> Outcome:
        """What the driver, or whoever else has the job, is waiting for."""
        run, task, yard = self._run, self._task, self._run.world.yard
        movement = yard.movements.get(task.values[TRAIN])
        if movement and movement.goal and movement.authority.halt != "arrived":
            return way_for(run, task, self._consequences, movement.goal)
        cue = task.cues[0] if task.cues else None
        if not isinstance(cue, Await) or cue.condition.holds(task.facts):
            return Delay.NO_WAY
        stops = yard.plan.stops if task.is_off_its_way else signals_ahead(task, yard)
        signals = {name for stop in stops for name in stop.signals}
        if movement and signals.intersection(cue.condition.devices()):
            for _, goal in legs_left(task, yard):
                return way_for(run, task, self._consequences, goal)
        return self._planner.seek(cue.condition)
