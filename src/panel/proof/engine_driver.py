"""The real engine, for trying whether some actions reach a goal."""

from collections.abc import Iterator, Sequence

from panel.layout import Station
from panel.logic.charts import Chart, Role, Transition
from panel.operations.actions import (
    FLICK_MILLISECONDS,
    PRESS_MILLISECONDS,
    Command,
    Hold,
    Set,
    Wait,
)
from panel.proof.goals import Goal, starts
from panel.proof.steps import SETTLED, Step

Move = Set | Hold | Wait

_MOST_TIMERS = 50  # that are waited out for one that a trace needs


class EngineDriver:
    """Makes moves on one engine, and tells when they have reached a goal."""

    def __init__(self, station: Station) -> None:
        self.engine = station.start()
        self.at_rest = dict(self.engine.states)
        self.moved: set[str] = set()  # since the latest `reset`
        self._devices = station.devices
        self._rest = self.engine.snapshot()
        self._goal: Goal | None = None
        self._started = False
        self.engine.before_row = self._note

    def reset(self, goal: Goal | None = None) -> None:
        """Put the station back at rest, and watch for this goal."""
        self.engine.restore(self._rest)
        self.moved, self._goal = set(), goal

    def is_command(self, name: str) -> bool:
        """Whether this input is a workstation's command, which cannot be held."""
        return self._devices[name].kind == "command"

    def make(self, move: Move) -> bool:
        """Tell whether the move ends in the goal."""
        engine, goal, self._started = self.engine, self._goal, False
        if isinstance(move, Wait):
            engine.advance(move.milliseconds)
        else:
            engine.set(move.inputs)
        if isinstance(move, Hold):
            engine.advance(move.milliseconds)
        if isinstance(move, Hold | Command):
            engine.set({name: engine.charts[name].rest for name in move.inputs})
        if goal is None or goal.starting:
            return self._started
        return goal.condition.holds(engine.states)

    def until_goal(self, goal: Goal, moves: Sequence[Move]) -> list[Move] | None:
        """As many of the moves as it takes, from rest."""
        self.reset(goal)
        if self.make(Wait(0)):
            return []
        return next((list(moves[:n]) for n, move in enumerate(moves, 1) if self.make(move)), None)

    def next_wait(self) -> Wait | None:
        """Until the next timer runs out, if one is running."""
        deadline = self.engine.next_deadline
        return None if deadline is None else Wait(deadline - self.engine.now)

    def follow(self, goal: Goal, steps: Sequence[Step]) -> list[Move] | None:
        """Give the inputs of a trace, and wait for its timers."""
        self.reset(goal)
        moves = []
        for move in self._moves_of(steps):
            moves.append(move)
            if self.make(move):
                return moves
        return None

    def shortened(self, goal: Goal, moves: list[Move]) -> list[Move]:
        """Without the moves that are not needed, and with controls let go where they can be."""
        while shorter := next(
            filter(None, (self.until_goal(goal, m) for m in self._simpler(moves))), None
        ):
            moves = shorter
        return moves

    def _simpler(self, moves: list[Move]) -> Iterator[list[Move]]:
        for n, move in enumerate(moves):
            yield moves[:n] + moves[n + 1 :]
            following = next(iter(moves[n + 1 :]), None)
            if isinstance(move, Wait) and isinstance(following, Wait):
                yield [
                    *moves[:n],
                    Wait(move.milliseconds + following.milliseconds),
                    *moves[n + 2 :],
                ]
            if type(move) is Set and self._springs(move):
                yield [*moves[:n], self._let_go(move), *moves[n + 1 :]]
                if type(following) is Set and self._springs(following):
                    both = Set({**move.inputs, **following.inputs})
                    yield [*moves[:n], both, *moves[n + 2 :]]

    def _springs(self, move: Set) -> bool:
        charts = [self.engine.charts[name] for name in move.inputs]
        alone = len(charts) == 1 or not any(map(self.is_command, move.inputs))
        return alone and all(
            c.role is Role.SPRUNG and move.inputs[c.name] != c.rest for c in charts
        )

    def _let_go(self, move: Set) -> Move:
        kinds = [self._devices[name].kind for name in move.inputs]
        if kinds == ["command"]:
            return Command(move.inputs)
        return Hold(move.inputs, PRESS_MILLISECONDS if kinds == ["button"] else FLICK_MILLISECONDS)

    def _moves_of(self, steps: Sequence[Step]) -> Iterator[Move]:
        inputs: dict[str, str] = {}
        for step in (*steps, SETTLED):
            if step.by_hand:
                inputs |= step.effect
                continue
            if inputs:
                yield Set(inputs)
                inputs = {}
            for _ in range(_MOST_TIMERS) if step.row and step.row.after else ():
                pending = step.row and self.engine.states[step.device] in step.row.sources
                if not (pending and (wait := self.next_wait())):
                    break
                yield wait

    def _note(self, chart: Chart, row: Transition) -> None:
        self.moved.add(chart.name)
        goal = self._goal
        if goal and goal.starting == chart.name and starts(chart, row):
            self._started |= goal.condition.holds(self.engine.states)
