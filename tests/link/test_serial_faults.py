"""The host against each thing that goes wrong on a serial line."""

import errno
import itertools
import random
import sys
import time
from types import SimpleNamespace

import pytest
import serial

from panel.link import bus, polling
from panel.link.frames import Frame
from panel.link.panel_link import PanelLink
from panel.link.polling import Poller
from panel.link.ports import advice_on
from panel.link.serial_line import SerialLine
from panel.link.wiring import Line, Node, load_wiring
from panel.words import ENGLISH
from support.scripted_station import Desk, eventually, station_named

if sys.platform == "win32":
    pytest.skip("needs a pseudo-terminal", allow_module_level=True)

import termios

from support.fake_nodes import FakeNodes

NARVIK = load_wiring(station_named("narvik"))
IN = {f"{line.name} {line.value}": 1 << line.bit for line in NARVIK.nodes[0].inputs}
OUT = {f"{line.name} {line.value}": 1 << line.bit for line in NARVIK.nodes[0].outputs}
REAL_WAITS = {
    "panel.link.bus._START_TIME": bus._START_TIME,
    "panel.link.polling._INIT_TIME": polling._INIT_TIME,
}


class Host:
    def __init__(self, wiring, port):
        self.desk, self.said = Desk("narvik"), []
        self.link = PanelLink(
            wiring, SerialLine(wiring, str(port)), lambda w: self.said.append(ENGLISH(w))
        )
        self.link.line.start()

    def until(self, condition):
        return eventually(lambda: self.link.exchange(self.desk.run, True, True) or condition())

    def until_said(self, text):
        return self.until(lambda: self.said and text in self.said[-1])


@pytest.fixture
def rig(tmp_path, monkeypatch):
    """Only ports that a test lists are ever seen."""
    ports, hosts, nodes = [], [], []
    for name in REAL_WAITS:  # these nodes have no bootloader
        monkeypatch.setattr(name, 0.05)
    monkeypatch.setattr(
        "serial.tools.list_ports.comports", lambda: [p for p in ports if p.path.exists()]
    )

    def plug(name="port", addresses=(0,), usb=None):
        nodes.append(FakeNodes(tmp_path / name, addresses))
        if usb:
            path = nodes[-1].path
            ports.append(
                SimpleNamespace(
                    path=path, device=str(path), vid=usb[0], pid=1, serial_number=usb[1]
                )
            )
        return nodes[-1]

    def host(port=tmp_path / "port", wiring=NARVIK):
        hosts.append(Host(wiring, port))
        return hosts[-1]

    yield SimpleNamespace(plug=plug, host=host)
    for each in hosts:
        each.link.line.stop()
    for each in nodes:
        each.unplug()


@pytest.mark.slow
def test_a_board_that_is_deaf_at_first_is_initialised_and_then_gets_every_lamp(rig):
    node = rig.plug()
    node.deaf, node.uninitialised = True, {0}
    host = rig.host()
    assert host.until(lambda: node.longest_burst)
    node.deaf = False
    assert host.until(lambda: node.lamps.get(0, 0) & OUT["lamp.block on"])
    assert Frame(0, "I", b"\x4d\0\0\0") in node.frames
    assert {len(frame.data) for frame in node.frames if frame.letter == "T"} == {6}
    sent = len(node.frames)
    assert host.until(lambda: [frame.letter for frame in node.frames[sent:]].count("T") > 3), (
        "a refresh"
    )


@pytest.mark.slow
def test_the_line_is_quiet_after_opening_and_a_node_is_left_alone_after_its_init(rig, monkeypatch):
    for name, seconds in REAL_WAITS.items():
        monkeypatch.setattr(name, seconds)
    writes, write = [], serial.Serial.write
    monkeypatch.setattr(
        serial.Serial,
        "write",
        lambda port, data: writes.append((time.monotonic(), data)) or write(port, data),
    )
    rig.plug()
    started = time.monotonic()
    assert rig.host().until_said("connected")
    (init_at, init), (poll_at, poll) = writes[:2]
    assert (init[-6:], poll) == (b"IM\0\0\0\x03", Frame(0, "P").encoded())
    assert (init_at - started > 1.5, poll_at - init_at > 0.5) == (True, True)


@pytest.mark.slow
def test_a_bootloader_that_will_not_be_told_to_leave_is_given_silence(rig, monkeypatch):
    monkeypatch.setattr("panel.link.bus._BOOTLOADER_PATIENCE", 2)
    node, host = rig.plug(), rig.host()
    assert host.until_said("connected")
    node.needs_silence = 1.5
    assert host.until_said("does not answer")
    assert host.until_said("connected")


@pytest.mark.slow
def test_a_node_at_another_speed_is_found_and_the_speed_is_named_and_kept(rig):
    node = rig.plug()
    node.speed = termios.B19200
    host = rig.host()
    assert host.until_said("connected")
    assert "answered at 19200 baud, not 115200" in host.said[-1]
    node.unplug()
    assert host.until_said("lost")
    rig.plug().speed = termios.B19200
    assert host.until_said("connected")
    assert "lost" in host.said[-2], "no search was needed"


@pytest.mark.slow
def test_a_slow_node_that_ignores_speed_is_not_said_to_have_another(rig):
    node = rig.plug()
    node.deaf = True
    host = rig.host()
    assert host.until_said("does not answer")
    node.deaf = False
    assert host.until_said("connected")
    assert "baud" not in host.said[-1]


def test_an_arduinocmri_node_with_a_spare_input_byte_works_the_last_inputs(rig):
    node = rig.plug()
    node.input_bytes = 4
    host = rig.host()
    assert host.until_said("connected")
    node.contacts[0] = IN["key.28 out"]
    assert host.until(lambda: host.desk["key.28"] == "out")


@pytest.mark.slow
def test_a_pulled_cable_is_told_once_lets_go_and_is_found_again_under_another_name(rig):
    node, host = rig.plug(usb=(0x2341, "ours")), rig.host()
    assert host.until_said("connected")
    node.contacts[0] = IN["lever.St left"] | IN["lever.Z1 down"]
    assert host.until(lambda: host.desk["lever.St signal.Z1"] == "left 42")
    node.unplug()
    assert host.until(lambda: host.desk["lever.St signal.Z1"] == "normal 42")
    stranger, again = (
        rig.plug("a stranger", usb=(0x2341, "theirs")),
        rig.plug("second", usb=(0x2341, "ours")),
    )
    again.contacts[0] = IN["lever.St left"] | IN["lever.B left"] | IN["lever.Z4 down"]
    assert host.until_said("second")
    assert host.desk["signal.B signal.Z4 signal.Z1"] == "20B 41 41"
    assert (sum("lost" in each for each in host.said), len(host.said), stranger.frames) == (
        1,
        3,
        [],
    )


@pytest.mark.slow
def test_auto_passes_over_what_is_no_arduino_or_does_not_answer(rig):
    modem, printer = (
        rig.plug("a modem", usb=(0x12D1, "")),
        rig.plug("b printer", addresses=(), usb=(0x1A86, "")),
    )
    host = rig.host("auto")
    assert host.until_said("no panel has answered")
    assert printer.frames
    rig.plug("c panel", usb=(0x2341, ""))
    assert host.until_said("connected on")
    assert ("c panel" in host.said[-1], modem.frames) == (True, [])


@pytest.mark.slow
def test_writes_to_a_dead_board_are_not_taken_for_life(rig):
    node, host = rig.plug(), rig.host()
    assert host.until_said("connected")
    node.contacts[0] = IN["button.ktp down"]
    assert host.until(lambda: host.desk["button.ktp"] == "down")
    node.deaf = True
    assert host.until_said("does not answer")
    assert (host.link.is_connected, host.desk["button.ktp"]) == (False, "up")


@pytest.mark.slow
@pytest.mark.parametrize(
    "error", [serial.SerialTimeoutException("Write timeout"), OSError(errno.EIO, "I/O"), "termios"]
)
def test_a_write_that_blocks_or_fails_closes_the_port_and_opens_it_again(rig, monkeypatch, error):
    rig.plug()
    host, failed, write = rig.host(), [], serial.Serial.write
    assert host.until_said("connected")

    def fail_once(port, data):
        if failed:
            return write(port, data)
        failed.append(port)
        raise termios.error(errno.EIO, "I/O") if error == "termios" else error

    monkeypatch.setattr(serial.Serial, "write", fail_once)
    assert host.until(lambda: len(host.said) == 3)
    assert ("lost" in host.said[1], host.link.is_connected) == (True, True)
    assert (failed[0].is_open, failed[0].write_timeout) == (False, 0.5)


def test_no_burst_can_overflow_a_boards_buffer():
    largest = Node(0, "uno", (Line(63, "a", "b"),), (Line(127, "a", "b"),))
    poller = Poller(largest, outputs=int.from_bytes(b"\x10" * 16))
    bursts = []
    for _ in range(4):
        bursts.append(len(poller.request(0)))
        poller.replied(Frame(0, "R", bytes(8)))
    assert 32 < max(bursts) < 64


def test_no_poll_comes_late_enough_after_the_lamps_for_our_firmware_to_take_them_as_confirmed():
    poller, lamps_at = Poller(NARVIK.nodes[0], outputs=1), 0
    for _ in range(2):
        poller.replied(Frame(0, "R", bytes(3)))
    for now in itertools.accumulate([0.01] * 100 + [0.3, 0.01, 2]):
        lamps_at = now if b"AT" in poller.request(now) else lamps_at
        assert now - lamps_at < 0.3


@pytest.mark.slow
def test_noise_and_a_modems_probes_fire_nothing(rig):
    node, chance, count = rig.plug(), random.Random(1), itertools.count()
    host = rig.host()
    assert host.until_said("connected")
    false_reply = Frame(
        0, "R", (IN["lever.Z1 down"] | IN["button.stop down"]).to_bytes(3, "little")
    ).encoded()

    def garble(reply):
        noise = chance.choice(
            (b"AT+GCAP\r", chance.randbytes(9), reply[:6], Frame(0, "R", b"\xf0").encoded())
        )
        return noise + (false_reply if next(count) % 2 else reply)

    node.garble, sent = garble, len(node.frames)
    assert host.until(lambda: len(node.frames) > sent + 100)
    assert host.desk.run.history == []
    node.contacts[0] = IN["lever.Z1 down"]
    assert host.until(lambda: host.desk["signal.Z1 lamp.stop"] == "42 off"), (
        "chatter holds up no other contact"
    )


@pytest.mark.slow
def test_several_nodes_share_a_line_and_one_may_be_dead(rig, tmp_path):
    nodes = "".join(
        f'[[node]]\naddress = {address}\nboard = "smini"\n'
        f'inputs = [{{ bit = 1, name = "lever.{z}", value = "down" }}]\n'
        f'outputs = [{{ bit = 47, name = "signal.{z}", value = "42" }}]\n'
        for address, z in ((3, "Z1"), (5, "Z5"), (9, "Z7"))
    )
    (tmp_path / "w.toml").write_text(f"format = 1\n{nodes}")
    line = rig.plug(addresses=(3, 5))
    host = rig.host(wiring=load_wiring(station_named("narvik"), tmp_path / "w.toml"))
    assert host.until(lambda: len(host.link.mirror.contacts) == 2)
    line.contacts[5] = 2
    assert host.until(lambda: line.lamps == {3: 0, 5: 1 << 47})
    assert host.until_said("node 9")
    line.uninitialised, line.contacts[9], before = {9}, 0, len(line.frames)
    assert host.until_said("connected")
    assert [frame.address for frame in line.frames[before:]].count(5) > 2, "it went on meanwhile"
    host.link.line.stop()
    assert eventually(lambda: line.lamps[5] == 0), "no proceed lamp is left lit"


@pytest.mark.slow
def test_a_port_that_is_missing_or_in_use_names_the_fix_and_is_tried_again(rig):
    host = rig.host()
    assert host.until_said("there is no port")
    host.link.line.stop()
    node = rig.plug()
    with serial.Serial(str(node.path), exclusive=True):
        host = rig.host()
        assert host.until_said("Close the other program")
    assert host.until_said("connected")


def test_no_permission_names_the_group():
    assert "dialout" in ENGLISH(advice_on(serial.SerialException(errno.EACCES, "denied"), "port"))
