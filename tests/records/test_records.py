import csv
import errno
import random
import sys
from html.parser import HTMLParser

import pytest

from panel.files.problems import InputError
from panel.operations.actions import Filled, Write
from panel.records.folders import latest_recording, runs_folder
from panel.records.progress import Progress, Standing
from panel.records.training_session import TrainingSession
from panel.script.record import Recorder, holds_a_run, resume
from panel.training.operator import Operator
from panel.words import ENGLISH
from support.scripted_station import Desk, stations_with

HOUR = 3_600_000
HOSTILE = '=HYPERLINK("x") <script>alert(1)</script> # æøå \\ {train}'


def whole_state(run):
    trains = {
        n: (m.at(run.now), [e.left for e in m.edges]) for n, m in run.world.yard.movements.items()
    }
    return run.now, run.digest(), dict(run.engine.states), trains, run.engine.next_deadline


def worked(station, hours, seed=3):
    run = Desk(station, seed=seed).run
    Operator(run)
    run.advance(round(hours * HOUR))
    return run


@pytest.mark.slow
@pytest.mark.parametrize("station", stations_with("traffic.toml"))
@pytest.mark.parametrize("seed", range(4))
def test_a_run_resumed_at_a_random_moment_ends_like_an_unbroken_one(tmp_path, station, seed):
    unbroken, chance = worked(station, 2), random.Random(seed)
    departures = [h.time for h in unbroken.journal if "sets off" in ENGLISH(h.words)]
    moment = chance.choice(departures) + chance.randrange(1, 15_000)
    interrupted = unbroken.rewound(moment + 1)
    Recorder(tmp_path / "run.panel", interrupted, pytest.fail).close()
    run = resume(tmp_path / "run.panel")
    assert whole_state(run) == whole_state(interrupted)
    assert run.world.yard.movements, "the trains must be there"
    for time, action in unbroken.history[len(run.history) :]:
        run.advance(time - run.now)
        run.perform(action)
    run.advance(unbroken.now - run.now)
    assert whole_state(run) == whole_state(unbroken)


@pytest.mark.slow
@pytest.mark.parametrize("tail", [b"set lever.Z", b"wait 1", b'write note "\xc3', b"\0" * 40])
def test_a_last_line_that_was_cut_short_is_dropped_and_recording_goes_on(tmp_path, tail):
    path, run = tmp_path / "run.panel", worked("narvik", 0.3)
    Recorder(path, run, pytest.fail).close()
    path.write_bytes(path.read_bytes() + tail)
    session = TrainingSession.resumed(path, pytest.fail)
    assert whole_state(session.run) == whole_state(run)
    session.run.set({"key.28": "out"})
    assert resume(path).engine.value("key.28") == "out"
    session.close()


@pytest.mark.slow
def test_a_recording_is_on_the_disk_without_being_closed():
    session = TrainingSession(
        Desk("narvik", lesson="narvik-first").run, pytest.fail, "unaided", 'Åse "A"'
    )
    for _ in range(3):
        session.pass_time(10_000)
    session._recorder._file.close()  # as a kill would
    again = TrainingSession.resumed(latest_recording(session.run.station), pytest.fail)
    assert whole_state(again.run) == whole_state(session.run)
    assert (again.mode, again.trainee, again.paused) == ("unaided", 'Åse "A"', True)
    again.close()


@pytest.mark.skipif(sys.platform == "win32", reason="there is no lock on Windows")
def test_two_runs_cannot_record_to_one_file(tmp_path):
    first = Recorder(tmp_path / "run.panel", worked("follum", 0.2), pytest.fail)
    with pytest.raises(InputError, match="another run"):
        TrainingSession.resumed(tmp_path / "run.panel", pytest.fail)
    first.close()


@pytest.mark.parametrize("length", [0, 12, 45, 58])
def test_a_recording_cut_in_its_opening_lines_is_begun_again(tmp_path, length):
    path, run = tmp_path / "run.panel", worked("follum", 0.2)
    Recorder(path, run, pytest.fail).close()
    whole = path.read_bytes()
    path.write_bytes(whole[:length])
    assert not holds_a_run(path)
    Recorder(path, run, pytest.fail).close()
    assert path.read_bytes() == whole


@pytest.mark.slow
def test_a_full_disk_warns_once_and_nothing_is_lost_when_there_is_room_again(tmp_path):
    class FillingDisk:
        room = 10

        def write(self, data):
            if not self.room:
                raise OSError(errno.ENOSPC, "No space left on device")
            written = real.write(data[: self.room])
            self.room -= written
            return written

    desk, warnings = Desk("narvik"), []
    recorder = Recorder(tmp_path / "run.panel", desk.run, warnings.append)
    real, recorder._file = recorder._file, FillingDisk()
    assert desk.do("set lever.Z1 down; wait 5; set lever.Z5 down")["signal.Z5"] == "42"
    assert ["No space left" in ENGLISH(each) for each in warnings] == [True]
    recorder._file = real
    recorder.close()
    assert whole_state(resume(tmp_path / "run.panel")) == whole_state(desk.run)


def test_a_data_folder_that_cannot_be_made_warns_and_the_run_goes_on(tmp_path):
    (tmp_path / "data").write_text("a file is in the way")
    warnings = []
    session = TrainingSession(Desk("follum", seed=1).run, warnings.append)
    session.pass_time(5000)
    session.pass_time(5000)
    assert (len(warnings), session.run.now) == (1, 10_000)


@pytest.mark.slow
def test_a_simulation_records_a_script_that_gives_its_digest(panel, tmp_path):
    path = tmp_path / "day.panel"
    printed = panel("simulate", "follum", "--hours", 3, "--seed", 5, "--record", path).stdout
    assert resume(path).digest() in printed
    before = path.read_bytes()
    assert panel("simulate", "follum", "--record", path).exit_code == 2
    assert path.read_bytes() == before


def test_progress_is_kept_for_each_trainee_and_never_goes_back():
    for name, mode, passed in (
        ("Åse", "unaided", True),
        (" ÅSE ", "guided", True),
        ("../x", "guided", False),
    ):
        Progress(pytest.fail).note(name, "narvik-7.1", mode, passed)
    assert Progress(pytest.fail).of("åse") == {"narvik-7.1": Standing(2, "unaided")}
    assert Progress(pytest.fail).of("../x") == {"narvik-7.1": Standing(1, None)}


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags += [tag, *(name for name, _ in attrs)]

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.slow
@pytest.mark.parametrize(("language", "separator"), [("en", ","), ("nb", ";")])
def test_typed_text_stays_text_in_the_report_and_the_books(panel, tmp_path, language, separator):
    desk = Desk("narvik", lesson="narvik-7.1").do("wait 9; answer; set lever.Z2 down")
    desk.run.perform(Write(Filled("note", {}), HOSTILE))
    Recorder(tmp_path / "run.panel", desk.do("strike 1").run, pytest.fail).close()
    arguments = (
        "-o",
        tmp_path / "r.html",
        "--books",
        tmp_path,
        "--trainee",
        "<b>",
        "--lang",
        language,
    )
    assert panel("report", tmp_path / "run.panel", *arguments).exit_code == 0
    page = Page((tmp_path / "r.html").read_text("utf-8"))
    assert not {"script", "b", "src", "href", "link"} & set(page.tags)
    assert {HOSTILE, "§7.1, §7.4", "Togmeldingsbok"} <= set(page.texts)
    with (tmp_path / "tmb.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file, delimiter=separator))[1][-2:] == [f"'{HOSTILE}", "06:00"]


def test_an_empty_file_is_never_the_latest_recording():
    station = Desk("follum").station
    folder = runs_folder(station)
    folder.mkdir(parents=True)
    (folder / "1.panel").write_text("station follum\n")
    (folder / "2.panel").touch()
    assert latest_recording(station) == folder / "1.panel"


def test_going_back_to_an_action_leaves_that_action_undone():
    run = Desk("narvik").do("wait 5; set lever.Z1 down").run
    assert [run.rewound(time).engine.value("lever.Z1") for time in (5000, 5001)] == [
        "normal",
        "down",
    ]
