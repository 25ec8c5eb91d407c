"""The diagram of a screen station: track.toml's plan, with what screen.toml adds to it."""

from panel.schematic.plan import ScreenPlan
from panel.schematic.reader import load_screen

__all__ = ["ScreenPlan", "load_screen"]
