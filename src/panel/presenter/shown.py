"""The small pieces that every view is made of. A front end chooses a colour for each tone."""

from typing import Literal, Protocol

from panel.frozen import frozen
from panel.layout.explain import Reason
from panel.words import Words

Tone = Literal[
    "plain", "faint", "note", "picking", "guide", "caution", "breach", "critical", "field"
]


@frozen
class Notice:
    """What the message bar says."""

    badge: Words | None
    tone: Tone
    heading: Words
    source: Words | None = None
    reasons: tuple[Reason, ...] = ()


@frozen
class Choice:
    """Something to press. Its `line` goes to `Presenter.act`; with none it is greyed."""

    label: Words
    line: str = ""
    chosen: bool = False
    advised: bool = False  # the guide wants it pressed next
    tone: Tone = "plain"


@frozen
class Row:
    """One line of text in a list."""

    words: Words
    tone: Tone = "plain"


@frozen
class Tool:
    """A button of the top bar. `is_on` is None unless it has a lamp."""

    label: Words
    line: str
    is_on: bool | None = None
    tip: Words = ""


class Offer(Protocol):
    """Makes a choice, which is greyed if its line would be refused and advised if it is next."""

    def __call__(self, label: Words, line: str, chosen: bool = False) -> Choice: ...
