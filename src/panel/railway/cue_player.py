"""Plays the parts of the people and the drivers, cue by cue."""

from collections import deque
from collections.abc import Callable, Mapping
from itertools import islice

from panel.logic.conditions import Condition, Is, conjuncts
from panel.operations.actions import Ring, Write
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
from panel.railway.books import Books
from panel.railway.driver_reports import DriverReports
from panel.railway.journal import Journal
from panel.railway.journeys import legs_left, other_platforms
from panel.railway.movement import Movement
from panel.railway.task import Facts, Task
from panel.railway.telephone import PATIENCE, Telephone
from panel.railway.yard import Yard
from panel.words import msg

_TO_CLEAR_A_DERAILMENT = 1_800_000
_TO_WITHDRAW = 300_000  # a cancelled movement that cannot get back
_TRACK_STATES = {"clear", "occupied"}


class CuePlayer:
    """Takes each task through its script, as far as the operator and the railway let it."""

    def __init__(
        self,
        speech: Speech,
        yard: Yard,
        telephone: Telephone,
        journal: Journal,
        put: Callable[[Task, Mapping[str, str]], None],
        proceed_states: Mapping[str, str] | None = None,
        books: Books | None = None,
    ) -> None:
        """`proceed_states` has, for each signal, a state in which it lets a movement go."""
        self.reports = DriverReports(speech, yard, telephone, journal)
        self._speech = speech
        self._yard = yard
        self._telephone = telephone
        self._journal = journal
        self._put = put
        self._books = books
        self._proceed_states = proceed_states or {}

    def play(self, task: Task, now: int) -> bool:
        """Carry out the task's next cue if it can be, and tell whether it was."""
        if task.running and task.running[0].revision == task.running[1]:
            return False  # its movement runs on as when it was last seen
        if not task.cues:
            return False
        cue, movement = task.cues[0], self._yard.movements.get(task.values[TRAIN])
        if task.has_moved and movement and movement.goal:
            if type(cue) is Arrive:
                for name in movement.passed:
                    task.facts[f"passed.{name}"] = "yes"
            self.reports.follow(task, movement, now, type(cue) is Arrive)
            if task.halted and (self._gives_up(task, now) or self._starts_over(task, movement)):
                return True
        if not self._carry_out(task, cue, movement, now):
            return False
        task.cues.popleft()
        task.cue_since = now
        self._stop_waiting(task)
        return True

    def recall(self, task: Task) -> None:
        """Call the job off. Its movement sets back to where this job found it."""
        movement = self._yard.movements.get(task.values[TRAIN])
        if movement and not task.recalled:
            self.call_off(task)

    def call_off(self, task: Task) -> None:
        """Also if its movement is yet to come, or has gone."""
        back: tuple[Cue, ...] = ()
        if movement := self._yard.movements.get(task.values[TRAIN]):
            movement.setting_back = True
            if movement.stopped_for and movement.stopped_for[0] == "overrun":
                movement.stopped_for = None
            back = (Go(movement.origin.place or ""), Arrive()) if task.has_moved else ()
        self._end_with(task, (*back, Pause(30_000), Vanish(), *task.job.if_recalled))

    def _end_with(self, task: Task, cues: tuple[Cue, ...]) -> None:
        self._stop_waiting(task)
        self._stop_complaining(task)
        task.recalled, task.countdown, task.cues = True, [], deque(cues)

    def _gives_up(self, task: Task, now: int) -> bool:
        """A movement that can never go on is taken away in the end, so that the others can."""
        if task.halted == "derailed":
            limit = task.halted_since + _TO_CLEAR_A_DERAILMENT
        elif task.recalled and task.halted != "arrived":
            limit = task.halted_since + _TO_WITHDRAW
        else:
            return False
        task.wake_at = limit
        if now >= limit:
            self._end_with(task, (Vanish(), *task.job.if_recalled))
            self._yard.movements[task.values[TRAIN]].goal = None
        return now >= limit

    def _starts_over(self, task: Task, movement: Movement) -> bool:
        """A train that has set back into the next station must be sent from there again."""
        head, name = movement.edges[-1], movement.authority.before
        if head is not movement.origin or name not in movement.passed or task.recalled:
            return False
        stops = self._yard.plan.stops_at(head.end(movement.way), movement.way)
        if movement.legs or not any(stop.name == name and stop.is_anothers for stop in stops):
            return False
        movement.passed.discard(name)
        movement.goal, task.cues = None, deque(task.job.cues)
        self._stop_waiting(task)
        self._stop_complaining(task)
        return True

    def _stop_waiting(self, task: Task) -> None:
        self._telephone.hang_up(task.request.call)
        task.request.call = task.request.due = task.wake_at = task.running = None

    def _stop_complaining(self, task: Task) -> None:
        self._telephone.hang_up(task.complaint.call)
        task.complaint.call = task.complaint.due = task.halted = None

    def _carry_out(self, task: Task, cue: Cue, movement: Movement | None, now: int) -> bool:
        train = task.values[TRAIN]
        match cue:
            case Pause(milliseconds):
                if task.wake_at is None:
                    task.wake_at = now + milliseconds
                return now >= task.wake_at
            case Await(condition, reminder) if not self._is_met(condition, task, movement):
                ring = reminder and Ring(reminder.person, task.completed(reminder.message))
                self._telephone.remind(task.request, ring, now, PATIENCE)
                return False
            case Arrive(within) if movement and movement.goal:
                return self._has_arrived(task, movement, within)
            case Ring(person, message):
                ring = Ring(person, task.completed(message))
                task.request.call = task.request.call or self._telephone.ring(ring, now)
                task.asked = task.request.call
                return task.request.call.answered
            case Put(values):
                moves = {name: value for name, value in values.items() if task.facts[name] != value}
                if any(map(self._yard.is_in_use, moves)):
                    return False
                self._put(task, moves)
            case Notice(message, from_movement):
                seen = task.completed(message)
                self._journal.witness("notice", train, from_movement, seen.form, dict(seen.values))
                self._journal.sight(self._speech.spoken(seen), train if from_movement else None)
            case Write(entry, remark) if self._books:  # by whoever had the desk before
                self._books.write(Write(task.completed(entry), remark), now)
            case Claim(area, state):
                task.claims[area] = state
                self._journal.witness("claim", train, area, state)
            case Appear(place) if not movement:
                if not self._yard.place(train, task.vehicle, place):
                    return False
                self._journal.witness("appear", train, place)
            case Go(place) if movement:
                self._set_off(task, movement, place, now)
            case Pass() if movement:
                movement.waivers.append((cue, task.facts))
            case Vanish() if movement:
                self._stop_complaining(task)
                self._yard.remove(movement)
                self._journal.witness("vanish", train)
        return True

    def _set_off(self, task: Task, movement: Movement, place: str, now: int) -> None:
        plan, head = self._yard.plan, movement.edges[-1]
        if not task.has_moved and head.place:
            movement.origin = head
            movement.passed.clear()
        task.has_moved = True
        if not any(isinstance(cue, Go) for cue in islice(task.cues, 1, None)):
            task.expiring = {}  # until its last leg, a message may be for one that is to come
        self._yard.send(movement, plan.places[place], now)
        if not task.recalled:
            movement.other_goals = other_platforms(task, plan, head, plan.places[place])
        self.reports.note("go", msg("{train} sets off for {place}"), movement, place)

    def _has_arrived(self, task: Task, movement: Movement, within: str | None) -> bool:
        if task.halted == "arrived" or (task.halted == "astray" and task.recalled):
            movement.goal = None
            self._stop_complaining(task)
            return True
        task.running = None if task.halted else (movement, movement.revision)
        return within is not None and movement.edges[0].place == within

    def _is_met(self, condition: Condition, task: Task, movement: Movement | None) -> bool:
        """A script waits for the booked way. The driver also goes by any other that is lawful."""
        is_under_way = bool(movement and movement.goal)
        if condition.holds(task.facts):
            return not is_under_way or self._is_no_fault(condition)
        is_about_track = all(term.states <= _TRACK_STATES for term in condition.terms())
        if task.met and is_about_track and not is_under_way and self._has_come(task.met):
            return all(term.accepts("occupied") for term in condition.terms())
        if not (movement and (task.is_off_its_way or (is_about_track and is_under_way))):
            return False
        if movement.goal:
            has_arrived = not movement.moving and movement.authority.halt == "arrived"
            next_move = next((c for c in task.cues if isinstance(c, Go | Arrive)), None)
            return has_arrived and isinstance(next_move, Arrive)
        shown = {n: s for n in condition.devices() if (s := self._proceed_states.get(n))}
        return self._may_start(task, movement) and condition.holds(Facts(shown, task.facts))

    def _is_no_fault(self, condition: Condition) -> bool:
        """A section that only shows occupied does not tell a driver how far the train has come."""
        terms = (part for part in conjuncts(condition) if isinstance(part, Is))
        asked = {term.device for term in terms if term.states == {"occupied"} and not term.negated}
        return not asked or asked <= self._yard.occupied_sections()

    def _has_come(self, task: Task) -> bool:
        """Whether its train has run, and has stopped or gone, by whichever track."""
        movement = self._yard.movements.get(task.values[TRAIN])
        return task.has_moved and not (movement and movement.goal)

    def _may_start(self, task: Task, movement: Movement) -> bool:
        for leg in islice(legs_left(task, self._yard), 1):
            for stop in (each for each in self._yard.plan.stops_between(*leg) if each.signals):
                return movement.is_permitted_past(stop) or stop.clear_when.holds(task.facts)
        return False
