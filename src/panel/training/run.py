"""One run of a station: its relays, its world and its duties on one simulated clock.

The setup and the user's actions decide everything, so they are all that a recording holds.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Protocol

from panel.devices.spec import Device
from panel.devices.traits import Trait
from panel.logic.charts import Role
from panel.logic.conditions import ASSUMED
from panel.logic.engine import Instant, UnsettledError
from panel.operations import Operations
from panel.operations.actions import (
    Action,
    Answer,
    Command,
    HandIn,
    Hold,
    Reply,
    Ring,
    Say,
    Send,
    Set,
    Setup,
    Strike,
    Unlisted,
    Wait,
    Write,
)
from panel.operations.validation import checked
from panel.railway.journal import Happening
from panel.railway.world import World
from panel.training.dry_run import DryRun
from panel.training.duty_monitor import DutyMonitor
from panel.words import joined, msg

_MOST_STEPS = 20_000  # in one instant; more means jobs that start each other for ever
_LONGEST_SKIP = 6 * 3_600_000


class Agent(Protocol):
    """Someone who acts by the simulated clock."""

    deadline: int | None

    def act(self) -> None:
        """Called after every event. It may perform actions, and move its deadline."""


class Run:
    """A station at work: relays, trains, people and duties on one simulated clock.

    Give it actions with `perform` or `set`, and let time pass with `advance`. Read the relays from
    `engine`, but change them only through the run, or its history will not replay.
    """

    def __init__(self, operations: Operations, setup: Setup | None = None) -> None:
        setup = setup or Setup()
        self.operations = operations
        self.station = operations.station
        self.lesson = operations.lessons[setup.lesson] if setup.lesson else None
        self.setup = replace(setup, period=self.lesson.period) if self.lesson else setup
        self.engine = self.station.start()
        self.world = World(operations, self.setup, self.engine)
        self.journal = self.world.journal
        self.watch = DutyMonitor(operations, self.world, waits_for_steps=bool(self.lesson))
        self.foresight = DryRun(self.engine)
        self.history: list[tuple[int, Action]] = []
        self.agent: Agent | None = None
        self.is_handed_in = False
        self._listeners: list[Callable[[int, Action], None]] = []
        self.in_the_field = self.station.board.in_the_field
        self.engine.subscribe(self._note_changes)
        self._react()

    @property
    def now(self) -> int:
        """Simulated milliseconds since the start.

        A run starts at 06:00 by the station's clock.
        """
        return self.engine.now

    @property
    def next_deadline(self) -> int | None:
        """When something next happens by itself, or None if nothing will."""
        known = [*self.world.deadlines(), *self.watch.deadlines()]
        for deadline in (self.engine.next_deadline, self.agent.deadline if self.agent else None):
            if deadline is not None:
                known.append(deadline)
        return min(known) if known else None

    @property
    def breaches(self) -> list[Happening]:
        """The duties that have been broken so far, oldest first.

        Each has its `time`, its `duty`, that duty's `source`, and in `words` what should be done.
        """
        return [happening for happening in self.journal if happening.kind == "breach"]

    @property
    def has_traffic(self) -> bool:
        """Without it the user plays every part, and breaches are not worth pointing out."""
        return bool(self.lesson or self.setup.seed is not None or self.world.timetable.has_sent)

    @property
    def is_finished(self) -> bool:
        """Whether a lesson has been brought to its end."""
        unfinished = self.world.timetable.workings or any(t.job.steps for t in self.world.tasks)
        return bool(self.lesson) and not unfinished

    @property
    def is_work_done(self) -> bool:
        """Whether a lesson's trains and people have finished, whatever the operator has left."""
        workings = self.world.timetable.workings
        tasks = (t for t in self.world.tasks if t.job.steps or any(w.task is t for w in workings))
        is_to_come = any(working.task is None or working.remaining for working in workings)
        return bool(self.lesson) and not is_to_come and not any(task.cues for task in tasks)

    def digest(self) -> str:
        """A SHA-256, in hex, of all that has happened so far and when, whatever its wording.

        Runs with the same station, setup and actions have the same digest on every machine.
        """
        return self.journal.digest()

    def is_from_outside(self, device: Device) -> bool:
        """A fault or an order that the instructor gives, unlike a switch on the desk."""
        in_the_field = device.chart.role is Role.FIELD or device.name in self.in_the_field
        return device.kind == "failure" or (device.kind == "switch" and in_the_field)

    def subscribe(self, listener: Callable[[int, Action], None]) -> None:
        """Hear of each action, with its time, before it is carried out."""
        self._listeners.append(listener)

    def set(self, inputs: Mapping[str, str]) -> None:
        """Move these inputs in one instant, such as `{"lever.X": "left"}`.

        It is short for `perform(Set(inputs))`, and raises the same errors.
        """
        self.perform(Set(inputs))

    def perform(self, action: Action) -> None:
        """Carry out an action. `Wait` and `Hold` let time pass; the others take none.

        An action that no script could hold raises `ActionError`, and leaves no trace. One that the
        interlocking refuses is no error: see `Engine.latest_refusals`.
        """
        action = checked(action, self.operations.scope)
        if isinstance(action, Wait):
            self.advance(action.milliseconds)
        elif isinstance(action, Hold):
            let_go = self.letting_go(action)
            self._take(Set(action.inputs))
            self.advance(action.milliseconds)
            self._take(let_go)
        else:
            self._take(action)

    def letting_go(self, hold: Hold) -> Set:
        """Sprung controls and field inputs go back. Other levers, keys and collars stay."""
        charts = (self.engine.charts[name] for name in hold.inputs)
        return Set(
            {
                chart.name: chart.rest
                if chart.role is Role.SPRUNG
                else self.engine.states[chart.name]
                for chart in charts
                if chart.role is not Role.LATCHING
            }
        )

    def advance(self, milliseconds: int, until: Callable[[], object] = lambda: False) -> None:
        """Let time pass, or only up to the first event after which `until` holds.

        How the time is cut into steps changes nothing. A negative time is a `ValueError`.
        """
        if not milliseconds >= 0:
            raise ValueError("time cannot run backwards")
        end = self.now + milliseconds
        while True:
            if self.agent:
                self.agent.act()
            deadline = self.next_deadline
            if until() or deadline is None or deadline > end:
                break
            is_timed = deadline == self.engine.next_deadline or deadline in self.watch.deadlines()
            self.engine.advance(deadline - self.now)
            self._react(may_have_changed=is_timed)
        if not until():
            self.engine.advance(end - self.now)

    def skip(self) -> None:
        """Go on to the next thing that happens, if anything will."""
        known = len(self.journal)
        self.advance(
            _LONGEST_SKIP, until=lambda: len(self.journal) > known or self.next_deadline is None
        )

    def rewound(self, time: int) -> Run:
        """A new run that is as this one was just before `time`."""
        run = Run(self.operations, self.setup)
        for moment, action in self.history:
            if moment < time:
                run.advance(moment - run.now)
                run.perform(action)
        run.advance(max(0, time - 1 - run.now))
        return run

    def _take(self, action: Action) -> None:
        if action == Set({}) or self.is_handed_in:
            return
        self.history.append((self.now, action))
        for listener in self._listeners:
            listener(self.now, action)
        self.watch.begin_action(self.now, action)
        self._carry_out(action)
        self._react()
        if isinstance(action, Command):
            self.engine.set(action.letting_go)
            self._react()

    def _carry_out(self, action: Action) -> None:
        world = self.world
        if self.lesson and self._is_instructors(action):
            should = msg("In a lesson, leave the trains, the faults and the field to the others.")
            self.journal.breach("interference", should, ASSUMED)
        match action:
            case Set(inputs):
                self.engine.set(inputs)
            case Unlisted(_, devices):
                self.engine.refuse_outright(devices)
            case Say():
                world.say(action)
            case Answer(person):
                world.telephone.answer(person)
            case Reply(accepted):
                world.telephone.reply(accepted)
            case Write():
                world.write(action)
            case Strike(number):
                world.strike(number)
            case Ring():
                world.telephone.ring(action, self.now)
            case HandIn():
                self.is_handed_in = bool(self.lesson)
            case Send(service):
                world.timetable.send(self.operations.services[service])

    def _is_instructors(self, action: Action) -> bool:
        if not isinstance(action, Set):
            return isinstance(action, Ring | Send)
        moved = (name for name, state in action.inputs.items() if self.engine.states[name] != state)
        return any(
            n in self.in_the_field or self.engine.charts[n].role is Role.FIELD for n in moved
        )

    def _react(self, may_have_changed: bool = True) -> None:
        # Most steps only move a train along. Looking at no duty then saves a tenth of the time.
        watch, world, now = self.watch, self.world, self.now
        for _ in range(_MOST_STEPS):
            if (may_have_changed or world.yard.granted) and watch.look(now):
                may_have_changed = True
            elif world.step():
                may_have_changed = not world.has_only_moved
            else:
                return
        raise UnsettledError(task.job.name for task in self.world.tasks)

    def _note_changes(self, instant: Instant) -> None:
        devices, states, by_hand = self.station.devices, self.engine.states, []
        seen = []
        if instant.changes or instant.refusals:
            changes = sorted([(change.device, change.after) for change in instant.changes])
            refused = sorted([refusal.device for refusal in instant.refusals])
            self.journal.witness("relays", instant.by_hand, changes, refused)
        for change in instant.changes:
            device = devices[change.device]
            chart, says = device.chart, device.says[states[change.device]]
            if instant.by_hand and chart.is_input:
                by_hand += (
                    [] if chart.role is Role.SPRUNG and change.after == chart.rest else [says]
                )
            elif "proceed" in chart.words or device.has(Trait.NOTED):
                seen.append(says)
        if by_hand:
            given = all(self.is_from_outside(devices[name]) for name in instant.inputs)
            self.journal.append(Happening(self.now, "action", joined(by_hand), by_instructor=given))
        if seen:
            self.journal.note("panel", joined(seen))
