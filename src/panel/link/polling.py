"""What to say to one node next, and how far to trust its replies. No I/O."""

from panel.frozen import frozen
from panel.link.frames import ETX, Frame
from panel.link.wiring import Node

_SMINI = bytes((0x4D, 0, 0, 0))
_BOARDS_BUFFER = 64  # bytes
_MISSES_ALLOWED = 4
_REFRESH = 0.25  # seconds
_INIT_TIME = 0.55  # JMRI leaves a node alone for 0.5, and the frame must get there first
_BETWEEN_RETRIES = 1.0


@frozen
class Reading:
    """News of one node: its contacts as bits, or that it is gone."""

    address: int
    contacts: int | None  # None when the node has stopped answering
    baseline: bool = False  # the first since it began


class Poller:
    """One node's side of the conversation, from its initialisation to its loss."""

    def __init__(self, node: Node, outputs: int) -> None:
        self.node = node
        self.outputs = outputs
        self.contacts: int | None = None
        self.is_initialising = False  # the latest request was no poll
        self.is_missing = False  # it was polled, and is not answering
        self.ready_at = 0.0  # for its next request, while it is not answering
        self._latest: int | None = None
        self._misses = 0
        self._sent: list[int] = []
        self._sent_at = 0.0

    @property
    def is_answering(self) -> bool:
        """Whether it has replied since it was last given up."""
        return self._latest is not None

    @property
    def is_unsure(self) -> bool:
        """The latest reply has news that the next must confirm."""
        return self.is_answering and self._latest != self.contacts

    def request(self, now: float) -> bytes:
        """A node that is not answering is initialised and polled by turns."""
        address, burst = self.node.address, b""
        poll = Frame(address, "P").encoded()
        self.is_initialising = not (self.is_answering or self.is_initialising)
        if self.is_initialising:
            self.ready_at = now + _INIT_TIME
            # ArduinoCMRI would read on from a frame that was cut short, so end any that is open.
            return bytes((ETX, ETX)) + Frame(address, "I", _SMINI).encoded()
        if not self.is_answering:
            self.ready_at = now + _BETWEEN_RETRIES
        elif self.contacts is not None:
            outputs = self.outputs
            # Each change goes twice, since that lights a proceed lamp in our firmware at once.
            if self._sent != [outputs, outputs] or now - self._sent_at >= _REFRESH:
                frame = self.lamps_frame(outputs)
                copies = 2 if 2 * len(frame) + len(poll) < _BOARDS_BUFFER else 1
                self._sent, self._sent_at = (self._sent + [outputs] * copies)[-2:], now
                burst = frame * copies
        return burst + poll

    def lamps_frame(self, outputs: int) -> bytes:
        """The transmit frame for these output bits, lowest byte first."""
        return Frame(
            self.node.address, "T", outputs.to_bytes(self.node.output_bytes, "little")
        ).encoded()

    def is_reply(self, frame: Frame) -> bool:
        """Whether this is the node's own report, and long enough for all its inputs."""
        long_enough = len(frame.data) >= self.node.input_chips
        return (frame.address, frame.letter) == (self.node.address, "R") and long_enough

    def replied(self, frame: Frame) -> Reading | None:
        """A contact counts once two replies in a row agree on it."""
        wired = sum(1 << line.bit for line in self.node.inputs)
        latest = int.from_bytes(frame.data, "little") & wired
        before, self._latest, self._misses = self._latest, latest, 0
        self.is_missing = False
        if before is None:
            return None
        known, unsteady = self.contacts, before ^ latest
        # At first an unsteady contact is taken as closed, so that it cannot seem to close later.
        self.contacts = before & latest | unsteady & (wired if known is None else known)
        return (
            None
            if self.contacts == known
            else Reading(self.node.address, self.contacts, known is None)
        )

    def missed(self) -> Reading | None:
        """Note that no reply came. After too many, the node is lost."""
        if self.is_initialising:
            return None  # no reply was due
        self._sent = []
        self._misses += 1
        self._latest = self.contacts  # replies on either side of a gap do not confirm each other
        news = self.lose() if self._misses >= _MISSES_ALLOWED else None
        self.is_missing = not self.is_answering
        return news

    def lose(self) -> Reading | None:
        """Forget the node's contacts. That is news only if they were known."""
        self.is_initialising = self.is_missing = False
        was_there, self.contacts, self._latest, self._sent = (
            self.contacts is not None,
            None,
            None,
            [],
        )
        return Reading(self.node.address, None) if was_there else None
