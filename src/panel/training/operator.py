"""The automatic operator. It has the same actions as a person.

While all goes as booked it plays each job's steps in order: one job at a time, or all at once where
the station asks for that. While a fault or someone else may have upset things, it works from the
present state, as `way_on` finds it.
"""

from panel.operations.actions import Action, Answer, Hold
from panel.operations.duties import Step
from panel.railway.task import Task
from panel.training.move import Move, deed_of, telephone_move
from panel.training.run import Run
from panel.training.way_on import is_timely, jobs_in_hand, way_on

__all__ = ["Move", "Operator", "deed_of", "is_timely", "telephone_move"]

_SECOND_THOUGHTS = 30_000  # between two searches for a way on, while they find none


class Operator:
    """Makes itself the run's agent, and brings each job to its end."""

    def __init__(self, run: Run, pace: int = 3000) -> None:
        """`pace` is the milliseconds that it takes over each action."""
        self.deadline: int | None = None
        self.moves: list[tuple[int, Move]] = []
        self._run = run
        self._pace = pace
        self._steps = {task: each.remaining for task, each in run.watch.procedures.items()}
        self._tasks: list[Task] = []
        self._in_hand: list[Task] = []
        self._letting_go: Action | None = None
        self._is_as_booked = True
        self._is_alone = True  # nobody else has touched anything
        self._actions_known = 0  # of the run's history
        self._upset_at: int | None = None
        self._looked_at = -1
        self._search_at = 0
        run.agent = self

    def act(self) -> None:
        """Make the move whose time has come, and set a time for the next."""
        run = self._run
        if self._actions_known != len(run.history):
            self._is_alone = self._is_as_booked = False
        if run.setup.faults and any(
            each.service.fault and each.task for each in run.world.timetable.workings
        ):
            self._upset()
        if self.deadline == run.now:
            self.deadline = None
            if self._letting_go:
                run.perform(self._letting_go)
                self._letting_go = None
            elif move := self._next_move() if self._is_as_booked else self._way_on():
                self._make(move)
            self._actions_known = len(run.history)
        if not self._is_as_booked:
            self._plan_next_look()
        elif self.deadline is None and self._next_move():
            self.deadline = run.now + self._pace

    def _make(self, move: Move) -> None:
        run = self._run
        self.moves.append((run.now, move))
        if self._is_as_booked and move.task and move.step:
            steps = self._steps[move.task]
            del steps[: steps.index(move.step) + 1]
        if isinstance(move.action, Hold):
            self._letting_go = run.letting_go(move.action)
            self.deadline = run.now + move.action.milliseconds
            run.set(move.action.inputs)
        else:
            run.perform(move.action)
        is_call = isinstance(move.action, Answer) and self._is_as_booked
        if (is_call and any(map(self._is_left_waiting, run.world.tasks))) or (
            move.task and not move.step
        ):
            self._upset()

    def _next_move(self) -> Move | None:
        if move := telephone_move(self._run):
            return move
        tasks = [task for task in self._run.world.tasks if task.job.steps]
        if tasks != self._tasks:
            self._take_on(tasks)
        for task in self._in_hand:
            for step in self._steps[task]:
                if is_timely(self._run, step, task):
                    return Move(deed_of(step, task), step, task)
                if not step.optional:
                    break
        return None

    def _take_on(self, tasks: list[Task]) -> None:
        self._tasks, self._in_hand = tasks, jobs_in_hand(self._run, tasks)
        self._steps = {task: self._steps.get(task, list(task.job.steps)) for task in tasks}

    def _is_left_waiting(self, task: Task) -> bool:
        """Whether it has rung about a wait that no step will end, or that a fault may have left."""
        has_rung = task.complaint.call or (task.request.call and task.request.due)
        is_uncovered = task.job.journey and not self._steps.get(task)
        return bool(has_rung and (is_uncovered or self._upset_at is not None))

    def _upset(self) -> None:
        self._is_as_booked, self._upset_at = False, self._run.now

    def _way_on(self) -> Move | None:
        run = self._run
        may_search = run.now >= self._search_at
        found = telephone_move(run) or way_on(run, may_search)
        if isinstance(found, Move):
            return found
        self._looked_at = run.now
        if may_search:
            self._search_at = run.now + _SECOND_THOUGHTS
            if self._is_calm():
                self._steps = {task: self._steps_to_come(task) for task in run.world.tasks}
                self._is_as_booked, self._tasks, self._in_hand = True, [], []
        return None

    def _is_calm(self) -> bool:
        """Whether the jobs that met the trouble have ended, and the last move has taken effect."""
        run, last_move = self._run, self.moves[-1][0] if self.moves else 0
        if not self._is_alone or run.now - last_move < _SECOND_THOUGHTS:
            return False
        since = self._upset_at or 0
        return since < run.now and all(task.started > since for task in run.world.tasks)

    def _steps_to_come(self, task: Task) -> list[Step]:
        remaining, steps = self._run.watch.procedures[task].remaining, task.job.steps
        last_done = max((n for n, step in enumerate(steps) if step not in remaining), default=-1)
        return [
            step
            for n, step in enumerate(steps)
            if step in remaining and (n > last_done or not step.optional)
        ]

    def _plan_next_look(self) -> None:
        """Soon after anything has happened, and now and then for as long as there is work."""
        run = self._run
        if self._letting_go or not (run.world.tasks or run.world.telephone.waiting):
            return
        pause = _SECOND_THOUGHTS if self._looked_at == run.now else self._pace
        if self.deadline is None or run.now + pause < self.deadline:
            self.deadline = run.now + pause
