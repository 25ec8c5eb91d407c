import itertools

import pytest

from support.scripted_station import Desk

STOPS = {
    "button": ("press button.stop", "press button.stop"),
    "togleder": ("set togleder.stop on", "set togleder.stop off"),
    "earth": ("set fault.earth on", "set fault.earth off; press button.earth"),
}
BUSY = "flick lever.St left lever.B left; set lever.Z2 down lever.Z4 down"
SIGNALS = "signal.B signal.Z2 signal.Z4"


@pytest.fixture
def desk():
    return Desk("narvik")


@pytest.mark.parametrize(
    ("stop", "lamp"), [("button", "on"), ("togleder", "flash"), ("earth", "on")]
)
def test_signal_stop_holds_every_signal_and_none_clears_when_it_is_lifted(desk, stop, lamp):
    give, lift = STOPS[stop]
    assert desk.do(f"{BUSY}; {give}")[f"{SIGNALS} lamp.stop"] == f"20B 41 41 {lamp}"
    assert desk.do(lift)[f"{SIGNALS} lamp.stop"] == "20B 41 41 off"
    assert desk.do("set lever.Z2 normal; set lever.Z2 down")["signal.Z2"] == "42"


@pytest.mark.parametrize(("lifted", "left"), list(itertools.permutations(STOPS, 2)))
def test_each_stop_is_lifted_on_its_own(desk, lifted, left):
    desk.do(f"{STOPS[lifted][0]}; {STOPS[left][0]}; {STOPS[lifted][1]}; set lever.Z1 down")
    assert desk["signal.Z1 lamp.stop"] == ("41 flash" if left == "togleder" else "41 on")


def test_togleders_flash_outranks_a_steady_lamp(desk):
    assert desk.do("press button.stop; set togleder.stop on")["lamp.stop"] == "flash"


def test_a_held_stop_button_toggles_once(desk):
    assert desk.do("set button.stop down; wait 10; set button.stop down")["lamp.stop"] == "on"


def test_jord_is_refused_until_the_fault_has_gone(desk):
    desk.do("set fault.earth on; set button.earth down; set fault.earth off")
    assert (desk["lamp.stop"], desk.causes) == ("on", {"fault.earth"})
    assert desk.do("set button.earth up; press button.earth")["lamp.stop"] == "off"


def test_without_power_all_is_dark_and_silent(desk):
    desk.do(f"{BUSY}; set neighbour.exit on; set section.line_far occupied; press button.stop")
    desk.do("set fault.power on")
    shown = {"signal": "dark", "lamp": "off", "bell": "off"}
    for name in desk.station.devices:
        assert desk[name] == shown.get(name.partition(".")[0], desk[name])


def test_power_returns_with_signals_at_stop_and_routes_released(desk):
    assert desk.do(f"{BUSY}; flick fault.power on")[f"{SIGNALS} lamp.route"] == "20B 41 41 off"
    assert desk.do("flick lever.St right lever.B right")["signal.L"] == "21"


def test_a_lever_thrown_in_the_dark_clears_nothing_later(desk):
    desk.do("set fault.power on; set lever.Z1 down; set fault.power off")
    assert (desk["signal.Z1"], desk.causes) == ("41", {"fault.power"})


def test_the_block_and_the_repeat_lock_outlast_a_power_cut(desk):
    desk.do("flick lever.St right lever.B right; flick fault.power on")
    assert desk["lamp.route block.Djupvik latch.repeat"] == "off outward on"
    desk.do("press neighbour.ktp; flick neighbour.exit on; flick fault.power on")
    assert desk["lamp.block"] == "flash"
