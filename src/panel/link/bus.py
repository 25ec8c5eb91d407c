"""An open port with nodes on it: asking one of them, and getting the first to answer.

Opening the port resets most boards, and so does their button. A bootloader then has the line. A
Mega's keeps it for as long as bytes go on coming, unless it is told to leave.
"""

import threading
import time
from collections.abc import Sequence

import serial

from panel.link import SPEEDS
from panel.link.frames import Decoder, Frame
from panel.link.polling import Poller

# Seconds.
_REPLY_TIME = 0.25
_START_TIME = 2.1  # a stock bootloader that hears nothing is done in 1.5
_BOOTLOADER_PATIENCE = 5.5  # a Mega's gives up after 5
_SETTLING_TIME = 0.04  # for a few bytes to be sent and dealt with

_TRIES = 3
_BOOTLOADER_SPEED = 115200
# STK500v2's CMD_LEAVE_PROGMODE_ISP. Optiboot leaves on any command that it does not know, and a
# node skips these bytes, since they begin no frame.
_LEAVE_BOOTLOADER = bytes.fromhex("1B 01 00 01 0E 11 04")


class StoppedError(Exception):
    """Cuts a wait short when the program is ending."""


class Bus:
    """Whatever pyserial raises for a pulled cable is let through."""

    def __init__(
        self, port: serial.Serial, pollers: Sequence[Poller], stopping: threading.Event
    ) -> None:
        self.port = port
        self._pollers = pollers
        self._stopping = stopping

    def call_at_opening(self) -> bool:
        """Let a board start in peace, and then see whether any node answers."""
        self._pause(_START_TIME)
        return self._call() or self.call(_TRIES - 1)

    def call(self, times: int = _TRIES) -> bool:
        """Whether any node answers, once no bootloader is in the way."""
        for _ in range(times):
            self.leave_bootloader()
            if self._call():
                return True
        return False

    def call_at_other_speeds(self) -> bool:
        """The port is left at the speed that was answered, or else as it was."""
        speed = self.port.baudrate
        for other in SPEEDS:
            if other != speed and self._set_speed(other) and self._call():
                # A board with USB built in answers at any speed, and may only have been slow.
                self._set_speed(speed)
                if self._call() or (self._set_speed(other) and self._call()):
                    return True
        self._set_speed(speed)
        return self.call(1)

    def call_after_silence(self) -> bool:
        """For a bootloader that would not leave when it was told to."""
        self._pause(_BOOTLOADER_PATIENCE)
        return self._call() or self.call(1)

    def ask(self, poller: Poller) -> Frame | None:
        """Send the node its next request, and wait for the reply if that was a poll."""
        self.port.reset_input_buffer()  # a late reply to an earlier poll is stale
        self.port.write(poller.request(time.monotonic()))
        decoder, deadline = Decoder(), time.monotonic() + _REPLY_TIME
        while not poller.is_initialising and time.monotonic() < deadline:
            for frame in decoder.feed(self.port.read(max(1, self.port.in_waiting))):
                if poller.is_reply(frame):
                    return frame
        return None

    def leave_bootloader(self) -> None:
        """Have any board that is waiting for an upload start its sketch."""
        speed = self.port.baudrate
        if self._set_speed(_BOOTLOADER_SPEED):
            self.port.write(_LEAVE_BOOTLOADER)
            self._pause(_SETTLING_TIME)
        self._set_speed(speed)

    def _call(self) -> bool:
        """Initialise every node, and poll until one answers."""
        for poller in self._pollers:
            poller.lose()
            self.ask(poller)
            self._pause(_SETTLING_TIME)  # or many nodes' frames would overflow a board's buffer
        for poller in self._pollers:
            self._pause(poller.ready_at - time.monotonic())
            if reply := self.ask(poller):
                poller.replied(reply)
                return True
        return False

    def _set_speed(self, baud: int) -> bool:
        try:
            if self.port.baudrate != baud:
                self.port.baudrate = baud
        except (ValueError, serial.SerialException):  # not every adapter has every speed
            return False
        return True

    def _pause(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not self._stopping.is_set():
            if time.monotonic() >= deadline:
                return
            self.port.read(64)  # which is how a pulled cable is noticed
        raise StoppedError
