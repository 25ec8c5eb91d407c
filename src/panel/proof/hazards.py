"""The safety properties, each as the states that would break it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from panel.frozen import frozen
from panel.layout import Station
from panel.logic.conditions import ALWAYS, NEVER, AllOf, AnyOf, Condition, Is, all_of, is_
from panel.proof.approaches import Approaches, routes_of
from panel.proof.geography import Geography
from panel.proof.movements import Movement
from panel.proof.safety_file import Duty
from panel.words import Message, Text, Words, msg


class Case(NamedTuple):
    """One way for a hazard to come about."""

    condition: Condition
    wording: Message  # with {one} for the hazard's subject and {other} for this case's
    other: str = ""
    mutual: bool = False


@frozen
class Hazard:
    """`common` holds, together with any of the cases."""

    subject: str
    common: Condition
    cases: tuple[Case, ...]
    starting: str | None = None  # as these points start to move, and not once all has settled


@frozen
class Property:
    """One line of the report. It holds if none of its hazards can be reached."""

    name: str
    title: Words
    hazards: tuple[Hazard, ...]
    needs_plan: bool = True


_MOST_WAYS = 400

_CONFLICT = msg("{one} and {other} permit movements that conflict")
_AHEAD = msg("{one} shows proceed into {other}, which a train on another route is heading for")
_WRONG_POINTS = msg("{one} shows proceed over {other}, lying wrong or out of control")
_OFF_THE_TABLE = msg("{one} shows proceed with none of its routes set")
_OCCUPIED = msg("{one} shows proceed with {other} occupied")
_OVERLAP_OCCUPIED = msg("{one} shows proceed with {other} occupied, in its overlap")
_UNDER_TRAIN = msg("{one} start to move with {other} occupied")
_UNDER_ROUTE = msg("{one} start to move under {other}, which is locked")
_UNDER_SIGNAL = msg("{one} start to move while {other} shows proceed over them")
_THROWN_AGAINST = msg("{one} start to move, and this does not hold: {text}")
_UNSTOPPED = msg("signal stop does not hold {other}")


class Hazards:
    """States what is unsafe from the plan and safety.toml, and not from the relays' rules."""

    def __init__(self, station: Station, geography: Geography) -> None:
        self._station = station
        self._devices = station.devices
        self._geography = geography
        self._safety = geography.safety
        # Proving a large station takes 10 % longer without these caches.
        self._signalled = cache(self._is_signalled)
        self._staying = cache(self._is_staying)
        self._remaining = cache(self._is_remaining)
        self._by_signal: dict[str, list[Movement]] = defaultdict(list)
        for movement in geography.movements:
            self._by_signal[movement.signal].append(movement)

    def properties(self) -> list[Property]:
        """The five that every station has, and then its own."""
        found = [
            ("conflicts", msg("no two conflicting movements are signalled"), self._conflicts()),
            ("points", msg("a proceed signal has its points lying right"), self._points()),
            ("sections", msg("a proceed signal has its sections clear"), self._sections()),
            (
                "locking",
                msg("no points start to move under a train, a locked route or a proceed signal"),
                self._locking(),
            ),
        ]
        properties = [Property(name, title, _with_cases(each)) for name, title, each in found]
        stop = _with_cases(self._signal_stop())
        properties.append(
            Property("signal_stop", msg("signal stop holds every signal"), stop, False)
        )
        for label, always in self._safety.properties:
            wording = msg("this does not hold: {text}", text=label)
            cases = tuple(Case(each, wording) for each in _ways_for(~always))
            properties.append(Property("own", label, (Hazard("", ALWAYS, cases),), False))
        return [*properties, *self._own_throwing()]

    def _own_throwing(self) -> Iterator[Property]:
        """Those that share a label are reported as one, since a finding names the points."""
        hazards: dict[Text, list[Hazard]] = defaultdict(list)
        for rule in self._safety.throwing:
            wording = _THROWN_AGAINST.about(text=rule.label)
            cases = tuple(Case(each, wording) for each in _ways_for(~rule.always))
            hazards[rule.label].append(Hazard(rule.points, ALWAYS, cases, rule.points))
        return (Property("own", label, tuple(each), False) for label, each in hazards.items())

    def _is_signalled(self, movement: Movement) -> Condition:
        proceed = self._devices.term(movement.signal, "proceed")
        return proceed & (is_(movement.route, "cleared") if movement.route else movement.lying)

    def _unless_exempt(self, case: Condition, duty: Duty, thing: str, *signals: str) -> Condition:
        for exemption in self._safety.exemptions:
            if exemption.covers(duty, signals, thing):
                case &= ~exemption.when
        return case

    def _unless_may_meet(self, case: Condition, one: str, other: str) -> Condition:
        return self._unless_exempt(case, "conflict", "", one, other)

    def _conflicts(self) -> Iterator[Hazard]:
        for movement, others in self._geography.conflicts.items():
            cases = []
            for other, when in others:
                both = self._signalled(other) if when is ALWAYS else self._signalled(other) & when
                case = self._unless_may_meet(both, movement.signal, other.signal)
                cases.append(Case(case, _CONFLICT, other.route or other.signal, mutual=True))
            yield Hazard(movement.route or movement.signal, self._signalled(movement), tuple(cases))
        yield from self._in_a_trains_way()

    def _in_a_trains_way(self) -> Iterator[Hazard]:
        """Its signal is at stop again, and points that kept the two apart may be released."""
        trains = [each for each in self._geography.movements if each.is_train]
        approaches = Approaches(trains, self._station.table)
        for movement in trains:
            cases = (
                Case(approaches.towards(section, movement, self._unless_may_meet), _AHEAD, section)
                for section in movement.sections
            )
            yield Hazard(movement.signal, self._signalled(movement), tuple(cases))

    def _points(self) -> Iterator[Hazard]:
        for signal, movements in self._by_signal.items():
            cases = []
            for passage in dict.fromkeys(p for movement in movements for p in movement.passages):
                wrong = passage.reached_when & ~passage.passable_when
                wrong = self._unless_exempt(wrong, "points", passage.name, signal)
                cases.append(Case(wrong, _WRONG_POINTS, passage.name))
            if routes := [each.route for each in movements if each.route]:
                cases.append(Case(all_of(~is_(r, "cleared") for r in routes), _OFF_THE_TABLE))
            yield Hazard(signal, self._devices.term(signal, "proceed"), tuple(cases))
        for movement in self._geography.movements:
            beyond = (
                Case(overlap.when & ~is_(points, lie), _WRONG_POINTS, points)
                for overlap in self._geography.overlaps_beyond(movement)
                for points, lie in overlap.points.items()
            )
            yield Hazard(movement.signal, self._signalled(movement), tuple(beyond))

    def _sections(self) -> Iterator[Hazard]:
        for movement in self._geography.movements:
            signal, listed = movement.signal, self._safety.clear.get(movement.signal, ())
            required = {s: ALWAYS for s in movement.sections if movement.is_train or s in listed}
            for overlap in self._geography.overlaps_beyond(movement):
                if overlap.clear:
                    required |= {s: overlap.when | required.get(s, NEVER) for s in overlap.sections}
            cases = (
                Case(
                    self._unless_exempt(is_(s, "occupied") & when, "sections", s, signal),
                    _OCCUPIED if s in movement.sections else _OVERLAP_OCCUPIED,
                    s,
                )
                for s, when in required.items()
            )
            yield Hazard(signal, self._signalled(movement), tuple(cases))

    def _locking(self) -> Iterator[Hazard]:
        cases: dict[str, list[Case]] = defaultdict(list)
        for points, sections in self._geography.under.items():
            for section in sections if points in self._devices else ():
                occupied = self._unless_exempt(is_(section, "occupied"), "moving", points)
                cases[points].append(Case(occupied, _UNDER_TRAIN, section))
        unlisted = self._geography.omissions.points_run_over()
        for movement in self._geography.movements:
            shown = AllOf((self._signalled(movement), self._staying(movement.signal)))
            for points in (*movement.points, *unlisted.get(movement, ())):
                found = [Case(shown, _UNDER_SIGNAL, movement.signal)]
                found += (
                    Case(t, _UNDER_ROUTE, r) for r, t in self._routes_locking(movement, points)
                )
                for case in found:
                    unexcused = self._unless_exempt(
                        case.condition, "points", points, movement.signal
                    )
                    cases[points].append(case._replace(condition=unexcused))
        return (Hazard(points, ALWAYS, tuple(each), points) for points, each in cases.items())

    def _is_staying(self, signal: str) -> Condition:
        """Neither it nor its route is about to go to stop in this same instant."""
        routes = (route.name for route in self._station.table.routes_using(signal))
        parts = [
            self._remaining(signal, "proceed"),
            *(self._remaining(r, "cleared") for r in routes),
        ]
        return AllOf(tuple(parts))

    def _is_remaining(self, device: str, word: str) -> Condition:
        chart = self._devices[device].chart
        states = chart.words[word]
        rows = (row for row in chart.transitions if row.spontaneous and not row.after)
        leaving = (
            row for row in rows if row.dest not in states and states.intersection(row.sources)
        )
        return all_of(~Is(device, states.intersection(row.sources)) | ~row.guard for row in leaving)

    def _routes_locking(self, movement: Movement, points: str) -> Iterator[tuple[str, Condition]]:
        for route in routes_of(movement, self._station.table):
            under = (s for s in self._geography.under[points] if s in route.sections)
            held = max(map(route.holding_section, under), key=len, default=route.locked)
            yield route.name, Is(route.name, held - {"setting"})
        for name in self._devices[movement.signal].chart.watches:
            if self._devices[name].written_kind == "route":
                yield name, self._devices.term(name, "locked") & movement.lying

    def _signal_stop(self) -> Iterator[Hazard]:
        if self._safety.signal_stop != NEVER:
            signals = [name for name, d in self._devices.items() if "proceed" in d.chart.words]
            cases = (
                Case(
                    self._unless_exempt(~self._devices.term(s, "stop"), "signal_stop", "", s),
                    _UNSTOPPED,
                    s,
                )
                for s in signals
            )
            yield Hazard("", self._safety.signal_stop, tuple(cases))


def _ways_for(condition: Condition) -> list[Condition]:
    """Split at its alternatives, as far as they are few. A small case is far easier to decide."""
    if isinstance(condition, AnyOf):
        return [way for part in condition.parts for way in _ways_for(part)]
    ways = [ALWAYS]
    for part in condition.parts if isinstance(condition, AllOf) else ():
        choices = _ways_for(part)
        choices = choices if len(ways) * len(choices) <= _MOST_WAYS else [part]
        ways = [way & choice for way in ways for choice in choices]
    return ways if isinstance(condition, AllOf) else [condition]


def _with_cases(hazards: Iterable[Hazard]) -> tuple[Hazard, ...]:
    kept = ((each, tuple(c for c in each.cases if c.condition is not NEVER)) for each in hazards)
    return tuple(Hazard(h.subject, h.common, cases, h.starting) for h, cases in kept if cases)
