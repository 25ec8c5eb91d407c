"""How a movement that is held can get on: by a signal if it can, and else by a spoken order."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import chain, pairwise

from panel.devices.routing.rows import RouteRow
from panel.logic.conditions import Condition, Is, all_of, any_of, is_
from panel.operations.speech import SIGNAL, TRAIN, Phrase, Purpose
from panel.operations.track import Edge, Stop
from panel.railway.authorities import of_signal
from panel.railway.journeys import legs_left
from panel.railway.movement import Movement
from panel.railway.task import Facts, Task
from panel.training.consequences import Consequences, held_for
from panel.training.move import Delay, Outcome, best, first_hopeful, rank
from panel.training.planner import Planner
from panel.training.run import Run

FOR_A_FAULT = 600_000  # that a movement waits before it is sent another way; assumed
_FOR_A_SECOND_LOOK = 120_000  # before one that has no way ahead is sent back
_FOR_EACH_OTHER = 900_000  # that movements stand in each other's way before one sets back


class WayAhead:
    """The way of one movement from where it stands to one goal."""

    def __init__(
        self,
        run: Run,
        task: Task,
        consequences: Consequences,
        movement: Movement,
        goal: Edge,
        backwards: bool = False,
    ) -> None:
        self._run, self._task, self._consequences = run, task, consequences
        self._movement, self._goal = movement, goal
        self._plan, self._facts = run.world.yard.plan, task.facts
        self._way = -movement.way if backwards else movement.way
        self._head = movement.edges[0 if backwards else -1]
        interlocking = run.station.interlocking
        self._table = interlocking.table if interlocking else None
        self._planner = Planner(run, task, consequences)
        self._paths: dict[Edge, tuple[int, list[Edge]]] = {}
        self._waited = held_for(run, task) or 0

    @property
    def is_ahead(self) -> bool:
        """Whether any lie of the points would lead to the goal."""
        return self._plan.reaches(self._head, self._way, self._goal)

    def by_signal(self) -> Outcome:
        """Set the points and clear the signal that come next."""
        if not self._between:
            return Delay.STANDING
        path = self._path(self._head)
        for n, edge in enumerate(path[:-1]):
            for stop in self._stops_after(edge):
                if self._is_passed_by_word(stop):
                    continue
                routes = self._routes_from(stop)
                if routes is not None:
                    if not self._is_taken(stop, edge) and (outcome := self._set_route(routes)):
                        return outcome
                elif not stop.clear_when.holds(self._facts):
                    beyond = self._stretch(edge, past_dwarfs=False)
                    clearing = self._clear(stop, beyond)
                    if clearing is Delay.NO_WAY:
                        return clearing
                    return self._free(beyond) or self._set_points(beyond) or clearing
            if outcome := self._set_points(path[n : n + 2]):
                return outcome
        return Delay.NO_WAY

    def by_permission(self) -> Outcome:
        """Secure the track past the first signal at stop, and let the movement pass it."""
        if not self._between:
            return Delay.STANDING
        driver, movement = self._run.world.yard.driver, self._movement
        for edge in self._path(self._head)[:-1]:
            for stop in self._stops_after(edge):
                if self._is_passed_by_word(stop) or driver.is_clear(
                    movement, stop, edge, self._goal
                ):
                    continue
                if not stop.signals:
                    return Delay.NO_WAY
                stretch = self._stretch(edge, past_dwarfs=movement.is_train)
                return self._secure(stretch) or self._order("pass", stretch, stop.name)
        return Delay.NO_WAY

    def by_going_on(self) -> Outcome:
        """After an overrun, or over points that lie right but are out of control."""
        stretch = self._stretch(self._head, past_dwarfs=False, from_signal=False)
        if self._movement.authority.halt == "obstacle":
            return self._secure(stretch) or self._order("go_on", stretch)
        return self._free(stretch) or self._set_points(stretch) or self._order("go_on", stretch)

    def by_turning(self) -> Outcome:
        """Back behind the last signal, or else by way of some track where it can change ends."""
        goals = (self._goal, *self._movement.other_goals)
        orders: list[Purpose] = ["draw_back", "change_ends"]
        if not any(self._plan.reaches(self._head, self._way, goal) for goal in goals):
            orders.append("go_on")
        outcomes = []
        for purpose in orders:
            phrase = self._phrase(purpose)
            if legs := phrase and self._run.world.orders.legs(self._movement, phrase):
                if purpose != "go_on" and self._comes_straight_back(legs[0].goal):
                    continue
                first = WayAhead(
                    self._run,
                    self._task,
                    self._consequences,
                    self._movement,
                    legs[0].goal,
                    purpose != "go_on",
                )
                unsignalled = first._path(first._head) if legs[0].setting_back else []
                ready = first._hindrance() or first._set_points(unsignalled)
                outcomes.append(ready or self._order(purpose, ()))
        return best(outcomes)

    def _comes_straight_back(self, place: Edge) -> bool:
        """Whether no signal would keep it from the one that it is held at now."""
        stops = self._plan.stops_between(place, self._head)
        return self._movement.authority.halt == "signal" and not any(s.signals for s in stops)

    def _hindrance(self) -> Delay | None:
        """What would leave the movement no better off for being sent this way."""
        path = self._path(self._head)
        if any(self._cost_of(lie) > 1 for lie in self._lies(path[:4])):
            return Delay.NO_WAY
        others = (
            each for each in self._run.world.yard.movements.values() if each is not self._movement
        )
        return (
            Delay.STANDING if any(not set(path).isdisjoint(each.edges) for each in others) else None
        )

    def is_in_the_way(self) -> bool:
        """Whether it stands where trains do not, or where another must go the other way."""
        movement, world = self._movement, self._run.world
        stops = self._stops_after(self._head)
        if movement.authority.halt != "signal" or any(stop.is_dwarf for stop in stops):
            return True
        others = (task for task in world.tasks if task is not self._task)
        legs = (leg for task in others for leg in legs_left(task, world.yard))
        return any(self._head in self._plan.path(*leg, -self._way) for leg in legs)

    def _order(self, purpose: Purpose, stretch: Sequence[Edge], signal: str = "") -> Outcome:
        if (phrase := self._phrase(purpose)) is None:
            return Delay.NO_WAY
        planner = self._planner.keeping(self._lies(stretch))
        return planner.say(phrase, {SIGNAL: signal} if signal else {}, self._task.job.driver)

    def _phrase(self, purpose: Purpose) -> Phrase | None:
        phrases = self._run.operations.speech.phrases.values()
        return next((each for each in phrases if each.purpose == purpose and each.to), None)

    def _is_passed_by_word(self, stop: Stop) -> bool:
        movement = self._movement
        is_on_sight = movement.on_sight and stop.is_dwarf and movement.is_train
        return is_on_sight or movement.is_permitted_past(stop)

    def _is_taken(self, stop: Stop, edge: Edge) -> bool:
        """Whether it is clear, by whatever route, and the driver has nothing against it."""
        movement = self._movement
        is_clear = self._run.world.yard.driver.is_clear(movement, stop, edge, self._goal)
        is_refused = movement.authority.halt == "astray" and movement.authority.before == stop.name
        return is_clear and not is_refused and bool(movement.goal)

    def _stops_after(self, edge: Edge) -> list[Stop]:
        return self._plan.stops_at(edge.end(self._way), self._way)

    def _path(self, start: Edge) -> list[Edge]:
        """To the goal, with as few points to throw as there can be."""
        if start not in self._paths:
            self._paths[start] = self._cheapest(start)
        return self._paths[start][1]

    def _cheapest(self, start: Edge) -> tuple[int, list[Edge]]:
        plan, way, choices = self._plan, self._way, []
        if start is self._goal:
            return 0, [start]
        for edge in plan.leaving(start.end(way), way):
            if plan.reaches(edge, way, self._goal):
                rest = self._path(edge)
                cost = sum(map(self._cost_of, self._lies((start, edge))))
                cost += 0 if edge in self._between else len(plan.edges)
                choices.append((cost + self._paths[edge][0], [start, *rest]))
        return min(choices, key=lambda choice: choice[0], default=(0, []))

    def _cost_of(self, lie: Is) -> int:
        """Points that are moving count as they will lie. Those next to the movement are stuck."""
        if lie.holds(Facts(self._run.foresight.left_alone(), self._facts)):
            return 0
        machine = self._table.point_machines.get(lie.device) if self._table else None
        is_stuck = machine and any(self._facts[name] != "clear" for name in machine.sections)
        return len(self._plan.switches) if is_stuck else 1

    def _stretch(self, start: Edge, past_dwarfs: bool, from_signal: bool = True) -> list[Edge]:
        """From this edge up to the next signal that would stop the movement."""
        path = self._path(start)
        for n, edge in enumerate(path):
            stops = (stop for stop in self._stops_after(edge) if stop.signals and stop.is_signal)
            if (n or not from_signal) and any(not (past_dwarfs and s.is_dwarf) for s in stops):
                return path[: n + 1]
        return path

    def _lies(self, stretch: Sequence[Edge]) -> Iterator[Is]:
        """How the points must lie. Those that are out of control pass if they lay so before."""
        for edge, following in pairwise(stretch):
            for way, leg in ((self._way, following), (-self._way, edge)):
                if switch := self._plan.switches.get((edge.end(self._way), way)):
                    lie = next(name for name, each in switch.legs.items() if each is leg)
                    lost = (s for s, was in switch.out_of_control.items() if was == lie)
                    may_be_lost = self._waited >= FOR_A_FAULT or self._movement.on_sight
                    yield is_(switch.name, lie, *(lost if may_be_lost else ()))

    def _set_points(self, stretch: Sequence[Edge]) -> Outcome | None:
        lies = [*self._lies(stretch)]
        wanted = all_of(lies)
        return None if wanted.holds(self._facts) else self._planner.keeping(lies).seek(wanted)

    def _clear(self, stop: Stop, beyond: Sequence[Edge]) -> Outcome:
        return self._planner.keeping(self._lies(beyond)).seek(stop.clear_when)

    def _free(self, stretch: Sequence[Edge]) -> Outcome | None:
        """See that no other movement is on it, or can be let on to it."""
        world, track = self._run.world, set(stretch[1:])
        for other in world.yard.movements.values():
            if other is not self._movement and track & {*other.edges, *other.authority.ahead}:
                return Delay.OTHERS if other.moving else Delay.STANDING
        if any(edge.area and world.is_blocked(edge.area) for edge in track):
            return Delay.STANDING
        own = {stop.name for edge in self._path(self._head) for stop in self._stops_after(edge)}
        for stop in (each for each in self._plan.stops if each.is_signal and each.name not in own):
            for signal in (name for name in stop.signals if self._run.engine.is_(name, "proceed")):
                grant = of_signal(
                    stop, stop.ways[0], signal in stop.main, self._plan, world.yard.driver.rails
                )
                if track & grant.track:
                    return self._planner.seek(~self._proceed(signal))
        return None

    def _secure(self, stretch: Sequence[Edge]) -> Outcome | None:
        """For a movement that no signal protects: free, open, and with its points held."""
        return (
            self._free(stretch)
            or self._set_points(stretch)
            or self._open(stretch)
            or self._lock(stretch)
        )

    def _open(self, stretch: Sequence[Edge]) -> Outcome | None:
        restrictions = self._table.restrictions if self._table else {}
        rows = (row for edge in stretch[1:] for row in restrictions.get(edge.section or "", ()))
        closings = (~edge.closed_when for edge in stretch[1:] if edge.closed_when)
        wanted = all_of((*(row.lifted for row in rows if row.only is None), *closings))
        return None if wanted.holds(self._facts) else self._planner.seek(wanted)

    def _lock(self, stretch: Sequence[Edge]) -> Outcome | None:
        engine, lies = self._run.engine, [*self._lies(stretch)]
        names = {lie.device for lie in lies}
        facing = (s for s in self._plan.switches.values() if s.name in names and s.way == self._way)
        wanted: list[Condition] = [s.secured_when for s in facing if s.secured_when]
        if "unlocked" in self._run.operations.hazard_sources and self._table:
            for name in (lie.device for lie in lies if lie.device in engine.charts):
                locks = [~row.lifted for row in self._table.restrictions.get(name, ())]
                own = [c for c in locks if self._run.station.devices[c.devices()[0]].about == name]
                wanted += own[:1]
        secured = all_of(wanted)
        return None if secured.holds(self._facts) else self._planner.keeping(lies).seek(secured)

    def _proceed(self, signal: str) -> Is:
        return Is(signal, self._run.engine.charts[signal].words["proceed"])

    def _set_route(self, routes: Sequence[RouteRow]) -> Outcome | None:
        """Any of them, and then whatever else its signal waits for."""
        names = {route.name for route in routes}
        starts = {route.signal for route in routes}
        later = {name for name, row in self._leading.items() if row.signal not in starts}
        for route in (each for each in routes if self._facts[each.name] == "cleared"):
            shown = self._proceed(route.signal)
            return None if shown.holds(self._facts) else self._setting(later).seek(shown)
        return self._setting(names | later).seek(any_of(is_(r.name, "cleared") for r in routes))

    def _setting(self, routes: Collection[str]) -> Planner:
        return Planner(self._run, self._task, self._consequences, routes)

    def _routes_from(self, stop: Stop) -> list[RouteRow] | None:
        """Those that the driver would take. None if the signal is not worked by routes."""
        routes = self._table.routes.values() if self._table else ()
        starting = [route for route in routes if route.signal in stop.signals]
        if not starting:
            return None
        leading = [route for route in starting if route.name in self._leading]
        is_train = self._plan.is_train_journey(self._head, self._goal)
        is_train = self._movement.is_train if self._movement.goal else is_train
        edge = next(e for e in self._path(self._head) if stop in self._stops_after(e))
        trains = [route for route in leading if route.purpose == "train"]
        if (
            is_train
            and stop.main
            and not self._run.world.yard.driver.goes_on_as_shunt(self._way, edge, self._goal)
        ):
            return trains
        return [route for route in leading if route not in trains] or trains

    @cached_property
    def _between(self) -> set[Edge]:
        """All the track on the ways to the goal, but for those where a movement faces this one."""
        avoided = facing(self._run, self._way) - {self._goal, *self._movement.edges}

        def spread(start: Edge, way: int) -> set[Edge]:
            found = [start]
            for edge in found:
                onward = self._plan.leaving(edge.end(way), way)
                found += [each for each in onward if each not in found and each not in avoided]
            return set(found)

        return spread(self._head, self._way) & spread(self._goal, -self._way)

    @cached_property
    def _leading(self) -> dict[str, RouteRow]:
        """The routes that start ahead of the movement, and keep it on a way to its goal."""
        plan, way, goal = self._plan, self._way, self._goal
        between = self._between
        starts = {
            s: e for e in between - {goal} for stop in self._stops_after(e) for s in stop.signals
        }
        found = {}
        for route in self._table.routes.values() if self._table else ():
            edge = starts.get(route.signal)
            while edge in between and edge is not goal and edge:
                switch = plan.switches.get((edge.end(way), way))
                if switch and switch.name not in route.points:
                    break
                following = (
                    switch.legs[route.points[switch.name]]
                    if switch
                    else plan.leaving(edge.end(way), way)[0]
                )
                edge = following
            if edge in between:
                found[route.name] = route
        return found


def is_off_its_way(task: Task) -> bool:
    """Whether its train has left the booked way, or the one that it meets has."""
    return any(each and each.is_off_its_way for each in (task, task.met))


def facing(run: Run, way: int) -> set[Edge]:
    """The track where movements stand that are waiting to go the other way."""
    waiting = (each for each in run.world.yard.movements.values() if each.goal and not each.moving)
    return {edge for each in waiting if each.way != way for edge in each.edges}


def way_for(run: Run, task: Task, consequences: Consequences, goal: Edge) -> Outcome:
    """The gentlest means first. The harsher ones wait, since most hindrances pass."""
    movement, waited = run.world.yard.movements[task.values[TRAIN]], held_for(run, task) or 0
    outcome = _forwards(run, task, consequences, goal)
    is_hopeless = outcome is Delay.NO_WAY and waited >= _FOR_A_SECOND_LOOK
    if not (is_hopeless or (outcome is Delay.STANDING and waited >= FOR_A_FAULT)):
        return outcome
    # A job's duties can name a track that its train, or the one that it meets, has left.
    if is_off_its_way(task) or movement.authority.halt in ("obstacle", "astray"):
        excused = _forwards(run, task, Consequences(run, excused=task), goal)
        if rank(excused) <= Delay.OTHERS:
            return excused
    if movement.goal and not task.recalled and (is_hopeless or waited >= _FOR_EACH_OTHER):
        way = WayAhead(run, task, consequences, movement, goal)
        return best((outcome, way.by_turning())) if way.is_in_the_way() else outcome
    return outcome


def _forwards(run: Run, task: Task, consequences: Consequences, goal: Edge) -> Outcome:
    movement = run.world.yard.movements[task.values[TRAIN]]
    plan, waited = run.world.yard.plan, held_for(run, task) or 0
    backwards = not (movement.goal or plan.reaches(movement.edges[-1], movement.way, goal))
    goals = (goal, *movement.other_goals) if movement.goal else (goal,)
    ways = [WayAhead(run, task, consequences, movement, each, backwards) for each in goals]
    if task.halted == "derailed":
        return Delay.OTHERS
    if movement.goal:
        ways = [way for way in ways if way.is_ahead]
    if not ways:
        return WayAhead(run, task, consequences, movement, goal).by_turning()
    if movement.authority.halt == "overrun":
        outcome = first_hopeful(way.by_going_on() for way in ways)
    else:
        outcome = ways[0].by_signal()
        is_overdue = outcome is Delay.NO_WAY or (
            rank(outcome) > Delay.OTHERS and waited >= FOR_A_FAULT
        )
        if is_overdue:
            outcome = best((outcome, *(way.by_signal() for way in ways[1:])))
        if is_overdue and rank(outcome) > Delay.OTHERS:
            is_at_points = movement.authority.halt == "obstacle" and not movement.on_sight
            by_word = (way.by_going_on() if is_at_points else way.by_permission() for way in ways)
            outcome = first_hopeful(chain([outcome], by_word))
    return outcome
