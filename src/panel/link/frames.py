"""CMRInet frames (NMRA LCS-9.10.1): FF FF 02, 65 + address, a letter, data, 03. No I/O."""

from panel.frozen import frozen

SYN, STX, ETX, DLE = 0xFF, 0x02, 0x03, 0x10
MOST_DATA = 256

_FIRST_ADDRESS = 65


@frozen
class Frame:
    """One message to or from a node. The letter says which kind."""

    address: int
    letter: str
    data: bytes = b""

    def encoded(self) -> bytes:
        """As it goes on the line, with STX, ETX and DLE in the data escaped."""
        head = bytes((SYN, SYN, STX, _FIRST_ADDRESS + self.address, ord(self.letter)))
        body = (bytes((DLE, byte) if byte in (STX, ETX, DLE) else (byte,)) for byte in self.data)
        return head + b"".join(body) + bytes((ETX,))


class Decoder:
    """Finds the frames in bytes that may be split, cut short or noisy.

    A new start always wins over an open frame. A bare 02 is data, as ArduinoCMRI sends it. So
    is FF FF 02 at the very end of a reply, where it can start nothing.
    """

    def __init__(self) -> None:
        self._body: bytearray | None = None
        self._interrupted: bytearray | None = None
        self._escaped = False
        self._syns = 0

    def feed(self, data: bytes) -> list[Frame]:
        """The frames that these bytes complete. An unfinished one waits for more."""
        return [frame for byte in data if (frame := self._take(byte))]

    def _take(self, byte: int) -> Frame | None:
        body, literal, starts = self._body, self._escaped, byte == STX and self._syns >= 2
        self._syns, self._escaped = self._syns + 1 if byte == SYN else 0, False
        if starts:
            self._body, self._interrupted = bytearray(), body
        elif body is None:
            pass
        elif byte == DLE and not literal:
            self._escaped = True
        elif byte == ETX and not literal:
            self._body = None
            if not body and self._interrupted and self._interrupted[1:2] == b"R":
                body = self._interrupted + bytes((STX,))
            if len(body) >= 2 and 0 <= body[0] - _FIRST_ADDRESS < 128:
                return Frame(body[0] - _FIRST_ADDRESS, chr(body[1]), bytes(body[2:]))
        elif len(body) < 2 + MOST_DATA:
            body.append(byte)
        else:
            self._body = None
        return None
