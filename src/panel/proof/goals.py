"""Something to reach, or to show out of reach."""

from panel.frozen import frozen
from panel.logic.charts import Chart, Transition
from panel.logic.conditions import Condition
from panel.proof.encoding import Encoding

_POSITIONS = {"normal", "reverse"}


@frozen
class Goal:
    """The condition holds once the relays have settled, or else as these points start to move."""

    condition: Condition
    starting: str | None = None

    def literal(self, encoding: Encoding) -> int:
        """True in exactly the states that are in the goal."""
        return encoding.all_of([moment(encoding, self.starting), encoding.literal(self.condition)])


def moment(encoding: Encoding, starting: str | None) -> int:
    """A literal for when a goal counts: as these points start, or else once all has settled."""
    if starting is None:
        return encoding.settled
    chart, steps = encoding.system.charts[starting], encoding.system.steps_of(starting)
    return encoding.any_of([encoding.fires[s] for s in steps if s.row and starts(chart, s.row)])


def starts(points: Chart, row: Transition) -> bool:
    """Powered points begin to run, or hand points go right over."""
    value = points.value(row.dest)
    return value == "moving" or (value in _POSITIONS and bool(_POSITIONS.intersection(row.sources)))
