"""A physical panel as the window, or a run with no window, deals with it."""

from collections.abc import Callable

from panel.link.mirror import Mirror, Mover
from panel.link.polling import Reading
from panel.link.serial_line import SerialLine
from panel.link.wiring import Wiring
from panel.link.wiring_test import WiringTest
from panel.training import Run
from panel.words import Words, msg


class PanelLink:
    """Joins a serial line to a mirror, or to a wiring test, and keeps a status in words."""

    def __init__(self, wiring: Wiring, line: SerialLine, tell: Callable[[Words], None]) -> None:
        self.line = line
        self.mirror = Mirror(wiring)
        self.status: Words = msg("looking for the panel.")
        self.test: WiringTest | None = None
        self._tell = tell

    @property
    def is_connected(self) -> bool:
        """Whether every node is answering."""
        return len(self.mirror.contacts) == len(self.mirror.wiring.nodes)

    def serves(self, run: Run) -> bool:
        """Whether the run is at the station that this panel is wired for."""
        return run.station.reference == self.mirror.wiring.station.reference

    def exchange(
        self, run: Run | None, listening: bool, flash_is_lit: bool, mover: Mover | None = None
    ) -> None:
        """Take in what the contacts have done, then light the lamps."""
        run = run if run and self.serves(run) else None
        for news in self.line.news():
            if isinstance(news, Reading):
                self.mirror.take(news, run, listening and not self.test, mover)
                if self.test:
                    self.test.advance(0)
            else:
                self.status = news
                self._tell(news)
        self.line.set_outputs(
            self.test.outputs() if self.test else self.mirror.outputs(run, flash_is_lit)
        )
