"""What lies outside one station's presenter: the other pages, a real panel and a broker."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from panel.frozen import frozen

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink


def _stay() -> None:
    """For a station that has no other pages round it."""


@frozen
class Exits:
    """What is called when the user asks for another page."""

    leave: Callable[[], None] = _stay
    help: Callable[[], None] = _stay
    wiring_test: Callable[[], None] = _stay
    debrief: Callable[[], None] = _stay
    again: Callable[[], None] = _stay
    lessons: Callable[[], None] = _stay


@frozen
class Surroundings:
    """The link and the broker are given only if they serve this station."""

    exits: Exits = Exits()
    link: PanelLink | None = None
    broker: MqttLink | None = None


ALONE = Surroundings()
