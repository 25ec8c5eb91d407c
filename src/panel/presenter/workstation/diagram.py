"""What changes in the diagram: each track's and object's indication, and the train numbers."""

from collections.abc import Mapping

from panel.frozen import frozen
from panel.logic.engine import Instant
from panel.schematic.indications import Indications, Look, TrackLook
from panel.schematic.plan import ScreenPlan
from panel.training import Run


@frozen
class TrainNumber:
    """A movement, as the diagram shows it."""

    number: str
    tracks: tuple[int, ...]  # those that it is on, with its head on the last
    way: int  # -1 to the left, 1 to the right, and 0 with nowhere to go
    is_moving: bool


@frozen
class Diagram:
    """The live part of the picture. The `ScreenPlan` tells where each thing is."""

    tracks: tuple[TrackLook, ...]  # in the order of `ScreenPlan.lines`
    objects: Mapping[str, Look]  # by `Thing.id`
    trains: tuple[TrainNumber, ...]


class LiveDiagram:
    """Follows one run. It needs no presenter."""

    def __init__(self, run: Run, plan: ScreenPlan) -> None:
        self.plan = plan
        self.instants = 0  # how many times the relays have moved
        self._run = run
        self._indications = Indications(run.station, plan)
        self._numbers = {edge: n for n, edge in enumerate(plan.lines)}
        self._known: tuple[object, Diagram] = (None, Diagram((), {}, ()))
        run.engine.subscribe(self._count)

    def view(self) -> Diagram:
        """The very same value until something in it may have changed."""
        # Working it out takes 40 ms at a large station, which is more than a frame has.
        movements = self._run.world.yard.movements
        moment = (
            self.instants,
            [(n, [*m.edges], m.way if m.goal else 0, m.moving) for n, m in movements.items()],
        )
        if moment != self._known[0]:
            taken = [edge for each in movements.values() for edge in each.edges]
            looks = self._indications.looks(self._run.engine.states, taken)
            tracks = tuple(look for look in looks.values() if isinstance(look, TrackLook))
            objects = {
                thing.id: look
                for thing in self.plan.everything
                if isinstance(look := looks[thing], Look)
            }
            trains = tuple(
                TrainNumber(number, tuple(self._numbers[edge] for edge in edges), way, is_moving)
                for number, edges, way, is_moving in moment[1]
            )
            self._known = (moment, Diagram(tracks, objects, trains))
        return self._known[1]

    def _count(self, _: Instant) -> None:
        self.instants += 1
