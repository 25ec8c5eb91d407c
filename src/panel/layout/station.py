"""A station as the rest of the product sees it."""

from dataclasses import dataclass
from pathlib import Path

from panel.layout.board_plan import BoardPlan
from panel.layout.names import Devices
from panel.logic.engine import Engine
from panel.words import Text


@dataclass(frozen=True)
class Station:
    reference: str  # a built-in name, or the absolute path of the station file
    folder: Path
    name: str
    summary: Text
    instruction: Text  # the document that a bare § refers to
    order: int
    devices: Devices
    board: BoardPlan

    def start(self) -> Engine:
        """A new engine with this station at rest."""
        return Engine(device.chart for device in self.devices.values())
