"""The lists of alarms, trains and events."""

from collections.abc import Hashable
from itertools import islice
from typing import Literal

from panel.frozen import frozen
from panel.operations.speech import TRAIN
from panel.presenter.drawer import Drawer, DrawerView
from panel.presenter.shown import Choice, Offer, Tone
from panel.presenter.workstation.alarms import Events
from panel.railway.journal import time_of_day
from panel.training import Run
from panel.words import Words, joined, msg

ListName = Literal["alarms", "trains", "log"]

TITLES: dict[ListName, Words] = {
    "alarms": msg("Alarms"),
    "trains": msg("Trains"),
    "log": msg("Event log"),
}
_EMPTY: dict[ListName, Words] = {
    "alarms": msg("No alarms."),
    "trains": msg("There are no trains."),
    "log": msg("Nothing has happened yet."),
}
_SHORT = 4  # rows
_TONES: dict[str, Tone] = {
    "alarm": "breach",
    "refusal": "caution",
    "action": "picking",
    "panel": "plain",
}


@frozen
class Line:
    """One row of a list."""

    lead: str  # a time or a train number
    words: Words
    tone: Tone


@frozen
class ShortList:
    """The first rows of a list. An empty one has a row that says so."""

    name: ListName
    title: Words
    lines: tuple[Line, ...]
    show_all: Choice
    acknowledge: Choice | None  # in the list of alarms, while any is new


@frozen
class ListView(DrawerView):
    """The whole of a list."""

    lines: tuple[Line, ...]


class ShortLists:
    """Each is worked out again when something has happened, and otherwise once a second."""

    def __init__(self, run: Run, events: Events) -> None:
        self._run = run
        self._events = events
        self._known: dict[ListName, tuple[object, ShortList]] = {}

    def view(self, name: ListName, offer: Offer, has_card: bool) -> ShortList:
        """A card greys the choices."""
        run = self._run
        moment = (self._events.revision, len(run.journal), run.now // 1000, has_card)
        if name not in self._known or self._known[name][0] != moment:
            self._known[name] = (moment, self._make(name, offer))
        return self._known[name][1]

    def _make(self, name: ListName, offer: Offer) -> ShortList:
        events = self._events
        count = len(events.alarms) if name == "alarms" else 0
        is_pressing = count and events.unacknowledged
        return ShortList(
            name,
            joined((TITLES[name], f"({count})"), " ") if count else TITLES[name],
            _rows(name, self._run, events, _SHORT),
            offer(msg("Show all"), f"open {name}"),
            offer(msg("Acknowledge"), "acknowledge", chosen=True) if is_pressing else None,
        )


class WholeList(Drawer):
    """One list, pulled out over the diagram."""

    def __init__(self, run: Run, events: Events, name: ListName) -> None:
        super().__init__(run)
        self._events = events
        self._name = name

    def state(self) -> Hashable:
        """Alarms and refusals are not in the run's journal."""
        return super().state(), self._events.revision

    def view(self, offer: Offer) -> ListView:
        """Its `kind` is "list"."""
        lines = _rows(self._name, self._run, self._events)
        return ListView("list", TITLES[self._name], self._close(offer), lines)


def _rows(name: ListName, run: Run, events: Events, most: int | None = None) -> tuple[Line, ...]:
    return tuple(lines_of(name, run, events, most)) or (Line("", _EMPTY[name], "faint"),)


def lines_of(name: ListName, run: Run, events: Events, most: int | None = None) -> list[Line]:
    """The most pressing first."""
    if name == "log":
        return [
            Line(time_of_day(each.time, seconds=True), each.words, _TONES.get(each.kind, "faint"))
            for each in islice(reversed(events.log), most)
        ]
    if name == "trains":
        return _trains(run)[:most]
    lines = []
    for alarm, raised in sorted(
        events.alarms.items(), key=lambda p: (p[1].acknowledged, -p[1].time)
    ):
        words = alarm.text if raised.stands else msg("{alarm} (ended)", alarm=alarm.text)
        tone: Tone = "plain" if raised.acknowledged else "breach"
        lines.append(Line(time_of_day(raised.time, seconds=True), words, tone))
    return lines[:most]


def trains_under_way(run: Run) -> list[Line]:
    """Those that are held come first."""
    world, lines = run.world, []
    services = {working.task: working.service.label for working in world.timetable.workings}
    names = world.yard.plan.names
    for task in sorted(world.tasks, key=lambda each: not each.halted):
        number = task.values[TRAIN]
        parts = [services.get(task) or run.operations.speech.wording(task.job.label, task.values)]
        if movement := world.yard.movements.get(number):
            if (
                movement.goal
                and (place := movement.goal.place)
                and movement.goal not in movement.edges
            ):
                parts.append(msg("next: {place}", place=names.get(place, place)))
            if task.halted and movement.authority.halt == "signal":
                stop = movement.authority.before
                is_drawn = f"signal.{stop}" in run.station.devices
                parts.append(msg("held at {signal}", signal=stop) if is_drawn else msg("held"))
        if task.job.names_a_train:
            lines.append(
                Line(number, joined(parts, "  ·  "), "caution" if task.halted else "plain")
            )
    return lines


def _trains(run: Run) -> list[Line]:
    """Faults to come are kept secret."""
    coming = ((due, service) for due, service in run.world.timetable.coming() if not service.fault)
    return trains_under_way(run) + [Line(time_of_day(due), s.label, "faint") for due, s in coming]
