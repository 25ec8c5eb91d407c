""" "Why?" at a screen: about commands, and about objects that routes and restrictions hold."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from panel.devices.routing.rows import AWAITING
from panel.layout import Station
from panel.layout.commands import IDLE, arguments_of
from panel.layout.explain import Explanation, Reason, explain, source_words
from panel.logic.causes import Cause, Explainer, Hindrance, Obstacle, Refusal, distinct
from panel.logic.engine import Engine, Instant
from panel.presenter.why import Why
from panel.schematic.plan import Thing
from panel.words import Words, msg


class ScreenWhy(Why):
    """`tell` hears of each command that is refused."""

    def __init__(self, station: Station, engine: Engine, tell: Callable[[Words], None]) -> None:
        super().__init__(station, engine)
        self._tell = tell
        self._thing: Thing | None = None
        self._explainer = Explainer(engine.charts, engine.states)

    def ask(self, thing: Thing) -> None:
        """Explain what holds it. It need not be a device."""
        self._thing = thing
        self.ask_about(thing.name)

    def _refusal(self, instant: Instant, refusals: list[Refusal]) -> Explanation:
        """Many routes hear one release. Those that are not even set are beside the point."""
        telling = [r for r in refusals if any(c.hindrance is Hindrance.RULE for c in r.causes)]
        causes = distinct(cause for refusal in telling or refusals for cause in refusal.causes)
        for name, verb in instant.inputs.items():
            if self._station.devices[name].kind == "command" and verb != IDLE:
                heading = msg(
                    "{command} was refused", command=" ".join((verb, *arguments_of(name)))
                )
                self._tell(heading)
                return Explanation(heading, self._reasons(causes))
        return super()._refusal(instant, refusals)

    def _reasons(self, causes: Iterable[Cause]) -> tuple[Reason, ...]:
        """Each names the very command that removes it, where there is one."""
        devices, reasons = self._station.devices, []
        for cause in causes:
            bare = tuple(
                replace(
                    each, remedies=tuple(n for n in each.remedies if devices[n].kind != "command")
                )
                for each in cause.obstacles
            )
            (reason,) = explain(devices, "", [replace(cause, obstacles=bare)]).reasons
            if remedy := next((r for each in cause.obstacles for r in self._remedies(each)), None):
                sentence = msg("{cause} (see {controls})", cause=reason.sentence, controls=remedy)
                reason = replace(reason, sentence=sentence)
            reasons.append(reason)
        return tuple(reasons)

    def _remedies(self, obstacle: Obstacle) -> list[str]:
        devices = self._station.devices
        rows = (
            r for r in devices[obstacle.device].chart.transitions if obstacle.state in r.sources
        )
        commands = (
            " ".join((min(term.states), *arguments_of(term.device)))
            for row in rows
            if row.remedy and row.on
            for term in row.on.condition.terms()
            if term.device in obstacle.remedies and devices[term.device].kind == "command"
        )
        return sorted(commands, key=lambda command: command.count(" "))

    def _about(self, name: str) -> Explanation:
        thing, devices = self._thing, self._station.devices
        assert thing
        if thing.device is None:
            reasons = self._states_of(self._ending_at(thing)) or self._states_of(_watched(thing))
            free = msg("no route ends at {name}", name=thing.title)
            return Explanation(
                free if thing.kind == "end" and not reasons else thing.title, reasons
            )
        says = devices[thing.device].says[self._engine.states[thing.device]]
        if thing.kind == "signal":
            return Explanation(says, self._holding(thing.device))
        if thing.device in self._station.table.point_machines:
            return Explanation(says, self._reasons(self._against_throwing(thing.device)))
        if thing.kind == "section":
            table, states = self._station.table, self._engine.states
            claims = {
                **table.claims_on_section(thing.device),
                **table.overlaps_on_section(thing.device),
            }
            held = [name for name, held_in in claims.items() if states[name] in held_in]
            return Explanation(says, self._states_of([*held, *self._bars(thing.device)]))
        return super()._about(thing.device)

    def _holding(self, signal: str) -> tuple[Reason, ...]:
        """What keeps a signal at stop, for the route that is set from it if there is one."""
        engine, station = self._engine, self._station
        courses = station.table.routes_using(signal)
        if not courses or engine.is_(signal, "proceed") or engine.states[signal] == "dark":
            return super()._about(signal).reasons
        assert station.interlocking
        wiring, causes = station.interlocking.resolver, list[Cause]()
        for course in (each for each in courses if engine.states[each.name] in AWAITING):
            rows = engine.charts[course.name].transitions
            clearing = next(row.when for row in rows if row.dest == "cleared")
            state = self._states_of([course.name])
            causes += self._explainer.causes(clearing & wiring.every(course.shown_when))
            return (*state, *self._reasons(causes))
        causes += self._explainer.causes(~wiring.signal_stop & station.table.unbarred(signal))
        none = Reason(msg("no route is set from it"), "", ())
        return (none, *self._reasons(causes))

    def _against_throwing(self, points: str) -> tuple[Cause, ...]:
        state, rows = self._engine.states[points], self._engine.charts[points].transitions
        throws = (
            row for row in rows if row.on and row.dest.startswith("to_") and state in row.sources
        )
        row = next(throws, None)
        return self._explainer.causes(row.when) if row else self._engine.why_not(points, "normal")

    def _ending_at(self, thing: Thing) -> Iterator[str]:
        words = {word.casefold() for word in thing.words}
        return (n for n, c in self._station.table.routes.items() if c.end.casefold() in words)

    def _bars(self, device: str) -> Iterator[str]:
        return (bar.name for bar in self._station.table.restrictions.get(device, ()))

    def _states_of(self, names: Iterable[str]) -> tuple[Reason, ...]:
        """Of those that are not at rest."""
        devices, states = self._station.devices, self._engine.states
        return tuple(
            Reason(
                devices[name].says[states[name]], source_words(devices[name].chart.source), (name,)
            )
            for name in dict.fromkeys(names)
            if states[name] != devices[name].chart.rest
        )


def _watched(thing: Thing) -> Iterator[str]:
    return (name for case in thing.cases for name in case.when.devices())
