"""The kiosk as its curator meets it: the files, the command and a long day."""

import csv
import importlib.util
import os
import signal
import subprocess
import sys
import time
from datetime import datetime, timedelta

import pytest

from panel.exhibit import check_challenges
from panel.exhibit.counts import kiosk_folder
from panel.exhibit.kiosk_settings import read_settings
from panel.exhibit.log import MOST_BYTES, OLD_FILES, Log
from panel.files.problems import InputError
from panel.files.shipped import HARDWARE, LAYOUTS
from panel.layout import load_station
from panel.operations import load_operations
from support.visitor import Visitor

EXAMPLE = HARDWARE / "kiosk" / "kiosk.toml"
MONDAY = datetime(2027, 6, 7)


def settings_file(tmp_path, text):
    path = tmp_path / "kiosk.toml"
    path.write_text(f"format = 1\n{text}\n", "utf-8")
    return path


@pytest.mark.slow
def test_the_example_settings_name_the_station_and_the_hours(panel):
    assert panel("kiosk", "--settings", EXAMPLE, "--check").output.startswith("Narvik: 4 ")
    hours = read_settings(EXAMPLE).hours
    moments = [(0, 12), (1, 9.99), (1, 10), (1, 16), (5, 13.5), (5, 17)]
    is_open = [hours.is_open(MONDAY + timedelta(days=d, hours=h)) for d, h in moments]
    assert is_open == [False, False, True, False, False, True]


def test_hours_may_run_past_midnight_and_a_day_that_is_left_out_is_closed(tmp_path):
    hours = read_settings(settings_file(tmp_path, '[Hours]\nSunday = "20.30–02"')).hours
    is_open = [hours.is_open(MONDAY + timedelta(hours=h)) for h in (-4, -3, 1, 2, 21)]
    assert is_open == [False, True, True, False, False]


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("volum = 3", "Did you mean 'volume'?"),
        ("volume = 101", "'volume'"),
        ("idle_seconds = 0", "'idle_seconds'"),
        ('language = "de"', "'de'"),
        ('station = "narvk"', "Did you mean 'narvik'?"),
        ('pin = "12"', "4 to 12 digits"),
        ('hours = "10-25"', "'10-25' is not opening hours"),
        (f'title = "{"x" * 61}"', "over 60 characters"),
        ("title = Museet", "not valid TOML"),
    ],
)
def test_a_mistake_in_the_settings_is_named_at_start(panel, tmp_path, line, named):
    result = panel("kiosk", "follum", "--settings", settings_file(tmp_path, line))
    assert result.exit_code == 2
    assert "kiosk.toml:2: " in result.output
    assert named in result.output


def test_with_no_station_it_says_where_to_name_one(panel):
    result = panel("kiosk")
    assert result.exit_code == 2
    assert "kiosk.toml: no station is named" in result.output


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ('"narvik-exit"', '"narvik-exot"', "Did you mean 'narvik-exit'?"),
        ('"set_exit"', '"note_departure"', "no further step 'note_departure' at the panel"),
        ('"signal.L"', '"signal.Q"', "there is no device 'signal.Q'"),
        ('"passenger"', '"tram"', "'tram' is not allowed"),
    ],
)
def test_a_mistake_in_the_challenges_is_named_with_its_line(narvik_copy, right, wrong, named):
    path = narvik_copy / "visitors.toml"
    text = path.read_text("utf-8").replace(right, wrong)
    path.write_text(text, "utf-8")
    with pytest.raises(InputError) as raised:
        check_challenges(load_operations(load_station(narvik_copy)))
    assert named in str(raised.value)
    assert wrong in text.split("\n")[raised.value.line - 1]


@pytest.mark.slow
def test_counts_outlive_a_restart_and_open_in_a_spreadsheet(panel, tmp_path):
    first = Visitor("follum").arrive()
    first.press("Send the wagons to Follum")
    first.wait_until(lambda: first.act.is_asking, step=2000)
    first.press("Show me how")
    first.wait_until(lambda: first.act.is_over, step=2000)
    first.press("Again")
    second = Visitor("follum").arrive()
    for pause in (60_000, 86_400_000, 90_000):  # a demonstration is not counted
        second.wait(pause)
    second.arrive()
    assert panel("kiosk", "--counts", tmp_path / "out.csv").exit_code == 0
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    headings, *rows = csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert headings[2::3] == ["Visits", "Send the wagons to Follum: started"]
    assert rows == [["2027-06-07", "Follum", *"22121"], ["2027-06-08", "Follum", *"10000"]]


def test_a_folder_that_cannot_be_written_does_not_stop_it():
    kiosk_folder().parent.mkdir()
    kiosk_folder().write_text("in the way")
    visitor = Visitor("follum").arrive()
    visitor.press("Send the wagons to Follum")
    visitor.wait_until(lambda: "Your turn" in visitor.reads)
    assert visitor.log.errors == 0


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs /dev/full")
def test_a_full_disk_only_loses_lines_of_the_log(tmp_path, capsys):
    log = Log(tmp_path)
    log.path.symlink_to("/dev/full")
    log.note("lost")
    log.path.unlink()
    log.note("kept")
    assert log.path.read_text().split()[-2:] == ["INFO", "kept"]
    assert capsys.readouterr().err == ""


def test_the_log_is_bounded(tmp_path):
    log = Log(tmp_path)
    for number in range(300):
        log.error(f"{'x' * 10_000} {number}")
    assert sum(path.stat().st_size for path in tmp_path.iterdir()) <= (OLD_FILES + 1) * MOST_BYTES
    assert log.path.read_text().endswith(" 299\n")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("moment", ["starting", "running"])
@pytest.mark.slow
def test_sigterm_stops_it_with_status_0(moment, tmp_path):
    log = tmp_path / "data" / "stillerapparat" / "kiosk" / "kiosk.log"
    command = [sys.executable, "-m", "panel", "kiosk", "follum"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:

        def has_begun_importing():
            with open(f"/proc/{process.pid}/maps") as loaded:  # noqa: PTH123
                return "msgspec" in loaded.read()

        try:
            limit = time.monotonic() + 60
            while not (log.exists() if moment == "running" else has_begun_importing()):
                assert time.monotonic() < limit
                time.sleep(0.005)
            process.send_signal(signal.SIGTERM)
            assert process.communicate(timeout=60)[1] == b""
        finally:
            process.kill()
    assert process.returncode == 0
    assert moment == "starting" or "was stopped" in log.read_text()


@pytest.fixture(scope="module")
def soak():
    path = LAYOUTS.parent / "benchmarks" / "kiosk_soak.py"
    spec = importlib.util.spec_from_file_location("kiosk_soak", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize("station", [path.parent.name for path in LAYOUTS.glob("*/visitors.toml")])
@pytest.mark.slow
def test_a_short_soak(soak, station, tmp_path):
    season = soak.Soak(station, seed=1, folder=tmp_path, hours="10:00-10:10")
    season.run_day()
    for _ in range(3):
        season.visit()
    assert season.tally["demonstrations"]
    assert season.tally["challenges finished"]


@pytest.mark.slow
def test_the_soak_sees_a_dead_end(soak, tmp_path, monkeypatch):
    monkeypatch.setattr("panel.exhibit.challenge_play.ChallengePlay.touch", lambda *_: None)
    season = soak.Soak("follum", seed=1, folder=tmp_path)
    with pytest.raises(soak.SoakError, match="did not end"):
        [season.visit() for _ in range(5)]
