"""One user at one station: lines come in, and plain data goes out."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, TypeVar

from panel.frozen import frozen
from panel.logic.clock import FLASH_PERIOD
from panel.logic.engine import Instant
from panel.operations.actions import Action, Answer, Reply, Say, Write
from panel.operations.vocabulary import spelling
from panel.presenter.coach import Coach
from panel.presenter.console import ClockView, TelephoneView, clock_view, telephone_view
from panel.presenter.drawer import Drawer, DrawerView
from panel.presenter.lesson_cards import CardView, card_view
from panel.presenter.shown import Choice, Notice, Tool
from panel.presenter.sounds import ringing_in, sounds_of
from panel.presenter.surroundings import ALONE, Surroundings
from panel.presenter.verbs import NOT_HERE, NotNowError, Verb, Verbs, split, unknown
from panel.presenter.why import Why
from panel.records.training_session import SPEEDS, TrainingSession
from panel.records.user_settings import Settings
from panel.words import Words, msg

Part = TypeVar("Part")

TRAIN_FRAME = 50  # milliseconds between pictures of something that moves

_SETTINGS = ("why", "field", "sound")


@frozen
class StationView:
    """What a desk and a workstation both show. `tip` is for when there is no notice."""

    name: str
    tools: tuple[Tool, ...]
    notice: Notice | None
    tip: Words
    card: CardView | None
    clock: ClockView
    telephone: TelephoneView
    drawer: DrawerView | None
    takes_input: bool
    sounds: Mapping[str, int]
    ringing: frozenset[str]
    patience: int


class Presenter:
    """What a desk and a workstation have in common.

    A subclass adds to `verbs`, and gives a `view` with more fields. Each part of the view has a
    method of its own, for a front end that asks only for what it draws.
    """

    field_tip: Words = ""  # what the Field and Sound switches do here
    sound_tip: Words = ""

    def __init__(
        self,
        session: TrainingSession,
        settings: Settings,
        surroundings: Surroundings = ALONE,
        why: Why | None = None,
    ) -> None:
        self.session = session
        self.settings = settings
        self.station = session.run.station
        self.coach = Coach(session, settings, surroundings.link, why)
        self.coach.broker = surroundings.broker
        self.now = 0  # real milliseconds: lamps flash at their own pace whatever the speed
        self.pulled_out: Drawer | None = None
        self.verbs = Verbs()
        self._run = session.run
        self._surroundings = surroundings
        self._shows_brief = False
        self._lines_taken = 0
        self._parts: dict[str, tuple[object, Any]] = {}
        self._sounds: Counter[str] = Counter()
        self._run.engine.subscribe(self._hear)
        self._add_verbs()

    def act(self, line: str) -> None:
        """Carry out a script line, or one that a view has offered.

        Any other is an `InputError`, and so is one that may not be given now. It changes nothing.
        """
        words = split(line)
        if verb := self._verb_of(words):
            verb.carry_out(words)
        else:
            self.perform(self._action_of(line, words))
        self._lines_taken += 1

    def perform(self, action: Action) -> None:
        """Do it as this user, which is refused while they only watch or a card is up."""
        if objection := self.hands_off():
            raise NotNowError(objection)
        self._run.perform(action)
        if self.pulled_out and not self.pulled_out.stays_after(action):
            self.pulled_out = None

    def pass_time(self, real_milliseconds: int) -> None:
        """The front end owns the wall clock. This also records and grades what has been done."""
        self.now += real_milliseconds
        self.session.pass_time(real_milliseconds)

    def show_brief(self) -> None:
        """Put up the card of a lesson that has not begun, and stop the clock until `start`."""
        if self._run.lesson and not self._run.now:
            self._shows_brief = self.session.paused = True

    def pull_out(self, drawer: Drawer) -> None:
        """It takes the place of any other, and whatever the user was doing is dropped."""
        self.let_go()
        self.pulled_out = drawer

    def let_go(self) -> None:
        """Drop whatever the user is in the middle of."""

    @property
    def has_card(self) -> bool:
        """Whether a lesson's brief or result is up."""
        return self._shows_brief or self.session.result is not None

    @property
    def takes_input(self) -> bool:
        """Whether the user may work the railway."""
        return not (self.has_card or self.session.is_in("watch"))

    def behind_card(self) -> Words | None:
        """The objection to a line that must wait while a card is up."""
        if self.session.result:
            return msg("the lesson is over.")
        return msg("the lesson has not been started.") if self._shows_brief else None

    def hands_off(self) -> Words | None:
        """The objection to a line that works the railway."""
        if self.session.is_in("watch"):
            return msg("this lesson is only to be watched.")
        return self.behind_card()

    def offer(self, label: Words, line: str, chosen: bool = False) -> Choice:
        """A choice that is greyed if its line would be refused, and advised if it comes next."""
        verb = self._verb_of(line.split())
        if not line or (verb.unless() if verb else self.hands_off()):
            return Choice(label, "", chosen)
        return Choice(label, line, chosen, line in self.advised())

    def advised(self) -> set[str]:
        """The lines that lead to the guide's next step, from where the user is."""
        advice = self.coach.advice
        if advice is None:
            return set()
        if self._shows_brief:
            return {"start"}
        match advice.action:
            case Answer(person):
                return {f"answer {person}"}
            case Reply(accepted):
                return {"confirm" if accepted else "correct"}
            case action if self.pulled_out:
                return self.pulled_out.lines_towards(action)
            case Say():
                return {"open call"}
            case Write():
                return {"open books"}
            case None:
                return {"continue" if self.session.paused else "skip"}
        return set()

    def view(self) -> StationView:
        """All that the user sees."""
        return StationView(
            self.station.name,
            tuple(self.tools()),
            self.notice(),
            self.tip(),
            self.card(),
            self.clock(),
            self.telephone(),
            self.drawer(),
            self.takes_input,
            self.sounds(),
            self.ringing(),
            self.patience(),
        )

    def tools(self) -> Iterator[Tool]:
        """The top bar, from the left."""
        yield Tool(msg("Stations"), "show stations")
        if not self._run.lesson:
            tip = msg("Send a train, make a call or give a fault.")
            yield Tool(msg("Instructor"), "open instructor", tip=tip)
        elif not self.session.is_in("watch"):
            tip = msg("End the lesson now, and have it graded as it stands.")
            yield Tool(msg("Hand in"), "open hand-in", tip=tip)
        tip = msg("See what has happened, go back, or save a report.")
        yield Tool(msg("Debrief"), "show debrief", tip=tip)
        tip = msg("Show causes. The real desk gives no hints.")
        yield self._tool(msg("Why?"), "switch why", tip)
        yield self._tool(msg("Field"), "switch field", self.field_tip)
        yield self._tool(msg("Sound"), "switch sound", self.sound_tip)
        yield Tool(msg("Help"), "show help")

    def is_on(self, line: str) -> bool:
        """Whether the lamp of the tool that has this line is lit."""
        return bool(getattr(self.settings, line.removeprefix("switch ")))

    def notice(self) -> Notice | None:
        """What the message bar must say. A warning stands until `dismiss`."""
        return self.warning() or self.coach.notice()

    def warning(self) -> Notice | None:
        """Trouble that is not the railway's, such as a recording that cannot be saved."""
        warning = self.session.warning
        return Notice(msg("Warning"), "breach", warning) if warning else None

    def tip(self) -> Words:
        """What the message bar says when there is nothing else to say."""
        return self._run.lesson.brief if self._run.lesson else ""

    def card(self) -> CardView | None:
        """A lesson's brief or result, while one is up."""
        return card_view(self.session, self.offer) if self.has_card else None

    def clock(self) -> ClockView:
        """It changes at most once for each simulated second."""
        session = self.session
        state = (self._run.now // 1000, session.paused, session.speed)
        return self._kept("clock", state, lambda: clock_view(session, self.offer))

    def telephone(self) -> TelephoneView:
        """With the buttons that pull out a call and the books."""
        waiting = tuple(self._run.world.telephone.waiting)  # a caller hangs up unheard
        return self._kept("telephone", waiting, lambda: telephone_view(self._run, self.offer))

    def drawer(self) -> DrawerView | None:
        """That which is pulled out, if one is."""
        if (drawer := self.pulled_out) is None:
            return None
        return self._kept("drawer", (drawer, drawer.state()), lambda: drawer.view(self.offer))

    def sounds(self) -> dict[str, int]:
        """How often each short sound has been made. It is to be played when its count rises."""
        return dict(self._sounds)

    def ringing(self) -> frozenset[str]:
        """The endless sounds that are to be heard now."""
        is_heard = self.settings.sound and not self.session.paused
        return frozenset(self._ringing() if is_heard else ())

    def patience(self) -> int:
        """Real milliseconds until the view, or a flashing lamp, may change without a line."""
        half, run = FLASH_PERIOD // 2, self._run
        waits = [half - self.now % half]
        if not self.session.paused:
            if self.session.speed > 1 or self._shows_motion():
                waits.append(TRAIN_FRAME)
            if (deadline := run.next_deadline) is not None:
                waits.append(deadline - run.now)
        return max(1, min(waits))

    def _kept(self, part: str, state: object, make: Callable[[], Part]) -> Part:
        """The window asks for each part several times in every frame."""
        run = self._run
        moment = (state, self._lines_taken, len(run.journal), self.has_card, self.coach.advice)
        if part not in self._parts or self._parts[part][0] != moment:
            self._parts[part] = (moment, make())
        kept: Part = self._parts[part][1]
        return kept

    def _ringing(self) -> set[str]:
        return ringing_in(self._run)

    def _shows_motion(self) -> bool:
        return False

    def _tool(self, label: Words, line: str, tip: Words) -> Tool:
        return Tool(label, line, self.is_on(line), tip)

    def _add_verbs(self) -> None:
        add, session, exits = self.verbs.add, self.session, self._surroundings.exits
        add("start", self._start, lambda: None if self._shows_brief else NOT_HERE)
        add("pause", partial(setattr, session, "paused", True), self.behind_card)
        add("continue", partial(setattr, session, "paused", False), self.behind_card)
        add("speed TIMES", self._set_speed, self.behind_card)
        add("skip", self._run.skip, self.behind_card)
        add("dismiss", partial(setattr, session, "warning", None))
        for name in _SETTINGS:
            add(f"switch {name}", partial(self._switch, name))
        add("open call", self._open_call, lambda: self.hands_off() or self._lacks("people"))
        add("open books", self._open_books, lambda: self.hands_off() or self._lacks("books"))
        add("open instructor", self._open_instructor, self._in_a_lesson)
        add("open hand-in", self._open_hand_in, lambda: self._no_lesson() or self.hands_off())
        ring = partial(self._open_call, incoming=True)
        add("open ring", ring, lambda: self._in_a_lesson() or self._lacks("people"))
        add("close", partial(setattr, self, "pulled_out", None))
        add("show stations", exits.leave)
        add("show help", exits.help)
        add("show debrief", exits.debrief)
        add("show lessons", exits.lessons, self._no_lesson)
        add("again", exits.again, lambda: None if session.result else NOT_HERE)

    def _verb_of(self, words: list[str]) -> Verb | None:
        return (self.pulled_out and self.pulled_out.verbs.find(words)) or self.verbs.find(words)

    def _action_of(self, line: str, words: list[str]) -> Action:
        from panel.script.grammar import PARSERS
        from panel.script.parse import parse_statement
        from panel.script.statements import Expect, ExpectRefusal

        if words and words[0].casefold() in PARSERS:
            statement = parse_statement(self._run.operations, line)
            if not isinstance(statement, Expect | ExpectRefusal):
                return statement
        own = [*self.verbs, *(self.pulled_out.verbs if self.pulled_out else ())]
        raise unknown(words, [*own, *(name for name in PARSERS if name != "expect")])

    def _in_a_lesson(self) -> Words | None:
        return msg("a lesson has no instructor.") if self._run.lesson else None

    def _no_lesson(self) -> Words | None:
        return None if self._run.lesson else NOT_HERE

    def _lacks(self, part_of_speech: str) -> Words | None:
        return None if getattr(self._run.operations.speech, part_of_speech) else NOT_HERE

    def _start(self) -> None:
        self._shows_brief = self.session.paused = False

    def _set_speed(self, times: str) -> None:
        self.session.speed = int(spelling(times, map(str, SPEEDS)))

    def _switch(self, name: str) -> None:
        setattr(self.settings, name, not getattr(self.settings, name))

    # Drawers are imported as they are opened, so that the first frame waits for none of them.

    def _open_call(self, incoming: bool = False) -> None:
        from panel.presenter.composer import CallDrawer

        self.pull_out(CallDrawer(self._run, incoming))

    def _open_books(self) -> None:
        from panel.presenter.composer import BooksDrawer

        self.pull_out(BooksDrawer(self._run))

    def _open_hand_in(self) -> None:
        from panel.presenter.hand_in import HandInDrawer

        self.pull_out(HandInDrawer(self._run))

    def _open_instructor(self) -> None:
        from panel.presenter.instructor import InstructorDrawer

        self.pull_out(InstructorDrawer(self._run))

    def _hear(self, instant: Instant) -> None:
        if self.settings.sound:
            self._sounds.update(sounds_of(instant, self.station))
