"""All that the kiosk shows, as plain data.

A thing is known by one word: a device's name at a desk, and an id of the plan at a screen.
"""

from typing import Literal

from panel.exhibit.captioned_sounds import Heard
from panel.exhibit.descriptions import Description
from panel.exhibit.lineside_view import LinesideView
from panel.frozen import frozen
from panel.presenter.indications import Indication
from panel.presenter.shown import Choice
from panel.presenter.workstation.diagram import Diagram
from panel.words import Words

Badge = Literal["", "hand", "left", "right", "up", "down", "warning"]


@frozen
class Bar:
    """Above the station. `sounds` tells in words what can be heard."""

    title: Words
    back: Choice | None
    languages: tuple[Choice, ...]
    sounds: Words | None


@frozen
class Card:
    """Below the station. In the menu, a challenge is `chosen` once this visitor has won it."""

    kind: Literal["welcome", "demonstration", "menu", "watching", "asking", "won"]
    heading: Words
    text: Words
    caption: Words
    choices: tuple[Choice, ...]


@frozen
class Ring:
    """Round a thing, with a badge that tells what to do with it."""

    thing: str
    badge: Badge


@frozen
class Note:
    """About what was touched. It must not hide `keep_clear`, and should hide little of `avoid`."""

    thing: str
    told: Description
    keep_clear: tuple[str, ...]
    avoid: tuple[str, ...]


@frozen
class Keypad:
    """For the staff's PIN, of which only the number of digits typed is given out."""

    heading: Words
    typed: int
    digits: tuple[Choice, ...]  # 0 to 9
    rub_out: Choice
    enter: Choice
    back: Choice


@frozen
class KioskView:
    """While there is a `keypad`, or else `closed`, nothing else is to be shown."""

    run_number: int  # rises whenever the station starts afresh
    phase: str  # "closed", "welcome", "demonstration", "menu" or "challenge"
    has_visitor: bool
    language: str
    keypad: Keypad | None
    closed: Words | None
    bar: Bar
    card: Card
    parts: tuple[Indication, ...]  # of a desk, in the order of its board plan
    diagram: Diagram | None  # of a screen station
    controls: frozenset[str]  # the things that a touch works, even when they have no ring
    rings: tuple[Ring, ...]  # round what is to be touched next
    put_back: tuple[Ring, ...]  # round real controls that have been left over
    attention: tuple[str, ...]  # what should be in view, where not everything can be
    note: Note | None
    notice: Words | None
    lineside: LinesideView | None
    heard: Heard
