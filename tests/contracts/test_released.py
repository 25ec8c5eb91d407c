"""What users stored with a release must open whole. See released/README.md."""

import csv
import json
import shutil
from pathlib import Path

import pytest
from released.outcome import device_values, outcome_of

from panel.exhibit.kiosk_settings import read_settings
from panel.layout import load_station
from panel.records.progress import Progress
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings, settings_store
from panel.script import read_script
from support.files import ROOT

FIRST = ROOT / "tests" / "released" / "1"

BUILT_IN = ("narvik", "follum", "museum", "nsi63", "drammen", "stabekk-hovik")
OWN = ("new", "imported", "zipped")
SCRIPTS = sorted(path.relative_to(FIRST).as_posix() for path in FIRST.rglob("*.panel"))

# Attempts that failed, and still do. The release counted one cause twice, or called a lesson
# unfinished when its work was done. Here is whether each is finished, and its breaches.
FAIRER = {
    "sittings/abandoned.panel": (False, ["order_route announce"]),
    "sittings/breach-drammen-6-entry.panel": (True, ["secured_first"]),
    "sittings/breach-follum-2.2.panel": (True, ["yard_quiet"]),
    "sittings/breach-narvik-6.2.panel": (True, ["entered pull_start"]),
    "sittings/breach-narvik-exit.panel": (True, ["route_checked exit"]),
    "sittings/breach-nsi63-train.panel": (
        False,
        ["arrived_first", "asked_for_signal N N", "set_entry 2"],
    ),
    "sittings/breach-stabekk-2-lbt.panel": (False, ["blocking_stays line"]),
}


def stored(name):
    return json.loads((FIRST / name).read_bytes())


def only(keys, table):
    """What has been added since the release is left out."""
    return {key: table[key] for key in keys if key in table}


def assert_plays_as_it_did(path, name):
    script = read_script(path)
    then, now = stored(Path(name).with_suffix(".json")), outcome_of(script)
    assert now["movements"] == then["movements"]
    assert now["books"] == then["books"]
    assert now["verdict"]["passed"] == then["verdict"]["passed"]
    if name in FAIRER:
        finished, duties = FAIRER[name]
        assert now["verdict"]["finished"] == finished
        assert [each.partition(" ")[2] for each in now["verdict"]["breaches"]] == duties
    else:
        assert now["verdict"] == then["verdict"]
    devices = stored(f"devices/{script.station.folder.name}.json")
    assert only(devices, now["changed_devices"]) == then["changed_devices"]


@pytest.fixture
def stations(tmp_path):
    """The user's stations, and recordings that name them by their whole path."""
    folder = shutil.copytree(FIRST / "stations", tmp_path / "stations")
    shutil.unpack_archive(FIRST / "station.zip", folder / "zipped")
    for path in folder.glob("*.panel"):
        path.write_bytes(path.read_bytes().replace(b"{corpus}", tmp_path.as_posix().encode()))
    return folder


def keep(name, folder):
    folder.mkdir(parents=True)
    return Path(shutil.copy(FIRST / name, folder))


def test_no_script_has_been_lost():
    assert len(SCRIPTS) == 96
    assert {f"traffic/{name}.panel" for name in BUILT_IN} <= set(SCRIPTS)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in SCRIPTS if not name.startswith("stations/")])
def test_a_script_gives_the_same_movements_books_and_verdict(name):
    assert_plays_as_it_did(FIRST / name, name)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in SCRIPTS if name.startswith("stations/")])
def test_so_does_one_at_a_users_own_station(stations, name):
    assert_plays_as_it_did(stations.parent / name, name)


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN + OWN)
def test_a_station_starts_with_the_devices_that_it_had(stations, name):
    then = stored(f"devices/{name}.json")
    station = load_station(str(stations / name) if name in OWN else name)
    assert only(then, device_values(station.start())) == then


@pytest.mark.parametrize("name", OWN)
def test_a_users_own_station_passes_the_check(stations, panel, name):
    result = panel("check", stations / name)
    assert result.exit_code == 0, result.output


def test_a_users_own_station_runs_new_traffic(stations, panel):
    result = panel("simulate", stations / "zipped", "--hours", 4, "--seed", 5, "--json")
    assert result.exit_code == 0, result.output
    completed = stored("follum.json")["verdict"]["movements_completed"]  # the zip holds Follum
    assert json.loads(result.stdout)["movements"] == completed


def test_a_table_imports_to_a_station_that_behaves_the_same(tmp_path, panel):
    folder = tmp_path / "imported"
    result = panel("import", FIRST / "stations" / "table.csv", "-o", folder)
    assert result.exit_code == 0, result.output
    then = stored("devices/imported.json")
    assert only(then, device_values(load_station(str(folder)).start())) == then
    script = "stations/imported/routes.panel"
    assert_plays_as_it_did(Path(shutil.copy(FIRST / script, folder)), script)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "mode", "trainee", "passed"),
    [
        ("passed", "unaided", "Åse Ødegård", True),
        ("watched", "watch", "Per", True),
        ("breach-museum-loop", "unaided", "Per", False),
        ("abandoned", "guided", "Per", None),
        ("practice", "guided", "", None),
    ],
)
def test_a_session_is_taken_up_where_it_stopped(tmp_path, name, mode, trainee, passed):
    path = keep(f"sittings/{name}.panel", tmp_path / "runs")
    recorded = path.read_bytes()
    session = TrainingSession.resumed(path, pytest.fail)
    session.close()
    assert (session.mode, session.trainee) == (mode, trainee)
    assert (session.result and session.result.passed) is passed
    assert path.read_bytes().startswith(recorded)


@pytest.mark.parametrize("name", ["progress.json", "kept/progress.json"])
def test_progress_is_kept(tmp_path, name):
    keep(name, tmp_path / "data")
    for trainee, lessons in stored(name)["trainees"].items():
        standings = Progress(pytest.fail).of(trainee).items()
        assert {n: {"attempts": s.attempts, "best": s.best} for n, s in standings} == lessons


@pytest.mark.parametrize(
    ("name", "chosen"),
    [
        ("settings.json", {"trainee": "Åse"}),
        ("kept/settings.json", {"field": False, "sound": False, "trainee": "Åse Ødegård"}),
    ],
)
def test_settings_are_kept(tmp_path, name, chosen):
    keep(name, tmp_path / "config")
    assert settings_store(pytest.fail).load() == Settings(language="nb", why=False, **chosen)


def test_the_kiosks_settings_are_kept(tmp_path):
    keep("kept/kiosk.toml", tmp_path / "config")
    read = read_settings(None)
    assert (read.station.reference, read.language, read.pin) == ("narvik", "nb", "4711")
    assert (read.volume, read.idle_seconds, read.serial) == (70, 60, "")
    assert (read.title.nb, read.title.en) == ("Jernbanemuseet", "The Railway Museum")
    assert read.text.nb == "Her kan du prøve å være togekspeditør. Ingenting kan gå i stykker."
    assert read.text.en == "Here you can try being the station's dispatcher. Nothing can break."
    daily, saturday = ((600, 960),), ((600, 780), (840, 1080))
    assert read.hours.days == ((), daily, daily, daily, daily, saturday, daily)


def test_the_kiosks_counts_are_kept(tmp_path, panel):
    def rows(path):
        return list(csv.reader(path.read_text("utf-8-sig").splitlines()))[1:]  # less the headings

    keep("kept/counts.json", tmp_path / "data" / "kiosk")
    result = panel("kiosk", "--counts", tmp_path / "counts.csv")
    assert result.exit_code == 0, result.output
    assert rows(tmp_path / "counts.csv") == rows(FIRST / "kept" / "counts.csv")


@pytest.mark.parametrize("name", ["narvik", "follum", "museum", "nsi63"])
def test_a_panel_that_is_built_keeps_its_bit_map(panel, name):
    """A bit that was spare may be given a use."""
    then, now = stored(f"wiring/{name}.json"), json.loads(panel("wiring", name, "--json").stdout)
    assert now["address"] == then["address"]
    for side in ("inputs", "outputs"):
        wired = {each["bit"]: each for each in then[side]}
        kept = [only(wired[each["bit"]], each) for each in now[side] if each["bit"] in wired]
        assert kept == then[side]
