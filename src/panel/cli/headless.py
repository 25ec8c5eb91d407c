"""A run at a physical panel or an MQTT broker, with no window."""

import contextlib
import signal
import threading
import time
from typing import TYPE_CHECKING

import click

from panel.cli.context import language, warn
from panel.link.panel_link import PanelLink
from panel.logic.clock import FLASH_PERIOD, flash_is_lit
from panel.records.training_session import TrainingSession
from panel.script.transcript import Transcript
from panel.words import Words

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink


def run_without_window(
    session: TrainingSession, link: PanelLink | None, broker: "MqttLink | None" = None
) -> None:
    """Until Ctrl-C or SIGTERM."""
    run, news, stopping = session.run, threading.Event(), []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.append(True))
    transcript = Transcript(run, language(), _print)
    session.paused = False
    told: dict[str, Words] = {}
    lines = [each.line for each in (link, broker) if each]
    for line in lines:
        line.wake = news.set
        line.start()
    news.set()
    started, now = time.monotonic_ns() // 1_000_000, 0
    try:
        while not stopping:
            waits = [FLASH_PERIOD // 2 - now % (FLASH_PERIOD // 2)]
            waits += [] if run.next_deadline is None else [run.next_deadline - run.now]
            news.wait(max(1, min(waits)) / 1000)
            news.clear()
            before, now = now, time.monotonic_ns() // 1_000_000 - started
            session.pass_time(now - before)
            listening = not session.is_in("watch")
            if link:
                link.exchange(run, listening, flash_is_lit(now))
            if broker:
                known = len(run.history)
                broker.exchange(run, listening)
                if link and len(run.history) > known:
                    news.set()  # so that the panel's lamps follow the order at once
            session.pass_time(0)
            transcript.catch_up()
            disagreements = link.mirror.disagreements(run) if link else {}
            for name in disagreements.keys() - told.keys():
                warn(disagreements[name])
            told = disagreements
    finally:
        session.close()
        for line in lines:
            line.stop()


def _print(line: str) -> None:
    with contextlib.suppress(OSError):  # a closed terminal must not stop the panel
        click.echo(line)
