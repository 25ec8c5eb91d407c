"""Finding and opening the serial port."""

import errno
import os
import re
import sys

import serial
from serial.tools import list_ports

from panel.words import Words, msg

AUTO = "auto"

# Arduino, Arduino.org, WCH (CH340), FTDI and Silicon Labs (CP210x).
_USUAL_VENDORS = (0x2341, 0x2A03, 0x1A86, 0x0403, 0x10C4)
_WRITE_TIMEOUT = 0.5


class PortFinder:
    """Once a board has answered, it is found by its USB identity under whatever name."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._identity: tuple[int | None, int | None, str | None] | None = None
        self._attempts = 0
        self._answered_on = name

    @property
    def is_searching(self) -> bool:
        """Whether the port is `auto`, and no board has been recognised yet."""
        return self._name.casefold() == AUTO and self._identity is None

    def next_port(self) -> str | None:
        """The named port, the board that answered before, or each likely one in turn."""
        if self._identity is None and not self.is_searching:
            return self._name
        ports = list_ports.comports()
        if self._identity:
            same = [p.device for p in ports if (p.vid, p.pid, p.serial_number) == self._identity]
            # A CH340 has no serial number, so two boards may have one identity.
            return self._answered_on if self._answered_on in same else next(iter(same), None)
        likely = sorted(port.device for port in ports if port.vid in _USUAL_VENDORS)
        self._attempts += 1
        return likely[(self._attempts - 1) % len(likely)] if likely else None

    def remember(self, name: str) -> None:
        """Keep this port's USB identity, to find the board again under another name."""
        names = (_as_listed(name), _as_listed(os.path.realpath(name)))
        for port in list_ports.comports():
            if port.vid is not None and _as_listed(port.device) in names:
                self._identity = (port.vid, port.pid, port.serial_number)
                self._answered_on = port.device


def _as_listed(name: str) -> str:
    """Windows opens COM10 in any letter case and with a prefix. macOS lists only cu, not tty."""
    if found := re.fullmatch(r"(?:\\\\\.\\)?(com[0-9]+)", name, re.IGNORECASE):
        return found[1].upper()
    return re.sub(r"^/dev/tty\.", "/dev/cu.", name)


def open_port(name: str, baud: int, stop_bits: int) -> serial.Serial:
    """For this process alone, with timeouts so that no read or write can hang."""
    return serial.Serial(
        name, baud, stopbits=stop_bits, timeout=0.02, write_timeout=_WRITE_TIMEOUT, exclusive=True
    )


def is_absent(error: Exception) -> bool:
    """On Windows pyserial gives no errno, only the text of the system's error."""
    return getattr(error, "errno", None) == errno.ENOENT or "FileNotFoundError" in str(error)


def advice_on(error: Exception, port: str) -> Words:
    """Why a port would not open, and the fix."""
    code = getattr(error, "errno", None)
    # Windows has one error for both, and there it nearly always means that the port is in use.
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError(13" in str(error):
        return msg(
            "{port} is in use. Close the other program, such as the Arduino IDE's serial "
            "monitor or JMRI.",
            port=port,
        )
    if code in (errno.EACCES, errno.EPERM) and sys.platform != "darwin":  # it has no such group
        return msg(
            "no permission for {port}. Join the dialout group (sudo usermod -aG dialout "
            "$USER), then log in again.",
            port=port,
        )
    if is_absent(error):
        return msg("there is no port {port}. Plug the panel in, or try --serial auto.", port=port)
    return msg("{port} cannot be opened: {reason}.", port=port, reason=str(error))
