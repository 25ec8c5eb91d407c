"""The rules that every driver follows: how far a movement may go, and why no further."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from panel.logic.conditions import States
from panel.operations.track import Edge, Stop, TrackPlan
from panel.railway.movement import Authority, Halt, Movement
from panel.railway.rails import Rails
from panel.railway.task import Facts


class Driver:
    """Reads the way ahead for any movement on one plan."""

    def __init__(self, plan: TrackPlan, states: States, is_blocked: Callable[[str], bool]) -> None:
        self.rails = Rails(plan, states)
        self._plan = plan
        self._states = states
        self._is_blocked = is_blocked

    def authority(
        self, movement: Movement, taken: Callable[[], Mapping[Edge, str]], now: int
    ) -> Authority:
        """What the movement may take now. If its brakes need more, it takes that too."""
        wanted = self._as_allowed(movement, taken)
        if wanted.halt == "movement" and movement.setting_back and not movement.moving:
            # It sets back only when the whole way is its own.
            return replace(wanted, ahead=(), at_once=True)
        if movement.moving and (wanted.at_once or not movement.can_stop_within(wanted.ahead, now)):
            return replace(wanted, ahead=movement.braking_track(now), at_once=True)
        return wanted

    def is_clear(self, movement: Movement, stop: Stop, edge: Edge, goal: Edge) -> bool:
        """Whether the stop at the end of `edge` lets this movement by, with nothing said."""
        if not stop.clear_when.holds(self._states):
            return False
        if not (stop.main and stop.shunting and movement.is_train):
            return True
        without_dwarfs = Facts(dict.fromkeys(stop.shunting, ""), self._states)
        return stop.clear_when.holds(without_dwarfs) or self.goes_on_as_shunt(
            movement.way, edge, goal
        )

    def _as_allowed(self, movement: Movement, taken: Callable[[], Mapping[Edge, str]]) -> Authority:
        if movement.stopped_for:
            halt, before = movement.stopped_for
            return Authority((), halt, before, at_once=True)
        plan, way, goal = self._plan, movement.way, movement.goal
        assert goal
        goals, own = (goal, *movement.other_goals), movement.authority.ahead
        edge, on_sight, others = movement.edges[-1], movement.on_sight, None
        ahead: list[Edge] = []
        by_word: list[Edge] = []
        last_signal = None

        def ending(halt: Halt, before: str = "") -> Authority:
            return Authority(tuple(ahead), halt, before, by_word=tuple(by_word))

        if not self._leads(edge, way, goals):
            return ending("astray")
        while edge not in goals:
            node = edge.end(way)
            for stop in plan.stops_at(node, way):
                if self.is_clear(movement, stop, edge, goal):
                    on_sight = on_sight and stop.is_dwarf
                elif movement.is_permitted_past(stop):
                    on_sight = movement.is_told_past(stop)
                elif not (on_sight and stop.is_dwarf and movement.is_train):
                    return ending("signal" if stop.is_signal else "obstacle", stop.name)
                if stop.signals and not (last_signal and stop.is_dwarf and movement.is_train):
                    last_signal = len(ahead), stop.name
            following = self.rails.onward(node, way, edge, on_sight or movement.setting_back)
            if isinstance(following, str):
                return ending("obstacle" if following else "astray", following)
            if (node, way) in plan.switches and not self._leads(following, way, goals):
                # The driver does not take a signal that leads the wrong way.
                count, before = last_signal or (len(ahead), plan.switches[node, way].name)
                del ahead[count:]
                return ending("astray", before)
            if following.area and following.area != edge.area and self._is_blocked(following.area):
                return ending("obstacle", following.area)
            if following not in own:
                others = taken() if others is None else others
                if following in others:
                    return replace(ending("movement", others[following]), barred=following)
            ahead.append(edge := following)
            if on_sight or movement.setting_back:
                by_word.append(edge)
        return ending("arrived")

    def _leads(self, edge: Edge, way: int, goals: tuple[Edge, ...]) -> bool:
        reaches = self._plan.reaches
        return reaches(edge, way, goals[0]) or any(reaches(edge, way, each) for each in goals[1:])

    def goes_on_as_shunt(self, way: int, edge: Edge, goal: Edge) -> bool:
        """A train does, once no main signal is left between it and the end of its last track."""
        plan = self._plan
        path = plan.path(edge, goal, way)
        for node in (each.end(way) for each in path[1:]):
            if any(stop.main for stop in plan.stops_at(node, way)):
                return False
            if any(stop.is_for_trains_only for stop in plan.stops_at(node, -way)):
                return False
        return bool(path)
