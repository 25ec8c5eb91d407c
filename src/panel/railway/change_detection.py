"""Telling cheaply that nothing has changed, so that a busy station is not looked over in vain.

Looking every time makes a simulated shift take 60 to 80 % longer.
"""

from collections.abc import Iterable
from operator import itemgetter

from panel.logic.conditions import States
from panel.logic.engine import Engine
from panel.railway.task import Facts


class Reading:
    """The values of some devices and facts, as they were when last read."""

    def __init__(self, names: Iterable[str], facts: States) -> None:
        self._layers = []
        left, layer = list(dict.fromkeys(names)), facts
        while left:
            here = [name for name in left if name in layer] if isinstance(layer, Facts) else left
            if here:
                self._layers.append((itemgetter(*here), layer))
            if not isinstance(layer, Facts):
                break
            left, layer = [name for name in left if name not in layer], layer.shared
        self._values: list[object] | None = None

    def has_changed(self) -> bool:
        """Since it was last asked. The first time, it has."""
        values = []
        for read, layer in self._layers:
            values.append(read(layer))
        if values == self._values:
            return False
        self._values = values
        return True


class StandingReading:
    """The same for a whole run, told by the engine. A large station is 16 % slower without."""

    def __init__(self, names: Iterable[str], facts: States, engine: Engine) -> None:
        wanted = list(names)
        self._flag = engine.flag({name for name in wanted if name in engine.states})
        others = [name for name in wanted if name not in engine.states]
        self._others = Reading(others, facts) if others else None

    def has_changed(self) -> bool:
        """Since it was last asked. A device that moved and came back counts."""
        moved, self._flag.is_raised = self._flag.is_raised, False
        return (self._others is not None and self._others.has_changed()) or moved


def reading(
    names: Iterable[str], facts: States, engine: Engine | None
) -> Reading | StandingReading:
    """A standing one if given the engine, which then keeps it for the rest of the run."""
    return StandingReading(names, facts, engine) if engine else Reading(names, facts)
