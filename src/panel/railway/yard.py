"""All movements on one plan. Each takes the track ahead as far as it may go, so none can meet."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from panel.logic.conditions import States
from panel.logic.engine import Engine
from panel.operations.services import Vehicle
from panel.operations.track import Edge, TrackPlan
from panel.railway.change_detection import reading
from panel.railway.driver import Driver
from panel.railway.movement import Authority, Leg, Movement


class Yard:
    """Places movements, sends them, and moves each as far as its driver takes it."""

    def __init__(
        self,
        plan: TrackPlan,
        states: States,
        is_blocked: Callable[[str], bool],
        engine: Engine | None = None,
    ) -> None:
        self.plan = plan
        self.movements: dict[str, Movement] = {}
        self.driver = Driver(plan, states, is_blocked)
        self.permissions: dict[str, set[str]] = defaultdict(set)  # also of trains yet to come
        self.granted: dict[Movement, None] = {}  # given new track, until the grader has looked
        self.revision = 0  # counts the changes in which sections are occupied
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
        """When each movement that is under way next changes how it runs."""
        return iter(
            [each.deadline for each in self.movements.values() if each.deadline is not None]
        )

    def occupied_sections(self) -> set[str]:
        """Those that have any part of a movement in them."""
        return {e.section for each in self.movements.values() for e in each.edges if e.section}

    def place(self, number: str, vehicle: Vehicle, place: str) -> bool:
        """Put a new movement there, unless the place is taken."""
        edge = self.plan.places[place]
        if number not in self.movements and edge not in self._taken():
            movement = self.movements[number] = Movement(number, vehicle, edge)
            movement.permissions = self.permissions[number]
            self.revision += 1
        return number in self.movements

    def remove(self, movement: Movement) -> None:
        """Take it off the plan. Those that were held by it look again."""
        del self.movements[movement.number]
        self.permissions.pop(movement.number, None)
        self.granted.pop(movement, None)
        movement.revision += 1
        self.revision += 1

    def send(self, movement: Movement, goal: Edge, now: int) -> None:
        """Start a new journey. Where it must, the movement changes ends on the way."""
        movement.places_left, movement.other_goals = [], ()
        if movement.moving and not self.plan.reaches(movement.edges[-1], movement.way, goal):
            movement.legs = [Leg(goal, movement.setting_back)]
            movement.stopped_for, movement.has_looked = ("arrived", ""), False
        else:
            self.send_by(movement, [Leg(goal, movement.setting_back)], now)

    def send_by(self, movement: Movement, legs: Sequence[Leg], now: int) -> None:
        """Run these legs one after the other."""
        head, (leg, *movement.legs) = movement.edges[-1], legs
        movement.goal, movement.setting_back = leg.goal, leg.setting_back
        if movement.stopped_for and movement.stopped_for[0] == "arrived":
            movement.stopped_for = None
        is_there = leg.goal is head and not movement.moving
        goes_on = not is_there and self.plan.reaches(head, movement.way, leg.goal)
        way = movement.way if goes_on else self.plan.way_between(head, leg.goal) or movement.way
        is_train = self.plan.is_train_journey(head, leg.goal)
        movement.is_train = is_train and not leg.setting_back
        movement.turn(way, now)

    def withdraw_permissions(self, number: str) -> None:
        """Those that this train has not yet used."""
        self.permissions[number].clear()
        if movement := self.movements.get(number):
            movement.has_looked = False

    def is_in_use(self, points: str) -> bool:
        """Whether a movement is on these points, or is running up to them."""
        return self.user_of(points) is not None

    def user_of(self, points: str) -> Movement | None:
        """The movement that is on these points, or is running up to them."""
        nodes = self.plan.nodes_of(points)
        for each in self.movements.values() if nodes else ():
            for edge in (*each.edges, *each.authority.ahead)[:-1]:
                if edge.end(each.way) in nodes:
                    return each
        return None

    def run(self, now: int) -> bool:
        """Let each movement answer what is ahead of it now, and tell whether any did."""
        changed, is_stale = False, self._has_the_way_changed()
        for movement in self.movements.values():
            if movement.goal:
                authority = before = movement.authority
                if is_stale or movement.must_look:
                    authority = self.driver.authority(movement, partial(self._taken, movement), now)
                    movement.has_looked = True
                is_new = authority is not before and authority != before
                if is_new:
                    self.granted[movement] = None
                if is_new or movement.deadline == now:
                    self._move(movement, authority, now)
                    changed = True
                if movement.legs and not movement.moving and authority.halt == "arrived":
                    self.send_by(movement, movement.legs, now)
                    changed = True
        return changed

    def _move(self, movement: Movement, authority: Authority, now: int) -> None:
        tail, head = movement.edges[0], movement.edges[-1]
        movement.follow(authority, now)
        if (movement.edges[0].section, movement.edges[-1].section) != (tail.section, head.section):
            self.revision += 1
        if movement.edges[-1] is not head:
            self._pass_end_of(head, movement)

    def _pass_end_of(self, edge: Edge, movement: Movement) -> None:
        node, way, entered = edge.end(movement.way), movement.way, movement.edges[-1]
        authority = movement.authority
        if edge.place and not movement.setting_back:
            movement.places_left.append(edge)
        for stop in self.plan.stops_at(node, way):
            movement.passed.add(stop.name)
            is_overrun = (
                authority.at_once
                and not movement.is_permitted_past(stop)
                and not self.driver.is_clear(movement, stop, edge, movement.goal or entered)
            )
            if is_overrun and stop.kind == "derailer":
                movement.derail(stop.name)
            elif is_overrun and not movement.stopped_for:
                movement.stopped_for = "overrun", stop.name
            if stop.signals:
                movement.on_sight = entered in authority.by_word
                movement.permissions.discard(stop.name)
            if (stop.main if movement.is_train else stop.signals) and not movement.setting_back:
                movement.places_before_signal = len(movement.places_left)
        if authority.at_once and self.driver.rails.onward(node, way, edge, True) is not entered:
            points = self.plan.switches.get((node, way)) or self.plan.switches[node, -way]
            movement.derail(points.name)

    def _has_the_way_changed(self) -> bool:
        """Whether any signal, points or work area has, since the movements last looked."""
        if not self.plan.areas:
            return self._obstacles.has_changed()
        before, self._blocked_areas = self._blocked_areas, [*map(self._is_blocked, self.plan.areas)]
        return self._obstacles.has_changed() or before != self._blocked_areas

    def _taken(self, besides: Movement | None = None) -> dict[Edge, str]:
        others = (each for each in self.movements.values() if each is not besides)
        return {e: each.number for each in others for e in (*each.edges, *each.authority.ahead)}
