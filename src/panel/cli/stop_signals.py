"""SIGTERM ends the kiosk with status 0, however early it comes."""

import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def guard_start_up(arguments: Sequence[str]) -> None:
    """Call this before the slow imports. Until the kiosk opens there is nothing to save."""
    words = (word for word in arguments if word[:1] != "-" and word.casefold() not in ("nb", "en"))
    opens = next(words, None) == "kiosk" and not any(
        word.startswith(("--check", "--counts")) for word in arguments
    )
    if opens and threading.current_thread() is threading.main_thread():
        for number in _SIGNALS:
            signal.signal(number, lambda *_: os._exit(0))


@contextmanager
def stop_requests() -> Iterator[Callable[[], bool]]:
    """Gives a function that tells whether a signal has asked for a stop."""
    asked: list[int] = []
    before = [signal.signal(number, lambda n, _: asked.append(n)) for number in _SIGNALS]
    try:
        yield lambda: bool(asked)
    finally:
        for number, handler in zip(_SIGNALS, before, strict=True):
            # Python drops its handlers as it exits, and a second signal would then kill it.
            signal.signal(number, signal.SIG_IGN if asked else handler)
