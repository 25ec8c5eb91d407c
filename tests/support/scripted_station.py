"""A station that tests work in the script language, with `;` between statements."""

import time
from functools import cache

from panel.layout import built_in_stations, load_station
from panel.operations import load_operations
from panel.operations.actions import Setup
from panel.script.parse import parse_statement
from panel.script.play import perform
from panel.training import Run
from panel.words import ENGLISH

station_named = cache(load_station)
built_in = cache(built_in_stations)


def stations_with(file):
    """The built-in stations that have this file."""
    return [each.reference for each in built_in() if (each.folder / file).exists()]


@cache
def operations_of(name):
    return load_operations(station_named(name))


def eventually(condition):
    """For what another process or thread does. It gives up only after half a minute."""
    return any(condition() or time.sleep(0.01) for _ in range(3000))


class Desk:
    def __init__(self, name, **setup):
        self.run = Run(operations_of(name), Setup(**setup))
        self.station, self.engine, self.world = self.run.station, self.run.engine, self.run.world

    def do(self, script):
        for line in script.split(";"):
            assert perform(parse_statement(self.run.operations, line), self.run) is None, line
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

    def until(self, condition, hours=2):
        """Let time pass, and answer every call, until the condition holds."""
        telephone = self.world.telephone
        for _ in range(100):
            self.run.advance(hours * 3_600_000, until=lambda: condition() or telephone.waiting)
            if condition() or not telephone.waiting:
                break
            self.do("answer")
        assert condition()
        return self

    def until_told(self, text):
        known = len(self.run.journal)
        return self.until(lambda: any(text in ENGLISH(h.words) for h in self.run.journal[known:]))

    @property
    def breaches(self):
        return [name for breach in self.run.breaches for name in (breach.duty, *breach.includes)]

    @property
    def causes(self):
        return {name for refusal in self.engine.latest_refusals for name in refusal.names}
