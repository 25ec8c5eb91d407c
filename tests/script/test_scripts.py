import pytest

from panel.script import parse_script, play, read_script
from panel.script.record import Recorder
from support.files import SAVED_AS
from support.random_working import random_actions
from support.scripted_station import Desk, stations_with

ARRIVAL = (
    "# Tog på vei, §5.1\nstation narvik\n\nflick lever.St left lever.B left\nexpect signal.B 21\n"
)


@pytest.fixture
def play_text(panel, tmp_path):
    def run(text):
        path = tmp_path / "try.panel"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return panel("play", path)

    return run


@pytest.mark.slow
@pytest.mark.parametrize(
    "save", [*SAVED_AS.values(), str.upper, str.lower], ids=[*SAVED_AS, "upper", "lower"]
)
def test_a_script_reads_the_same_however_it_was_saved(play_text, save):
    clean, other = play_text(ARRIVAL), play_text(save(ARRIVAL))
    assert "20B -> 21" in clean.output
    assert (other.exit_code, other.output) == (0, clean.output)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sett lever.Z1 down", "Did you mean 'set'?"),
        ("set lever.Z11 down", "Did you mean 'lever.Z1'?"),
        ("set lever.Z1 dwn", "Did you mean 'down'?"),
        ("set lever.Z1", "lever.Z1 lacks a value"),
        ("set", "set NAME VALUE"),
        ("set signal.B 21", "worked by the relays"),
        ("set lever.Z1 down lever.Z1 normal", "two values"),
        ("press lever.Z1", "wrong kind"),
        ("press button.rute", "Did you mean 'button.route'?"),
        ("wait -1", "not a number of seconds"),
        ("wait nan", "not a number of seconds"),
        ("wait 1e99", "not a number of seconds"),
        ("wait", "wait SECONDS"),
        ("expect signal.B 42", "has no value '42'"),
        ("expect signal.B not", "expect NAME [not] VALUE"),
        ("expect refusal lever.Z9", "no device 'lever.Z9'"),
        ("expect refusl lever.Z1", "Did you mean 'refusal'?"),
        ("command HTV A B", "takes no commands"),
        ("station follum", "only one"),
        ("# stillerapparat script, format 99", "newer"),
        ("wait \0", "not text"),
    ],
)
def test_a_mistake_is_named_with_its_line_before_anything_runs(play_text, line, message):
    result = play_text(f"station narvik\nset lever.Z1 down\n{line}\n")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "try.panel:3: " in result.stderr
    assert message in result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "must begin"),
        ("wait 1", "must begin"),
        ("station narvk", "'narvik'"),
        ("station", "STATION"),
    ],
)
def test_the_station_comes_first(play_text, text, message):
    result = play_text(text)
    assert result.exit_code == 2
    assert "try.panel:1: " in result.stderr
    assert message in result.stderr


def test_a_stray_byte_in_utf_8_is_named_with_its_line(play_text):
    assert "try.panel:6: " in play_text(ARRIVAL.encode() + b"# \xe5").stderr


def test_an_oversized_script_is_refused(play_text):
    assert "limit of 16 MB" in play_text(b"#" * 16_000_001).stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("expect signal.Z2 proceed", 0),
        ("expect signal.Z3 stop", 0),
        ("expect signal.Z3 not dark", 0),
        ("expect refusal lever.Z2", 0),
        ("set lever.Z4 down\nexpect refusal lever.Z2", 0),
        ("expect signal.Z3 42", 1),
        ("expect signal.Z2 not 42", 1),
        ("expect refusal lever.Z7", 1),
        ("expect refusal lever.Z3", 1),
    ],
)
def test_expectations(play_text, line, status):
    result = play_text(f"station narvik\nset lever.Z2 down\nset lever.Z3 down\n{line}")
    assert result.exit_code == status
    assert ("try.panel:4: expected" in result.stderr) == bool(status)


@pytest.mark.slow
def test_expecting_a_refusal_fails_if_there_was_none(play_text):
    assert "nothing was refused" in play_text("station narvik\nexpect refusal lever.Z2").stderr


def test_flick_and_press_take_their_time_and_only_sprung_things_go_back():
    desk = Desk("narvik").do(
        "flick lever.St left lever.Z1 down section.B occupied; press button.ktp; wait 0,5"
    )
    assert (desk.engine.now, desk["lever.St lever.Z1 section.B"]) == (1700, "normal down clear")


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", ["my station", '"my station"  # mine', r".\my station\station.toml"]
)
def test_a_stations_path_is_relative_to_the_script(play_text, narvik_copy, path):
    assert play_text(ARRIVAL.replace("narvik", path)).exit_code == 0


@pytest.mark.slow
def test_every_script_is_played_and_the_worst_status_is_given(panel, tmp_path):
    (tmp_path / "good.panel").write_text(ARRIVAL, "utf-8")
    result = panel("play", tmp_path / "missing.panel", tmp_path, tmp_path / "good.panel")
    assert result.exit_code == 2
    assert "missing.panel: cannot be read" in result.stderr
    assert "1 of 1" in result.stdout


@pytest.mark.slow
@pytest.mark.parametrize("name", stations_with("station.toml"))
def test_a_recording_plays_back_to_the_same_changes(tmp_path, name):
    run, live, replayed = Desk(name).run, [], []
    station, engine = run.station, run.engine
    recorder = Recorder(tmp_path / "run.panel", run, pytest.fail)
    engine.subscribe(live.append)
    for action in random_actions(station, seed=3, steps=300):
        run.advance(action) if isinstance(action, int) else run.set(action)
    recorder.close()
    again = Desk(name).run
    again.engine.subscribe(replayed.append)
    assert play(read_script(tmp_path / "run.panel"), again) == []
    assert (replayed, again.now) == (live, engine.now)


def test_a_script_can_be_played_from_python():
    script = parse_script("station follum\nexpect points.86 reverse")
    assert [failure.line for failure in play(script, script.start())] == [2]
