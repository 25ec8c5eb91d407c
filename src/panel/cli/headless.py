"""A run at a physical panel, with no window."""

import contextlib
import signal
import threading
import time

import click

from panel.cli.context import language, warn
from panel.link.panel_link import PanelLink
from panel.logic.clock import FLASH_PERIOD, flash_is_lit
from panel.records.sitting import Sitting
from panel.script.transcript import Transcript
from panel.words import Words


def run_without_window(sitting: Sitting, link: PanelLink) -> None:
    """Until Ctrl-C or SIGTERM."""
    run, news, stopping = sitting.run, threading.Event(), []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.append(True))
    transcript = Transcript(run, language(), _print)
    sitting.paused = False
    told: dict[str, Words] = {}
    link.line.wake = news.set
    link.line.start()
    started, now = time.monotonic_ns() // 1_000_000, 0
    try:
        while not stopping:
            waits = [FLASH_PERIOD // 2 - now % (FLASH_PERIOD // 2)]
            waits += [] if run.next_deadline is None else [run.next_deadline - run.now]
            news.wait(max(1, min(waits)) / 1000)
            news.clear()
            before, now = now, time.monotonic_ns() // 1_000_000 - started
            sitting.pass_time(now - before)
            link.exchange(run, not sitting.is_in("watch"), flash_is_lit(now))
            sitting.pass_time(0)
            transcript.catch_up()
            disagreements = link.mirror.disagreements(run)
            for name in disagreements.keys() - told.keys():
                warn(disagreements[name])
            told = disagreements
    finally:
        sitting.close()
        link.line.stop()


def _print(line: str) -> None:
    with contextlib.suppress(OSError):  # a closed terminal must not stop the panel
        click.echo(line)
