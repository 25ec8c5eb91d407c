"""A station as the rest of the product sees it."""

from dataclasses import field
from pathlib import Path

from panel.devices.routing.table import RouteTable
from panel.files.loading import uncollected
from panel.frozen import frozen
from panel.layout.board_plan import BoardPlan
from panel.layout.commands import NO_COMMANDS, Commands
from panel.layout.interlocking import Interlocking
from panel.layout.names import Devices
from panel.logic.engine import Engine
from panel.words import Text


@frozen
class Station:
    """A station's devices, rules and desk, checked. `load_station` gives one.

    It holds no state, so any number of engines can be started from it.
    """

    reference: str  # a built-in name, or the absolute path of the station file
    folder: Path
    name: str
    summary: Text
    instruction: Text  # the document that a bare § refers to
    order: int
    devices: Devices
    board: BoardPlan  # empty at a screen station
    interlocking: Interlocking | None = field(default=None, compare=False, repr=False)

    @property
    def commands(self) -> Commands:
        """What can be typed at a screen station. It is false at one with levers."""
        return self.interlocking.commands if self.interlocking else NO_COMMANDS

    @property
    def table(self) -> RouteTable:
        """The routes of a route interlocking, with all that they lock."""
        return self.interlocking.table if self.interlocking else RouteTable()

    @property
    def is_worked_by_screen(self) -> bool:
        """Whether it has a workstation and commands, and so no desk."""
        return bool(self.commands)

    @uncollected()
    def start(self) -> Engine:
        """A new engine with this station at rest."""
        return Engine(device.chart for device in self.devices.values())
