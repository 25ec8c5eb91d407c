"""The small pieces that every view is made of. A front end chooses a colour for each tone."""

from typing import Literal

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
