"""What a desk and a workstation share on screen: the top bar, the cards and the drawers."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import pygame

from panel.presenter.shown import Tool
from panel.presenter.station_presenter import Presenter
from panel.presenter.verbs import NotNowError
from panel.ui.forms import lesson_card
from panel.ui.forms.lesson_card import LessonCard
from panel.ui.widgets.buttons import Action
from panel.ui.widgets.pane import Form
from panel.ui.widgets.scaling import Stage
from panel.ui.widgets.screen import Screen

_KEYS = {
    "show stations": "escape",
    "show help": "f1",
    "switch why": "f3",
    "switch field": "f4",
    "switch sound": "f5",
    "switch hold": "f6",
    "switch trains": "f7",
    "open instructor": "f8",
    "open hand-in": "f8",  # a lesson has no instructor
    "show debrief": "f9",
    "show wiring": "f12",
}


class StationScreen(Screen):
    """Draws what its presenter shows, and gives it a line for each gesture."""

    card_height: float = lesson_card.HEIGHT

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(presenter.settings)
        self.presenter = presenter
        self._card = LessonCard(presenter.card, self.act, self.card_height)
        self._drawer: tuple[object, Form] | None = None
        # For a program that drives the window. No screen reads them.
        self.session, self.coach = presenter.session, presenter.coach
        self.run = self.session.run

    @property
    def now(self) -> int:
        """The real milliseconds that have passed at this station."""
        return self.presenter.now

    @property
    def takes_input(self) -> bool:
        """Whether the presenter would let the user work the railway."""
        return self.presenter.takes_input

    @property
    def card(self) -> Form | None:
        """A lesson's brief or result, while one is up."""
        return self._card if self.presenter.has_card else None

    @property
    def drawer(self) -> Form | None:
        """The form of what is pulled out. Each drawer gets a new one, with its pages unturned."""
        pulled_out = self.presenter.pulled_out
        if pulled_out is None:
            return None
        if self._drawer is None or self._drawer[0] is not pulled_out:
            shown = self.presenter.drawer()
            assert shown
            self._drawer = (pulled_out, self.form_for(shown.kind)(self.presenter.drawer, self.act))
        return self._drawer[1]

    def form_for(self, kind: str) -> Callable[[Callable[[], Any], Callable[[str], None]], Form]:
        """What draws a drawer of this kind. The first frame waits for none of them."""
        from panel.ui.forms.books_form import BooksForm
        from panel.ui.forms.composer import CallForm
        from panel.ui.forms.hand_in import HandInForm
        from panel.ui.forms.instructor import InstructorForm

        forms: dict[str, Callable[..., Form]] = {
            "call": CallForm,
            "books": BooksForm,
            "hand in": HandInForm,
            "instructor": InstructorForm,
        }
        return forms[kind]

    def act(self, line: str) -> None:
        """Give the presenter a line. One that the user may not give now does nothing."""
        before = self.presenter.pulled_out
        with suppress(NotNowError):
            self.presenter.act(line)
        if self.presenter.pulled_out not in (before, None):
            self.let_go()
            self.reset_focus()

    def let_go(self) -> None:
        """Forget the gestures that are under way."""

    def tool_bar(self, still: pygame.Surface, stage: Stage) -> None:
        """The presenter's tools, with the choice of language before the last."""
        back, *others, last = map(self._action, self.presenter.tools())
        actions = [*others, self.language_action(), last]
        self.top_bar(still, stage, back, self.presenter.station.name, actions)

    def _action(self, tool: Tool) -> Action:
        is_on = None if tool.is_on is None else partial(self.presenter.is_on, tool.line)
        return Action(tool.label, _KEYS[tool.line], partial(self.act, tool.line), is_on, tool.tip)
