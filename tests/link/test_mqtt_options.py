import pytest

from panel.link.mqtt_broker import BrokerOptions, find_broker
from panel.link.mqtt_link import topic_level


@pytest.mark.parametrize(
    ("written", "address", "has_tls"),
    [
        ("localhost", "localhost:1883", False),
        (" Hall.local:1900 ", "Hall.local:1900", False),
        ("hall:8883", "hall:8883", True),
        ("MQTTS://hall/", "hall:8883", True),
        ("mqtts://hall:1900", "hall:1900", True),
        ("tcp://hall:8883", "hall:8883", False),
        ("::1", "[::1]:1883", False),
        ("[::1]:1900", "[::1]:1900", False),
    ],
)
def test_an_address_as_people_write_it(written, address, has_tls):
    broker = find_broker(BrokerOptions(written))
    assert (broker.address, bool(broker.tls)) == (address, has_tls)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "told"),
    [
        ("--mqtt localhost:99999", "not a broker's address"),
        ("--mqtt localhost:0", "not a broker's address"),
        ("--mqtt ws://localhost", "not a broker's address"),
        ("--mqtt a..b", "not a broker's address"),
        ("--mqtt=", "not a broker's address"),
        ("--mqtt desk:hemmelig@localhost", "cannot hold a user or a password"),
        ("--mqtt-user desk", "but no broker"),
        ("--mqtt localhost --mqtt-password-file secret", "but no user"),
        (
            "--mqtt localhost --mqtt-user desk --mqtt-password-file empty",
            "empty: the file holds no",
        ),
        ("--mqtt localhost --mqtt-user desk --mqtt-password-file lines", "one short line"),
        ("--mqtt localhost --mqtt-ca secret", "secret: the file holds no certificate"),
        ("--mqtt localhost --mqtt-ca empty", "empty: the file holds no certificate"),
        ("--mqtt localhost --mqtt-ca missing", "missing: cannot be read"),
    ],
)
def test_a_slip_stops_the_command_and_shows_no_password(
    panel, tmp_path, monkeypatch, options, told
):
    monkeypatch.chdir(tmp_path)
    for name, text in (("secret", "hemmelig\n"), ("empty", ""), ("lines", "desk\nhemmelig\n")):
        (tmp_path / name).write_text(text)
    result = panel("kiosk", "narvik", "--check", *options.split())
    assert (result.exit_code, told in result.stderr) == (2, True), result.stderr
    assert "hemmelig" not in result.output


def test_a_slip_in_the_kiosks_settings_has_its_line(panel, tmp_path):
    (settings := tmp_path / "kiosk.toml").write_text('format = 1\n\nmqtt = "hall:port"\n')
    result = panel("kiosk", "narvik", "--check", "--settings", settings)
    assert "kiosk.toml:3: 'hall:port' is not a broker's address" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("options", [(), ("--no-window",)])
def test_a_run_with_nothing_to_work_it_from_names_both_links(panel, monkeypatch, options):
    monkeypatch.setattr("panel.ui.window.has_display", lambda: bool(options))
    result = panel("run", "narvik", *options)
    assert (result.exit_code, "--serial" in result.stderr) == (2, True)
    assert ("--mqtt" in result.stderr, "no display" in result.stderr) == (True, not options)


def test_a_name_stays_one_level_of_a_topic():
    assert topic_level("points.1/2+#%\n") == "points.1%2F2%2B%23%25%0A"
    assert topic_level("A\u030as (øst)") == "Ås (øst)"
