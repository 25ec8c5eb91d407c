"""Plays the parts of the people and the drivers, cue by cue."""

from collections import deque
from collections.abc import Callable, Mapping

from panel.logic.conditions import ASSUMED
from panel.operations.actions import Filled, Ring
from panel.operations.cues import (
    Appear,
    Arrive,
    Await,
    Claim,
    Cue,
    Go,
    Notice,
    Pass,
    Pause,
    Put,
    Vanish,
)
from panel.operations.speech import TRAIN, Speech
from panel.railway.journal import Journal
from panel.railway.movement import Halt, Movement
from panel.railway.task import Task
from panel.railway.telephone import Telephone
from panel.railway.yard import Yard
from panel.words import Message, msg

_PATIENCE = 240_000  # before someone who is kept waiting rings again
_DRIVERS_PATIENCE = 60_000

_HALTS = {
    "arrived": msg("{train} has stopped in {place}"),
    "astray": msg("{train} has been sent the wrong way, and has stopped"),
    "signal": msg("{train} is held at signal {before}"),
    "obstacle": msg("{train} has stopped short of {before}"),
    "movement": msg("{train} has stopped short of {before}, which is in its way"),
}
_AT_FAULT = {
    "astray": msg("See that the points lie for the movement before you let it go."),
    "movement": msg("See that the way is clear of other movements before you let one go."),
}


class CuePlayer:
    """Works through each task's script, and has those who are kept waiting ring again."""

    def __init__(
        self,
        speech: Speech,
        yard: Yard,
        telephone: Telephone,
        journal: Journal,
        put: Callable[[Task, Mapping[str, str]], None],
    ) -> None:
        self._speech = speech
        self._yard = yard
        self._telephone = telephone
        self._journal = journal
        self._put = put

    def play(self, task: Task, now: int) -> bool:
        """Carry out the task's next cue if it can be, and tell whether it was."""
        if task.running and task.running[0].revision == task.running[1]:
            return False  # its movement runs on as when it was last seen
        if not task.cues or not self._carry_out(task, task.cues[0], now):
            return False
        task.cues.popleft()
        self._stop_waiting(task)
        return True

    def recall(self, task: Task) -> None:
        """Call the job off. Its movement sets back to where this job found it."""
        movement = self._yard.movements.get(task.values[TRAIN])
        if movement and not task.recalled:
            self.call_off(task)

    def call_off(self, task: Task) -> None:
        """Also if its movement is yet to come, or has gone."""
        self._stop_waiting(task)
        task.recalled, task.countdown = True, []
        back: tuple[Cue, ...] = ()
        if movement := self._yard.movements.get(task.values[TRAIN]):
            movement.setting_back = True
            back = (Go(movement.origin.place or ""), Arrive()) if task.has_moved else ()
        task.cues = deque((*back, Pause(30_000), Vanish(), *task.job.if_recalled))

    def _stop_waiting(self, task: Task) -> None:
        self._telephone.hang_up(task.call)
        task.call = task.wake_at = task.halted = task.running = None

    def _carry_out(self, task: Task, cue: Cue, now: int) -> bool:
        train = task.values[TRAIN]
        movement = self._yard.movements.get(train)
        match cue:
            case Pause(milliseconds):
                if task.wake_at is None:
                    task.wake_at = now + milliseconds
                return now >= task.wake_at
            case Await(condition, reminder) if not condition.holds(task.facts):
                self._remind(task, reminder, now, _PATIENCE)
                return False
            case Arrive(within) if movement and movement.goal:
                there = self._has_arrived(task, movement, now)
                return there or (within is not None and movement.edges[0].place == within)
            case Ring(person, message):
                task.call = task.call or self._telephone.ring(
                    Ring(person, task.completed(message)), now
                )
                return task.call.answered
            case Put(values):
                moves = {name: value for name, value in values.items() if task.facts[name] != value}
                if any(map(self._yard.is_in_use, moves)):
                    return False
                self._put(task, moves)
            case Notice(message, from_movement):
                seen = task.completed(message)
                self._journal.witness("notice", train, from_movement, seen.form, dict(seen.values))
                self._journal.sight(self._speech.spoken(seen), train if from_movement else None)
            case Claim(area, state):
                task.claims[area] = state
                self._journal.witness("claim", train, area, state)
            case Appear(place) if not movement:
                if not self._yard.place(train, task.vehicle, place):
                    return False
                self._journal.witness("appear", train, place)
            case Go(place) if movement:
                if not task.has_moved and movement.edges[-1].place:
                    movement.origin = movement.edges[-1]
                    movement.passed.clear()
                task.has_moved = True
                self._yard.send(movement, self._yard.plan.places[place], now)
                self._note("go", msg("{train} sets off for {place}"), movement, place)
            case Pass() if movement:
                movement.waivers.append((cue, task.facts))
            case Vanish() if movement:
                self._yard.remove(movement)
                self._journal.witness("vanish", train)
        return True

    def _has_arrived(self, task: Task, movement: Movement, now: int) -> bool:
        for name in movement.passed:
            task.facts[f"passed.{name}"] = "yes"
        was_braking_hard, task.braked_hard = task.braked_hard, movement.braking_hard
        if task.braked_hard and not was_braking_hard:
            self._note("emergency stop", msg("{train} makes an emergency stop"), movement)
        halt = None if movement.moving else movement.authority.halt
        if halt != task.halted:
            self._stop_waiting(task)
            task.halted = halt
            if halt:
                self._note(halt, _HALTS[halt], movement, movement.edges[-1].place or "")
            if halt in _AT_FAULT:
                self._journal.breach(halt, _AT_FAULT[halt], ASSUMED, movement.number)
        if halt == "arrived" or (halt == "astray" and task.recalled):
            movement.goal = None
            return True
        if halt:
            self._remind(task, self._complaint(task, halt), now, _DRIVERS_PATIENCE)
        task.running = None if halt else (movement, movement.revision)
        return False

    def _complaint(self, task: Task, halt: Halt) -> Ring | None:
        for phrase in self._speech.phrases.values():
            if phrase.purpose == halt and task.job.driver:
                return Ring(task.job.driver, Filled(phrase.name, dict.fromkeys(phrase.slots, "")))
        return None

    def _remind(self, task: Task, ring: Ring | None, now: int, patience: int) -> None:
        if ring is None or (task.call and not task.call.answered):
            return
        if task.wake_at is None:
            task.wake_at = now + (_PATIENCE if task.call else patience)
        elif now >= task.wake_at:
            task.call = self._telephone.ring(Ring(ring.person, task.completed(ring.message)), now)
            task.wake_at = None

    def _note(self, event: str, words: Message, movement: Movement, place: str = "") -> None:
        names = self._yard.plan.names
        before = movement.authority.before
        self._journal.witness(event, movement.number, place, before)
        fields = {"place": names.get(place, place), "before": names.get(before, before)}
        self._journal.note("movement", words.about(train=movement.number, **fields))
