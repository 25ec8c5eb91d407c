"""Where the rails lead, as the points lie now."""

from panel.logic.conditions import States
from panel.operations.track import Edge, Stop, Switch, TrackPlan


class Rails:
    """A track plan with the present lie of its points."""

    def __init__(self, plan: TrackPlan, states: States) -> None:
        self._plan = plan
        self._states = states

    def onward(self, node: str, way: int, came: Edge | None, on_sight: bool = False) -> Edge | str:
        """The next edge, or the name of the points that are in the way, or "" where the track ends.

        Points that are out of control still lie as they did, but can only be passed `on_sight`.
        """
        plan = self._plan
        trailing, facing = plan.switches.get((node, -way)), plan.switches.get((node, way))
        if trailing and came and self._leg(trailing, on_sight) is not came:
            return trailing.name
        if facing:
            return self._leg(facing, on_sight) or facing.name
        choices = plan.leaving(node, way)
        return choices[0] if choices else ""

    def is_open(self, derailer: Stop) -> bool:
        """Whether it is off the rail."""
        return derailer.clear_when.holds(self._states)

    def _leg(self, switch: Switch, on_sight: bool) -> Edge | None:
        state = self._states[switch.name]
        return switch.legs.get(switch.out_of_control.get(state, state) if on_sight else state)
