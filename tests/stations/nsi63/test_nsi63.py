import pytest

from panel.operations.actions import Setup
from panel.training import Run
from panel.training.operator import Operator
from support.scripted_station import Desk, operations_of
from support.user import User

A1 = "flick lever.A right lever.1 right"
A2 = "flick lever.A right lever.2 right"
B1 = "flick lever.1 left lever.B left"
L = "flick lever.1 right lever.B right"
TOWARDS = "flick lever.A right lever.1 left"
TRACKS = ("section.01", "section.02")
APART = "flick lever.A left lever.1 right"


@pytest.fixture
def desk():
    return Desk("nsi63")


def test_at_rest(desk):
    assert desk["signal.A signal.FA signal.L signal.R3 derailer.I"] == "20A 23 20B 43 on"


@pytest.mark.parametrize(
    ("west", "east", "way", "signal", "aspect", "lamp"),
    [
        ("A", "1", "right", "A", "22", "A1"),
        ("A", "2", "right", "A", "21", "A2"),
        ("1", "B", "left", "B", "22", "B1"),
        ("2", "B", "left", "B", "21", "B2"),
        ("1", "B", "right", "L", "22", "B1"),
        ("2", "B", "right", "N", "21", "B2"),
        ("A", "1", "left", "M", "22", "A1"),
        ("A", "2", "left", "O", "21", "A2"),
    ],
)
def test_both_levers_in_the_running_direction_set_a_route(
    desk, west, east, way, signal, aspect, lamp
):
    desk.do(f"flick lever.{west} {way} lever.{east} {way}; wait 4")
    assert desk[f"signal.{signal} lamp.{lamp}"] == f"{aspect} on"


@pytest.mark.parametrize(("route", "aspect"), [(A1, "25"), (A2, "24")])
def test_the_distant_announces_the_entry_signal(desk, route, aspect):
    assert desk.do(f"{route}; wait 4")["signal.FA signal.FB"] == f"{aspect} 23"


def test_towards_each_other_stop_and_apart_release_after_90_s(desk):
    assert desk.do(f"{A1}; {APART}")["signal.A"] == "22"
    assert desk.do(f"{TOWARDS}; wait 200")["signal.A lamp.A1"] == "20A on"
    assert desk.do(f"{APART}; wait 88")["route.A1 lamp.A1"] == "locked flash"
    assert desk.do("wait 1")["route.A1 overlap.L lamp.A1"] == "free free off"


def test_a_train_releases_its_points_section_by_section(desk):
    desk.do(f"{A2}; wait 4; set section.M occupied; set section.A occupied; set section.M clear")
    assert desk.do("set section.02 occupied; flick lever.V1 plus")["points.1"] == "reverse"
    assert desk.do("set section.A clear; flick lever.V1 plus")["points.1"] == "moving"


def test_the_overlap_holds_the_second_train_until_the_first_must_have_stopped(desk):
    desk.do(f"{A2}; wait 4").run_over("M", "A", "02").do("set section.02 occupied")
    assert desk.do(f"wait 50; {B1}; wait 4")["signal.B"] == "20A"
    assert "overlap.N" in desk.causes
    assert desk.do(f"wait 10; {B1}; wait 4")["signal.B"] == "22"


def test_a_route_in_track_1_puts_the_derailer_on_and_holds_it(desk):
    assert desk.do("flick lever.V3 minus; wait 4")["derailer.I"] == "off"
    assert desk.do(A1)["signal.A"] == "20A"
    assert desk.do("wait 4; flick lever.V3 minus")["signal.A derailer.I"] == "22 on"
    assert desk.do("set fault.points.3 on")["signal.A"] == "20A"


def test_the_green_levers_shunt_into_an_occupied_siding(desk):
    desk.do("set section.03 occupied; flick lever.R3 left lever.R2 left; wait 4")
    assert desk["signal.R2 signal.O derailer.I"] == "44 20B off"


def test_the_block_takes_one_train_and_one_direction(desk):
    assert desk.do(f"set neighbour.E on; {L}")["signal.L lamp.blockE"] == "20B flash"
    assert desk.do(f"set neighbour.E off; press button.ktpE; {L}")["signal.L"] == "22"
    assert desk.run_over("B", "L").do(L)["route.L block.E"] == "free outward"
    assert desk.run_over("E1", "E2").do(L)["signal.L"] == "22"


def test_signal_stop_drops_a_through_route_for_good(desk):
    desk.do(f"{A1}; {L}; press button.stop; press button.stop")
    assert desk["signal.A signal.L"] == "20A 20B"
    assert desk.do(L)["signal.L"] == "22"


def test_trains_cross_with_both_tracks_occupied():
    run, seen = Run(operations_of("nsi63"), Setup(seed=3)), set()
    run.engine.subscribe(lambda _: seen.add(tuple(map(run.engine.value, TRACKS))))
    Operator(run)
    run.advance(30 * 60_000)
    assert ("occupied", "occupied") in seen
    assert not run.breaches


@pytest.mark.slow
def test_a_drag_from_a_to_2_sets_the_route_past_lever_1():
    user = User("nsi63")
    user.drag(user.spot("lever.A", side=1), user.spot("lever.2"))
    assert user["route.A2 route.A1"] == "locked free"


def test_the_mouse_throws_two_levers_towards_each_other():
    user = User("nsi63")
    user.drag(user.spot("lever.A", side=1), user.spot("lever.1"))
    assert user["signal.A"] == "22"
    user.click(user.spot("lever.A", side=1), button=3)
    user.click(user.spot("lever.1", side=-1))
    assert user["signal.A route.A1"] == "20A locked"


@pytest.mark.slow
@pytest.mark.parametrize(("signal", "pictures"), [("A", 2), ("FA", 2), ("L", 1)])
def test_20a_and_the_distant_flash_but_20b_is_steady(signal, pictures):
    user, seen = User("nsi63"), set()
    user.wait(450)
    for _ in range(4):
        user.wait(250)
        user.wait(250)
        seen.add(user.pixels(user.view(f"signal.{signal}").hit))
    assert len(seen) == pictures
