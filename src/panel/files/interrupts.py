"""Ctrl-C as one `KeyboardInterrupt`, raised where it does no harm and cannot be lost.

Nothing here has any effect until `take_over` is called, which only the `panel` program does.
"""

import _thread
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_TIME_TO_TIDY = 5  # seconds, after which one more Ctrl-C ends the process as it is
_RETRY = 0.01


class _State:
    thread: int | None = None
    is_pressed = False
    raised_at: float | None = None
    holds = 0


def take_over() -> None:
    """Handle Ctrl-C from here on, unless the process was started to ignore it."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        _State.thread = _thread.get_ident()
        sys.unraisablehook = _on_unraisable
        signal.signal(signal.SIGINT, _on_signal)
    if sys.platform != "win32":  # start.py blocks it while Python itself starts
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])


def stop_if_interrupted() -> None:
    """Call this before a verdict, in case the interrupt is waiting or a library swallowed it."""
    if _State.is_pressed:
        _State.raised_at = time.monotonic()
        raise KeyboardInterrupt


def stop_if_put_off() -> None:
    """Raise the interrupt that is waiting for a safe moment, if there is one."""
    if _State.raised_at is None and not _State.holds:
        stop_if_interrupted()


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C waits until this is done. It is for short work, and may be used as a decorator."""
    if _thread.get_ident() != _State.thread:
        yield
        return
    _State.holds += 1
    try:
        yield
    finally:
        _State.holds -= 1
        stop_if_put_off()


def _on_signal(_: int, frame: FrameType | None) -> None:
    _State.is_pressed = True
    if _State.raised_at is not None:
        if time.monotonic() - _State.raised_at > _TIME_TO_TIDY:
            os._exit(1)
    elif _would_be_lost(frame):
        _thread.start_new_thread(_signal_again, ())
    else:
        stop_if_put_off()


def _would_be_lost(frame: FrameType | None) -> bool:
    """A finaliser drops an exception, and a module being imported may take it for a failure."""
    while frame:
        code = frame.f_code
        if code.co_name in ("__del__", "_on_unraisable") or "<frozen importlib" in code.co_filename:
            return True
        frame = frame.f_back
    return False


def _signal_again() -> None:
    time.sleep(_RETRY)
    if sys.platform != "win32" and _State.thread:
        signal.pthread_kill(_State.thread, signal.SIGINT)  # which also ends a blocking call
    else:
        _thread.interrupt_main()


def _on_unraisable(dropped: "sys.UnraisableHookArgs") -> None:
    if issubclass(dropped.exc_type, KeyboardInterrupt):
        _State.raised_at = None
        _thread.start_new_thread(_signal_again, ())
    elif not _State.is_pressed:  # an object that was left half made may fail to finalise
        sys.__unraisablehook__(dropped)
