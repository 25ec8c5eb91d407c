"""The installed product in a real X window, worked by real mouse and key events."""

import os
import shutil
import signal
import struct
import subprocess
import sys
import time

import pytest
from user import SIZE, User

from panel.script import play, read_script

pytestmark = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool"))
    and not os.environ.get("PANEL_REQUIRE_TOOLS"),
    reason="needs Xvfb and xdotool",
)


class RealWindow:
    """Fills the whole X screen, so that the places of controls can be taken from a `User`."""

    def __init__(self, folder, environment, station):
        self.places = User(station)
        self._frame = folder / "Xvfb_screen0"
        self._environment = environment
        self.recording = folder / "run.panel"
        command = [
            "-m",
            "panel",
            "run",
            station,
            "--record",
            self.recording,
            "--size",
            "{}x{}".format(*SIZE),
        ]
        self.process = subprocess.Popen([sys.executable, *command], env=environment)

    def do(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=self._environment, check=True, timeout=30)

    def click(self, device, side=0):
        self.do("mousemove", *self.places.spot(device, side), "click", 1)

    def sees(self, device, lit, dx=0):
        """Waits until the lens at this part's middle, or `dx` pixels beside it, is lit or out."""
        x, y = self.places.spot(device)
        for _ in range(600):
            dump = self._frame.read_bytes()
            header, row, colours = (struct.unpack_from(">I", dump, 4 * n)[0] for n in (0, 12, 19))
            start = header + 12 * colours + y * row + 4 * (x + dx)
            if (sum(dump[start : start + 3]) > 560) == lit:
                return True
            time.sleep(0.05)
        return False

    def close(self):
        """Gives every change of the run, by playing its recording."""
        self.process.send_signal(signal.SIGTERM)
        assert self.process.wait(30) == 0
        script, changes = read_script(self.recording), []
        run = script.start()
        run.engine.subscribe(lambda instant: changes.extend(instant.changes))
        play(script, run)
        return lambda device: [change.after for change in changes if change.device == device]


@pytest.fixture
def open_window(tmp_path):
    screen = "{}x{}x24".format(*SIZE)
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-screen",
        "0",
        screen,
        "-fbdir",
        tmp_path,
        "-nolisten",
        "tcp",
    ]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    processes = [server]
    environment = os.environ | {
        "DISPLAY": f":{server.stdout.readline().strip()}",
        "SDL_VIDEODRIVER": "x11",
    }

    def start(station):
        window = RealWindow(tmp_path, environment, station)
        processes.append(window.process)
        return window

    yield start
    for process in reversed(processes):
        process.terminate()
        process.communicate(timeout=30)


def test_an_arrival_at_narvik(open_window):
    window = open_window("narvik")
    assert window.sees("lamp.block", lit=True)
    window.click("neighbour.exit")
    assert window.sees("lamp.block", lit=False)
    window.do("key", "p", "d", "b")
    window.do("mousemove", *window.places.spot("lever.B"), "mousedown", 1)
    window.do("mousemove", *window.places.spot("lever.St"), "mouseup", 1)
    assert window.sees("signal.B", lit=True, dx=8)
    window.do("key", "o", "p", "i", "o", "i")
    assert window.sees("signal.B", lit=True, dx=-8)
    assert window.sees("button.route", lit=True)
    window.click("button.route")
    assert window.sees("button.route", lit=False)
    history = window.close()
    assert history("signal.B") == ["21", "20B"]
    assert history("bell.arrival") == history("lamp.route") == ["on", "off"]
    assert history("lamp.block") == ["flash", "off", "on"]


def test_a_trip_to_hen(open_window):
    window = open_window("follum")
    assert window.sees("lamp.slock", lit=True)
    window.do("mousemove", 5, 5, "keydown", "s", "keydown", "l", "keyup", "s", "keyup", "l")
    window.do("key", "q", "q", "w")
    window.click("lever.86", side=1)
    for device in ("lever.Z1", "lever.slock", "key.slock"):
        window.click(device)
    assert window.sees("signal.Z1", lit=False, dx=8), "the bar is no longer level"
    window.do("key", "e", "r", "t", "w", "e", "r")
    assert window.sees("points.86", lit=True)
    history = window.close()
    assert history("signal.R43") == ["44", "43"]
    assert history("signal.Z1") == ["42", "41"]
    assert history("derailer.XV") == ["moving", "off", "moving", "on"]
