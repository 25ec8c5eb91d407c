"""The ways in which the audit departs from a lesson's model solution."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from panel.logic.charts import Chart, Role
from panel.operations import Operations
from panel.operations.actions import (
    FLICK_MILLISECONDS,
    Action,
    Answer,
    Command,
    Filled,
    Hold,
    Reply,
    Say,
    Set,
    Setup,
    Strike,
    Wait,
    Write,
)
from panel.operations.speech import TIME, TRAIN, Form
from panel.training import Run
from panel.training.grading import model_solution
from panel.training.operator import Move

CONFIRM = Reply(accepted=True)
HESITATIONS = (30_000, 240_000)  # the longer makes an entry late, if it comes just before one
LONG_DELAY = 1_800_000  # what was said may go stale, so this is not called harmless

_LONG_WAIT = 10_000
_NO_TRAIN = "77777"
# Questions and reports. The station files do not say which phrases permit something.
_PERMIT_NOTHING = {"wait", "ask_lkab", "ask_yard", "ask_stopped", "report_fault", "earth_fault"}


@dataclass(frozen=True)
class Point:
    """A moment in the model solution."""

    moves_made: int
    time: int


@dataclass(frozen=True)
class Variation:
    """The model solution up to a point, then some actions, then steps as they fall due.

    A `Strike` counts back from the latest entry, which is 0, as the books may not start empty.
    """

    kind: str
    point: Point
    actions: tuple[Action, ...]
    steps: tuple[Move, ...]
    claim: str = ""  # why it may be harmless; the attempt shows whether that is so
    about: str = ""


class Model:
    """A lesson's model solution, and all its variations."""

    def __init__(self, operations: Operations, lesson: str) -> None:
        self.operations, self.lesson = operations, lesson
        self.moves, self._end = model_solution(operations, lesson)
        self._run = self.start()

    def start(self) -> Run:
        """A run of the lesson in which nothing has been done."""
        return Run(self.operations, Setup(lesson=self.lesson))

    def insertions(self) -> Iterator[Variation]:
        """Every action at every point."""
        kinds = {"control": self._controls(), "call": self._calls(), "entry": self._entries()}
        actions = [(kind, *each) for kind, found in kinds.items() for each in found]
        states = dict(self._run.engine.states)
        for point in self._points():
            steps, made = self.steps_from(point.moves_made), self.moves[: point.moves_made]
            written = sum(isinstance(move.action, Write) for _, move in made)
            following = self.moves[point.moves_made :][:1]
            is_reading_back = any(isinstance(move.action, Reply) for _, move in following)
            for _, move in made:
                states |= move.action.inputs if type(move.action) is Set else {}
            for kind, inserted, claim in actions:
                if isinstance(first := inserted[0], Set) and first.inputs.items() <= states.items():
                    continue  # it is there already
                if claim == "struck":
                    inserted = (*inserted, Strike(0))
                cuts_in = is_reading_back and claim == "call"  # the message is then lost
                yield Variation(kind, point, inserted, steps, "" if cuts_in else claim)
            for back in range(written):
                yield Variation("entry", point, (Strike(-back),), steps)
            if made and isinstance(latest := made[-1][1].action, Write):
                yield Variation("entry", point, (Strike(0), latest), steps, "struck")

    def rearrangements(self) -> Iterator[Variation]:
        """Each step dropped, delayed, put off to the end, and swapped with each later one."""
        for n, (time, move) in enumerate(self.moves):
            point, later = Point(n, time), self.steps_from(n + 1)
            name = move.step.name if move.step else type(move.action).__name__
            for delay in (*HESITATIONS, LONG_DELAY):
                is_brief = delay == HESITATIONS[0] or not isinstance(move.action, Write)
                claim = "hesitation" if delay in HESITATIONS and is_brief else ""
                yield Variation("delay", point, (Wait(delay),), self.steps_from(n), claim, name)
            if not move.step:
                continue
            yield Variation("drop", point, (), later, about=name)
            yield Variation("drop blindly", point, (*self._by_the_clock(n),), (), about=name)
            if later:
                yield Variation("delay", point, (), (*later, move), about=name)
            for k, other in enumerate(later):
                assert other.step
                steps = (*later[:k], move, *later[k + 1 :])
                claim = "order" if k == 0 and _are_alike(move.action, other.action) else ""
                about = f"{name} and {other.step.name}"
                yield Variation("swap", point, _confirmed(other.action), steps, claim, about)

    def steps_from(self, n: int) -> tuple[Move, ...]:
        """The moves that are left after so many, without those on the telephone."""
        return tuple(move for _, move in self.moves[n:] if move.step)

    def _by_the_clock(self, dropped: int) -> Iterator[Action]:
        now = self.moves[dropped][0]
        for time, move in self.moves[dropped + 1 :]:
            yield from (Wait(max(0, time - now)), move.action)
            now = max(now, time) + _duration(move.action)

    def _points(self) -> Iterator[Point]:
        """Just before each move and the end, and halfway through each long wait."""
        free_at = 0
        for n, time in enumerate([*(time for time, _ in self.moves), self._end]):
            if time - free_at > _LONG_WAIT:
                yield Point(n, (free_at + time) // 2)
            if n < len(self.moves):
                yield Point(n, time)
                free_at = time + _duration(self.moves[n][1].action)

    def _controls(self) -> Iterator[tuple[tuple[Action, ...], str]]:
        """All but the field's inputs, since to touch those in a lesson is a breach in itself."""
        station, engine = self.operations.station, self._run.engine
        charts = {
            name: device.chart
            for name, device in station.devices.items()
            if device.chart.role in (Role.LATCHING, Role.SPRUNG)
            if name not in station.board.in_the_field
        }
        for name, chart in charts.items():
            if station.devices[name].kind == "command":
                yield from (((Command({name: verb}),), "refused") for verb in _thrown(chart))
            elif chart.role is Role.LATCHING:
                yield from (((Set({name: state}),), "") for state in chart.states)
                for state in _thrown(chart):
                    there, back = Set({name: state}), Set({name: chart.rest})
                    yield (there, Wait(FLICK_MILLISECONDS), back), "refused"
            else:
                held = [{name: state} for state in _thrown(chart)]
                for other in sorted(p for p in engine.partners(name) if p > name and p in charts):
                    pairs = product(_thrown(chart), _thrown(charts[other]))
                    held += ({name: ours, other: theirs} for ours, theirs in pairs)
                yield from (((Hold(each, FLICK_MILLISECONDS),), "refused") for each in held)

    def _calls(self) -> Iterator[tuple[tuple[Action, ...], str]]:
        yield from (((each,), "call") for each in (Answer(), Reply(accepted=False)))
        for phrase in self.operations.speech.phrases.values():
            for person in phrase.to if phrase.purpose in ("wait", "refuse") else phrase.to[:1]:
                for message in self._filled(phrase):
                    is_idle = phrase.name in _PERMIT_NOTHING and not self._names_another(message)
                    yield _confirmed(Say(person, message)), "call" if is_idle else ""

    def _names_another(self, message: Filled) -> bool:
        """To name another track for a train is to give it that track."""
        tasks = (move.task for _, move in self.moves if move.task)
        return not any(message.values.items() <= task.values.items() for task in tasks)

    def _entries(self) -> Iterator[tuple[tuple[Action, ...], str]]:
        for form in self.operations.speech.entries.values():
            for entry in self._filled(form):
                yield (Write(entry),), ""
                yield (Write(entry),), "struck"

    def _filled(self, form: Form) -> Iterator[Filled]:
        """With each job's own values, and with each other value in one slot at a time."""
        slots = self.operations.speech.slots
        jobs: list[Mapping[str, str]] = [move.task.values for _, move in self.moves if move.task]
        choices = {
            slot: [_NO_TRAIN] if slot == TRAIN else [] if slot == TIME else [*slots[slot].choices]
            for slot in form.slots
        }
        found: dict[tuple[str, ...], None] = {}
        for values in jobs:
            own = {
                slot: values[slot]
                if slot in (TRAIN, TIME) or values.get(slot) in others
                else others[0]
                for slot, others in choices.items()
            }
            varied = ({**own, slot: other} for slot in own for other in choices[slot])
            found |= dict.fromkeys(tuple(each.values()) for each in (own, *varied))
        return (Filled(form.name, dict(zip(form.slots, each, strict=True))) for each in found)


def _thrown(chart: Chart) -> list[str]:
    return [state for state in chart.states if state != chart.rest]


def _confirmed(action: Action) -> tuple[Action, ...]:
    return (action, CONFIRM) if isinstance(action, Say) else (action,)


def _duration(action: Action) -> int:
    return action.milliseconds if isinstance(action, Hold) else 0


def _are_alike(one: Action, other: Action) -> bool:
    """Two entries, or two controls of one kind that are moved the same way, such as two collars."""
    if isinstance(one, Set) and isinstance(other, Set):
        kinds = [
            {(n.partition(".")[0], to) for n, to in each.inputs.items()} for each in (one, other)
        ]
        return kinds[0] == kinds[1]
    return isinstance(one, Write) and isinstance(other, Write)
