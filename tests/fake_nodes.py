"""C/MRI nodes on a pseudo-terminal, which can be as ill-behaved as real ones."""

import os
import pty
import select
import threading
import tty

from panel.link.frames import Decoder, Frame


class FakeNodes:
    def __init__(self, path, addresses=(0,)):
        self.path = path
        self.contacts = dict.fromkeys(addresses, 0)
        self.lamps = {}
        self.frames = []
        self.longest_burst = 0
        self.deaf = False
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
        decoder = Decoder()
        while self._running:
            if select.select([self._end], [], [], 0.02)[0]:
                data = os.read(self._end, 4096)
                self.longest_burst = max(self.longest_burst, len(data))
                for frame in decoder.feed(b"" if self.deaf else data):
                    self._obey(frame)

    def _obey(self, frame):
        self.frames.append(frame)
        if frame.address in self.contacts and frame.letter == "T":
            self.lamps[frame.address] = int.from_bytes(frame.data, "little")
        elif frame.address in self.contacts and frame.letter == "P":
            reply = Frame(frame.address, "R", self.contacts[frame.address].to_bytes(3, "little"))
            os.write(self._end, self.garble(reply.encoded()))
