"""The train as it is seen from beside the track, so that it can be seen to answer."""

from collections.abc import Iterator

from panel.exhibit.challenge_play import Stock
from panel.frozen import frozen
from panel.operations.cues import Go
from panel.operations.speech import TRAIN
from panel.railway.movement import Movement
from panel.training import Run

_IN_SIGHT = 250  # metres


@frozen
class Sight:
    """A signal or a road near the train. A road is clear for the train when it is closed."""

    kind: str  # "signal" or "crossing"
    name: str
    metres_ahead: float
    is_clear: bool


@frozen
class LinesideView:
    """`way` is 1 if the train faces right, and `metres` is how far to the right it has gone."""

    stock: Stock
    shows_train: bool
    is_moving: bool
    way: int
    metres: float
    sights: tuple[Sight, ...]


class TrainFollower:
    """Keeps beside one movement of a run. A train that has been seen stays when its job is done."""

    def __init__(self, run: Run, stock: Stock, shows_train: bool) -> None:
        self._run = run
        self._stock = stock
        self._shows_train = shows_train
        self._way = 1
        self._metres = 0.0
        self._time = run.now

    def catch_up(self) -> None:
        """Call this whenever the run has gone on."""
        now = self._run.now
        elapsed, self._time = now - self._time, now
        if movement := self._movement():
            self._shows_train, self._way = True, self._heading(movement)
            self._metres += self._way * movement.at(now)[1] * elapsed / 1000

    def view(self) -> LinesideView:
        """A train that must turn before it leaves has nothing ahead of it yet."""
        movement = self._movement()
        sights = self._sights(movement) if movement and movement.way == self._way else ()
        is_moving = bool(movement and movement.moving)
        return LinesideView(
            self._stock, self._shows_train, is_moving, self._way, self._metres, tuple(sights)
        )

    def _movement(self) -> Movement | None:
        movements = self._run.world.yard.movements.values()
        return max(movements, key=lambda each: each.moving, default=None)

    def _heading(self, movement: Movement) -> int:
        """A train that has not yet been sent faces the way that it will go."""
        world, plan = self._run.world, self._run.world.yard.plan
        tasks = (task for task in world.tasks if task.values[TRAIN] == movement.number)
        goals = (plan.places[cue.place] for t in tasks for cue in t.cues if isinstance(cue, Go))
        goal = None if movement.goal else next(goals, None)
        return (goal and plan.way_between(movement.edges[-1], goal)) or movement.way

    def _sights(self, movement: Movement) -> Iterator[Sight]:
        world, metres = self._run.world, -movement.at(self._run.now)[0]
        for edge in (*movement.edges, *movement.authority.ahead):
            metres += edge.metres
            for stop in world.yard.plan.stops_at(edge.end(movement.way), movement.way):
                if stop.kind in ("signal", "crossing") and abs(metres) < _IN_SIGHT:
                    yield Sight(stop.kind, stop.name, metres, stop.clear_when.holds(world.facts))
