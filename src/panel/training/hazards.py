"""Watches the railway for danger, whichever jobs are running. It needs only the track plan.

A hazard is two authorities that share track, or one that leads into occupied or protected track,
or over points that are not secured. Each authority is looked at when it is given, and all of them
whenever the operator has done something that could take their safety away.
"""

from collections.abc import Hashable, Iterator

from panel.logic.engine import Instant
from panel.operations import Operations
from panel.operations.cues import Await, Put
from panel.operations.track import Edge, Stop, Switch
from panel.operations.vocabulary import PERMITTED
from panel.railway.authorities import Grant, of_movement, of_signal
from panel.railway.change_detection import Reading
from panel.railway.movement import Movement
from panel.railway.world import World
from panel.training.hazard_words import Hazard, HazardWords


class HazardWatch:
    """Finds the hazards that have arisen since it last looked."""

    def __init__(self, operations: Operations, world: World) -> None:
        self._world, self._yard, self._plan = world, world.yard, world.yard.plan
        self._devices = operations.station.devices
        self._words = HazardWords(operations, self._plan)
        self._must_be_locked = "unlocked" in operations.hazard_sources
        interlocking = operations.station.interlocking
        self._restrictions = interlocking.table.restrictions if interlocking else {}
        self._stops_of: dict[str, list[Stop]] = {}
        for stop in self._plan.stops:
            for signal in stop.signals:
                self._stops_of.setdefault(signal, []).append(stop)
        switches = self._plan.switches.values()
        self._lies = {switch.name: switch for switch in switches}
        by_hand = [switch.name for switch in switches if switch.name not in self._devices]
        self._any_secured = any(switch.secured_when for switch in switches)
        self._hand_points = Reading(by_hand, world.facts)
        self._unwatched = {*by_hand, *(switch.name for switch in switches if switch.secured_when)}
        self._open: dict[tuple[str, str, int], Grant] = {}  # past each signal at proceed
        self._changed: dict[int, Stop] = {id(stop): stop for stop in self._plan.stops}
        self._permitted: list[Stop] = []
        self._thrown: list[str] = []
        self._revision = world.revision
        self._was_worked = False
        self._moved: set[str] = set()
        self._known: set[Hashable] = set()
        world.engine.subscribe(self._follow)

    def look(self) -> list[Hazard]:
        """Each hazard is given once, for as long as the authority that it is about lasts."""
        is_told = self._revision != self._world.revision
        is_stirred = self._was_worked or is_told
        self._follow_permissions(is_told)
        if not (is_stirred or self._changed or self._moved or self._yard.granted):
            return []
        self._was_worked, self._revision = False, self._world.revision
        found = [*self._thrown_points(), *self._new_signals(), *self._new_track()]
        if is_stirred:
            found += self._lasting()
        new = {hazard.key: hazard for hazard in found if hazard.key not in self._known}
        self._known.update(new)
        return list(new.values())

    def _follow(self, instant: Instant) -> None:
        self._was_worked |= instant.by_hand
        for change in instant.changes:
            for stop in self._stops_of.get(change.device, ()):
                self._changed[id(stop)] = stop
            if switch := self._lies.get(change.device):
                self._moved.add(change.device)
                if change.before in switch.legs and change.after != "lost":
                    self._thrown.append(change.device)

    def _thrown_points(self) -> Iterator[Hazard]:
        thrown, self._thrown = self._thrown, []
        for name in thrown:
            if movement := self._yard.user_of(name):
                yield self._words.hazard("thrown", movement, self._words.name_of(name), name)
            for grant in self._open.values():
                stop = grant.holder
                passed = (switch.name for switch, _ in grant.points(self._plan))
                if isinstance(stop, Stop) and name in passed and self._is_open(stop) is not None:
                    yield self._words.hazard("thrown", stop, self._words.name_of(name), name)

    def _is_open(self, stop: Stop) -> bool | None:
        """True for trains, False for shunts, and None if it is at stop."""
        shows = self._world.engine.is_
        if any(shows(signal, "proceed") for signal in stop.main):
            return True
        if self._permitted and stop in self._permitted:
            return bool(stop.main)
        return False if any(shows(signal, "proceed") for signal in stop.shunting) else None

    def _new_signals(self) -> Iterator[Hazard]:
        changed, self._changed, opened = self._changed, {}, []
        moved, self._moved = self._moved, set()
        moved |= self._unwatched if self._hand_points.has_changed() else set()
        for grant in self._open.values() if moved else ():
            if isinstance(grant.holder, Stop) and self._meets(grant, moved):
                changed[id(grant.holder)] = grant.holder  # it may lead somewhere else now
        for stop in changed.values():
            is_train = self._is_open(stop)
            for way in stop.ways:
                before = self._open.pop((stop.name, stop.node, way), None)
                if is_train is not None:
                    grant = of_signal(stop, way, is_train, self._plan, self._yard.driver.rails)
                    self._open[stop.name, stop.node, way] = grant
                    if not before or (before.edges, before.is_train) != (grant.edges, is_train):
                        opened.append((grant, bool(before and before.is_train)))
                elif before and self._known:
                    self._forget(stop.name)
        for grant, was_for_trains in opened:
            yield from self._conflicts(grant, self._grants())
            yield from self._occupied(grant, was_for_trains) if grant.is_train else ()
            if grant.ends_at and (grant.is_train or grant.holder in self._permitted):
                yield self._words.hazard(
                    "against", grant.holder, self._words.name_of(grant.ends_at), ""
                )
            yield from self._dangers_on(grant)

    def _follow_permissions(self, is_told: bool) -> None:
        """Until its train is on its way past, a permission counts as that signal at proceed.

        One for a train that is not here does so for an instant.
        """
        yard, told = self._yard, self._world.bystander
        if not (is_told or self._permitted or any(yard.permissions.values())):
            return
        held = [(train, name) for train, names in yard.permissions.items() for name in names]
        before, self._permitted = self._permitted, []
        for stop in self._plan.stops:
            holders = [yard.movements.get(train) for train, name in held if name == stop.name]
            is_given = is_told and not holders and told[f"{PERMITTED}{stop.name}"] == "yes"
            if is_given or not all(each and _is_heading_past(each, stop) for each in holders):
                self._permitted += [stop] if stop.signals else []
        changed = (
            s for s in (*before, *self._permitted) if (s in before) != (s in self._permitted)
        )
        self._changed.update((id(stop), stop) for stop in changed)

    def _new_track(self) -> Iterator[Hazard]:
        granted, self._yard.granted = self._yard.granted, {}
        for movement in granted:
            authority = movement.authority
            if authority.at_once:
                continue
            grant = of_movement(movement)
            if authority.ahead:
                yield from self._conflicts(grant, iter(self._open.values()))
                yield from self._dangers_on(grant)
            if authority.barred:
                yield from self._barred(movement, authority.barred)
            elif authority.halt == "obstacle":
                yield from self._obstructed(movement, authority.before)

    def _lasting(self) -> Iterator[Hazard]:
        if (
            self._plan.areas
            or any(task.job.started_by for task in self._world.tasks)
            or self._any_secured
        ):
            grants = self._grants()
        else:
            movements = self._yard.movements.values()
            grants = (of_movement(each) for each in movements if each.authority.by_word)
        for grant in grants:
            yield from self._dangers_on(grant)

    def _grants(self) -> Iterator[Grant]:
        yield from self._open.values()
        yield from (of_movement(m) for m in self._yard.movements.values() if m.authority.ahead)

    def _conflicts(self, grant: Grant, others: Iterator[Grant]) -> Iterator[Hazard]:
        for other in others:
            if other.holder is not grant.holder and (edge := grant.clash_with(other)):
                yield self._words.hazard(
                    "conflict", grant.holder, self._words.where(edge), other.holder
                )

    def _occupied(self, grant: Grant, was_open: bool) -> Iterator[Hazard]:
        """A signal that has stayed at proceed behind a train does not endanger that train anew."""
        for movement in self._yard.movements.values():
            is_its_own = was_open and movement.goal and movement.way == grant.way
            if not (is_its_own or grant.track.isdisjoint(movement.edges)):
                first = next(edge for edge in grant.edges if edge in movement.edges)
                yield self._words.hazard(
                    "occupied", grant.holder, self._words.where(first), movement
                )

    def _barred(self, movement: Movement, edge: Edge) -> Iterator[Hazard]:
        """A shunt may be sent up to vehicles, or after another. It stops short of them."""
        other = self._yard.movements.get(movement.authority.before)
        if other is None or not self._plan.leaving(edge.end(movement.way), movement.way):
            return
        if other.authority.ahead and (other.way != movement.way or edge not in other.edges):
            if not movement.setting_back:
                yield self._words.hazard("conflict", movement, self._words.where(edge), other)
        elif movement.is_train:
            yield self._words.hazard("occupied", movement, self._words.where(edge), other)

    def _obstructed(self, movement: Movement, name: str) -> Iterator[Hazard]:
        if name in self._plan.areas:
            yield self._words.hazard("work", movement, self._words.name_of(name), name)
        elif (switch := self._lies.get(name)) and movement.is_train:
            is_out_of_control = self._world.facts[name] in switch.out_of_control
            if not is_out_of_control:
                yield self._words.hazard("against", movement, self._words.name_of(name), "")

    def _dangers_on(self, grant: Grant) -> Iterator[Hazard]:
        holder, facts = grant.holder, self._world.facts
        by_word = holder.authority.by_word if isinstance(holder, Movement) else ()
        for edge in grant.edges if self._plan.areas else ():
            if edge.area and self._world.is_blocked(edge.area):
                yield self._words.hazard("work", holder, self._words.name_of(edge.area), edge.area)
        for edge in (each for each in by_word if each in grant.track and self._is_closed(each)):
            yield self._words.hazard("protected", holder, self._words.where(edge), "")
        if not (by_word or self._meets(grant, self._unwatched)):
            return
        ordered = self._points_ordered()
        for switch, edge in grant.points(self._plan):
            if switch.name in ordered:
                yield self._words.hazard(
                    "ordered", holder, self._words.name_of(switch.name), switch.name
                )
            elif switch.secured_when:
                if switch.way == grant.way and not switch.secured_when.holds(facts):
                    yield self._words.hazard(
                        "unsecured", holder, self._words.name_of(switch.name), switch.name
                    )
            elif edge in by_word and self._must_be_locked and self._can_be_thrown(switch):
                yield self._words.hazard(
                    "unlocked", holder, self._words.name_of(switch.name), switch.name
                )

    def _meets(self, grant: Grant, points: set[str]) -> bool:
        nodes = {node for name in points for node in self._plan.nodes_of(name)}
        return grant.ends_at in points or any(
            e.left in nodes or e.right in nodes for e in grant.edges
        )

    def _is_closed(self, edge: Edge) -> bool:
        facts, rows = self._world.facts, self._restrictions.get(edge.section or "", ())
        if edge.closed_when and edge.closed_when.holds(facts):
            return True
        return any(row.only is None and not row.lifted.holds(facts) for row in rows)

    def _can_be_thrown(self, switch: Switch) -> bool:
        """Whether the relays would move them if they were asked to."""
        engine = self._world.engine
        rows = engine.charts[switch.name].transitions if switch.name in engine.charts else ()
        state = engine.states.get(switch.name)
        return any(
            row.on and not row.on.quiet and state in row.sources and row.when.holds(engine.states)
            for row in rows
        )

    def _points_ordered(self) -> set[str]:
        """Those that someone has been sent to throw, and will throw with no further word."""
        found: set[str] = set()
        for task in (each for each in self._world.tasks if each.job.started_by):
            for cue in task.cues:
                if isinstance(cue, Await) and not cue.condition.holds(task.facts):
                    break
                if isinstance(cue, Put):
                    found.update(n for n, value in cue.values.items() if task.facts[n] != value)
        return found

    def _forget(self, name: str) -> None:
        self._known = {key for key in self._known if isinstance(key, tuple) and name not in key[1]}


def _is_heading_past(movement: Movement, stop: Stop) -> bool:
    """Then the movement's own authority is looked at instead."""
    edges = (movement.edges[-1], *movement.authority.ahead)
    reaches = any(edge.end(movement.way) == stop.node for edge in edges)
    return reaches and bool(movement.goal) and movement.way in stop.ways
