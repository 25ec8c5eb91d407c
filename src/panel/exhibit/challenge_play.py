"""One challenge: a lesson in which the visitor does a few steps, and the rest is done for them.

Only the controls that are asked for reach the relays, so a visitor cannot get stuck.
"""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from math import ceil
from typing import Literal

from panel.exhibit.activity import Activity, Touch
from panel.exhibit.diagram_objects import objects_of
from panel.exhibit.rehearsal import Pace, has_moving_train
from panel.frozen import frozen
from panel.operations import Operations
from panel.operations.actions import Answer, Command, Hold, Reply, Say, Set, Setup, Write
from panel.training import Run
from panel.training.operator import Move, Operator
from panel.words import Words, joined, msg

Stock = Literal["goods", "ore", "passenger", "steam"]

# Real milliseconds.
_READING = 4000  # before one large text gives way to the next
_POINTING = 2000  # at a control, before a demonstration works it
_HOLDING = 900
_CAPTION = 1500  # that one stays after its deed
_GIVING_UP = 180_000  # of running by itself

_LONGEST_ROLL = 600_000  # simulated, while a step is waited for


@frozen
class Ask:
    """A step that is the visitor's, with what is said before it and after it."""

    step: str
    say: Words
    then: Words | None = None


@frozen
class Challenge:
    """A lesson as visitors get it. See docs/kiosk-files.md."""

    name: str
    lesson: str
    title: Words
    brief: Words
    ending: Words
    asks: tuple[Ask, ...]
    pace: Pace
    train: Stock = "goods"


def inputs_of(move: Move | None) -> Mapping[str, str]:
    """The controls that a move works, with their positions. Talking and writing have none."""
    return move.action.inputs if move and isinstance(move.action, Set | Hold) else {}


class _Prompter(Operator):
    """Knows the operator's next move, but leaves it to others to make."""

    def act(self) -> None:
        pass

    def next_move(self) -> Move | None:
        return self._next_move()

    def tick_off(self, move: Move) -> None:
        self._make(replace(move, action=Set({})))


class ChallengePlay(Activity):
    """Played `by_itself`, it is a demonstration, and asks for nothing."""

    def __init__(self, operations: Operations, challenge: Challenge, by_itself: bool) -> None:
        super().__init__(Run(operations, Setup(lesson=challenge.lesson)))
        self.challenge = challenge
        self.by_itself = by_itself
        self.headline = challenge.brief
        self.asks_left = list(challenge.asks)
        self._prompter = _Prompter(self.run)
        self._move: Move | None = None  # that is about to be made
        self._ask: Ask | None = None
        self._touches: tuple[str, ...] = ()  # that give the move, if it is a command
        self._touched = 0
        self._since = 0  # simulated
        self._letting_go = Set({})
        self._hold_left = 0  # simulated
        self._hold_speed = 1
        self._countdown = 0
        self._reading = _READING
        self._running = 0
        self._caption_left = 0

    @property
    def is_won(self) -> bool:
        """Over, and not because it has given up."""
        return self.is_over and self.run.is_finished

    @property
    def waits_for_visitor(self) -> bool:
        """Watching the train is not being idle."""
        return self.is_over or self.is_asking

    @property
    def is_asking(self) -> bool:
        """Whether it is the visitor's turn."""
        return bool(self._ask and not self._countdown and not self.by_itself)

    @property
    def pointing(self) -> Mapping[str, str]:
        """A visitor is shown a command's objects one at a time, and a demonstration all at once."""
        if not (self.is_asking or (self.by_itself and self._countdown <= _POINTING)):
            return {}
        if self._touches:
            next_one = self._touches[self._touched : self._touched + 1]
            return dict.fromkeys(self._touches if self.by_itself else next_one, "")
        states = self.run.engine.states
        return {name: s for name, s in inputs_of(self._move).items() if states[name] != s}

    @property
    def attention(self) -> tuple[str, ...]:
        """All the objects of the command that is about to be given."""
        return self._touches if self._ask or self.by_itself else ()

    def advance(self, milliseconds: int) -> None:
        """The run goes at the challenge's pace, and waits for what is asked."""
        while milliseconds > 0 and not self.is_over:
            asking = self.is_asking
            used = self._step(milliseconds)
            milliseconds -= used
            self._reading = max(0, self._reading - used)
            self._caption_left -= used
            if self._caption_left <= 0 and not self._move:
                self.caption = ""
            self._running += 0 if asking else used
            self.is_over |= self._running > _GIVING_UP

    def touch(self, touch: Touch, pointer: Hashable) -> None:
        """A control goes the right way wherever it is touched, and waits there for its partner."""
        if touch.device not in self.pointing:
            return
        if self._touches and self.is_asking:
            self._touched += 1
            self.caption = msg("Good. Now the next ring.")
            if self._touched == len(self._touches):
                self._make()
        elif not self._touches:
            self.move({touch.device: self.pointing[touch.device]})

    def lift(self, pointer: Hashable) -> None:
        """Nothing happens: a control waits for its partner with no finger on it."""

    def move(self, inputs: Mapping[str, str]) -> None:
        """Only what is asked for, and letting go of it, reaches the relays."""
        if not self.is_asking:
            return
        wanted, back = inputs_of(self._move), self._letting_go.inputs
        self.run.set({n: s for n, s in inputs.items() if s in (wanted.get(n), back.get(n))})
        if not self.pointing:
            self._make()
        elif len(self.pointing) < len(wanted):
            self.caption = msg("Good. Now the other one.")

    def show_how(self) -> None:
        """Do what is asked for, in the visitor's place."""
        if self.is_asking:
            self._make()

    def _step(self, most: int) -> int:
        """Do one thing, and tell how much real time it took."""
        if self._hold_left:
            return self._hold(most)
        if self._move:
            return self._lead_up(self._move, most)
        if move := self._prompter.next_move():
            self._announce(move)
            return 1
        if self.run.is_finished or self.run.next_deadline is None:
            self.is_over = not self._reading
            if self.is_won:
                self.headline, self.caption = self.challenge.ending, ""
            return min(most, self._reading)
        return self._run_on(most)

    def _run_on(self, most: int) -> int:
        run, pace = self.run, self.challenge.pace
        moving, before = has_moving_train(run), run.now
        speed = pace.moving if moving else pace.waiting
        run.advance(
            most * speed,
            until=lambda: (
                run.is_finished or has_moving_train(run) != moving or self._prompter.next_move()
            ),
        )
        return max(1, ceil((run.now - before) / speed))

    def _announce(self, move: Move) -> None:
        self._move, self._since, action = move, self.run.now, move.action
        self._letting_go = self.run.letting_go(action) if isinstance(action, Hold) else Set({})
        if isinstance(action, Command):
            self._touches = tuple(objects_of(self.run).touches(action.words))
        name = move.step.name if move.step and inputs_of(move) else None
        self._ask = next((ask for ask in self.asks_left if ask.step == name), None)
        in_place = isinstance(action, Set) and all(
            self.run.engine.states[device] == state for device, state in action.inputs.items()
        )
        if in_place or isinstance(action, Reply):
            self._make()
        elif self._ask:
            self.caption = ""
            self._countdown = max(self._reading, _POINTING if self.by_itself else 1)
        else:
            self._countdown, self.caption = max(1, self.challenge.pace.chore), self._chore(move)

    def _lead_up(self, move: Move, most: int) -> int:
        """Trains roll on to the next signal. Nothing else hurries the visitor."""
        run, used = self.run, min(most, self._countdown or most)
        if run.now - self._since < _LONGEST_ROLL:
            run.advance(used * self.challenge.pace.moving, until=lambda: not has_moving_train(run))
        if (
            move.step
            and move.task
            and move.step.optional
            and not move.step.when.holds(move.task.facts)
        ):
            run.perform(self._letting_go)
            self._finish(move)
        elif self._countdown:
            self._countdown -= used
            if self._ask and self.is_asking:
                self.headline, self.caption = self._ask.say, ""
            elif not self._countdown:
                self._make()
        return used

    def _make(self) -> None:
        move = self._move
        assert move
        if isinstance(move.action, Hold):
            self.run.set(move.action.inputs)
            self._hold_left = max(1, move.action.milliseconds)
            self._hold_speed = max(1, self._hold_left // _HOLDING)
        else:
            self.run.perform(move.action)
        if self._ask:
            self.caption = self._positions(move) if self.by_itself else ""
        self._caption_left = _CAPTION
        self._finish(move)

    def _finish(self, move: Move) -> None:
        if ask := self._ask:
            self.asks_left.remove(ask)
            self.headline = ask.then or (ask.say if self.by_itself else msg("That is right!"))
            self._reading = _READING if ask.then or self.by_itself else _HOLDING
        self._prompter.tick_off(move)
        self._move, self._ask, self._countdown = None, None, 0
        self._touches, self._touched = (), 0

    def _hold(self, most: int) -> int:
        time = min(most * self._hold_speed, self._hold_left)
        self.run.advance(time)
        self._hold_left -= time
        if not self._hold_left:
            self.run.perform(self._letting_go)
        return ceil(time / self._hold_speed)

    def _chore(self, move: Move) -> Words:
        people = self.run.operations.speech.people
        match move.action:
            case Answer(person) if person:
                return msg("We answer a call from {person}.", person=people[person])
            case Say(person):
                return msg("We give a message to {person}.", person=people[person])
            case Write():
                return msg("We write it down in the book.")
        return self._positions(move)

    def _positions(self, move: Move) -> Words:
        if isinstance(move.action, Command):
            verb, *arguments = move.action.words
            label = self.run.station.commands.verbs[verb].label
            return joined((label, " – ".join(arguments)), ": ")
        devices = self.run.station.devices
        said = [devices[name].says[state] for name, state in inputs_of(move).items()]
        return msg("{sentence}.", sentence=joined(said)) if said else ""
