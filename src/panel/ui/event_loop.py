"""The real clock, and the loop that joins a program to the display."""

import contextlib
import time
from collections.abc import Callable, Sequence
from typing import Protocol

import pygame

from panel.ui.display import Display
from panel.ui.sound import Speaker
from panel.ui.widgets.gestures import Pixel

_LONGEST_STEP = 2000  # milliseconds; no traffic runs while the computer sleeps
_NAP = 4  # milliseconds between looks for an event
_NEWS = pygame.event.custom_type()


class Program(Protocol):
    """What runs in a window. It reads no clock, so tests drive it just as the loop does."""

    @property
    def running(self) -> bool:
        """False ends the loop."""

    def patience(self) -> int:
        """Milliseconds until the picture may change without an event."""

    def advance(self, milliseconds: int) -> None:
        """Let this much real time pass."""

    def handle(self, event: pygame.event.Event, size: Pixel) -> None:
        """Take one event, whose places are pixels of a picture of this size."""

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        """Bring the picture up to date, and give the parts that have changed."""

    def close(self) -> None:
        """The loop has ended, for whatever reason."""


class Line(Protocol):
    """A serial line or a broker's connection, which has a thread of its own."""

    wake: Callable[[], object]

    def start(self) -> None:
        """Begin to listen. From then on `wake` is called whenever there is news."""

    def stop(self) -> None:
        """Close the line and end its thread."""


def run_loop(
    program: Program,
    display: Display,
    speaker: Speaker,
    lines: Sequence[Line],
    do_chore: Callable[[], bool] = lambda: False,
) -> None:
    """Run until the program ends, and then close it, the lines, the speaker and the display.

    `do_chore` is called in place of waiting, for as long as it finds something to do.
    """
    for line in lines:
        line.wake = wake
        line.start()
    ticks = _ticks()
    try:
        while program.running:
            display.show(program.draw(display.surface))
            events = pygame.event.get()
            if not events and not do_chore():
                events = _wait(program.patience(), at_once=bool(lines))
            before, ticks = ticks, _ticks()
            program.advance(min(ticks - before, _LONGEST_STEP))
            for event in events:
                program.handle(display.in_pixels(event), display.surface.size)
            program.advance(0)  # so that what was just done is heard, recorded and graded at once
    finally:
        program.close()
        for line in lines:
            line.stop()
        speaker.close()
        display.close()


def wake() -> None:
    """Ends the wait for an event. Any thread may call it, also after the display has closed."""
    with contextlib.suppress(pygame.error):
        pygame.event.post(pygame.event.Event(_NEWS))


def _wait(milliseconds: int, at_once: bool) -> list[pygame.event.Event]:
    """pygame's own wait looks every millisecond, which is most of what a desk at rest costs."""
    if at_once:
        return [pygame.event.wait(milliseconds), *pygame.event.get()]
    end = _ticks() + milliseconds
    while not (events := pygame.event.get()) and (left := end - _ticks()) > 0:
        time.sleep(min(left, _NAP) / 1000)
    return events


def _ticks() -> int:
    return time.monotonic_ns() // 1_000_000
