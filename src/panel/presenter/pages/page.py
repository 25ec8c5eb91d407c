"""Something that takes the place of a station on the screen. No time passes meanwhile."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from panel.frozen import frozen
from panel.presenter.shown import Choice
from panel.presenter.verbs import Verbs, split, unknown
from panel.words import Words, msg

BACK = Choice(msg("Back"), "back")


@frozen
class PageView:
    """What every page shows. The first page has no way `back`."""

    title: Words
    back: Choice | None


Shown = TypeVar("Shown", bound=PageView, covariant=True)


class Page(ABC, Generic[Shown]):
    """`kind` tells a front end which view it gives."""

    def __init__(self, kind: str, title: Words) -> None:
        self.kind = kind
        self.title = title
        self.verbs = Verbs()
        self._view: Shown | None = None

    def act(self, line: str) -> None:
        """Carry out a line that the view has offered. Any other is an `InputError`."""
        words = split(line)
        if (verb := self.verbs.find(words)) is None:
            raise unknown(words, [*self.verbs])
        verb.carry_out(words)
        self._view = None

    def view(self) -> Shown:
        """Kept until the next line."""
        self._view = self._view or self._compose()
        return self._view

    @abstractmethod
    def _compose(self) -> Shown: ...


class Help(Page[PageView]):
    """It has only a title, since each front end has its own gestures to tell of."""

    def __init__(self) -> None:
        super().__init__("help", msg("Help"))

    def _compose(self) -> PageView:
        return PageView(self.title, BACK)
