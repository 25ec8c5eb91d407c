"""From MQTT orders to a run's inputs, and from its devices to their topics."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from pathlib import Path
from urllib.parse import quote, unquote

from panel.devices.spec import Device
from panel.files.problems import InputError, choose, quoted
from panel.layout import Station
from panel.layout.load import file_in
from panel.link.mirror import Mover
from panel.link.mqtt_broker import Broker
from panel.link.mqtt_line import MqttLine, Status
from panel.link.mqtt_session import Order
from panel.link.wiring import WIRING_FILE, load_wiring
from panel.logic.charts import Role
from panel.training import Run
from panel.words import Words, joined, msg

_MOST_COMPLAINTS = 20  # so that a client that has run wild cannot fill the log
_LONGEST_NAME = 200


def topic_level(name: str) -> str:
    """A name as one level of a topic. What MQTT reserves or forbids is written as in a URL."""
    return re.sub(
        r"[^\w .-]",
        lambda found: (
            found[0]
            if found[0].isprintable() and found[0] not in "%/+#"
            else quote(found[0], safe="", errors="surrogateescape")
        ),
        unicodedata.normalize("NFC", name),
    )


def join_broker(
    broker: Broker,
    station: Station,
    tell: Callable[[Words], None],
    name: str | None = None,
    wiring_path: Path | None = None,
) -> "MqttLink":
    """A link that is ready to start. Its topics bear `name`, or that of the station's folder."""
    wired: set[str] = set()
    if wiring_path or file_in(station.folder, WIRING_FILE).exists():
        wiring = load_wiring(station, wiring_path)
        wired = {line.name for node in wiring.nodes for line in node.inputs}
    level = topic_level(((name or "").strip() or station.folder.resolve().name)[:_LONGEST_NAME])
    return MqttLink(station, MqttLine(broker, f"stillerapparat/{level}"), tell, wired)


class MqttLink:
    """A broker as the window, the kiosk or a run with no window deals with it.

    `wired` names the inputs that have a contact on the station's mock panel.
    """

    def __init__(
        self, station: Station, line: MqttLine, tell: Callable[[Words], None], wired: set[str]
    ) -> None:
        self.line = line
        self.status = Status(msg("looking for the broker."))
        self._reference = station.reference
        self._tell = tell
        self._wired = wired
        self._held: dict[str, str] = {}  # the sprung controls that orders hold, and their rest
        self._complaints: set[Words] = set()
        self._shown: tuple[Run, dict[str, str]] | None = None
        self._levels: dict[str, str] = {}
        self._stopped: Mapping[str, str] = {}

    def serves(self, run: Run) -> bool:
        """Whether the run is at the station that this link was opened for."""
        return run.station.reference == self._reference

    def exchange(self, run: Run | None, listening: bool, mover: Mover | None = None) -> None:
        """Carry out the orders that have come, then publish what has changed.

        While not `listening`, controls can be let go but nothing else. A `mover` is given what is
        to move, in place of the run.
        """
        run = run if run and self.serves(run) else None
        for news in self.line.news():
            if isinstance(news, Status):
                self.status = news
                self._tell(news.words)
            else:
                self._move(self._moves(news, run, listening), run, mover)
        self._publish(run)

    def _moves(self, order: Order, run: Run | None, listening: bool) -> dict[str, str]:
        if order.device is None or run is None:
            return dict(self._held)
        try:
            device = self._control(run, unquote(order.device))
            word = order.value.strip().strip("\"'")  # some clients send a text as JSON
            complaint = msg("{name} has no value {word}.", name=device.name, word=quoted(word))
            state = choose(word, device.chart.states, complaint)
            if self._held.get(device.name) != state:  # it is never too late to let go
                self._check(order, device, run)
                if not listening:
                    return {}
        except InputError as error:
            self._complain(error.cause)
            return {}
        return {device.name: state}

    def _control(self, run: Run, name: str) -> Device:
        if run.station.is_worked_by_screen:
            cause = msg("{station} is worked from a screen, so it has no panel to wire.")
            raise InputError(cause.about(station=run.station.name))
        device = run.station.devices.find_input(name)
        if run.is_from_outside(device) and device.name not in self._wired:
            cause = msg("{name} is the instructor's, and has no contact in the wiring file.")
            raise InputError(cause.about(name=device.name))
        return device

    def _check(self, order: Order, device: Device, run: Run) -> None:
        if order.retained:
            raise InputError(msg("the one for {name} is retained.", name=device.name))
        if self.line.is_stale(order):
            raise InputError(msg("the one for {name} came too late.", name=device.name))
        is_outside = device.name in run.station.board.in_the_field
        if run.lesson and (is_outside or device.chart.role is Role.FIELD):
            raise InputError(msg("in a lesson, {name} is left to the others.", name=device.name))

    def _move(self, moves: Mapping[str, str], run: Run | None, mover: Mover | None) -> None:
        for name, state in moves.items():
            chart = run.engine.charts.get(name) if run else None
            if chart and chart.role is Role.SPRUNG and state != chart.rest:
                self._held[name] = chart.rest
            else:
                self._held.pop(name, None)
        if mover and moves:
            mover(moves)
        elif run:
            # A station that has been reloaded may have lost a control that was held.
            run.set({n: s for n, s in moves.items() if run.engine.states.get(n, s) != s})

    def _complain(self, cause: Words) -> None:
        if cause not in self._complaints and len(self._complaints) < _MOST_COMPLAINTS:
            self._complaints.add(cause)
            self._tell(joined((msg("an MQTT order is ignored:"), cause), " "))

    def _publish(self, run: Run | None) -> None:
        """With no run, and after the last, no signal shows proceed."""
        if run is None:
            if self._shown:
                self._move(dict(self._held), self._shown[0], None)
                self._shown = None
                self.line.set_values(self._stopped, self._stopped)
            return
        engine = run.engine
        if self._shown == (run, engine.states):
            return
        if not self._shown or self._shown[0] is not run:
            shown = (name for name, chart in engine.charts.items() if not chart.auxiliary)
            self._levels = {name: topic_level(name) for name in shown}
        self._shown = run, dict(engine.states)
        values, stops = {}, {}
        for name, level in self._levels.items():
            chart, state = engine.charts[name], engine.states[name]
            values[level] = chart.value(state)
            if state in chart.groups.get("proceed", ()):
                stops[level] = chart.value((chart.groups.get("stop") or chart.states)[0])
        self._stopped = values | stops
        self.line.set_values(values, self._stopped)
