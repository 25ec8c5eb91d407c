"""The compiled sketch behind its stock bootloader in simavr, joined to the installed product."""

import os
import subprocess
import sys
import time
from functools import cache

import pytest
import serial
from simulated_board import SimulatedBoard, build, has_toolchain

from panel.kit.sketch import SKETCH
from panel.link.frames import Decoder, Frame
from panel.link.wiring import load_wiring
from panel.script.record import resume
from support.files import ROOT
from support.scripted_station import eventually, station_named

pytestmark = pytest.mark.skipif(
    not has_toolchain() and not os.environ.get("PANEL_REQUIRE_TOOLS"),
    reason="needs arduino-builder, avr-gcc and simavr; .ci/run installs them",
)

both_boards = pytest.mark.parametrize("kind", ["mega", "uno"])

FIRST_RELEASE = ROOT / "tests" / "support" / "first_release.ino"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def build_once(station, kind, source=None, baud=None):
        wiring, folder = (
            load_wiring(station_named(station), board=kind).adjusted(None, baud, None),
            tmp_path_factory.mktemp(kind),
        )
        build(wiring, folder, source)
        return wiring, folder

    return build_once


class Bench:
    def __init__(self, wiring, built, folder):
        self.station = wiring.station.reference
        self.port, self.recording, self.log = (
            folder / name for name in ("port", "run.panel", "log")
        )
        self.board = SimulatedBoard(wiring, built, self.port)
        self.product = None
        assert self.board.wait_for(lambda lit: lit - {"link"}), "the sketch has started"

    def start_product(self, *options):
        command = [
            "-m",
            "panel",
            "run",
            self.station,
            "--serial",
            self.port,
            "--record",
            self.recording,
            *options,
        ]
        with self.log.open("w") as log:
            self.product = subprocess.Popen([sys.executable, *command], stdout=log, stderr=log)
        self.wait_for_connection(1)

    def wait_for_connection(self, count):
        assert eventually(lambda: self.log.read_text().count("is connected") >= count)

    def seconds_to_connect(self, cause, since=0):
        """On the board's clock, which a busy machine slows along with everything else."""
        events = self.board.events
        assert eventually(lambda: cause in dict(events[since:]) and events[-1][0] == "served")
        return events[-1][1] - next(at for name, at in events[since:] if name == cause)

    def sees(self, *lit, out=()):
        return self.board.wait_for(lambda now: now >= set(lit) and not now & set(out))

    def move(self, *contacts, closed=True):
        """Waits until the product has recorded it, so that a slow machine loses no move."""
        for contact in contacts:
            size = self.recording.read_text().count("\nset ")
            self.board.contact(contact, closed)
            assert eventually(lambda size=size: self.recording.read_text().count("\nset ") > size)

    def flick(self, *contacts):
        self.move(*contacts)
        self.move(*contacts, closed=False)

    def stop_product(self):
        self.product.terminate()
        assert self.product.wait(30) == 0
        assert "Traceback" not in self.log.read_text()
        return resume(self.recording)


@pytest.fixture
def bench(built, tmp_path):
    benches = []

    def set_up(station, kind, **options):
        benches.append(Bench(*built(station, kind, **options), tmp_path))
        return benches[-1]

    yield set_up
    for each in benches:
        if each.product:
            each.product.kill()
            each.product.wait()
        each.board.close()


@pytest.mark.slow
@both_boards
def test_an_arrival_at_narvik_with_a_reset_and_a_pulled_cable_in_mid_route(bench, kind):
    desk = bench("narvik", kind)
    desk.start_product("--size", "1024x600")
    assert desk.seconds_to_connect("opened") < 4
    assert desk.sees("signal.B 20B", "lamp.block on", "link", out=["signal.B 21"])
    desk.move("neighbour.exit on", "section.line_far occupied")
    assert desk.sees("bell.arrival on", out=["lamp.block on"])
    assert desk.sees("lamp.block on"), "it flashes"
    desk.move("neighbour.exit on", closed=False)
    desk.flick("button.route down")
    desk.flick("lever.St left", "lever.B left")
    assert desk.sees("signal.B 21", "lamp.route on", out=["signal.B 20B", "bell.arrival on"])

    desk.board.order("reset")
    assert desk.sees("signal.B 21", "signal.B 20B"), "the lamp test"
    assert desk.seconds_to_connect("reset") < 4
    assert desk.sees("signal.B 21", "lamp.route on", out=["signal.B 20B"])

    desk.move("button.ktp down")
    desk.board.order("unplug")
    assert desk.sees("signal.B 20B", out=["signal.B 21", "link"])
    assert eventually(lambda: "set button.ktp up" in desk.recording.read_text())
    desk.board.contact("lever.Z1 down", True)
    connections = desk.log.read_text().count("is connected")
    events = len(desk.board.events)
    desk.board.order("plug")
    desk.wait_for_connection(connections + 1)
    assert desk.seconds_to_connect("opened", since=events) < 4
    assert desk.sees("signal.B 21", "signal.Z1 41", out=["signal.B 20B", "signal.Z1 42"])

    desk.move("section.line_near occupied", "section.B occupied")
    assert desk.sees("signal.B 20B", "lamp.route on", out=["signal.B 21"])
    desk.move(
        "section.line_far occupied",
        "section.line_near occupied",
        "section.B occupied",
        closed=False,
    )
    desk.flick("button.route down")
    assert desk.sees("lamp.block on", out=["lamp.route on"])
    run = desk.stop_product()
    assert [run.engine.value(n) for n in ("block.Djupvik", "lever.Z1", "button.ktp")] == [
        "free",
        "normal",
        "up",
    ]
    assert desk.log.read_text().count("is lost") == 1


@pytest.mark.slow
@both_boards
def test_the_trip_to_hen_with_the_key_and_no_window(bench, kind):
    desk = bench("follum", kind)
    desk.start_product("--no-window")
    assert desk.sees("lamp.slock on", out=["signal.Z1 42"])
    desk.move("section.1 occupied")
    desk.flick("lever.86 minus")
    desk.move("lever.Z1 down", "lever.slock down")
    assert desk.sees("points.86 reverse", "derailer.XV off", "signal.Z1 41", out=["lamp.slock on"])
    desk.move("key.slock out")
    assert desk.sees("signal.Z1 42", out=["signal.Z1 41"])
    desk.move(*(f"section.{n} occupied" for n in "234"))
    desk.move(*(f"section.{n} occupied" for n in "123"), closed=False)
    assert desk.sees("signal.Z1 41", "points.86 normal", "derailer.XV on", out=["signal.Z1 42"])
    assert desk.stop_product().engine.value("lock.slock") == "used"


@pytest.mark.slow
def test_a_mega_with_the_first_firmware_that_does_not_reset_on_opening(bench):
    desk = bench("narvik", "mega", source=FIRST_RELEASE)
    desk.board.order("autoreset 0")
    with serial.Serial(str(desk.port), 115200, timeout=0.05) as port:
        desk.board.order("reset")
        assert eventually(lambda: port.write(b"\0") and "reset" in dict(desk.board.events))
        assert [poll(port) for _ in range(3)] == [None] * 3, "polls hold it in the bootloader"
    events = len(desk.board.events)
    desk.start_product("--no-window")
    assert desk.seconds_to_connect("opened", since=events) < 4
    desk.move("lever.Z1 down")
    assert desk.sees("signal.Z1 42", out=["signal.Z1 41"])


@pytest.mark.slow
def test_a_mega_at_9600_baud_is_found_and_is_back_soon_after_a_reset(bench):
    desk = bench("narvik", "mega", baud=9600)
    desk.start_product("--no-window")
    assert "answered at 9600 baud, not 115200" in desk.log.read_text()
    desk.board.order("reset")
    assert desk.seconds_to_connect("reset") < 4


@pytest.mark.slow
def test_another_architecture_is_told_which_boards_will_do():
    result = subprocess.run(["gcc", "-E", "-xc", SKETCH], capture_output=True, text=True)
    assert (result.returncode, result.stderr.count("error:")) == (1, 1)
    assert "Uno R3 or a Mega 2560" in result.stderr


def open_when_started(desk):
    """With no reset, which would leave the first polls to the bootloader."""
    desk.board.order("autoreset 0")
    assert desk.sees("signal.B 20B", out=["signal.B 21"]), "the lamp test is over"
    return serial.Serial(str(desk.port), 115200, timeout=0.05)


def poll(port, address=0):
    decoder = Decoder()
    port.reset_input_buffer()
    port.write(Frame(address, "P").encoded())
    for _ in range(6):
        if frames := decoder.feed(port.read(max(1, port.in_waiting)) + port.read_until(b"\x03")):
            return int.from_bytes(frames[0].data, "little")
    return None


def lamps(bits):
    return Frame(0, "T", bits.to_bytes(6, "little")).encoded()


@pytest.mark.slow
@both_boards
def test_the_firmware_by_itself(bench, kind):
    desk = bench("narvik", kind)
    board, outputs = desk.board, [f"{line.name} {line.value}" for line in desk.board.node.outputs]
    assert desk.sees(*outputs[:-1], out=["bell.arrival on"]), "the lamp test spares the bell"
    with open_when_started(desk) as port:
        assert eventually(lambda: poll(port) == 0 and "signal.B 21" not in board.lit and board.lit)
        assert poll(port, address=1) is None
        for line in board.node.inputs:
            board.contact(f"{line.name} {line.value}", True)
            assert eventually(lambda line=line: poll(port) == 1 << line.bit)
            board.contact(f"{line.name} {line.value}", False)
        for bit, name in enumerate(outputs):
            port.write(lamps(1 << bit) * 2)
            assert board.wait_for({name, "link"}.__eq__)

        board.history.clear()
        green, route = (1 << outputs.index(name) for name in ("signal.B 21", "lamp.route on"))
        port.write(lamps(green) + lamps(0) + lamps(green)[:-3] + b"\xff" + lamps(route))
        assert board.wait_for({"lamp.route on", "link"}.__eq__)
        assert not any("signal.B 21" in lit for lit in board.history), "one frame is not enough"

        port.write(lamps(green) * 2)
        assert desk.sees("signal.B 21")
        assert desk.sees("signal.B 20B", "signal.Z1 41", out=["signal.B 21", "link"]), "silence"
        assert desk.sees("link"), "the link lamp flashes"


@pytest.mark.slow
def test_a_host_like_jmri_that_sends_a_proceed_lamp_once_and_then_only_polls(bench):
    desk = bench("narvik", "uno")
    board, init = desk.board, Frame(0, "I", b"M\0\0\0").encoded()
    green = 1 << next(line.bit for line in board.node.outputs if line.value == "21")
    with open_when_started(desk) as port:
        board.history.clear()
        port.write(init + lamps(0) + lamps(green) + Frame(0, "P").encoded() * 3)
        assert desk.sees("link", out=["signal.B 20B"])
        assert desk.sees("signal.B 20B")
        assert not any("signal.B 21" in lit for lit in board.history), "early polls confirm nothing"

        port.write(lamps(green))
        assert eventually(lambda: poll(port) == 0 and "signal.B 21" in board.lit)
        board.history.clear()
        until = time.monotonic() + 3
        assert eventually(lambda: poll(port) == 0 and time.monotonic() > until)
        assert (board.history, "signal.B 21" in board.lit) == ([], True)

        port.write(init)
        assert eventually(lambda: poll(port) == 0 and "signal.B 20B" in board.lit)


@pytest.mark.slow
@both_boards
@pytest.mark.parametrize("closed", [False, True])
def test_a_bounce_on_either_edge_is_not_reported(bench, kind, closed):
    desk = bench("narvik", kind)
    with open_when_started(desk) as port:
        desk.board.contact("lever.St left", closed)
        assert eventually(lambda: poll(port) == closed)
        desk.board.bounce("lever.St left", closed, milliseconds=3, times=200)
        assert {poll(port) for _ in range(100)} - {None} == {closed}
