"""The thread that polls the nodes, so that no fault on the line can hold up the window."""

import contextlib
import queue
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence

import serial

from panel.link.bus import Bus, StoppedError
from panel.link.polling import Poller, Reading
from panel.link.ports import AUTO, PortFinder, advice_on, is_absent, open_port
from panel.link.wiring import Wiring
from panel.words import Words, msg

# Seconds.
_BETWEEN_POLLS = 0.003
_BETWEEN_OPENINGS = 0.5

_NO_PORT = msg("no panel is plugged in. Still looking.")
_LOST = msg(
    "the link to the panel is lost. The run goes on, and the panel is taken up when it is back."
)


class SerialLine:
    """Opens the port, polls each node in turn, and opens the port again after a fault."""

    def __init__(self, wiring: Wiring, port: str) -> None:
        self.wake: Callable[[], object] = lambda: None  # called from the thread when there is news
        self._wiring = wiring
        self._baud = wiring.baud  # or another, once that has been answered
        self._finder = PortFinder(port)
        self._pollers = [Poller(node, wiring.lamps(node, "stop")) for node in wiring.nodes]
        self._news: queue.SimpleQueue[Reading | Words] = queue.SimpleQueue()
        self._status: Words = ""
        self._stopping = threading.Event()
        self._lamps_changed = threading.Event()
        self._thread = threading.Thread(target=self._work, name="serial line", daemon=True)

    def start(self) -> None:
        """Begin looking for the panel in the background, and return at once."""
        self._thread.start()

    def stop(self) -> None:
        """Ask the thread to end, and wait up to two seconds for it."""
        self._stopping.set()
        self._thread.join(2)

    def set_outputs(self, by_address: Mapping[int, int]) -> None:
        """Give each node's lamps as bits. A change wakes the thread to send them."""
        for poller in self._pollers:
            if poller.outputs != by_address[poller.node.address]:
                poller.outputs = by_address[poller.node.address]
                self._lamps_changed.set()

    def news(self) -> Iterator[Reading | Words]:
        """Readings, and each change in the link's state."""
        while not self._news.empty():
            yield self._news.get()

    def _work(self) -> None:
        while not self._stopping.is_set():
            name = None
            try:
                if name := self._finder.next_port():
                    self._use(open_port(name, self._baud, self._wiring.stop_bits), name)
                elif not self._status:
                    self._tell(_NO_PORT)
            except Exception as error:  # pyserial lets termios.error and others through
                if self._status != _LOST or not is_absent(error):
                    self._tell(advice_on(error, name or AUTO))
            self._stopping.wait(_BETWEEN_OPENINGS)

    def _use(self, port: serial.Serial, name: str) -> None:
        """Until nothing else brings an answer. Opening the port again then resets a board."""
        bus = Bus(port, self._pollers, self._stopping)
        try:
            with contextlib.suppress(StoppedError):
                if not self._find_nodes(bus, name):
                    return
                self._finder.remember(name)
                self._baud = port.baudrate
                self._serve(bus, name)
            for poller in self._pollers:  # other people's nodes keep their lamps for ever
                if poller.is_answering:
                    port.write(poller.lamps_frame(self._wiring.lamps(poller.node, "stop")))
                    time.sleep(0.05)
        except Exception:  # a pulled cable, or a write that blocks
            self._tell(_LOST)
        finally:
            for poller in self._pollers:
                self._report(poller.lose())
            with contextlib.suppress(Exception):
                port.reset_output_buffer()  # or closing waits for what will never be sent
            with contextlib.suppress(Exception):
                port.close()

    def _find_nodes(self, bus: Bus, name: str) -> bool:
        if bus.call_at_opening():
            return True
        if self._finder.is_searching:  # the next port is likelier than a stubborn bootloader
            if self._status in ("", _NO_PORT):
                self._tell(msg("no panel has answered yet. Still looking."))
            return bus.call_at_other_speeds()
        self._tell(_silence_of(self._pollers, name))
        return bus.call_at_other_speeds() or bus.call_after_silence()

    def _serve(self, bus: Bus, name: str) -> None:
        while not self._stopping.is_set():
            if any(poller.is_answering for poller in self._pollers):
                self._poll_all(bus, name)
            elif not (bus.call() or bus.call_after_silence()):
                return

    def _poll_all(self, bus: Bus, name: str) -> None:
        if not any(poller.is_unsure for poller in self._pollers):
            self._lamps_changed.wait(_BETWEEN_POLLS)
        self._lamps_changed.clear()
        for poller in self._pollers:
            if poller.is_answering:
                self._poll(bus, poller)
        silent = [poller for poller in self._pollers if not poller.is_answering]
        if 0 < len(silent) < len(self._pollers):
            # One at a time, since each that stays silent holds up the others.
            poller = min(silent, key=lambda each: each.ready_at)
            if time.monotonic() >= poller.ready_at:
                if not poller.is_initialising:
                    bus.leave_bootloader()  # the others' frames would keep it there for ever
                self._poll(bus, poller)
        if all(poller.contacts is not None for poller in self._pollers):
            self._tell(self._with_speed(msg("the panel is connected on {port}.", port=name)))
        elif silent and all(poller.is_missing for poller in silent):
            self._tell(self._with_speed(_silence_of(silent, name)))

    def _poll(self, bus: Bus, poller: Poller) -> None:
        reply = bus.ask(poller)
        self._report(poller.replied(reply) if reply else poller.missed())

    def _with_speed(self, status: Words) -> Words:
        if self._baud == self._wiring.baud:
            return status
        found = msg(
            "{status} The line was answered at {baud} baud, not {wired}. "
            "Start with --baud {baud} to connect sooner."
        )
        return found.about(status=status, baud=self._baud, wired=self._wiring.baud)

    def _tell(self, status: Words) -> None:
        if status != self._status:
            self._status = status
            self._report(status)

    def _report(self, news: Reading | Words | None) -> None:
        if news:
            self._news.put(news)
            self.wake()


def _silence_of(pollers: Sequence[Poller], port: str) -> Words:
    cause = msg("node {address} on {port} does not answer. Check its address, speed and stop bits.")
    return cause.about(address=", ".join(str(each.node.address) for each in pollers), port=port)
