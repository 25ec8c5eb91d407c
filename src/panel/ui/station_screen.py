"""What a desk and a workstation share: the session, the coach, the telephone and the drawers."""

from collections.abc import Callable
from functools import partial

from panel.frozen import frozen
from panel.presenter.coach import Coach
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.ui.forms import lesson_card as lesson
from panel.ui.forms.books_form import BooksForm
from panel.ui.forms.composer import CallForm
from panel.ui.forms.console import TelephoneForm
from panel.ui.forms.instructor import InstructorForm
from panel.ui.forms.lesson_card import LessonCard
from panel.ui.sound import ringing_in
from panel.ui.widgets.buttons import Action
from panel.ui.widgets.pane import Form
from panel.ui.widgets.screen import Screen
from panel.words import Words, msg


def _stay() -> None:
    """For a station that is only being photographed."""


@frozen
class Exits:
    leave: Callable[[], None] = _stay
    help: Callable[[], None] = _stay
    wiring_test: Callable[[], None] = _stay
    debrief: Callable[[], None] = _stay
    again: Callable[[], None] = _stay
    lessons: Callable[[], None] = _stay


class StationScreen(Screen):
    """Where one station is worked from."""

    card_height: float = lesson.HEIGHT

    def __init__(
        self, session: TrainingSession, settings: Settings, exits: Exits, coach: Coach
    ) -> None:
        super().__init__(settings)
        self.session = session
        self.run = session.run
        self.now = 0  # real milliseconds: lamps flash at their own pace whatever the speed
        self.coach = coach
        self.shows_trains = self.run.has_traffic
        self.drawer: Form | None = None
        self._exits = exits
        self._brief: Form | None = None
        self._result = LessonCard(
            session,
            [
                (msg("Lessons"), "lessons", exits.lessons),
                (msg("Debrief"), "debrief", exits.debrief),
                (msg("Again"), "again", exits.again),
            ],
            self.card_height,
        )

    @property
    def card(self) -> Form | None:
        return self._result if self.session.result else self._brief

    @property
    def takes_input(self) -> bool:
        return not (self.card or self.session.is_in("watch"))

    @property
    def ringing(self) -> set[str]:
        return ringing_in(self.run)

    def let_go(self) -> None:
        """Drop whatever the user is in the middle of."""

    def show_brief(self) -> None:
        def begin() -> None:
            self._brief, self.session.paused = None, False

        self._brief = LessonCard(self.session, [(msg("Start"), "start", begin)], self.card_height)
        self.session.paused = True

    def _telephone_form(self, height: float) -> Form:
        call, books = (partial(self._pull_out, form) for form in (CallForm, BooksForm))
        return TelephoneForm(self.session, call, books, height)

    def _back_action(self) -> Action:
        return Action(msg("Stations"), "escape", self._exits.leave)

    def _instructor_action(self) -> Action:
        tip = msg("Send a train, make a call or give a fault.")
        return Action(msg("Instructor"), "f8", self._instruct, tip=tip)

    def _debrief_action(self) -> Action:
        tip = msg("See what has happened, go back, or save a report.")
        return Action(msg("Debrief"), "f9", self._exits.debrief, tip=tip)

    def _usual_actions(self, field_tip: Words, sound_tip: Words) -> list[Action]:
        why_tip = msg("Show causes. The real desk gives no hints.")
        return [
            switch(msg("Why?"), "f3", self.settings, "why", why_tip),
            switch(msg("Field"), "f4", self.settings, "field", field_tip),
            switch(msg("Sound"), "f5", self.settings, "sound", sound_tip),
            self.language_action(),
            Action(msg("Help"), "f1", self._exits.help),
        ]

    def _instruct(self) -> None:
        self.shows_trains = True
        ring = partial(self._pull_out, partial(CallForm, incoming=True))
        self._pull_out(partial(InstructorForm, make_call=ring))

    def _pull_out(self, form: Callable[..., Form]) -> None:
        self.let_go()
        self.drawer = form(self.run, partial(setattr, self, "drawer", None))
        self.reset_focus()


def switch(label: Words, key: str, owner: object, name: str, tip: Words) -> Action:
    is_on = partial(getattr, owner, name)
    return Action(label, key, lambda: setattr(owner, name, not is_on()), is_on, tip)
