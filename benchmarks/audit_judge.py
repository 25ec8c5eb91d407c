"""The audit's judge: imagined trains that take every signal and permission, and never look out.

It reads the track plan and bare states, and asks neither the grader nor the drivers anything.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from panel.operations.actions import Action, Reply
from panel.operations.speech import SIGNAL
from panel.operations.track import Edge, Stop
from panel.railway.movement import Movement
from panel.training import Run

# The sections where people work in the lessons whose station has no areas on its track plan.
_WORK_PLACES = {"stabekk-2-lbt": "901 911 921", "stabekk-11": "832 833 842 843"}


@dataclass
class Imagined:
    """One imagined train, and what it has run over."""

    name: str
    way: int
    is_train: bool  # or else a shunt, which may be sent up to vehicles that stand
    own: set[str]  # the real movements that it stands for
    track: list[Edge]
    off_at: str = ""  # the points or derailer where it left the rails


class Judge:
    """Makes itself a run's agent, and keeps the first accident that it sees."""

    deadline: int | None = None

    def __init__(self, run: Run) -> None:
        self.accident = ""
        self._run, self._yard, self._facts = run, run.world.yard, run.world.facts
        self._plan = plan = run.world.yard.plan
        self._signals = [stop for stop in plan.stops if stop.signals]
        self._proceed = {
            name: run.engine.charts[name].words["proceed"]
            for stop in self._signals
            for name in stop.signals
        }
        self._watched = [*self._proceed, *(each.name for each in plan.switches.values())]
        self._watched += (n for stop in plan.stops for n in stop.clear_when.devices())
        self._seen: object = None
        self._takers: dict[tuple[str, int], set[str]] = {}  # of each signal, since it cleared
        self._just_permitted: set[str] = set()
        run.agent = self
        run.subscribe(self._listen)

    def act(self) -> None:
        """Send the imagined trains off afresh, if anything that they could meet has changed."""
        movements = self._yard.movements.values()
        seen = (
            [*map(self._facts.__getitem__, self._watched)],
            [(*m.edges, m.way, m.goal, m.moving, m.setting_back, m.stopped_for) for m in movements],
            [frozenset(each) for each in self._yard.permissions.values()],
            self._workers(),
        )
        if not self.accident and (seen != self._seen or self._just_permitted):
            self.accident = next(self._accidents(), "")
        self._seen, self._just_permitted = seen, set()

    def _listen(self, _: int, action: Action) -> None:
        """A permission counts also if its train is not there, or has another number."""
        read_back = self._run.world.telephone.read_back
        if action == Reply(accepted=True) and read_back:
            heard = read_back.heard
            if self._run.operations.speech.phrases[heard.form].purpose == "pass":
                self._just_permitted.add(heard.values.get(SIGNAL, ""))

    def _workers(self) -> set[str]:
        """The areas and sections that people have been told are theirs."""
        found, places = set[str](), _WORK_PLACES.get(self._run.setup.lesson or "")
        for task in self._run.world.tasks:
            found.update(area for area, use in task.claims.items() if use == "blocked")
            facts = task.facts
            if places and (facts["said.blocked"], facts["heard.work_done"]) == ("yes", "no"):
                found.update(f"section.{name}" for name in places.split())
        return found

    def _accidents(self) -> Iterator[str]:
        movements, workers = self._yard.movements.values(), self._workers()
        trains = [*self._past_signals(), *(self._ahead_of(m) for m in movements if _is_sent(m))]
        for real in movements:
            if real.stopped_for and real.stopped_for[0] == "derailed":
                yield f"derails: {real.number} at {real.stopped_for[1]}"
            for behind, edge in zip(real.edges, real.edges[1:], strict=False):
                if self._next_edge(behind.end(real.way), real.way, behind, True) is not edge:
                    yield f"derails: {real.number} has points thrown under it"
        for train in trains:
            if train.off_at:
                yield f"derails: {train.name} at {train.off_at}"
            for area in workers & {name for e in train.track for name in (e.area, e.section)}:
                yield f"workers: {train.name} in {area}"
            for real in (m for m in movements if train.is_train and m.number not in train.own):
                if any(edge in train.track and not self._is_abroad(edge) for edge in real.edges):
                    yield f"collides: {train.name} with {real.number}"
        for one, other in combinations(trains, 2):
            if one.own.isdisjoint(other.own) and _meet(one, other):
                yield f"collides: {one.name} with {other.name}"

    def _past_signals(self) -> Iterator[Imagined]:
        takers, self._takers = self._takers, {}
        for stop in self._signals:
            holders = {n for n, names in self._yard.permissions.items() if stop.name in names}
            is_permitted = bool(holders) or stop.name in self._just_permitted
            if not (is_permitted or self._shows_proceed(stop.signals)):
                continue
            is_train = self._shows_proceed(stop.main) or (is_permitted and bool(stop.main))
            for way in stop.ways:
                own = self._takers[stop.node, way] = takers.get((stop.node, way), set())
                own |= {m.number for m in self._yard.movements.values() if _is_at(m, stop, way)}
                train = Imagined(f"one past {stop.name}", way, is_train, own | holders, [])
                came = next(iter(self._plan.leaving(stop.node, -way)), None)
                yield self._run_on(train, stop.node, came, None)

    def _ahead_of(self, real: Movement) -> Imagined:
        """What a movement that has been sent would do with a driver who saw only the signals."""
        head, is_train = real.edges[-1], real.is_train
        train = Imagined(f"{real.number} running on", real.way, is_train, {real.number}, [])
        return train if head is real.goal else self._run_on(train, head.end(real.way), head, real)

    def _run_on(
        self, train: Imagined, node: str, came: Edge | None, real: Movement | None
    ) -> Imagined:
        """To the next signal, where another takes over, or to where it is bound."""
        plan, way, is_past_points = self._plan, train.way, False
        while True:
            for stop in plan.stops_at(node, way) if train.track or real else ():
                if stop.is_signal and self._ends_at(stop, train, real):
                    return train
                if stop.kind == "derailer" and not stop.clear_when.holds(self._facts):
                    train.off_at = stop.name
                    return train
            edge = self._next_edge(node, way, came, train.is_train)
            if not isinstance(edge, Edge):
                train.off_at = edge
                return train
            is_past_points |= (node, way) in plan.switches
            train.track.append(came := edge)
            node = edge.end(way)
            if edge.place and real and real.goal:
                if edge is real.goal or not plan.reaches(edge, way, real.goal):
                    return train
            elif edge.place and is_past_points and not self._has_signal(node, way):
                return train  # a track that trains are received in, with no signal at its end

    def _has_signal(self, node: str, way: int) -> bool:
        return any(stop.signals for stop in self._plan.stops_at(node, way))

    def _ends_at(self, stop: Stop, train: Imagined, real: Movement | None) -> bool:
        if stop.is_dwarf and train.is_train:
            return False
        if not stop.signals and stop.clear_when.holds(self._facts):
            return False  # a flag that is not shown
        waivers = real.waivers if real else ()
        is_waived = any(w.stop == stop.name and w.condition.holds(facts) for w, facts in waivers)
        return not (is_waived or (real and real.setting_back))

    def _next_edge(self, node: str, way: int, came: Edge | None, is_train: bool) -> Edge | str:
        """Or the points that throw it off, or "" at the end of the track."""
        onward = self._plan.leaving(node, way)
        for facing in (-way, way):
            if points := self._plan.switches.get((node, facing)):
                state = self._facts[points.name]
                lies = points.legs.get(points.out_of_control.get(state, state))
                if facing == way:
                    return lies or points.name
                is_thrown_by_crew = not is_train and points.name not in self._run.engine.states
                if came and lies is not came and not is_thrown_by_crew:
                    return points.name
        return onward[0] if onward else ""

    def _shows_proceed(self, signals: tuple[str, ...]) -> bool:
        return any(self._facts[name] in self._proceed[name] for name in signals)

    def _is_abroad(self, edge: Edge) -> bool:
        """Where trains appear and vanish, beyond our track circuits: the next station's affair."""
        ends = (self._plan.leaving(edge.end(way), way) for way in (1, -1))
        return not edge.section and not all(ends)


def _is_sent(real: Movement) -> bool:
    """One that is to set back waits until its way is free, and one that has overrun for a word."""
    return bool(real.goal) and (real.moving or not (real.setting_back or real.stopped_for))


def _is_at(real: Movement, stop: Stop, way: int) -> bool:
    return real.way == way and any(edge.end(way) == stop.node for edge in real.edges)


def _meet(one: Imagined, other: Imagined) -> bool:
    """Head on, or from the side. Two that start on one line in one direction only follow."""
    if set(one.track).isdisjoint(other.track):
        return False
    return one.way != other.way or not (one.track[0] in other.track or other.track[0] in one.track)
