import itertools

import pytest

from support.scripted_station import Desk

SIGNALS = ("Z1", "Z2", "Z3", "Z4", "Z5", "Z7")
OPPOSING = ({"Z1", "Z2"}, {"Z2", "Z3"}, {"Z1", "Z4"})
CLOSE = "set button.crossing down lever.crossing down; set button.crossing up lever.crossing normal"
CROSSING = "lamp.crossing_white lamp.crossing_red"


@pytest.fixture
def desk():
    return Desk("narvik")


@pytest.mark.parametrize("z", SIGNALS)
def test_a_signal_follows_its_lever(desk, z):
    assert desk.do(f"set lever.{z} down")[f"signal.{z}"] == "42"
    assert desk.do(f"set lever.{z} normal")[f"signal.{z}"] == "41"


@pytest.mark.parametrize("z", SIGNALS)
def test_a_signal_goes_to_stop_behind_a_movement_until_its_lever_is_thrown_again(desk, z):
    assert desk.do(f"set lever.{z} down").run_over(z)[f"signal.{z} lever.{z}"] == "41 down"
    assert desk.do(f"set lever.{z} normal; set lever.{z} down")[f"signal.{z}"] == "42"


@pytest.mark.parametrize(("first", "second"), list(itertools.permutations(SIGNALS, 2)))
def test_only_the_opposing_pairs_refuse_each_other(desk, first, second):
    opposed = {first, second} in OPPOSING
    desk.do(f"set lever.{first} down; set lever.{second} down")
    assert desk[f"signal.{first} signal.{second}"] == ("42 41" if opposed else "42 42")
    assert desk.causes == ({f"lever.{first}"} if opposed else set())


@pytest.mark.parametrize("pair", list(map(sorted, OPPOSING)))
def test_opposing_levers_in_one_instant_clear_neither(desk, pair):
    desk.do("set lever.{} down lever.{} down".format(*pair))
    assert desk["signal.{} signal.{}".format(*pair)] == "41 41"


def test_a_refused_signal_does_not_clear_when_the_obstacle_goes(desk):
    desk.do("set lever.Z2 down; set lever.Z3 down; set lever.Z2 normal; wait 600")
    assert desk["signal.Z3"] == "41"


def test_a_signal_is_refused_while_its_section_is_occupied(desk):
    desk.do("set section.Z1 occupied; set lever.Z1 down; set section.Z1 clear")
    assert (desk["signal.Z1"], desk.causes) == ("41", {"section.Z1"})


@pytest.mark.parametrize("way", ["left", "right"])
@pytest.mark.parametrize("z", SIGNALS)
def test_a_locked_route_refuses_the_signals_that_lead_into_it(desk, way, z):
    desk.do(f"flick lever.St {way} lever.B {way}; flick section.B occupied; set lever.{z} down")
    refused = z in ("Z3", "Z5", "Z7")
    assert desk[f"signal.{z}"] == ("41" if refused else "42")
    assert ("lever.St" in desk.causes) == refused


@pytest.mark.parametrize("lever", ["St", "B", *SIGNALS])
def test_a_collar_fits_only_in_normal_and_holds_the_lever_there(desk, lever):
    thrown = "left" if lever in ("St", "B") else "down"
    assert desk.do(f"set lever.{lever} {thrown}; set collar.{lever} on")[f"collar.{lever}"] == "off"
    assert f"lever.{lever}" in desk.causes
    desk.do(f"set lever.{lever} normal; set collar.{lever} on; set lever.{lever} {thrown}")
    assert (desk[f"lever.{lever}"], desk.causes) == ("normal", {f"collar.{lever}"})
    assert desk.do(f"set lever.{lever} {thrown} collar.{lever} off")[f"lever.{lever}"] == thrown


def test_the_crossing_keeps_its_times(desk):
    assert desk.do(CLOSE)[CROSSING] == "off off"
    assert desk.do("wait 19.999")[CROSSING] == "off off"
    assert desk.do("wait 0.001")[CROSSING] == "off on"
    assert desk.do("wait 3600; set section.crossing occupied; wait 60")[CROSSING] == "off on"
    assert desk.do("set section.crossing clear; wait 7.999")[CROSSING] == "off off"
    assert desk.do("wait 0.001")[CROSSING] == "on off"


def test_the_crossing_needs_button_and_lever_together(desk):
    assert desk.do("press button.crossing").causes == {"lever.crossing"}
    assert desk.do("flick lever.crossing down").causes == {"button.crossing"}
    assert desk[CROSSING] == "on off"


def test_a_movement_from_the_terminal_closes_the_crossing(desk):
    assert desk.do("set section.crossing_approach occupied; wait 20")[CROSSING] == "off on"
    assert desk.run_over("crossing_approach", "crossing").do("wait 8")[CROSSING] == "on off"


@pytest.mark.parametrize(
    "leaving",
    [
        "set section.crossing_approach occupied; set section.crossing clear",
        "set section.crossing_approach occupied section.crossing clear",
    ],
)
def test_a_leaving_movement_does_not_close_it_again(desk, leaving):
    desk.do(f"{CLOSE}; wait 20; set section.crossing occupied; {leaving}; wait 60")
    assert desk[CROSSING] == "on off"
    desk.do("set section.crossing_approach clear; set section.crossing_approach occupied")
    assert desk[CROSSING] == "off off"


def test_a_movement_close_behind_another_keeps_the_crossing_closed(desk):
    desk.do("set section.crossing_approach occupied; wait 20")
    desk.run_over("crossing_approach", "crossing", "crossing_approach").do("wait 60")
    assert desk[CROSSING] == "off on"


def test_the_crossing_can_be_closed_while_it_opens(desk):
    assert desk.do(CLOSE).run_over("crossing").do(f"wait 3; {CLOSE}; wait 20")[CROSSING] == "off on"


def test_the_open_crossing_holds_no_signal(desk):
    assert desk.do("set lever.Z2 down")["signal.Z2 lamp.crossing_white"] == "42 on"
