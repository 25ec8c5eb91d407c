"""The desk at a real Mosquitto: as its own process, and behind the window and the kiosk."""

import os
import signal
import subprocess
import sys
import time

import pytest

from panel.exhibit.exhibit import Phase
from panel.link.mqtt_broker import PASSWORD_VARIABLE, BrokerOptions, find_broker
from panel.link.mqtt_link import join_broker
from panel.link.mqtt_session import FRESH_FOR
from panel.link.wiring import load_wiring
from panel.script.record import resume
from panel.words import ENGLISH
from support.files import ROOT
from support.mosquitto import Mosquitto, needs_mosquitto
from support.scripted_station import eventually, station_named
from support.user import User
from support.visitor import Visitor

pytestmark = needs_mosquitto


@pytest.fixture
def broker(tmp_path):
    yield (broker := Mosquitto(tmp_path))
    broker.kill()


@pytest.fixture
def launch(tmp_path):
    """Starts `panel` as a process. Its `said()` is what it has written to stderr."""
    started = []

    def start(*words, **environment):
        log = tmp_path / f"log{len(started)}"
        with log.open("w") as stderr:
            process = subprocess.Popen(
                [sys.executable, "-m", "panel", *map(str, words)],
                env=os.environ | environment,
                stdout=subprocess.DEVNULL,
                stderr=stderr,
            )
        process.said = log.read_text
        started.append(process)
        return process

    yield start
    for process in started:
        process.kill()
        process.wait()
        assert "Traceback" not in process.said()


class Joined:
    """A window or a kiosk in this process, whose time passes only when a test waits."""

    def __init__(self, broker, station, front_end, **setup):
        self.told = []
        found = find_broker(BrokerOptions(broker.address))
        self.link = join_broker(found, station_named(station), self._tell)
        self.front = front_end(station, broker=self.link, **setup)
        self.builder = broker.client(station)
        self.link.line.start()
        self.until(lambda: self.builder.status == "online" and self.link.status.is_online)

    def _tell(self, words):
        self.told.append(ENGLISH(words))

    def until(self, condition):
        assert eventually(lambda: (self.front.wait(1), condition())[1]), self.told

    def shows(self, names, values):
        self.until(lambda: self.builder[names] == values)

    def says(self, text):
        self.until(lambda: any(text in each for each in self.told))


@pytest.fixture
def join(broker):
    links = []

    def start(station, front_end=User, **setup):
        links.append(Joined(broker, station, front_end, **setup))
        return links[-1]

    broker.start()
    yield start
    for each in links:
        each.link.line.stop()


def online(broker, name, **login):
    builder = broker.client(name, **login)
    assert eventually(lambda: builder.status == "online")
    return builder


def shows(builder, names, values):
    assert eventually(lambda: builder[names] == values), builder[names]


@pytest.mark.slow
def test_the_trip_to_hen_outlasts_a_broker_that_is_killed(broker, launch, tmp_path):
    broker.start()
    record = tmp_path / "trip.panel"
    desk = launch("run", "follum", "--mqtt", broker.address, "--no-window", "--record", record)
    hall = online(broker, "follum")
    assert hall["points.86 signal.Z1 lamp.slock"] == "normal 41 on"
    hall.set("section.1 occupied lever.86 minus")
    shows(hall, "points.86 derailer.XV lever.86", "reverse off minus")

    broker.kill()
    assert eventually(lambda: "is lost" in desk.said())
    time.sleep(1.5)  # for several tries to fail
    hall = online(broker.start(), "follum")
    assert hall["lever.86 points.86 section.1"] == "normal reverse occupied"

    hall.set("lever.Z1 down lever.slock down key.slock out")
    shows(hall, "signal.Z1", "42")
    hall.set("section.2 occupied section.3 occupied section.4 occupied")
    hall.set("section.1 clear section.2 clear section.3 clear")
    shows(hall, "signal.Z1 points.86 derailer.XV", "41 normal on")
    desk.terminate()
    assert desk.wait(30) == 0
    assert eventually(lambda: hall.status == "offline")
    assert (desk.said().count("is lost"), desk.said().count("is connected")) == (1, 2)
    assert resume(record).engine.value("section.4") == "occupied"


@pytest.mark.slow
@pytest.mark.parametrize("command", ["run", "kiosk"])
def test_a_window_that_is_killed_is_marked_offline(broker, launch, command):
    desk = launch(command, "narvik", "--mqtt", broker.start().address, "--size", "1024x600")
    hall = online(broker, "narvik")
    hall.set("lever.Z4 down")
    shows(hall, "signal.Z4", "42")
    desk.kill()
    assert eventually(lambda: hall.status == "offline")
    late = broker.client("narvik")
    assert eventually(lambda: late.status == "offline")


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("window", ["--no-window", "--size=1024x600"])
def test_a_broker_and_a_serial_panel_work_one_desk(broker, launch, tmp_path, window):
    from support.fake_nodes import FakeNodes

    node, panel = load_wiring(station_named("narvik")).nodes[0], FakeNodes(tmp_path / "port")
    bit = {f"{line.name} {line.value}": 1 << line.bit for line in node.inputs + node.outputs}
    try:
        launch("run", "narvik", window, "--mqtt", broker.start().address, "--serial", panel.path)
        hall = online(broker, "narvik")
        hall.set("lever.Z4 down")
        assert eventually(lambda: panel.lamps.get(0, 0) & bit["signal.Z4 42"])
        panel.contacts[0] = bit["lever.Z1 down"]
        shows(hall, "lever.Z1 lever.Z4", "down down")
    finally:
        panel.unplug()


@pytest.mark.slow
def test_a_desk_that_is_closed_leaves_its_signals_at_stop(join):
    desk = join("narvik")
    desk.builder.set("lever.St left lever.B left")
    desk.shows("signal.B", "21")
    desk.link.line.stop()
    assert eventually(lambda: desk.builder.status == "offline")
    assert desk.builder["signal.B"] == "20B"


@pytest.mark.slow
def test_a_broker_that_starts_after_the_desk_is_found(broker, launch):
    desk = launch("run", "museum", "--mqtt", broker.address, "--mqtt-name", "hall/2", "--no-window")
    assert eventually(lambda: f"No broker answers at {broker.address}" in desk.said())
    assert online(broker.start(), "hall%2F2")["signal.A"] == "20B"


@pytest.mark.slow
def test_a_retained_order_fires_nothing_whenever_it_was_left(broker, join):
    broker.client("narvik").publish("set/lever.Z1", "down", retain=True)
    desk = join("narvik")
    desk.builder.publish("set/lever.Z5", "down", retain=True)
    desk.builder.set("lever.Z4 down")
    desk.shows("lever.Z1 lever.Z5 lever.Z4", "normal normal down")
    assert sum("is retained" in each for each in desk.told) == 2


@pytest.mark.slow
def test_an_order_that_waited_for_a_busy_desk_fires_nothing_but_can_let_go(join):
    desk = join("narvik")
    desk.builder.set("lever.St left")
    desk.shows("lever.St", "left")
    desk.builder.set("lever.B left lever.St normal")
    time.sleep(FRESH_FOR + 0.5)
    desk.shows("lever.St lever.B signal.B", "normal normal 20B")
    desk.says("lever.B came too late")


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs SIGSTOP")
def test_an_order_that_waited_in_the_network_fires_nothing(broker, launch):
    desk = launch("run", "narvik", "--mqtt", broker.start().address, "--no-window")
    hall = online(broker, "narvik")
    desk.send_signal(signal.SIGSTOP)
    hall.set("lever.Z1 down")
    time.sleep(FRESH_FOR + 0.5)
    desk.send_signal(signal.SIGCONT)
    assert eventually(lambda: desk.said().count("is connected") == 2)
    hall.set("lever.Z4 down")
    shows(hall, "lever.Z1 lever.Z4", "normal down")


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs SIGSTOP")
def test_a_broker_that_falls_silent_lets_sprung_controls_go(broker, join):
    desk = join("narvik")
    desk.builder.set("lever.Z4 down lever.St left")
    desk.shows("lever.St", "left")
    broker.process.send_signal(signal.SIGSTOP)
    desk.until(lambda: desk.front["lever.St lever.Z4"] == "normal down")
    assert "is lost" in ENGLISH(desk.front.app.desk.coach.notice().reasons[0].sentence)
    broker.process.send_signal(signal.SIGCONT)
    desk.until(lambda: desk.builder["lever.St"] == "normal" and desk.builder.status == "online")


@pytest.mark.slow
def test_a_clients_own_will_can_let_go_of_what_it_held(join):
    desk = join("narvik")
    desk.builder.set("button.earth down lever.Z4 down")
    desk.shows("button.earth", "down")
    desk.builder.publish("let_go", "")
    desk.shows("button.earth lever.Z4", "up down")


@pytest.mark.slow
def test_a_late_will_of_an_earlier_desk_is_put_right(join):
    desk = join("narvik")
    desk.builder.publish("status", "offline", retain=True)
    desk.builder.set("lever.Z4 down")
    desk.until(lambda: desk.builder["lever.Z4"] == "down" and desk.builder.status == "online")


@pytest.mark.slow
def test_only_what_a_mock_panel_could_have_is_taken(join):
    desk = join("narvik")
    for name, value, complaint in (
        ("signal.B", "21", "worked by the relays"),
        ("fault.power", "on", "is the instructor's"),
        ("fault.section.B", "on", "fault.section.B"),
        ("leverZ1", "down", "Did you mean 'lever.Z1'?"),
        ("lever.Z1/x", "down", "no device 'lever.Z1/x'"),
        ("lever.Z1", "dwn", "Did you mean 'down'?"),
        ("lever.Z1", b"\xff\x1b[2J" * 9999, r"\x1b[2J"),
    ):
        for _ in range(2):
            desk.builder.publish(f"set/{name}", value)
        desk.says(complaint)
    assert desk.front.app.desk.run.history == []
    desk.builder.publish("set/LEVER.z4", ' "Down"\r\n')
    desk.builder.set("neighbour.exit on")
    desk.shows("lever.Z4 neighbour.exit", "down on")
    assert len(desk.told) == len(set(desk.told))


@pytest.mark.slow
def test_a_lesson_takes_no_order_before_it_starts_and_none_for_the_field(join):
    desk = join("narvik", lesson="narvik-first")
    desk.builder.set("lever.Z4 down section.B occupied")
    desk.says("in a lesson, section.B")
    desk.front.press("start")
    desk.builder.set("lever.Z1 down")
    desk.shows("lever.Z1 lever.Z4 section.B", "down normal clear")


@pytest.mark.slow
def test_a_screen_station_is_published_whole_and_takes_no_orders(join):
    desk = join("drammen")
    charts = desk.front.engine.charts.values()
    published = {topic for topic in desk.builder.seen if topic.startswith("state/")}
    assert len(published) == sum(not chart.auxiliary for chart in charts)
    assert desk.builder["signal.47001"] == "20A"
    desk.builder.set("section.L occupied")
    desk.says("worked from a screen")
    assert desk.front["section.L"] == "clear"


@pytest.mark.slow
def test_the_kiosk_lights_the_hall_by_itself_and_wakes_only_for_a_real_move(join):
    kiosk = join("narvik", Visitor)
    kiosk.front.wait_until(lambda: "21" in kiosk.front["signal.B signal.L"], step=100)
    kiosk.until(lambda: "21" in kiosk.builder["signal.B signal.L"])
    kiosk.builder.set("lever.Z4 normal nothing here")
    kiosk.says("no device 'nothing'")
    assert kiosk.front.exhibit.phase is Phase.DEMONSTRATION
    kiosk.builder.set("lever.Z4 down")
    kiosk.shows("signal.Z4 signal.B signal.L", "42 20B 20B")
    assert kiosk.front.exhibit.has_visitor


@pytest.mark.slow
@pytest.mark.parametrize("source", ["file", "variable", "settings"])
def test_tls_and_a_password(broker, launch, tmp_path, source):
    ca, tls = broker.certificate()
    broker.start(tls, broker.passwords("desk", "blåbær 7"))
    (tmp_path / "secret").write_bytes("blåbær 7\r\n".encode("utf-16"))
    words = ("run", "narvik", "--no-window", "--mqtt", broker.address, "--mqtt-ca", ca)
    if source == "file":
        launch(*words, "--mqtt-user", "desk", "--mqtt-password-file", tmp_path / "secret")
    elif source == "variable":
        launch(*words, "--mqtt-user", "desk", **{PASSWORD_VARIABLE: "blåbær 7"})
    else:
        (tmp_path / "kiosk.toml").write_text(
            f'format = 1\n[mqtt]\nbroker = "{broker.address}"\nuser = "desk"\n'
            'password_file = "secret"\nca_file = "broker.crt"\n'
        )
        launch("kiosk", "narvik", "--settings", tmp_path / "kiosk.toml")
    hall = online(broker, "narvik", user="desk", password="blåbær 7", ca=ca)
    hall.set("lever.Z4 down")
    shows(hall, "signal.Z4", "42")


def from_the_manual(beginning):
    blocks = (ROOT / "docs" / "mqtt.md").read_text("utf-8").split("```\n")
    return next(block for block in blocks if block.startswith(beginning))


@pytest.mark.slow
def test_the_manuals_broker_keeps_its_rights_and_forgets_a_proceed_in_a_power_cut(
    broker, launch, tmp_path
):
    (tmp_path / "certs").mkdir()
    (tmp_path / "rights").write_text(from_the_manual("user desk"))
    ca, _ = broker.certificate("certs/hall")
    for user in ("desk", "signal", "levers"):
        broker.passwords(user, "hemmelig")
    settings = (
        f"persistence true\npersistence_location {tmp_path}/",  # as Debian has it
        "autosave_on_changes true\nautosave_interval 1",
        from_the_manual("persistence")
        .replace("listener 8883", "")
        .replace("/etc/mosquitto", str(tmp_path)),
    )
    login = {"password": "hemmelig", "ca": ca}
    desk = launch(
        *("run", "narvik", "--no-window", "--mqtt", broker.start(*settings).address),
        *("--mqtt-ca", ca, "--mqtt-user", "desk"),
        **{PASSWORD_VARIABLE: "hemmelig"},
    )
    hall, levers = (online(broker, "narvik", user=user, **login) for user in ("signal", "levers"))
    hall.set("lever.Z1 down")
    levers.publish("state/signal.Z5", "42", retain=True)
    levers.set("lever.Z4 down lever.St left")
    shows(hall, "lever.Z1 signal.Z5 signal.Z4 lever.St", "normal 41 42 left")
    levers.publish("let_go", "")
    shows(hall, "lever.St", "normal")

    broker.kill()
    desk.kill()
    late = broker.start(*settings).client("narvik", user="levers", **login)
    late.publish("let_go", "after all that is retained")
    assert eventually(lambda: "let_go" in late.seen)
    assert list(late.seen) == ["let_go"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("slip", "told"),
    [
        ("password", "refuses us: Not authorized"),
        ("rights", "refuses us: Not authorized"),
        ("issuer", "is not trusted"),
        ("name", "is not trusted: IP address mismatch"),
        ("no tls", "whether it uses TLS"),
    ],
)
def test_a_slip_in_logging_in_is_named(broker, launch, tmp_path, slip, told):
    ca, tls = broker.certificate(host="DNS:hall" if slip == "name" else "IP:127.0.0.1")
    (tmp_path / "rights").write_text(f"user desk\ntopic {'read ' * (slip == 'rights')}#\n")
    broker.start(tls, broker.passwords("desk", "hemmelig"), f"acl_file {tmp_path / 'rights'}")
    trusted = broker.certificate("other")[0] if slip == "issuer" else ca
    desk = launch(
        *("run", "narvik", "--no-window", "--mqtt", broker.address, "--mqtt-user", "desk"),
        *(() if slip == "no tls" else ("--mqtt-ca", trusted)),
        **{PASSWORD_VARIABLE: "hemmelig?" if slip == "password" else "hemmelig"},
    )
    assert eventually(lambda: told in desk.said()), desk.said()
    assert "hemmelig" not in desk.said()
    assert "is connected" not in desk.said()
