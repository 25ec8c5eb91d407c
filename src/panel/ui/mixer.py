"""The sound device. Opening or closing it can hang, so both are left to a thread of their own."""

import atexit
import contextlib
import ctypes
import queue
import sys
import threading
from collections.abc import Callable
from functools import cache

import pygame

from panel.ui import sdl

RATE = 44_100

_BUFFER, _CHANNELS = 512, 8
_SDL_AUDIO = 0x10
_SDL_16_BITS = 0x8010 if sys.byteorder == "little" else 0x9010
_SDL_DEVICES = range(1, 17)  # the mixer does not say which of them it has
_PARTING = 0.25  # seconds that the way out waits for the device
_SAY_NOTHING = ctypes.CFUNCTYPE(None)(lambda: None)

_jobs: queue.Queue[Callable[[], None]] = queue.Queue()


def is_busy() -> bool:
    """Whether the device is being opened or closed. Leave `pygame.mixer` alone meanwhile."""
    return _jobs.unfinished_tasks > 0


def is_open() -> bool:
    """Whether `pygame.mixer` can be used, and its device is still there."""
    return not is_busy() and _is_playing()


def begin_opening() -> None:
    """Start one try, in place of any device that has been lost."""
    _start_thread()
    _jobs.put(_open)


def wait(seconds: float) -> bool:
    """Until the device is no longer being opened or closed. False if that takes too long."""
    with _jobs.all_tasks_done:
        return _jobs.all_tasks_done.wait_for(lambda: not is_busy(), seconds)


def close() -> None:
    """Let the device go, and leave it behind if it hangs."""
    _start_thread()
    _jobs.put(_close)
    wait(_PARTING)


@cache
def _start_thread() -> None:
    threading.Thread(target=_work, name="sound device", daemon=True).start()
    atexit.unregister(pygame.quit)  # which would close the device under a call that hangs in it
    atexit.register(_quit_pygame)


def _quit_pygame() -> None:
    if wait(_PARTING):
        pygame.quit()


def _work() -> None:
    """One thread for all jobs, since Windows wants the one that opened a device to close it."""
    while True:
        job = _jobs.get()
        with contextlib.suppress(pygame.error, NotImplementedError):  # or pygame has no mixer
            job()
        _jobs.task_done()


def _is_playing() -> bool:
    if not pygame.mixer or not pygame.mixer.get_init():
        return False
    status = sdl.function("SDL_GetAudioDeviceStatus")
    return status is None or any(map(status, _SDL_DEVICES))


def _close() -> None:
    pygame.mixer.quit()


def _open() -> None:
    """`pygame.mixer.init` stops every other thread while it waits, so SDL is asked first."""
    _close()
    _prepare_alsa()
    probe, end_probe = sdl.function("SDL_AudioInit"), sdl.function("SDL_AudioQuit", None)
    start, stop = sdl.function("SDL_InitSubSystem"), sdl.function("SDL_QuitSubSystem", None)
    open_device = sdl.function("Mix_OpenAudioDevice")
    if probe and end_probe and start and stop and open_device:
        # Each start that fails adds one to the byte in which SDL counts the users of its event
        # queue. Once that has wrapped round, the window can lose the queue. A probe is not counted.
        if probe(None) < 0:
            return
        end_probe()
        if start(_SDL_AUDIO) < 0:
            return
        if open_device(RATE, _SDL_16_BITS, 1, _BUFFER, None, 0) < 0:
            stop(_SDL_AUDIO)
            return
        pygame.mixer.set_num_channels(_CHANNELS)  # `init` makes no channels for an open device
    pygame.mixer.init(RATE, -16, 1, _BUFFER, allowedchanges=0)


def _prepare_alsa() -> None:
    """Keep it from printing eight lines at each try, and have it look for cards afresh."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):
            alsa = ctypes.CDLL("libasound.so.2")
            alsa.snd_lib_error_set_local(_SAY_NOTHING)
            alsa.snd_config_update_free_global()
