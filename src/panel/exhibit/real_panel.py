"""Real levers and lamps at the kiosk, on a serial line or behind a broker."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from panel.exhibit.exhibit import Exhibit
from panel.logic.clock import flash_is_lit
from panel.words import Words, joined, msg

if TYPE_CHECKING:  # a kiosk with no real panel needs neither pyserial nor paho
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink

_MOST_NAMED = 3


class RealPanel:
    """A control that moves is a visitor. `welcome` is called before it reaches the exhibit."""

    def __init__(
        self,
        exhibit: Exhibit,
        link: PanelLink | None,
        broker: MqttLink | None,
        welcome: Callable[[], None],
    ) -> None:
        self._exhibit = exhibit
        self._link = link
        self._broker = broker
        self._welcome = welcome

    def exchange(self, now: int) -> None:
        """Take in what the controls have done, and light the lamps."""
        if self._link:
            self._link.exchange(self._exhibit.act.run, True, flash_is_lit(now), self._move)
        if self._broker:
            self._broker.exchange(self._exhibit.act.run, True, self._obey)

    def left_over(self) -> list[str]:
        """Real controls that are over when the emulator's are not, or when nobody is there."""
        if self._link is None:
            return []
        states, alone = self._exhibit.act.run.engine.states, not self._exhibit.has_visitor
        over = self._link.mirror.out_of_normal()
        return [name for name, state in over.items() if alone or states[name] != state]

    def request(self) -> Words | None:
        """Asks for those that are left over to be put back."""
        labels = [self._exhibit.station.devices[name].label for name in self.left_over()]
        named = joined([*labels[:_MOST_NAMED], *["…"] * (len(labels) > _MOST_NAMED)])
        return msg("Please put back {names} on the real panel.", names=named) if labels else None

    def _move(self, inputs: Mapping[str, str]) -> None:
        self._welcome()
        self._exhibit.move(inputs)

    def _obey(self, inputs: Mapping[str, str]) -> None:
        """A client that only repeats that its controls are at rest is no visitor."""
        engine = self._exhibit.act.run.engine
        if any(state != engine.charts[name].rest for name, state in inputs.items()) or (
            self._exhibit.has_visitor and any(engine.states[n] != s for n, s in inputs.items())
        ):
            self._move(inputs)
