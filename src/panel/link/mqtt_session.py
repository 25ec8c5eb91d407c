"""One connection to an MQTT broker, from logging in until it ends. One thread works it."""

import contextlib
import select
import socket
import ssl
import time
from collections.abc import Callable, Mapping

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion, MQTTProtocolVersion
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from panel.frozen import frozen
from panel.link.mqtt_broker import Broker

# Seconds.
FRESH_FOR = 3.0  # an order that may be older is stale, and a broker that is slower is lost
_BETWEEN_PROBES = 0.5
_KEEP_ALIVE = 4  # the broker sends our will after one and a half times this

_LONGEST_VALUE = 200  # bytes


@frozen
class Order:
    """A message under `set/`. With no `device`, it asks to let go of what is held."""

    device: str | None
    value: str
    retained: bool
    not_before: float  # the broker had not yet passed it on at this monotonic time


class SessionEndedError(Exception):
    """The connection is over. `refusal` is the broker's reason, if it gave one."""

    def __init__(self, refusal: ReasonCode | None = None) -> None:
        super().__init__(refusal)
        self.refusal = refusal


class Session:
    """Publishes values under `root`, and hands each order to `take`.

    MQTT does not say how old a message is. But a broker answers in order, so whatever comes after
    its answer to a probe was passed on after that probe was sent. The probe is an UNSUBSCRIBE from
    nothing, which needs no permission and which no other client sees.
    """

    def __init__(
        self, broker: Broker, root: str, client_id: str, version: int, take: Callable[[Order], None]
    ) -> None:
        self.is_online = False
        self._broker, self._root, self._take = broker, root, take
        self._status_topic = f"{root}/status"
        self._published: Mapping[str, str] = {}
        self.takes_orders = self._must_announce = False
        self._refusal: ReasonCode | None = None
        self._heard_at = 0.0
        self._probed_at: float | None = None
        self._has_options = version == 5
        protocol = MQTTProtocolVersion.MQTTv5 if version == 5 else MQTTProtocolVersion.MQTTv311
        # Either version starts clean, so the broker keeps no orders for us while we are away.
        client = self._client = Client(CallbackAPIVersion.VERSION2, client_id, protocol=protocol)
        client.will_set(self._status_topic, "offline", qos=1, retain=True)
        client.username_pw_set(broker.user, broker.password)
        if broker.tls:
            client.tls_set_context(broker.tls)
        client.on_connect = lambda _, __, ___, reason, ____: self._logged_in(reason)
        client.on_subscribe = lambda *_: self._subscribed()
        client.on_publish = lambda _, __, number, reason, ___: self._delivered(number, reason)
        client.on_unsubscribe = lambda *_: self._probe_answered()
        client.on_message = lambda _, __, message: self._received(message)
        self._announcement: int | None = None

    def open(self) -> None:
        """Raises OSError if nothing is there, or its certificate is not trusted."""
        self._client.connect(self._broker.host, self._broker.port, _KEEP_ALIVE)
        self._heard_at = time.monotonic()
        if isinstance(connection := self._client.socket(), socket.socket):
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def wait(self, alarm: socket.socket) -> None:
        """Until the broker has something to say, `alarm` can be read, or a probe is due."""
        connection = self._client.socket()
        if connection and not (isinstance(connection, ssl.SSLSocket) and connection.pending()):
            writing = [connection] if self._client.want_write() else []
            select.select([connection, alarm], writing, [], _BETWEEN_PROBES / 2)

    def work(self, values: Mapping[str, str]) -> None:
        """Do what is due. Raises SessionEndedError when the broker has refused, gone or stalled."""
        now = time.monotonic()
        if now - self._heard_at > FRESH_FOR or self._client.loop(0) or self._refusal is not None:
            raise SessionEndedError(self._refusal)
        if not self.takes_orders:
            return
        self._publish(values)
        if self._must_announce and values:  # after the values, so that `online` vouches for them
            self._must_announce = False
            self._announcement = self._client.publish(self._status_topic, "online", 1, True).mid
        if self._probed_at is None and now - self._heard_at >= _BETWEEN_PROBES:
            self._probed_at = now
            self._client.unsubscribe(f"{self._root}/probe")

    def leave(self, values: Mapping[str, str]) -> None:
        """Publish these last values, and say that we are offline."""
        client, deadline = self._client, time.monotonic() + 1
        self._publish(values)
        farewell = client.publish(self._status_topic, "offline", 1, True)
        while time.monotonic() < deadline and not client.loop(0.05):
            if farewell.is_published():
                client.disconnect()
                return

    def close(self) -> None:
        """Unless we have left in good order, the broker sends our will."""
        with contextlib.suppress(OSError):
            if connection := self._client.socket():
                connection.close()

    def _publish(self, values: Mapping[str, str]) -> None:
        before, self._published = self._published, values
        if values is not before:
            gone = dict.fromkeys(before.keys() - values.keys(), "")  # which clears what is retained
            for name, value in {**gone, **values}.items():
                if value != before.get(name):
                    self._client.publish(f"{self._root}/state/{name}", value, retain=True)

    def _logged_in(self, reason: ReasonCode) -> None:
        topics = (f"{self._root}/set/#", f"{self._root}/let_go", self._status_topic)
        if reason.is_failure:
            self._refusal = reason
        elif self._has_options:  # MQTT 5 shows that a message is retained even as it is published
            options = SubscribeOptions(noLocal=True, retainAsPublished=True)
            self._client.subscribe([(topic, options) for topic in topics])
        else:
            self._client.subscribe([(topic, 0) for topic in topics])

    def _subscribed(self) -> None:
        # A refusal is no fault: a museum may let the desk publish, and nobody give it orders.
        self.takes_orders = self._must_announce = True

    def _delivered(self, number: int, reason: ReasonCode) -> None:
        if reason.is_failure:
            self._refusal = reason
        elif number == self._announcement:
            self.is_online = True

    def _probe_answered(self) -> None:
        self._heard_at, self._probed_at = self._probed_at or self._heard_at, None

    def _received(self, message: MQTTMessage) -> None:
        value = message.payload[:_LONGEST_VALUE].decode("utf-8-sig", "replace")
        if message.topic == self._status_topic:
            # The will of a desk that lost its power can come after its successor has begun.
            self._must_announce |= value != "online"
        elif message.topic == f"{self._root}/let_go":
            self._take(Order(None, value, message.retain, self._heard_at))
        elif value:  # an empty message only clears a retained one
            device = message.topic.removeprefix(f"{self._root}/set").removeprefix("/")
            self._take(Order(device, value, message.retain, self._heard_at))
