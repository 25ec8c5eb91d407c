"""Windows, macOS and other keyboards, with stand-ins for what their libraries report."""

import errno
import sys
from types import SimpleNamespace

import pygame
import pytest
import serial

from panel.files.problems import InputError
from panel.layout import load_station
from panel.link.ports import PortFinder, advice_on, is_absent
from panel.operations import load_operations
from panel.operations.actions import Setup
from panel.script.record import Recorder
from panel.training import Run
from panel.ui.widgets.gestures import gesture_of
from panel.words import ENGLISH


def plug(monkeypatch, *devices):
    ports = [SimpleNamespace(device=d, vid=0x1A86, pid=1, serial_number=None) for d in devices]
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: ports)


@pytest.mark.parametrize(
    ("typed", "listed", "later"),
    [
        ("com3", "COM3", "COM4"),
        (r"\\.\COM12", "COM12", "COM13"),
        ("/dev/tty.usbserial-10", "/dev/cu.usbserial-10", "/dev/cu.usbserial-20"),
    ],
)
def test_a_board_is_found_again_however_its_port_was_spelt(monkeypatch, typed, listed, later):
    finder = PortFinder(typed)
    plug(monkeypatch, listed)
    finder.remember(typed)
    plug(monkeypatch, later)
    assert finder.next_port() == later


def test_of_two_boards_with_one_identity_the_one_that_answered_is_kept(monkeypatch):
    finder = PortFinder("auto")
    plug(monkeypatch, "COM3", "COM4")
    finder.remember("COM4")
    assert finder.next_port() == "COM4"


def test_windows_errors_have_no_errno():
    missing, busy = (
        serial.SerialException(f"could not open port 'COM3': {OSError(code, 'text')!r}")
        for code in (errno.ENOENT, errno.EACCES)
    )
    assert is_absent(missing)
    assert not is_absent(busy)
    assert "in use" in ENGLISH(advice_on(busy, "COM3"))


def test_macos_has_no_dialout_group(monkeypatch):
    monkeypatch.setattr("panel.link.ports.sys", SimpleNamespace(platform="darwin"))
    advice = ENGLISH(advice_on(serial.SerialException(errno.EACCES, "denied"), "port"))
    assert "denied" in advice
    assert "dialout" not in advice


def test_two_runs_cannot_share_a_recording_on_windows(monkeypatch, tmp_path):
    locks = []

    def locking(*_):
        if locks:
            raise PermissionError(errno.EACCES, "Permission denied")
        locks.append(True)

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr("panel.script.record.sys", SimpleNamespace(platform="win32"))
    run, path = Run(load_operations(load_station("follum")), Setup()), tmp_path / "run.panel"
    first = Recorder(path, run, print)
    with pytest.raises(InputError, match="another run"):
        Recorder(path, run, print, resumed=True)
    first.close()
    assert path.read_bytes().endswith(b"station follum\n")


@pytest.mark.parametrize(
    ("letter", "place", "name"),
    [
        ("&", pygame.KSCAN_1, "1"),  # French
        ("é", pygame.KSCAN_2, "2"),
        ("a", pygame.KSCAN_Q, "a"),
        ("ф", pygame.KSCAN_A, "a"),  # Ukrainian
        (",", pygame.KSCAN_W, ","),  # Dvorak
        ("ø", pygame.KSCAN_SEMICOLON, ""),
    ],
)
def test_every_layout_reaches_the_letters_and_digits(monkeypatch, letter, place, name):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    pygame.display.init()
    event = pygame.event.Event(pygame.KEYDOWN, key=ord(letter), scancode=place, mod=0)
    assert gesture_of(event, (1024, 600)).name == name
