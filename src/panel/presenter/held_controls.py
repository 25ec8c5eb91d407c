"""Who is holding which control. Fingers, the mouse and keys all end here, as the same inputs."""

from collections.abc import Callable, Hashable, Mapping

from panel.logic.charts import Role
from panel.logic.engine import Engine

# Which way each position of a lever lies: to the right, and downwards.
THROWS: dict[str, tuple[float, float]] = {
    "down": (0, 1),
    "left": (-1, 0),
    "plus": (-1, 0),
    "right": (1, 0),
    "minus": (1, 0),
}

_LEFT_HELD = "left held"


class HeldControls:
    """A sprung control stays over until its last holder lets go. `move` is given the inputs."""

    def __init__(self, engine: Engine, move: Callable[[Mapping[str, str]], None]) -> None:
        self._engine = engine
        self._move = move
        self._grips: dict[tuple[Hashable, str], str] = {}  # oldest first
        self.leave_next_held = False

    @property
    def left_held(self) -> list[str]:
        """The controls that stay over with no hand on them."""
        return [control for holder, control in self._grips if holder == _LEFT_HELD]

    @property
    def in_hand(self) -> dict[str, str]:
        """The controls that someone is holding, each with its position."""
        return {name: state for (who, name), state in self._grips.items() if who != _LEFT_HELD}

    def holding(self, holder: Hashable) -> dict[str, str]:
        """The controls that this holder has, each with the position that it holds it in."""
        return {control: state for (who, control), state in self._grips.items() if who == holder}

    def work(self, holder: Hashable, control: str, state: str, leave_held: bool = False) -> None:
        """Hold a sprung control in `state`, or move any other between `state` and rest."""
        chart = self._engine.charts[control]
        if chart.role is not Role.SPRUNG:
            there = self._engine.states[control] == state
            self._move({control: chart.rest if there else state})
        elif control in self.left_held:
            self._let_go([(_LEFT_HELD, control)])
        else:
            if leave_held or self.leave_next_held:
                holder, self.leave_next_held = _LEFT_HELD, False
            self._grips.pop((holder, control), None)
            self._grips[holder, control] = state
            if self._engine.states[control] != state:
                self._move({control: state})
            if self._engine.states[control] != state:  # a collar holds it
                del self._grips[holder, control]

    def release(self, holder: Hashable) -> None:
        """A control that was left held goes with the partner it was waiting for."""
        held = self.holding(holder)
        partners = {partner for control in held for partner in self._engine.partners(control)}
        waiting = [(_LEFT_HELD, control) for control in self.left_held if control in partners]
        self._let_go([(holder, control) for control in held] + waiting)

    def release_all(self) -> None:
        """Those that were left held go too."""
        self._let_go(list(self._grips))

    def _let_go(self, grips: list[tuple[Hashable, str]]) -> None:
        for grip in grips:
            self._grips.pop(grip, None)
        still_held = {control: state for (_, control), state in self._grips.items()}
        wanted = {name: still_held.get(name, self._engine.charts[name].rest) for _, name in grips}
        moves = {
            name: state for name, state in wanted.items() if self._engine.states[name] != state
        }
        if moves:
            self._move(moves)
