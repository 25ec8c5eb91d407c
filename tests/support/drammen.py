"""Drammen's workstation, for the tests of its instruction."""

from support.scripted_station import Desk

WESTBOUND = ("47055", "47045", "47035", "47025", "47015", "47005")
EASTBOUND = ("47056", "47046", "47036", "47026", "47016", "47006")


class Drammen(Desk):
    def __init__(self, commands="", **setup):
        super().__init__("drammen", **setup)
        self.give(commands)

    def give(self, commands):
        """Each is followed by time enough for the points."""
        for command in filter(None, commands.split(";")):
            self.do(f"command {command}; wait 5")
        return self

    def proceeds(self, signals):
        return all(self.engine.is_(f"signal.{each}", "proceed") for each in signals.split())

    def holds(self, signals):
        return all(self.engine.is_(f"signal.{each}", "stop") for each in signals.split())

    def obeys(self, command):
        """Whether a route command clears the signal that it starts from."""
        start = command.split()[1]
        assert self.holds(start)
        return self.give(command).proceeds(start)

    def drive_into(self, *sections):
        """A short movement runs over these, and stays in the last."""
        for previous, section in zip((None, *sections), sections, strict=False):
            self.do(f"set section.{section} occupied")
            if previous:
                self.do(f"set section.{previous} clear")
        return self
