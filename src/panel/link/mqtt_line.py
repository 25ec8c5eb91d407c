"""The thread that keeps an MQTT session going, so that no network fault holds up the desk."""

import contextlib
import queue
import secrets
import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterator, Mapping

from panel.frozen import frozen
from panel.link.mqtt_broker import Broker
from panel.link.mqtt_session import FRESH_FOR, Order, Session, SessionEndedError
from panel.words import Words, msg

_BETWEEN_TRIES = 0.5  # seconds
_OLD_BROKER = "Unsupported protocol version"


@frozen
class Status:
    """A change in the link, for the user to be told."""

    words: Words
    is_online: bool = False


class MqttLine:
    """Publishes the latest values under `root`, and collects orders, through every break."""

    def __init__(self, broker: Broker, root: str) -> None:
        self.wake: Callable[[], object] = lambda: None  # called from the thread when there is news
        self.broker, self.root = broker, root
        self._values: Mapping[str, str] = {}
        self._last_values: Mapping[str, str] = {}
        # The same in every session, so that the broker ends an old one before it begins the next.
        self._client_id = f"stillerapparat{secrets.token_hex(4)}"
        self._version = 5
        self._news: queue.SimpleQueue[Order | Status] = queue.SimpleQueue()
        self._has_woken = False
        self._status: Status | None = None
        self._was_online = False
        self._stopping = threading.Event()
        self._alarm: socket.socket | None = None
        self._thread = threading.Thread(target=self._work, name="mqtt line", daemon=True)

    def start(self) -> None:
        """Begin connecting in the background, and return at once."""
        self._thread.start()

    def stop(self) -> None:
        """Ask the thread to end, and wait up to two seconds for it."""
        self._stopping.set()
        self._rouse()
        self._thread.join(2)

    def set_values(self, values: Mapping[str, str], at_end: Mapping[str, str]) -> None:
        """By topic under `state/`. The broker is left with `at_end` when the line stops."""
        self._values, self._last_values = values, at_end
        self._rouse()

    def news(self) -> Iterator[Order | Status]:
        """What has come so far. More may keep coming, and waits for the next call."""
        self._has_woken = False
        for _ in range(self._news.qsize()):
            yield self._news.get()

    def is_stale(self, order: Order) -> bool:
        """Whether the order may be older than `FRESH_FOR`, and so too late to obey."""
        return time.monotonic() - order.not_before > FRESH_FOR

    def _rouse(self) -> None:
        if alarm := self._alarm:
            with contextlib.suppress(OSError):  # it is full, or the thread has ended
                alarm.send(b"!")

    def _work(self) -> None:
        heard, self._alarm = socket.socketpair()
        with heard, self._alarm:
            for end in (heard, self._alarm):
                end.setblocking(False)
            while not self._stopping.is_set():
                session = Session(
                    self.broker, self.root, self._client_id, self._version, self._report
                )
                try:
                    self._use(session, heard)
                except Exception as error:  # paho lets errors of many kinds through
                    self._heed(error)
                finally:
                    session.close()
                    if session.takes_orders:  # nobody can let go for us now
                        self._report(Order(None, "", retained=False, not_before=0))
                self._stopping.wait(_BETWEEN_TRIES)

    def _use(self, session: Session, alarm: socket.socket) -> None:
        words = msg("the broker at {address} is connected, with topics under {root}.")
        online = Status(words.about(address=self.broker.address, root=self.root), is_online=True)
        session.open()
        while not self._stopping.is_set():
            session.wait(alarm)
            with contextlib.suppress(BlockingIOError):
                alarm.recv(4096)
            session.work(self._values)
            if session.is_online:
                self._was_online = True
                self._tell(online)
        session.leave(self._last_values)

    def _heed(self, error: Exception) -> None:
        refusal = error.refusal if isinstance(error, SessionEndedError) else None
        if refusal is not None and refusal == _OLD_BROKER and self._version == 5:
            self._version = 3
            return
        if refusal is not None:
            words = msg(
                "the broker at {address} refuses us: {reason}. "
                "Check the user, the password and what that user may publish.",
                reason=str(refusal),
            )
        elif isinstance(error, ssl.SSLCertVerificationError):
            words = msg(
                "the broker at {address} is not trusted: {reason}. "
                "Use the name in its certificate, and give the issuer's with --mqtt-ca.",
                reason=error.verify_message.rstrip("."),
            )
        elif self._was_online:
            words = msg(
                "the broker at {address} is lost. "
                "The run goes on, and the broker is taken up when it is back."
            )
        else:
            words = msg(
                "no broker answers at {address}. "
                "Check that it runs, its port, and whether it uses TLS. Still trying."
            )
        self._tell(Status(words.about(address=self.broker.address)))

    def _tell(self, status: Status) -> None:
        if status != self._status:
            self._status = status
            self._report(status)

    def _report(self, news: Order | Status) -> None:
        self._news.put(news)
        if not self._has_woken:  # once for a flood, which would fill the window's queue of events
            self._has_woken = True
            self.wake()
