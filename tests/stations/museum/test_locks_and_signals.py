"""The museum station's locks and signals, and what they leave to the operator."""

import itertools
import shutil

import pytest

from panel.files.shipped import LAYOUTS
from panel.layout.signal_heads import HEADS
from support.scripted_station import Desk, station_named
from support.user import User


@pytest.fixture
def desk():
    return Desk("museum")


def test_at_rest_it_is_staffed_locked_and_at_stop(desk):
    assert desk["switch.staffed signal.A signal.B signal.W signal.Wd"] == "on 20B 20B 55 57"
    assert desk["key.1 key.2 points.1 points.2 derailer.I"] == "out out normal normal on"


@pytest.mark.parametrize("signal", "AB")
def test_an_entry_signal_follows_its_lever_and_no_train_restores_it(desk, signal):
    desk.do(f"set lever.{signal} down").run_over("crossing_approach", "crossing").do("wait 3600")
    assert desk[f"signal.{signal}"] == "21"
    assert desk.do(f"set lever.{signal} normal")[f"signal.{signal}"] == "20B"


@pytest.mark.parametrize(
    ("cause", "dark", "lit"),
    [
        ("switch.staffed", "off", "on"),
        ("switch.one_train", "on", "off"),
        ("fault.power", "on", "off"),
    ],
)
def test_the_entry_signals_go_dark(desk, cause, dark, lit):
    desk.do(f"set {cause} {dark}; set lever.A down; expect refusal {cause}; expect signal.A stop")
    assert desk["signal.A signal.B"] == "dark dark"
    assert desk.do(f"set lever.A normal; set {cause} {lit}")["signal.A signal.B"] == "20B 20B"


def test_a_failed_signal_stays_lit_at_stop(desk):
    desk.do("set fault.signal.B on; set lever.B down; expect refusal fault.signal.B")
    assert desk["signal.B"] == "20B"


def test_a_padlock_holds_its_lever(desk):
    assert desk.do("set padlock.A on; set lever.A down")["lever.A signal.A"] == "normal 20B"
    assert desk.causes == {"padlock.A"}


def test_opposing_signals_and_loose_points_are_breaches_that_no_relay_prevents(desk):
    desk.do("set lever.A down lever.B down; set key.1 in; set hand.1 reverse")
    assert desk["signal.A signal.B points.1"] == "21 21 reverse"
    assert "one_at_a_time" in desk.breaches


@pytest.mark.parametrize(("n", "arrow"), [(1, "51c"), (2, "51d")])
def test_points_move_only_with_the_key_in_and_trap_it_in_reverse(desk, n, arrow):
    shown = f"key.{n} hand.{n} points.{n} indicator.{n}"
    desk.do(f"set hand.{n} reverse; expect refusal key.{n}; set key.{n} in")
    assert desk[shown] == "in normal normal 51a"
    desk.do(f"set hand.{n} reverse; set key.{n} out; expect refusal hand.{n}")
    assert desk[shown] == f"in reverse reverse {arrow}"
    assert desk.do(f"set key.{n} out hand.{n} normal")[shown] == "out normal normal 51a"


def test_the_sidings_locks_allow_one_chain_of_states_and_no_other():
    controls = ("key.I", "hand.I", "key.3", "hand.3")
    station = station_named("museum")
    moves = list(itertools.product(*(station.devices[name].chart.states for name in controls)))
    paths, seen = [[]], set()
    for path in paths:
        engine = station.start()
        for move in path:
            engine.set(dict(zip(controls, move, strict=True)))
        state = " ".join(
            map(engine.value, ("key.I", "derailer.I", "indicator.I", "key.3", "points.3"))
        )
        if state not in seen:
            seen.add(state)
            paths += [[*path, move] for move in moves]
    assert seen == {
        "out on 53 out normal",
        "in on 53 out normal",
        "in off 54 out normal",
        "in off 54 in normal",
        "in off 54 in reverse",
    }


@pytest.mark.parametrize("staffed", ["on", "off"])
def test_the_crossing_signals_clear_once_the_road_is_closed(desk, staffed):
    desk.do(f"set switch.staffed {staffed}")
    for _ in range(2):
        desk.do("set section.crossing_approach occupied; wait 14")
        assert desk["signal.W signal.Wd"] == "55 57"
        assert desk.do("wait 1")["signal.W signal.Wd"] == "56 58"
        desk.do("set section.crossing occupied; set section.crossing_approach clear")
        assert desk["signal.W"] == "56"
        assert desk.do("set section.crossing clear")["signal.W signal.Wd"] == "55 57"


def test_a_short_vehicle_leaving_on_the_far_side_does_not_close_the_road_again(desk):
    desk.run_over("crossing_approach", "crossing", "crossing_approach").do("wait 60")
    assert desk["crossing.road signal.W"] == "open 55"


def test_the_road_is_opened_by_hand_after_a_train_that_never_came(desk):
    assert desk.do("flick section.crossing_approach occupied; wait 600")["signal.W"] == "56"
    assert desk.do("press button.road_open; wait 8")["crossing.road signal.W"] == "open 55"


@pytest.mark.slow
@pytest.mark.parametrize(("signal", "kind"), [("W", "crossing_signal"), ("Wd", "crossing_distant")])
def test_stop_flashes_slowly_and_clear_flashes_fast(signal, kind):
    user = User("museum", (800, 450))
    view = next(view for view in user.app.desk.views if view.device == f"signal.{signal}")

    def flashes(lens):
        start = user.app.desk.now + 60_000 - user.app.desk.now % 60_000
        lit = [view.look(now)[lens] > 0.5 for now in range(start, start + 60_000, 20)]
        return sum(after and not before for before, after in itertools.pairwise(lit))

    assert [lens.colour for lens in HEADS[kind].lenses] == [
        "red" if signal == "W" else "violet",
        "white",
    ]
    assert flashes(0) == pytest.approx(40, abs=1)
    user.engine.set({"section.crossing_approach": "occupied"})
    user.wait(60_000)
    assert flashes(1) == pytest.approx(90, abs=1)


def test_a_hand_lever_with_a_second_position_is_refused(panel, tmp_path):
    file = shutil.copytree(LAYOUTS / "museum", tmp_path / "mine") / "station.toml"
    file.write_text(file.read_text("utf-8").replace('"reverse"]', '"reverse", "left"]', 1), "utf-8")
    result = panel("check", file.parent)
    assert (result.exit_code, "hand.1 is a hand lever" in result.stderr) == (2, True)
