"""C/MRI nodes on a pseudo-terminal, which can be as ill-behaved as real ones.

They read and write frames as ArduinoCMRI 1.5.1 does, not with the host's code. Unlike it, they
read an init frame to its end, and can insist on one.
"""

import os
import pty
import select
import termios
import threading
import time
import tty

from panel.link.frames import Frame


def frames_as_arduinocmri_reads():
    """Is sent bytes, and yields a frame or None for each. Nothing restarts an open frame."""
    frame = None
    while True:
        byte, frame = (yield frame), None
        if byte != 0xFF or (yield) != 0xFF or (yield) != 0x02:
            continue
        address, letter, data = (yield) - 65, chr((yield)), bytearray()
        while letter != "P" and (byte := (yield)) != 0x03:
            data.append((yield) if byte == 0x10 else byte)
        frame = Frame(address, letter, bytes(data))


def reply_as_arduinocmri_writes(address, data):
    escaped = data.replace(b"\x10", b"\x10\x10").replace(b"\x03", b"\x10\x03")  # but not 02
    return bytes((0xFF, 0xFF, 0x02, 65 + address)) + b"R" + escaped + b"\x03"


class FakeNodes:
    def __init__(self, path, addresses=(0,)):
        self.path = path
        self.contacts = dict.fromkeys(addresses, 0)
        self.lamps = {}
        self.frames = []
        self.longest_burst = 0
        self.deaf = False
        self.speed = None  # a termios code, if it matters
        self.input_bytes = 3
        self.uninitialised = set()  # such a node answers nothing until it has been initialised
        self.needs_silence = 0  # seconds, for a bootloader that cannot be told to leave
        self._heard_at = time.monotonic()
        self.garble = lambda reply: reply
        self._end, self._other_end = pty.openpty()
        tty.setraw(self._other_end)
        path.symlink_to(os.ttyname(self._other_end))
        self._running = True
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def unplug(self):
        if self._running:
            self._running = False
            self._thread.join()
            self.path.unlink()
            os.close(self._end)
            os.close(self._other_end)

    def _serve(self):
        reader = frames_as_arduinocmri_reads()
        next(reader)
        while self._running:
            if select.select([self._end], [], [], 0.02)[0]:
                data = os.read(self._end, 4096)
                self.longest_burst = max(self.longest_burst, len(data))
                for frame in filter(None, map(reader.send, data if self._hears() else b"")):
                    self._obey(frame)

    def _hears(self):
        before, self._heard_at = self._heard_at, time.monotonic()
        if self._heard_at - before >= self.needs_silence:
            self.needs_silence = 0
        right_speed = self.speed in (None, termios.tcgetattr(self._end)[5])
        return right_speed and not self.deaf and not self.needs_silence

    def _obey(self, frame):
        self.frames.append(frame)
        if frame.letter == "I":
            self.uninitialised.discard(frame.address)
        elif frame.address not in self.contacts or frame.address in self.uninitialised:
            pass
        elif frame.letter == "T":
            self.lamps[frame.address] = int.from_bytes(frame.data, "little")
        elif frame.letter == "P":
            data = self.contacts[frame.address].to_bytes(self.input_bytes, "little")
            os.write(self._end, self.garble(reply_as_arduinocmri_writes(frame.address, data)))


class Wire:
    """Stands in for the serial line itself."""

    def __init__(self):
        self.readings, self.outputs = [], {}

    def news(self):
        readings, self.readings = self.readings, []
        return readings

    def set_outputs(self, outputs):
        self.outputs = outputs
