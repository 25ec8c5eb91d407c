"""The installed product in a real X window, worked by real mouse and key events."""

import os
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pygame
import pytest

from panel.script import play, read_script
from panel.ui.workstation.palette import HUES
from support.dispatcher import Dispatcher
from support.scripted_station import station_named
from support.user import SIZE, User
from support.visitor import Visitor

pytestmark = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool"))
    and not os.environ.get("PANEL_REQUIRE_TOOLS"),
    reason="needs Xvfb and xdotool",
)


class RealWindow:
    """Fills the whole X screen, so that the places of controls can be taken from a `User`."""

    def __init__(self, folder, environment, station, scale=1):
        self.places = (Dispatcher if station_named(station).is_worked_by_screen else User)(station)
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
            f"{SIZE[0] // scale}x{SIZE[1] // scale}",
        ]
        self.process = subprocess.Popen([sys.executable, *command], env=environment)

    def do(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=self._environment, check=True, timeout=30)

    def click(self, device, side=0):
        self.do("mousemove", *self.places.spot(device, side), "click", 1)

    def press(self, *tags):
        for tag in tags:
            self.do("mousemove", *self.places.hotspot(tag).hit.center, "click", 1)
            self.places.press(tag)

    def sees(self, device, lit, dx=0):
        """Waits until the lens at this part's middle, or `dx` pixels beside it, is lit or out."""
        x, y = self.places.spot(device)
        return self._shows((x + dx, y), lambda *colour: (sum(colour) > 560) == lit)

    def sees_colour(self, key, hue):
        def is_it(*colour):
            return all(abs(a - b) < 12 for a, b in zip(colour, HUES[hue], strict=True))

        x, y = self.places.spot(key)
        return self._shows((x - self.places.thing(key).way, y), is_it)

    def sees_exactly(self, area):
        """Waits until this area is, pixel for pixel, what is drawn at the X screen's full size."""
        wanted = self.places.picture.subsurface(area)
        for _ in range(600):
            seen = self._picture().subsurface(area)
            if pygame.image.tobytes(seen, "RGB") == pygame.image.tobytes(wanted, "RGB"):
                return True
            time.sleep(0.05)
        return False

    def _picture(self):
        dump = self._frame.read_bytes()
        header, row, colours = (struct.unpack_from(">I", dump, 4 * n)[0] for n in (0, 12, 19))
        return pygame.image.frombuffer(dump[header + 12 * colours :], SIZE, "BGRA", row)

    def _shows(self, at, is_wanted):
        for _ in range(600):
            if is_wanted(*self._picture().get_at(at)[:3]):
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


class RealKiosk(RealWindow):
    """The places of things are taken from a `Visitor`."""

    def __init__(self, folder, environment, places):
        self.places = places
        self._frame = folder / "Xvfb_screen0"
        self._environment = environment
        command = [sys.executable, "-m", "panel", "kiosk", "narvik"]
        self.process = subprocess.Popen(command, env=environment)


@pytest.fixture
def processes():
    """Starts a process that is ended with the test."""
    with ExitStack() as ending:
        yield lambda process: ending.callback(end, process) and process


def end(process):
    process.terminate()
    try:
        process.communicate(timeout=30)
    finally:
        process.kill()


@pytest.fixture
def x_screen(tmp_path, processes):
    """The environment of a program on an X screen of its own."""
    screen = "{}x{}x24".format(*SIZE)
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", screen, "-fbdir", tmp_path]
    command += ["-nolisten", "tcp", "-noreset"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    display = processes(server).stdout.readline().strip()
    return os.environ | {"DISPLAY": f":{display}", "SDL_VIDEODRIVER": "x11"}


@pytest.fixture
def open_window(tmp_path, x_screen, processes):
    def start(station, scale=1, **environment):
        window = RealWindow(tmp_path, x_screen | environment, station, scale)
        processes(window.process)
        return window

    return start


class Clipboard:
    """The X screen's, as another program uses it."""

    def __init__(self, environment, processes):
        self._environment = environment
        self._processes = processes

    def put(self, text):
        command = ["xclip", "-selection", "clipboard", "-quiet"]
        owner = subprocess.Popen(
            command, env=self._environment, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self._processes(owner).stdin.write(text.encode())
        owner.stdin.close()
        owner.stdin = None  # or `communicate` would flush it
        assert self.comes_to_hold(text)

    def comes_to_hold(self, text):
        command = ["xclip", "-selection", "clipboard", "-out"]
        for _ in range(300):
            read = subprocess.run(command, env=self._environment, capture_output=True, timeout=30)
            if read.stdout == text.encode():
                return True
            time.sleep(0.05)
        return False


@pytest.fixture
def clipboard(x_screen, processes):
    if not shutil.which("xclip") and not os.environ.get("PANEL_REQUIRE_TOOLS"):
        pytest.skip("needs xclip")
    return Clipboard(x_screen, processes)


@pytest.fixture
def dense_screen(x_screen, processes):
    """A Wayland screen of two pixels to the point, which covers the X screen and has its mouse."""
    if not shutil.which("weston") and not os.environ.get("PANEL_REQUIRE_TOOLS"):
        pytest.skip("needs weston")
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        command = ["weston", "--backend=x11-backend.so", "--shell=kiosk-shell.so", "--no-config"]
        command += ["--use-pixman", "--socket=dense", "--scale=2"]
        command += [f"--width={SIZE[0] // 2}", f"--height={SIZE[1] // 2}"]
        runtime = {"XDG_RUNTIME_DIR": folder}
        weston = processes(subprocess.Popen(command, env=x_screen | runtime))
        limit = time.monotonic() + 60
        while not Path(folder, "dense").exists():
            assert weston.poll() is None
            assert time.monotonic() < limit
            time.sleep(0.05)
        yield runtime | {"SDL_VIDEODRIVER": "wayland", "WAYLAND_DISPLAY": "dense"}


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
def test_routing_by_mouse_at_drammen(open_window):
    window = open_window("drammen")
    assert window.sees_colour("signal.47001", "grey")
    window.click("signal.47001")
    window.click("signal.47045")
    assert window.sees_colour("signal.47001", "green")
    window.do("type", "sis 47001")
    window.do("key", "Return")
    assert window.sees_colour("signal.47001", "red")
    assert window.close()("signal.47001")[1:] == ["20A"]


@pytest.mark.slow
def test_a_menu_and_a_route_after_a_drag_at_stabekk(open_window):
    window = open_window("stabekk-hovik")
    places = window.places
    assert window.sees_colour("signal.4201", "grey")
    places.drag((500, 230), (560, 250))
    window.do("mousemove", 500, 230, "mousedown", 1, "mousemove", 560, 250, "mouseup", 1)
    assert window.sees_colour("signal.4201", "grey")
    window.click("signal.4201")
    window.click("signal.4211")
    assert window.sees_colour("signal.4201", "green")
    places.pick("signal.4201", button=3)
    entry = next(
        spot for spot in places.desk.panes[0].hotspots if spot.tag == "choose command SIS 4201"
    )
    window.do("mousemove", *places.spot("signal.4201"), "click", 3)
    window.do("mousemove", *entry.hit.center, "click", 1)
    assert window.sees_colour("signal.4201", "red")
    assert window.close()("signal.4201") == ["22", "20A"]


@pytest.mark.slow
def test_the_desk_works_and_closes_while_the_sound_device_hangs(open_window, tmp_path):
    os.mkfifo(device := tmp_path / "unread")
    window = open_window("narvik", SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE=str(device))
    assert window.sees("lamp.block", lit=True)
    window.click("neighbour.exit")
    assert window.sees("lamp.block", lit=False)
    assert window.close()("lamp.block") == ["flash"]


@pytest.mark.slow
def test_a_dense_screen_gets_every_pixel_and_the_mouse_finds_its_mark(dense_screen, open_window):
    window = open_window("narvik", scale=2, **dense_screen)
    assert window.sees("lamp.block", lit=True)
    assert window.sees_exactly(window.places.view("lever.B").hit)
    window.click("neighbour.exit")
    assert window.sees("lamp.block", lit=False)
    window.do("key", "p", "d", "b")
    window.do("mousemove", *window.places.spot("lever.B"), "mousedown", 1)
    window.do("mousemove", *window.places.spot("lever.St"), "mouseup", 1)
    assert window.sees("signal.B", lit=True, dx=8)
    assert window.close()("signal.B") == ["21"]


@pytest.mark.slow
def test_clicking_and_typing_on_a_dense_screen(dense_screen, open_window):
    window = open_window("drammen", scale=2, **dense_screen)
    assert window.sees_colour("signal.47001", "grey")
    window.click("signal.47001")
    window.click("signal.47045")
    assert window.sees_colour("signal.47001", "green")
    window.do("type", "sis 47001")
    window.do("key", "Return")
    assert window.sees_colour("signal.47001", "red")


@pytest.mark.slow
def test_the_kiosk_fills_the_screen_takes_a_click_and_ends_on_the_chord(
    tmp_path, x_screen, processes
):
    places = Visitor(size=SIZE).arrive()
    window = RealKiosk(tmp_path, x_screen, places)
    processes(window.process)
    foot = pygame.Rect(0, SIZE[1] * 7 // 10, SIZE[0], SIZE[1] * 3 // 10)
    assert window.sees("lamp.block", lit=True)
    window.do("mousemove", 300, 20, "click", 1)
    assert window.sees_exactly(foot), "the tasks to choose from"
    window.do("key", "ctrl+alt+shift+q")
    assert window.process.wait(30) == 0


@pytest.mark.slow
def test_a_remark_is_typed_edited_and_passed_through_the_clipboard(clipboard, open_window):
    window = open_window("narvik")
    assert window.sees("lamp.block", lit=True)
    window.do("key", "F7")
    window.places.type("f7")
    window.press("books", "remark")
    clipboard.put("Blåbær\nog 3 €\n")
    window.do("key", "ctrl+v", "ctrl+Left", "ctrl+BackSpace", "ctrl+a", "ctrl+c")
    assert clipboard.comes_to_hold("Blåbær og €")
    window.do("key", "Home", "Delete", "x", "ctrl+a", "ctrl+c")
    assert clipboard.comes_to_hold("xlåbær og €")
    x, y = window.places.hotspot("remark").hit.midleft
    window.do("mousemove", x + 20, y, "click", "--repeat", 2, "--delay", 20, 1, "key", "ctrl+x")
    assert clipboard.comes_to_hold("xlåbær")
    window.do("keydown", "Escape", "sleep", 1, "keyup", "Escape")
    window.places.type("escape")
    window.press("remark")  # the books are still open
    window.do("key", "ctrl+a", "ctrl+c")
    assert clipboard.comes_to_hold(" og €")
