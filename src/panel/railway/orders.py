"""What the operator can tell any driver or caller, whatever job is under way."""

from collections.abc import Sequence

from panel.operations.actions import Filled, Say
from panel.operations.cues import Await, Put
from panel.operations.services import STOPPING_MARGIN
from panel.operations.speech import SIGNAL, TRAIN, Phrase
from panel.railway.cue_player import CuePlayer
from panel.railway.journal import Journal
from panel.railway.journeys import signals_ahead
from panel.railway.movement import Leg, Movement
from panel.railway.task import Task
from panel.railway.yard import Yard
from panel.words import Message, msg

_ASKED_TO_WAIT = 600_000  # before the caller asks again


class Orders:
    """Carries out the phrases that have a purpose."""

    def __init__(self, yard: Yard, player: CuePlayer, journal: Journal, tasks: list[Task]) -> None:
        self.refusals: list[int] = []  # the times at which a job was called off by one
        self._yard = yard
        self._player = player
        self._journal = journal
        self._tasks = tasks

    def completed(self, say: Say, phrase: Phrase) -> Say:
        """A permission that leaves its signal out, with the one that it must mean."""
        if SIGNAL not in phrase.slots or SIGNAL in say.message.values:
            return say
        values = {**say.message.values, SIGNAL: self._next_signal(say.message) or "–"}
        return Say(say.person, Filled(phrase.name, values))

    def signal_of(self, permission: Filled) -> str | None:
        """The one that it names, or else the next that its train would stop at."""
        return permission.values.get(SIGNAL) or self._next_signal(permission)

    def asker(self, person: str) -> Task | None:
        """Whose request this person made last, of those that are still waiting for an answer."""
        asked = [
            (call.since, n, task)
            for n, task in enumerate(self._tasks)
            for call in (task.asked, task.request.call, task.complaint.call)
            if call and call.answered and call.ring.person == person
            if task.halted or (task.cues and isinstance(task.cues[0], Await))
        ]
        return max(asked, key=lambda each: each[:2])[2] if asked else None

    def obey(self, phrase: Phrase, message: Filled, concerned: Sequence[Task], now: int) -> None:
        """`concerned` are the tasks that the message is about."""
        if phrase.purpose == "pass":
            self._permit(message)
        for task in concerned:
            movement = self._yard.movements.get(task.values[TRAIN])
            match phrase.purpose:
                case "recall" if task.job.driver or task.job.journey:
                    self._player.recall(task)
                case "refuse" if self._can_be_refused(task, phrase):
                    self._player.call_off(task)
                    self.refusals.append(now)
                case "wait" | "refuse":
                    task.request.due = now + _ASKED_TO_WAIT if task.request.due else None
                    task.complaint.due = now + _ASKED_TO_WAIT if task.complaint.due else None
                case "go_on" | "draw_back" | "change_ends" if movement and task.job.journey:
                    self._redirect(task, movement, phrase, now)

    def _next_signal(self, message: Filled) -> str | None:
        for task in self._tasks_of(message):
            stops = list(signals_ahead(task, self._yard))
            at_stop = (stop for stop in stops if not stop.clear_when.holds(task.facts))
            if stops:
                return next(at_stop, stops[0]).name
        return None

    def _tasks_of(self, message: Filled) -> list[Task]:
        train = message.values.get(TRAIN)
        return [t for t in self._tasks if t.job.journey and train in (None, t.values[TRAIN])]

    def _permit(self, message: Filled) -> None:
        signal = self.signal_of(message)
        for task in self._tasks_of(message) if signal else ():
            self._yard.permissions[task.values[TRAIN]].add(signal or "")
            task.is_off_its_way = True
            if movement := self._yard.movements.get(task.values[TRAIN]):
                movement.has_looked = False

    @staticmethod
    def _can_be_refused(task: Task, phrase: Phrase) -> bool:
        """A report is no request, and what has begun can only be asked to wait.

        A script that awaits the refusal has its own way out.
        """
        job, claims = task.job, set(task.claims.values()) - {"free"}
        if task.recalled or job.started_by or job.started_when or job.awaits(f"said.{phrase.name}"):
            return False
        played = job.cues[: len(job.cues) - len(task.cues)]
        changed = {name for cue in played if isinstance(cue, Put) for name in cue.values}
        cannot_tidy_up = changed - task.facts.keys() and not job.if_recalled
        is_at_work = "blocked" in claims or (claims and not job.journey)
        return not (task.has_moved or is_at_work or cannot_tidy_up)

    def _redirect(self, task: Task, movement: Movement, phrase: Phrase, now: int) -> None:
        goal = movement.destination
        if movement.moving or goal is None or task.halted == "derailed":
            self._decline(msg("{train} cannot do that now"), movement)
        elif phrase.purpose == "go_on" and movement.authority.halt == "obstacle":
            movement.on_sight, movement.has_looked = True, False  # over points out of control
        elif (legs := self.legs(movement, phrase)) is None:
            self._decline(msg("{train} cannot get to its destination that way"), movement)
        else:
            movement.stopped_for, task.is_off_its_way = None, True
            if phrase.purpose == "go_on" and legs == [Leg(goal)]:
                movement.has_looked = False
            else:
                self._yard.send_by(movement, legs, now)

    def legs(self, movement: Movement, phrase: Phrase) -> list[Leg] | None:
        """How the movement would get to its destination on this order, if it can."""
        plan, goal = self._yard.plan, movement.destination
        room, way = movement.vehicle.metres + 2 * STOPPING_MARGIN, movement.way
        assert goal
        if phrase.purpose == "draw_back":
            behind = (movement.origin, *movement.places_left[: movement.places_before_signal])
            fitting = [
                place
                for place in behind
                if place.metres >= room and plan.reaches(movement.edges[0], -way, place)
                if place is not movement.edges[-1] and plan.way_between(place, goal)
            ]
            return [Leg(fitting[-1], setting_back=True), Leg(goal)] if fitting else None
        start, way = (
            (movement.edges[-1], way) if phrase.purpose == "go_on" else (movement.edges[0], -way)
        )
        is_elsewhere = any(plan.reaches(start, way, each) for each in movement.other_goals)
        if is_elsewhere and not plan.reaches(start, way, goal):
            return [Leg(goal)] if phrase.purpose == "go_on" else None
        others = (each for each in self._yard.movements.values() if each is not movement)
        taken = {edge for each in others for edge in each.edges}
        turns = plan.reversals(start, way, goal, room, phrase.purpose == "change_ends", taken)
        return None if turns is None else [Leg(place) for place in (*turns, goal)]

    def _decline(self, words: Message, movement: Movement) -> None:
        self._journal.witness("declined", movement.number)
        self._journal.sight(words.about(train=movement.number))
