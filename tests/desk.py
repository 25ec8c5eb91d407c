"""A station that tests work in the script language, with `;` between statements."""

from functools import cache

from panel.layout import load_station
from panel.script.parse import parse_statement
from panel.script.play import perform

station_named = cache(load_station)


class Desk:
    def __init__(self, name):
        self.station = station_named(name)
        self.engine = self.station.start()

    def do(self, script):
        for line in script.split(";"):
            assert perform(parse_statement(self.station, line.split()), self.engine) is None, line
        return self

    def run_over(self, *sections):
        """A movement that is longer than the gap between sections passes them all."""
        for previous, section in zip((None, *sections), (*sections, None), strict=True):
            if section:
                self.do(f"set section.{section} occupied")
            if previous:
                self.do(f"set section.{previous} clear")
        return self

    def __getitem__(self, names):
        return " ".join(map(self.engine.value, names.split()))

    @property
    def causes(self):
        return {name for refusal in self.engine.latest_refusals for name in refusal.names}
