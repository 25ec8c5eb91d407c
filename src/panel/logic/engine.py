"""Runs a station's charts.

Each device has its turn, and the turns never change order. Of two requests that exclude each
other, the earlier turn therefore wins. A device gets a turn only when a change can move it.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType

from panel.frozen import frozen
from panel.logic.causes import Cause, Explainer, Hindrance, Obstacle, Refusal
from panel.logic.charts import Chart, Transition, Trigger
from panel.logic.clock import Clock
from panel.logic.conditions import ASSUMED, Is
from panel.logic.machine import DeviceMachine, Memory
from panel.logic.order import turn_order
from panel.logic.paired_controls import PairedControls
from panel.logic.watchers import Flag, Watchers

_MOST_MOVES = 1000  # of one device in one instant


class UnsettledError(RuntimeError):
    """The `devices` kept moving each other within one instant."""

    def __init__(self, devices: Iterable[str]) -> None:
        self.devices = tuple(devices)
        super().__init__(f"the wiring never settles: {', '.join(self.devices)}")


@frozen
class Change:
    """One device's value before and after an instant."""

    device: str
    before: str
    after: str


@frozen
class Instant:
    """All that came of one action or one moment's timers, once the relays had settled."""

    time: int
    inputs: Mapping[str, str]
    changes: tuple[Change, ...]
    refusals: tuple[Refusal, ...]
    by_hand: bool = False  # the inputs came from the user, not from a simulated train or person


@frozen
class Snapshot:
    """The relays' state as a value that can be compared, hashed and restored."""

    memories: frozenset[tuple[int, Memory]]  # by turn
    timers: frozenset[tuple[str, int]]  # the time that each has left


@dataclass
class _Tally:
    before: dict[str, str] = field(default_factory=dict)
    moves: dict[str, int] = field(default_factory=dict)
    refusals: list[Refusal] = field(default_factory=list)
    heeded: set[str] = field(default_factory=set)  # controls whose request did something

    def stands(self, refusal: Refusal) -> bool:
        """One control can serve several devices. It was not refused if any of them obeyed."""
        return not (refusal.trigger and self.heeded >= set(refusal.trigger.condition.devices()))


class Engine:
    """A station's relays on a simulated clock. `Station.start` gives one at rest.

    Move inputs with `set`, let time pass with `advance`, and read devices with `value`. It has no
    trains or people: for those, use a `Run`.
    """

    def __init__(self, charts: Iterable[Chart]) -> None:
        ordered = turn_order(list(charts))
        self.charts: Mapping[str, Chart] = {chart.name: chart for chart in ordered}
        self._states = {chart.name: chart.rest for chart in ordered}
        self.states: Mapping[str, str] = MappingProxyType(self._states)
        self._machines = [DeviceMachine(chart, self._states) for chart in ordered]
        self._turn_of = {chart.name: turn for turn, chart in enumerate(ordered)}
        self._watchers = Watchers(ordered)
        self._disturbed: set[int] = set()  # the machines that have had a turn since the start
        self.before_row: Callable[[Chart, Transition], None] | None = None
        self._patient_rows = [
            (chart.name, row)
            for chart in ordered
            for row in chart.transitions
            if row.on and row.on.waits
        ]
        self._clock = Clock()
        self._explainer = Explainer(self.charts, self._states)
        self._strokes = PairedControls(self.charts, self._states, self._explainer)
        self._listeners: list[Callable[[Instant], None]] = []
        self._refused: tuple[Refusal, ...] = ()
        self._stroke_is_latest = False
        self._queue: list[int] = []
        self._queued: set[int] = set()
        self._tally = _Tally()
        self._come_to_rest()
        self._at_rest = [machine.memory for machine in self._machines]
        self._disturbed.clear()

    @property
    def now(self) -> int:
        """Simulated milliseconds since the start.

        Only `advance` moves it.
        """
        return self._clock.now

    @property
    def next_deadline(self) -> int | None:
        """When the next timer runs out, if one is running."""
        return self._clock.next_deadline()

    @property
    def incomplete(self) -> tuple[Refusal, ...]:
        """What the sprung controls that are held right now still lack."""
        return tuple(self._strokes.lacking())

    @property
    def waiting(self) -> tuple[Refusal, ...]:
        """The requests that stand, and what each is waiting for."""
        return tuple(
            self._explainer.refusal(name, [row])
            for name, row in self._patient_rows
            if row.on and row.on.condition.holds(self._states) and self._states[name] in row.sources
        )

    @property
    def latest_refusals(self) -> tuple[Refusal, ...]:
        """What was refused of the latest action that was refused at all.

        Each refusal has its `device` and its `causes`. A later action that is obeyed leaves them.
        """
        return (self.incomplete if self._stroke_is_latest else ()) or self._refused

    def value(self, device: str) -> str:
        """What the device shows, such as `"21"` for a signal.

        Names are exact, and an unknown one is a `KeyError`.
        """
        return self.charts[device].value(self._states[device])

    def is_(self, device: str, word: str) -> bool:
        """Whether the device answers to this word just now.

        The word may be a value, or a group of them such as `proceed`. An unknown one is a
        `KeyError`.
        """
        return self._states[device] in self.charts[device].words[word]

    def why_not(self, device: str, word: str) -> tuple[Cause, ...]:
        """What keeps the device from answering to this word.

        The causes are read off the guards of its chart, and nothing is changed.
        """
        return self._explainer.why_not(Is(device, self.charts[device].words[word]))

    def partners(self, control: str) -> frozenset[str]:
        """The other sprung controls that this one is ever held together with."""
        return frozenset(self._strokes.partners(control))

    def flag(self, devices: Iterable[str]) -> Flag:
        """One that is raised whenever any of these moves."""
        return self._watchers.flag(devices)

    def subscribe(self, listener: Callable[[Instant], None]) -> None:
        """Hear of every `Instant`, once the relays have settled.

        There is one for each `set`, and one for each moment at which timers run out.
        """
        self._listeners.append(listener)

    def set(self, inputs: Mapping[str, str], by_hand: bool = True) -> Instant:
        """Move these inputs in one instant, then let the relays settle.

        An unknown device or state, or a device that is no input, is a `ValueError`, and then
        nothing moves. What the interlocking refuses is no error: it is in the `Instant`.
        """
        for name, state in inputs.items():
            chart = self.charts.get(name)
            if chart is None or not chart.is_input or state not in chart.states:
                raise ValueError(f"{name} is no input that can be set to {state}")
        let_go = [name for name, state in inputs.items() if state == self.charts[name].rest]
        self._tally.refusals += self._strokes.lacking(let_go)
        for name, state in self._move(inputs).items():
            rows = [row for row in self.charts[name].transitions if row.dest == state]
            self._tally.refusals.append(self._explainer.refusal(name, rows))
            self._strokes.answered(self._strokes.partners(name))
        self._settle()
        return self._publish(inputs, by_hand)

    def refuse_outright(self, devices: Sequence[str]) -> Instant:
        """Something was asked of these devices that no row of theirs provides for."""
        obstacles = tuple(Obstacle(name, self._states[name], frozenset()) for name in devices)
        cause = Cause(obstacles, ASSUMED, Hindrance.UNLISTED)
        self._tally.refusals.append(Refusal(devices[0], (cause,)))
        return self._publish({}, by_hand=True)

    def advance(self, duration: int) -> None:
        """Let `duration` milliseconds pass, and run each timer out at its own moment.

        How time is cut into steps changes nothing. A negative duration is a `ValueError`.
        """
        if duration < 0:
            raise ValueError("time cannot run backwards")
        end = self.now + duration
        while (deadline := self.next_deadline) is not None and deadline <= end:
            self._clock.now = deadline
            for name in self._clock.take_due():
                self._machines[self._turn_of[name]].timer_ran_out = True
                self._wake(self._turn_of[name])
            self._settle()
            self._publish({}, by_hand=False)
        self._clock.now = end

    def snapshot(self) -> Snapshot:
        """All that decides what the relays do next, as it differs from the start."""
        memories = ((turn, self._machines[turn].memory) for turn in self._disturbed)
        return Snapshot(
            frozenset(each for each in memories if each[1] != self._at_rest[each[0]]),
            frozenset(self._clock.running.items()),
        )

    def restore(self, snapshot: Snapshot) -> None:
        """Put the relays back as they were. The time goes on, and no listener is told."""
        memories = {turn: self._at_rest[turn] for turn in self._disturbed} | dict(snapshot.memories)
        for turn, memory in memories.items():
            machine = self._machines[turn]
            machine.memory = memory
            self._states[machine.chart.name] = machine.state
            for flag in self._watchers.flags.get(machine.chart.name, ()):
                flag.is_raised = True
        self._disturbed = {turn for turn, _ in snapshot.memories}
        for name in self._clock.running:
            self._clock.cancel(name)
        for name, left in snapshot.timers:
            self._clock.start(name, left)

    def _come_to_rest(self) -> None:
        for turn, machine in enumerate(self._machines):
            self._start_timer(machine)
            self._wake(turn)
        self._settle(heed_requests=False)
        for machine in self._machines:
            while machine.next_request():
                pass  # what is true at rest has not turned true
        self._tally = _Tally()

    def _move(self, inputs: Mapping[str, str]) -> dict[str, str]:
        """Move what can be moved, and return the rest. One move may free another."""
        held = {name: state for name, state in inputs.items() if state != self._states[name]}
        while held:
            count = len(held)
            for name, state in list(held.items()):
                machine = self._machines[self._turn_of[name]]
                if row := machine.move_to(state):
                    self._disturbed.add(self._turn_of[name])
                    self._record(machine, row)
                    self._strokes.moved(name, state)
                    del held[name]
            if len(held) == count:
                break
        return held

    def _settle(self, heed_requests: bool = True) -> None:
        while self._queue:
            turn = heapq.heappop(self._queue)
            self._queued.remove(turn)
            machine = self._machines[turn]
            row = machine.settle()
            asked = heed_requests and machine.chart.triggers
            while asked and not row and (trigger := machine.next_request()):
                row = self._answer(machine, trigger)
            if row:
                self._record(machine, row)
                self._wake(turn)

    def _answer(self, machine: DeviceMachine, trigger: Trigger) -> Transition | None:
        row = machine.answer(trigger)
        if not trigger.quiet:
            self._strokes.answered(trigger.condition.devices())
            if row is None:
                rows = machine.chart.triggers[trigger]
                self._tally.refusals.append(self._explainer.refusal(machine.chart.name, rows))
        return row

    def _record(self, machine: DeviceMachine, row: Transition) -> None:
        name, tally = machine.chart.name, self._tally
        if self.before_row:
            self.before_row(machine.chart, row)
        self._explainer.note(machine.chart, row)
        before = self._states[name]
        tally.before.setdefault(name, machine.chart.value(before))
        self._states[name] = machine.state
        if row.on and not row.on.quiet:
            tally.heeded.update(row.on.condition.devices())
        moves = tally.moves[name] = tally.moves.get(name, 0) + 1
        if moves > _MOST_MOVES:
            raise UnsettledError(n for n, count in tally.moves.items() if count > _MOST_MOVES // 10)
        self._start_timer(machine)
        for flag in self._watchers.flags.get(name, ()):
            flag.is_raised = True
        for turn, states, gates in self._watchers.woken_by(name, before, machine.state):
            if states is None or self._machines[turn].state in states:
                for gate in gates:
                    if gate.holds(self._states):
                        self._wake(turn)
                        break
                if not gates:
                    self._wake(turn)

    def _start_timer(self, machine: DeviceMachine) -> None:
        if not machine.delays:
            return
        self._clock.cancel(machine.chart.name)
        if delay := machine.delays.get(machine.state):
            self._clock.start(machine.chart.name, delay)

    def _wake(self, turn: int) -> None:
        if turn not in self._queued:
            self._queued.add(turn)
            self._disturbed.add(turn)
            heapq.heappush(self._queue, turn)

    def _publish(self, inputs: Mapping[str, str], by_hand: bool) -> Instant:
        tally, self._tally = self._tally, _Tally()
        changes = []
        for name, before in tally.before.items():
            chart = self.charts[name]
            if before != (after := chart.value(self._states[name])) and not chart.auxiliary:
                changes.append(Change(name, before, after))
        refusals = tuple(filter(tally.stands, tally.refusals))
        if refusals and by_hand:
            self._refused, self._stroke_is_latest = refusals, False
        elif self._strokes.lacking(inputs):
            self._stroke_is_latest = True
        instant = Instant(self.now, dict(inputs), tuple(changes), refusals, by_hand)
        for listener in self._listeners:
            listener(instant)
        return instant
