"""All movements on one plan. Each takes the track ahead as far as it may go, so none can meet."""

from collections.abc import Callable, Iterator

from panel.logic.conditions import States
from panel.logic.engine import Engine
from panel.operations.services import Vehicle
from panel.operations.track import Edge, TrackPlan
from panel.railway.change_detection import reading
from panel.railway.movement import Authority, Halt, Movement


class Yard:
    """Gives each movement its authority, from the signals, the points and the other movements."""

    def __init__(
        self,
        plan: TrackPlan,
        states: States,
        is_blocked: Callable[[str], bool],
        engine: Engine | None = None,
    ) -> None:
        self.plan = plan
        self.movements: dict[str, Movement] = {}
        self.revision = 0  # counts the changes in which sections are occupied
        self._states = states
        self._is_blocked = is_blocked
        self._obstacles = reading(
            (
                *(switch.name for switch in plan.switches.values()),
                *(name for stop in plan.stops for name in stop.clear_when.devices()),
            ),
            states,
            engine,
        )
        self._blocked_areas: list[bool] = []

    def deadlines(self) -> Iterator[int]:
        """When each running movement comes to the end of its stretch."""
        return iter(
            [each.deadline for each in self.movements.values() if each.deadline is not None]
        )

    def occupied_sections(self) -> set[str]:
        """Those that have any part of a movement on them."""
        return {e.section for each in self.movements.values() for e in each.edges if e.section}

    def place(self, number: str, vehicle: Vehicle, place: str) -> bool:
        """Put a new movement there, unless the place is taken."""
        edge = self.plan.places[place]
        if number not in self.movements and edge not in self._taken():
            self.movements[number] = Movement(number, vehicle, edge)
            self.revision += 1
        return number in self.movements

    def remove(self, movement: Movement) -> None:
        """Take the movement off the plan, which frees its track and its authority."""
        del self.movements[movement.number]
        movement.revision += 1
        self.revision += 1

    def send(self, movement: Movement, goal: Edge, now: int) -> None:
        """Give the movement a goal, and turn it to face that."""
        movement.goal = goal
        movement.turn(self.plan.way_between(movement.edges[-1], goal) or movement.way, now)

    def is_in_use(self, points: str) -> bool:
        """Whether a movement is on these points, or is running up to them."""
        nodes = {switch.node for switch in self.plan.switches.values() if switch.name == points}
        return any(
            edge.end(each.way) in nodes
            for each in self.movements.values()
            for edge in (*each.edges, *each.authority.ahead)[:-1]
        )

    def run(self, now: int) -> bool:
        """Let each movement answer what is ahead of it now, and tell whether any did."""
        changed, is_stale = False, self._has_the_way_changed()
        for movement in self.movements.values():
            if movement.goal:
                authority = movement.authority
                if is_stale or movement.must_look:
                    authority = self._authority(movement, movement.goal)
                    movement.has_looked = True
                if movement.deadline == now or (
                    authority is not movement.authority and authority != movement.authority
                ):
                    self._move(movement, authority, now)
                    changed = True
        return changed

    def _move(self, movement: Movement, authority: Authority, now: int) -> None:
        tail, head = movement.edges[0], movement.edges[-1]
        movement.follow(authority, now)
        if (movement.edges[0].section, movement.edges[-1].section) != (tail.section, head.section):
            self.revision += 1
        if movement.edges[-1] is not head:
            stops = self.plan.stops_at(head.end(movement.way), movement.way)
            movement.passed.update(stop.name for stop in stops)

    def _has_the_way_changed(self) -> bool:
        """Whether any signal, points or work area has, since the movements last looked."""
        if not self.plan.areas:
            return self._obstacles.has_changed()
        before, self._blocked_areas = self._blocked_areas, [*map(self._is_blocked, self.plan.areas)]
        return self._obstacles.has_changed() or before != self._blocked_areas

    def _taken(self, besides: Movement | None = None) -> dict[Edge, str]:
        others = (each for each in self.movements.values() if each is not besides)
        return {e: each.number for each in others for e in (*each.edges, *each.authority.ahead)}

    def _authority(self, movement: Movement, goal: Edge) -> Authority:
        edge, own, taken = movement.edges[-1], movement.authority.ahead, None
        ahead: list[Edge] = []
        while edge is not goal:
            found = self._beyond(movement, edge, goal)
            if isinstance(found, tuple):
                return Authority(tuple(ahead), *found)
            if found not in own:
                taken = self._taken(besides=movement) if taken is None else taken
                if found in taken:
                    return Authority(tuple(ahead), "movement", taken[found])
            ahead.append(edge := found)
        return Authority(tuple(ahead))

    def _beyond(self, movement: Movement, edge: Edge, goal: Edge) -> Edge | tuple[Halt, str]:
        """The next edge as the points lie, or what is in the way."""
        plan, way, states = self.plan, movement.way, self._states
        node = edge.end(way)
        choices = plan.leaving(node, way)
        if not choices or (edge.place and not plan.reaches(edge, way, goal)):
            return "astray", ""
        for stop in plan.stops_at(node, way):
            waived = (movement.setting_back and stop.is_signal) or any(
                waiver.stop == stop.name and waiver.condition.holds(facts)
                for waiver, facts in movement.waivers
            )
            if not waived and not stop.clear_when.holds(states):
                return "signal" if stop.is_signal else "obstacle", stop.name
        trailing, facing = plan.switches.get((node, -way)), plan.switches.get((node, way))
        if trailing and trailing.legs.get(states[trailing.name]) is not edge:
            return "obstacle", trailing.name
        if facing and states[facing.name] not in facing.legs:
            return "obstacle", facing.name
        following = facing.legs[states[facing.name]] if facing else choices[0]
        if following.area and following.area != edge.area and self._is_blocked(following.area):
            return "obstacle", following.area
        return following
