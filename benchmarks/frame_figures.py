"""The cost of a frame at 1920×1080 with the dummy driver: events, time, drawing and the update."""

import statistics
import time
from collections.abc import Iterator
from functools import partial

import pygame
from measuring import Figure, against, baseline, duration, median_of, percentile, seconds_of

from panel.layout import load_station
from panel.layout.listing import built_in_listings
from panel.operations import load_operations
from panel.operations.actions import Setup
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training import Run
from panel.training.operator import Operator
from panel.ui.app import App
from panel.ui.display import Display
from panel.ui.sound import Speaker

SIZE = (1920, 1080)
FRAME = 16  # milliseconds


class _Window:
    def __init__(self, run: Run) -> None:
        self.display = Display(SIZE)
        self.surface = self.display.surface
        self.app = App(built_in_listings, Settings(language="en"), Speaker(), print)
        self.app.sit(TrainingSession(run, print))
        self.changed: list[pygame.Rect] = []
        self.frame()
        self.chores: list[float] = []  # done as the window does, while it waits for an input
        start = time.perf_counter()
        while self.app.do_chore():
            self.chores.append(time.perf_counter() - start)
            start = time.perf_counter()

    def frame(self, *events: pygame.event.Event) -> None:
        self.app.advance(FRAME)
        for event in events:
            self.app.handle(event, SIZE)
        self.app.advance(0)
        self.changed = self.app.draw(self.surface)
        self.display.show(self.changed)


def _stroke(key: str) -> list[pygame.event.Event]:
    code = pygame.key.key_code(key)
    return [pygame.event.Event(kind, key=code, mod=0) for kind in (pygame.KEYDOWN, pygame.KEYUP)]


def frames() -> Iterator[Figure]:
    display = Display(SIZE)
    surface = display.surface
    blit = median_of(partial(surface.blit, surface.copy(), (0, 0)), 300)
    yield baseline("one plain full-window blit", blit)
    yield from _levers(blit)
    yield against("Drammen with traffic, panning: median", _panning(), blit, 12)


def _levers(blit: float) -> Iterator[Figure]:
    """Each shunting lever in turn is thrown and restored. Only frames that draw are counted."""
    run = Run(load_operations(load_station("narvik")))
    window, times, answers = _Window(run), [], []
    levers = (part for part in run.station.board.parts if part.device.startswith("lever.Z"))
    for key in [lever.keys[0] for lever in levers for _ in range(2)] * 10:
        before = window.surface.copy()
        times.append(seconds_of(partial(window.frame, *_stroke(key))))
        old, new = (
            [each.subsurface(area) for area in window.changed] for each in (before, window.surface)
        )
        answered = any(
            pygame.image.tobytes(a, "RGB") != pygame.image.tobytes(b, "RGB")
            for a, b in zip(old, new, strict=True)
        )
        answers.append(times[-1] if answered else float("inf"))
        for _ in range(25):
            seconds = seconds_of(window.frame)
            times += [seconds] * bool(window.changed)
    name = "A lever moving and lamps fading"
    yield against(f"{name}: median", statistics.median(times), blit, 4)
    yield against(f"{name}: 99th percentile", percentile(times, 99), blit, 10)
    worst = max(answers)
    measured = f"{duration(worst)} at worst, in the same frame"
    yield Figure(
        "Input event to changed pixels", measured, f"within {FRAME} ms", worst * 1000 <= FRAME
    )
    measured = f"{duration(sum(window.chores))}, in steps of at most {duration(max(window.chores))}"
    yield Figure(
        "Shading left until after the first frame, with an empty cache", measured, "", True
    )


def _panning() -> float:
    run = Run(load_operations(load_station("drammen")), Setup(seed=1))
    Operator(run)
    run.advance(1_800_000)
    window, times = _Window(run), []
    x, y = SIZE[0] // 2, SIZE[1] // 3
    for _ in range(4):
        window.frame(pygame.event.Event(pygame.MOUSEWHEEL, x=0, y=1, precise_y=1.0, flipped=False))
    window.frame(pygame.event.Event(pygame.MOUSEBUTTONDOWN, pos=(x, y), button=1, touch=False))
    for n in range(1200):
        x += 6 if n % 240 < 60 or n % 240 >= 180 else -6
        drag = pygame.event.Event(pygame.MOUSEMOTION, pos=(x, y), touch=False)
        seconds = seconds_of(partial(window.frame, drag))
        moved = sum(area.w * area.h for area in window.changed) > SIZE[0] * SIZE[1] // 3
        times += [seconds] * moved
    assert len(times) > 900, "the diagram did not pan"
    return statistics.median(times)
