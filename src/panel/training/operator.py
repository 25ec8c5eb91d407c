"""The automatic operator. It has the same actions as a person.

It takes one job at a time, or all at once where the station asks for that. It then serves the
oldest job that can be served, and keeps a command back for as long as it would be refused.
"""

from panel.frozen import frozen
from panel.operations.actions import Action, Answer, Command, Hold, Reply, Say, Write
from panel.operations.duties import Step
from panel.railway.task import Task
from panel.training.run import Run


@frozen
class Move:
    """An action, and the step that it serves."""

    action: Action
    step: Step | None = None
    task: Task | None = None


def deed_of(step: Step, task: Task) -> Action:
    """The step's action, with the task's train and time put in."""
    match step.deed:
        case Say(person, message):
            return Say(person, task.completed(message))
        case Write(entry, remark):
            return Write(task.completed(entry), remark)
    return step.deed


def is_timely(run: Run, step: Step, task: Task) -> bool:
    """Whether the step is due, and no other job's route is in its way."""
    if not step.when.holds(task.facts):
        return False
    if run.operations.at_once and isinstance(step.deed, Command):
        return run.foresight.is_obeyed(step.deed)
    return True


def telephone_move(run: Run) -> Move | None:
    """Replying to a read-back, or else answering the oldest call, if either is waiting."""
    telephone = run.world.telephone
    if telephone.read_back:
        return Move(Reply(accepted=telephone.read_back.is_right))
    return Move(Answer(telephone.waiting[0].ring.person)) if telephone.waiting else None


class Operator:
    """Makes itself the run's agent, and does each step as it falls due."""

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
        run.agent = self

    def act(self) -> None:
        """Make the move whose time has come, and set a time for the next."""
        run = self._run
        if self.deadline == run.now:
            self.deadline = None
            if self._letting_go:
                run.perform(self._letting_go)
                self._letting_go = None
            elif move := self._next_move():
                self._make(move)
        if self.deadline is None and self._next_move():
            self.deadline = run.now + self._pace

    def _make(self, move: Move) -> None:
        run = self._run
        self.moves.append((run.now, move))
        if move.task and move.step:
            steps = self._steps[move.task]
            del steps[: steps.index(move.step) + 1]
        if isinstance(move.action, Hold):
            self._letting_go = run.letting_go(move.action)
            self.deadline = run.now + move.action.milliseconds
            run.set(move.action.inputs)
        else:
            run.perform(move.action)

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
        self._tasks, at_once = tasks, self._run.operations.at_once
        self._steps = {task: self._steps.get(task, list(task.job.steps)) for task in tasks}
        # What starts by itself, such as an alarm, cannot wait its turn.
        alarms = [each for each in tasks if each.job.started_when]
        self._in_hand = alarms + [t for t in tasks if at_once or t in (tasks[0], tasks[0].partner)]
