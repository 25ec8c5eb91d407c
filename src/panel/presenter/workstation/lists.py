"""The lists of alarms, trains and events."""

from itertools import islice
from typing import Literal

from panel.frozen import frozen
from panel.operations.speech import TRAIN
from panel.presenter.shown import Tone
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
