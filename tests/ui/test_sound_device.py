"""Sound devices that hang, come late and go away. SDL's own disk driver plays to a file."""

import os
import select
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

from panel.ui.sound import RATE, WAVES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs FIFOs and ALSA")

MISSING, FOUND = "there is no sound", "the sound is on"
BELL_HERTZ = np.abs(np.fft.rfft(WAVES["bell"](), RATE)).argmax()

RINGING = """
import select, sys
from panel.ui.sound import Speaker
from panel.words import ENGLISH
speaker = Speaker(patience=0, tell=lambda words: print(ENGLISH(words), flush=True))
while not select.select([sys.stdin], [], [], 0.02)[0]:
    speaker.ring({"bell"})
"""


def wait_until(condition):
    limit = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < limit
        time.sleep(0.02)


def pitch_of(samples):
    """Of the last second."""
    wave = np.frombuffer(samples, np.int16, len(samples) // 2)[-RATE:]
    return np.abs(np.fft.rfft(wave, RATE)).argmax()


def listen_for_the_bell(fifo):
    """Gives the open end, which is the device for as long as it stays open."""
    end, heard = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK), bytearray()

    def rings():
        if select.select([end], [], [], 0)[0]:
            heard.extend(os.read(end, 1 << 16))
        return len(heard) > 2 * RATE and pitch_of(bytes(heard)) == BELL_HERTZ

    wait_until(rings)
    return end


@pytest.fixture
def start(tmp_path):
    processes = []

    def start(*words, **environment):
        with (tmp_path / "said").open("w") as said, (tmp_path / "errors").open("w") as errors:
            process = subprocess.Popen(
                [sys.executable, *words],
                env=os.environ | environment,
                stdin=subprocess.PIPE,
                stdout=said,
                stderr=errors,
            )
        processes.append(process)
        return process

    yield start
    for process in processes:
        process.kill()
        process.wait()
        process.stdin.close()


def playing_to(path):
    return {"SDL_AUDIODRIVER": "disk", "SDL_DISKAUDIOFILE": str(path)}


def news_in(path):
    lines = path.read_text().splitlines() if path.exists() else []
    return [news for line in lines for news in (MISSING, FOUND) if news in line]


def stop(process):
    process.stdin.close()
    assert process.wait(60) == 0


@pytest.mark.slow
def test_a_bell_rings_once_the_device_answers_and_again_when_it_is_back(start, tmp_path):
    os.mkfifo(device := tmp_path / "device")
    process, said = start("-c", RINGING, **playing_to(device)), tmp_path / "said"
    wait_until(lambda: news_in(said) == [MISSING])
    os.close(listen_for_the_bell(device))
    wait_until(lambda: news_in(said) == [MISSING, FOUND, MISSING])
    end = listen_for_the_bell(device)
    stop(process)
    os.close(end)
    assert news_in(said) == [MISSING, FOUND] * 2


@pytest.mark.slow
def test_a_program_ends_while_the_device_hangs(start, tmp_path):
    os.mkfifo(device := tmp_path / "device")
    process = start("-c", RINGING, **playing_to(device))
    wait_until(lambda: news_in(tmp_path / "said"))
    stop(process)


@pytest.mark.slow
def test_closing_does_not_wait_for_a_device_that_has_stopped_taking_sound(start, tmp_path):
    os.mkfifo(device := tmp_path / "device")
    code = f"import atexit; atexit.register(print, 'ended', flush=True){RINGING}speaker.close()"
    process = start("-c", code, **playing_to(device))
    end = listen_for_the_bell(device)
    filler = os.open(device, os.O_WRONLY | os.O_NONBLOCK)
    wait_until(lambda: not select.select([], [filler], [], 0)[1])
    time.sleep(0.3)  # for SDL to come to its next write
    process.stdin.close()
    wait_until(lambda: "ended" in (tmp_path / "said").read_text())
    os.close(filler)
    os.close(end)  # the C library's last act is to flush the disk driver's file
    assert process.wait(60) == 0


@pytest.mark.slow
def test_a_kiosk_that_starts_before_its_sound_card_says_so_once_and_finds_it(start, tmp_path):
    log = tmp_path / "data" / "stillerapparat" / "kiosk" / "kiosk.log"
    device = tmp_path / "card" / "device"
    process = start("-m", "panel", "kiosk", "follum", **playing_to(device))
    wait_until(lambda: news_in(log))
    time.sleep(2)  # for more tries to fail
    device.parent.mkdir()
    wait_until(lambda: FOUND in news_in(log) and any(device.read_bytes()))
    process.send_signal(signal.SIGTERM)
    assert process.wait(60) == 0
    assert news_in(log) == [MISSING, FOUND]


@pytest.mark.slow
def test_a_kiosk_stops_while_its_sound_card_hangs(start, tmp_path):
    log = tmp_path / "data" / "stillerapparat" / "kiosk" / "kiosk.log"
    os.mkfifo(device := tmp_path / "device")
    process = start("-m", "panel", "kiosk", "follum", **playing_to(device))
    wait_until(lambda: news_in(log))
    process.send_signal(signal.SIGTERM)
    assert process.wait(60) == 0
    assert "was stopped" in log.read_text()


@pytest.mark.slow
def test_alsa_with_no_card_prints_nothing(start, tmp_path):
    (settings := tmp_path / "alsa.conf").touch()
    process = start("-c", RINGING, SDL_AUDIODRIVER="alsa", ALSA_CONFIG_PATH=str(settings))
    wait_until(lambda: news_in(tmp_path / "said"))
    stop(process)
    assert (tmp_path / "errors").read_text() == ""


def test_a_long_search_leaves_the_window_its_events(start):
    code = """
import pygame
from panel.ui import mixer, sdl
pygame.display.init()
for _ in range(300):
    mixer.begin_opening()
    assert mixer.wait(60) and not mixer.is_open()
    assert sdl.function("SDL_WasInit")(0x4000)  # SDL_INIT_EVENTS
"""
    stop(start("-c", code, SDL_AUDIODRIVER="no such driver"))
