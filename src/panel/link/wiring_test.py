"""Trying a newly built panel: each lamp in turn, and each contact as it closes. No I/O."""

from typing import Literal

from panel.link.mirror import Mirror
from panel.link.wiring import Line

_LAMP_TIME = 1200  # milliseconds
_LONGEST_HOLD = 10_000

Finding = Literal["untried", "closed", "works", "stuck", "contradictory"]


class WiringTest:
    """Walks a light through the lamps, and notes which contacts have been worked."""

    def __init__(self, mirror: Mirror) -> None:
        self._mirror = mirror
        self.lamps = [(node.address, line) for node in mirror.wiring.nodes for line in node.outputs]
        self.contacts = [line for node in mirror.wiring.nodes for line in node.inputs]
        self.kept_lit: int | None = None  # a lamp that the user has chosen
        self._time = 0
        self._closed_at: dict[Line, int] = {}
        self._seen_open: set[Line] = set()
        self._worked: set[Line] = set()
        self.advance(0)

    @property
    def lit(self) -> int:
        """The place in `lamps` of the one that is lit now."""
        turn = self._time // _LAMP_TIME % max(1, len(self.lamps))
        return turn if self.kept_lit is None else self.kept_lit

    def advance(self, milliseconds: int) -> None:
        """Let time pass. A contact counts as worked once it has closed and opened again."""
        self._time += milliseconds
        closed = set(self._mirror.closed())
        answering = (
            node for node in self._mirror.wiring.nodes if node.address in self._mirror.contacts
        )
        opened = {line for node in answering for line in node.inputs} - closed
        self._worked |= opened & self._closed_at.keys()
        self._seen_open |= opened
        self._closed_at = {line: self._closed_at.get(line, self._time) for line in closed}

    def finding(self, line: Line) -> Finding:
        """Stuck is closed since the test began, or a sprung control that has not come back."""
        if line not in self._closed_at:
            return "works" if line in self._worked else "untried"
        if line.name in self._mirror.contradictory():
            return "contradictory"
        overdue = (
            self._mirror.is_sprung(line.name) and self._time - self._closed_at[line] > _LONGEST_HOLD
        )
        return "stuck" if overdue or line not in self._seen_open else "closed"

    def outputs(self) -> dict[int, int]:
        """Each node's bits by its address, with only the one lamp lit."""
        outputs = dict.fromkeys((node.address for node in self._mirror.wiring.nodes), 0)
        return outputs | {
            address: 1 << line.bit for address, line in self.lamps[self.lit : self.lit + 1]
        }
