"""A season at the kiosk: demonstrations and random visitors, through its own events and drawing.

    python benchmarks/kiosk_soak.py [STATION] [--days 30] [--seed 1]

The status is 1 after a crash, a dead end, or 10 % growth in memory since the first day.
Memory is read from /proc, so this needs Linux.
"""

import argparse
import gc
import os
import random
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

os.environ["SDL_VIDEODRIVER"] = os.environ["SDL_AUDIODRIVER"] = "dummy"

import pygame

from panel.exhibit.challenge_play import ChallengePlay
from panel.exhibit.challenges import TIME_LIMIT, load_programme
from panel.exhibit.counts import Counts
from panel.exhibit.exhibit import Exhibit, Phase
from panel.exhibit.kiosk_settings import KioskSettings
from panel.exhibit.log import Log
from panel.exhibit.opening_hours import Hours, parse_spans
from panel.layout import built_in_stations, load_station
from panel.operations import load_operations
from panel.ui.kiosk.kiosk_app import KioskApp
from panel.ui.kiosk.kiosk_screen import KioskScreen
from panel.ui.sound import Speaker

SIZE = (1024, 600)
MOST_GROWTH = 0.10

# Milliseconds between pictures, and between visitors.
_WITH_VISITOR, _ALONE, _CLOSED = 1000, 4000, 600_000
_BETWEEN_VISITS = 600_000

_KEYS = (pygame.K_ESCAPE, pygame.K_F4, pygame.K_F11, pygame.K_q, pygame.K_TAB, pygame.K_RETURN)
_MODIFIERS = (0, pygame.KMOD_ALT, pygame.KMOD_CTRL, pygame.KMOD_SHIFT, pygame.KMOD_GUI)


class SoakError(Exception):
    pass


class Soak:
    """The visitors know only what is on the screen: its buttons, and what is ringed."""

    def __init__(self, station: str, seed: int, folder: Path, hours: str = "10:00-16:00") -> None:
        pygame.display.init()
        self.tally: Counter[str] = Counter()
        self.time = datetime(2027, 6, 1)
        self._random = random.Random(seed)
        self._log = Log(folder)
        self.exhibit = Exhibit(
            load_programme(load_operations(load_station(station))),
            KioskSettings(hours=Hours((parse_spans(hours),) * 7)),
            Counts(folder, self._log.note),
            self._log,
            lambda: self.time,
        )
        self._app = KioskApp(self.exhibit, Speaker())
        self._picture = pygame.Surface(SIZE)
        self._unchanged = 0  # for how long the same thing has been on show
        self._wait(0)

    def run_day(self) -> None:
        today = self.time.date()
        while self.time.date() == today:
            if self.exhibit.phase is Phase.CLOSED:
                self._wait(_CLOSED)
            elif self._random.random() < _ALONE / _BETWEEN_VISITS:
                self.visit()
            else:
                self._stand_alone()

    def visit(self) -> None:
        self.tally["visits"] += 1
        self._unchanged = 0
        self._tap(self._anywhere())
        self._require(self.exhibit.has_visitor, "a touch did not hand over")
        for _ in range(self._random.randint(1, 3)):
            if self._random.random() < 0.8:
                self._choose_challenge()
            for _ in range(self._random.choice((0, 5, 40))):
                self._meddle()
            if self._random.random() < 0.75:
                self._finish_challenge()
        idle = self.exhibit.settings.idle_seconds * 1000
        self._until(lambda: not self.exhibit.has_visitor, idle + TIME_LIMIT, "no reset", _ALONE)

    @property
    def _screen(self) -> KioskScreen:
        assert self._app.screen
        return self._app.screen

    def _stand_alone(self) -> None:
        act = self.exhibit.act
        self._wait(_ALONE)
        if self.exhibit.act is not act:
            self.tally["demonstrations"] += self.exhibit.phase is Phase.DEMONSTRATION
            self._unchanged = 0
        self._unchanged += _ALONE
        self._require(self._unchanged < TIME_LIMIT + 30_000, "the demonstration stands still")

    def _choose_challenge(self) -> None:
        if self.exhibit.phase is Phase.CHALLENGE:
            self._press("menu")
            self._require(
                not isinstance(self.exhibit.act, ChallengePlay), "no way back to the menu"
            )
        if self.exhibit.programme.challenges:
            self._press("start")
            self._require(self.exhibit.phase is Phase.CHALLENGE, "a challenge did not start")

    def _finish_challenge(self) -> None:
        """Whatever was done before, touching what is ringed must lead to the ending."""
        play = self.exhibit.act
        if not isinstance(play, ChallengePlay) or play.is_over:
            return

        def obey() -> bool:
            for ring in self._screen.shown.rings:
                if rect := self._screen.face.rect_of(ring.thing):
                    self._tap(rect.center)
                else:
                    self._press("show how")
            return play.is_won

        self._until(obey, TIME_LIMIT, f"{play.challenge.name} did not end", _WITH_VISITOR)
        self.tally["challenges finished"] += 1

    def _meddle(self) -> None:
        chance, finger = self._random, self._random.randrange(3)
        parts = self.exhibit.station.board.parts
        aim = self._screen.face.rect_of(chance.choice(parts).device) if parts else None
        at = aim.center if aim and chance.random() < 0.6 else self._anywhere()
        match chance.randrange(10):
            case 0:
                self._send(pygame.KEYDOWN, key=chance.choice(_KEYS), mod=chance.choice(_MODIFIERS))
            case 1:
                self._send(
                    chance.choice((pygame.QUIT, pygame.WINDOWFOCUSLOST, pygame.WINDOWEXPOSED))
                )
            case 2:
                self._finger(pygame.FINGERDOWN, finger, at)  # and never lifted
            case 3:
                self._send(pygame.MOUSEBUTTONDOWN, pos=at, button=chance.randint(1, 3))
                self._send(pygame.MOUSEMOTION, pos=self._anywhere())
                self._send(pygame.MOUSEBUTTONUP, pos=at, button=1)
            case _:
                self._tap(at, finger)
        self._wait(chance.choice((30, 200, 1000)))

    def _anywhere(self) -> tuple[int, int]:
        return self._random.randrange(SIZE[0]), self._random.randrange(SIZE[1])

    def _press(self, verb: str) -> None:
        self._wait(_WITH_VISITOR)
        found = [
            rect for button, rect in self._screen.buttons() if str(button.tag).startswith(verb)
        ]
        self._require(bool(found), "a button is missing")
        self._tap(self._random.choice(found).center)

    def _tap(self, at: tuple[int, int], finger: int = 0) -> None:
        self._finger(pygame.FINGERDOWN, finger, at)
        self._finger(pygame.FINGERUP, finger, at)
        self._wait(50)

    def _finger(self, kind: int, finger: int, at: tuple[int, int]) -> None:
        self._send(kind, touch_id=1, finger_id=finger, x=at[0] / SIZE[0], y=at[1] / SIZE[1])

    def _send(self, kind: int, **details: object) -> None:
        self.tally["events"] += 1
        self._app.handle(pygame.event.Event(kind, details), SIZE)

    def _wait(self, milliseconds: int) -> None:
        self.tally["pictures"] += 1
        self.time += timedelta(milliseconds=milliseconds)
        self._app.advance(milliseconds)
        self._app.draw(self._picture)
        if self._log.errors:
            raise SoakError(self._log.path.read_text("utf-8"))
        self._require(self._app.running, "a visitor got out")

    def _until(self, is_done: Callable[[], bool], most: int, problem: str, step: int) -> None:
        limit = self.time + timedelta(milliseconds=most)
        while not is_done():
            self._require(self.time < limit, problem)
            self._wait(step)

    def _require(self, holds: bool, problem: str) -> None:
        if not holds:
            raise SoakError(f"{self.time}: {problem}")


def resident_megabytes() -> float:
    gc.collect()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("station", nargs="?")
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    station, memory = arguments.station or built_in_stations()[0].reference, []
    with tempfile.TemporaryDirectory() as folder:
        soak = Soak(station, arguments.seed, Path(folder))
        for day in range(1, arguments.days + 1):
            soak.run_day()
            memory.append(resident_megabytes())
            print(f"day {day}: {memory[-1]:.1f} MB", flush=True)
    growth = max(memory) / memory[0] - 1
    print(", ".join(f"{count} {name}" for name, count in soak.tally.items()))
    print(f"No crash and no dead end. Memory grew by at most {growth:.1%} after the first day.")
    print(f"{time.process_time():.0f} s of CPU time")
    return int(growth >= MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
