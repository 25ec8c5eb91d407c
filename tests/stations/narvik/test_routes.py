import pytest

from support.scripted_station import Desk

ENTRY = "flick lever.St left lever.B left"
EXIT = "flick lever.St right lever.B right"
TOWARDS = "flick lever.St right lever.B left"
STOP_TWICE = "press button.stop; press button.stop"


@pytest.fixture
def desk():
    return Desk("narvik")


def test_entry_is_set_by_both_levers_left_and_they_spring_back(desk):
    assert (
        desk.do(ENTRY)["signal.B signal.L lamp.route lever.St lever.B"] == "21 20B on normal normal"
    )


def test_entry_levers_need_only_overlap(desk):
    assert desk.do("set lever.B left; wait 5; set lever.St left")["signal.B"] == "21"


def test_one_lever_after_the_other_does_nothing_and_names_the_partner(desk):
    assert desk.do("flick lever.St left").causes == {"lever.B"}
    assert desk.do("flick lever.B left").causes == {"lever.St"}
    assert desk["signal.B lamp.route"] == "20B off"


def test_levers_apart_do_nothing(desk):
    assert desk.do(f"{EXIT}; flick lever.St left lever.B right")["signal.L lamp.route"] == "21 on"


@pytest.mark.parametrize(
    ("before", "cause"),
    [
        ("set lever.Z3 down", "lever.Z3"),
        ("set lever.Z5 down", "lever.Z5"),
        ("set lever.Z7 down", "lever.Z7"),
        ("set section.B occupied", "section.B"),
        ("press button.stop", "button.stop"),
        ("set togleder.stop on", "togleder.stop"),
        ("set fault.earth on", "fault.earth"),
        ("flick fault.earth on", "button.earth"),
        ("set fault.power on", "fault.power"),
        ("set collar.St on", "collar.St"),
        ("set collar.B on", "collar.B"),
    ],
)
@pytest.mark.parametrize(("levers", "signal"), [(ENTRY, "signal.B"), (EXIT, "signal.L")])
def test_either_route_is_refused(desk, before, cause, levers, signal):
    desk.do(f"{before}; {levers}")
    assert desk.engine.is_(signal, "stop")
    assert desk["lamp.route"] == "off"
    assert cause in desk.causes
    assert "lever.Z1" not in desk.causes


@pytest.mark.parametrize(
    ("before", "cause"),
    [
        ("set section.L occupied", "section.L"),
        ("set section.line_near occupied", "section.line_near"),
        ("set section.line_far occupied", "section.line_far"),
        ("flick neighbour.exit on", "neighbour.exit"),
        (ENTRY, "button.route"),
        (f"{EXIT}; {TOWARDS}", "neighbour.ktp"),
    ],
)
def test_exit_is_refused(desk, before, cause):
    assert desk.do(f"{before}; {EXIT}")["signal.L"] == "20B"
    assert cause in desk.causes


def test_entry_is_refused_by_an_exit_route(desk):
    assert desk.do(f"{EXIT}; {ENTRY}")["signal.B signal.L"] == "20B 21"
    assert desk.causes == {"route.exit", "lever.St", "lever.B"}


@pytest.mark.parametrize("levers", [ENTRY, EXIT])
def test_the_relays_leave_the_other_shunting_signals_and_the_keys_to_the_operator(desk, levers):
    desk.do(f"set lever.Z2 down lever.Z4 down key.7 out key.28 out key.47 out; {levers}")
    assert desk["lamp.route signal.Z2 signal.Z4 key.7"] == "on 42 42 out"


@pytest.mark.parametrize("stop", ["flick section.B occupied", TOWARDS, STOP_TWICE])
def test_entry_stays_locked_until_the_blue_button(desk, stop):
    assert desk.do(f"{ENTRY}; {stop}; wait 86400")["signal.B lamp.route"] == "20B on"
    assert desk.do("press button.route")["lamp.route"] == "off"


def test_the_blue_button_does_not_release_a_route_whose_signal_is_clear(desk):
    assert desk.do(f"{ENTRY}; press button.route")["signal.B lamp.route"] == "21 on"
    assert desk.causes == {"signal.B", "lever.St", "lever.B", "bell.arrival"}


def test_a_blue_button_that_is_already_held_releases_nothing(desk):
    desk.do(f"{ENTRY}; set button.route down").run_over("B")
    assert desk["lamp.route"] == "on"


def test_entry_does_not_clear_again_behind_a_train(desk):
    desk.do("set lever.St left lever.B left").run_over("B")
    assert desk["signal.B"] == "20B"
    assert desk.do("set lever.St normal lever.B normal").do(ENTRY)["signal.B"] == "20B"
    assert "button.route" in desk.causes
    assert desk.do(f"press button.route; {ENTRY}")["signal.B"] == "21"


def test_an_unused_entry_may_be_cleared_again_by_hand(desk):
    assert desk.do(f"{ENTRY}; {STOP_TWICE}; {ENTRY}")["signal.B"] == "21"


def test_held_levers_do_not_clear_a_signal_when_the_obstacle_goes(desk):
    desk.do("set lever.Z3 down; set lever.St left lever.B left; set lever.Z3 normal")
    assert desk["signal.B lamp.route"] == "20B off"


def test_exit_sets_the_block_and_the_repeat_lock(desk):
    assert desk.do(EXIT)["signal.L lamp.route block.Djupvik latch.repeat"] == "21 on outward on"


def test_exit_releases_when_both_sections_are_passed_and_clear(desk):
    assert desk.do(f"{EXIT}; set section.L occupied")["signal.L lamp.route"] == "20B on"
    assert desk.do("set section.B occupied; set section.L clear")["lamp.route"] == "on"
    assert desk.do("set section.B clear")["signal.L lamp.route"] == "20B off"


@pytest.mark.parametrize("section", ["L", "B", "line_near", "line_far"])
def test_a_flicker_puts_the_exit_to_stop_and_releases_nothing(desk, section):
    desk.do(EXIT).run_over(section).run_over(section)
    assert desk["signal.L lamp.route latch.repeat"] == "20B on on"


def test_a_flicker_ahead_of_the_train_is_not_counted_as_its_passage(desk):
    assert desk.do(EXIT).run_over("B").run_over("L")["lamp.route"] == "on"
    assert desk.run_over("B")["lamp.route"] == "off"


def test_half_a_passage_is_forgotten_with_its_route(desk):
    desk.do(EXIT).run_over("L").do(f"{TOWARDS}; press neighbour.ktp; {EXIT}").run_over("B")
    assert desk["lamp.route"] == "on"


@pytest.mark.slow
@pytest.mark.parametrize("release", [TOWARDS, STOP_TWICE])
@pytest.mark.parametrize(
    "passage", ["wait 1", "flick section.L occupied", "set section.B occupied"]
)
def test_exit_is_released_by_hand_after_any_passage_and_the_repeat_lock_stays(
    desk, release, passage
):
    assert (
        desk.do(f"{EXIT}; {passage}; {release}")["signal.L lamp.route latch.repeat"] == "20B off on"
    )


def test_exit_stays_locked_while_signal_stop_is_on(desk):
    assert desk.do(f"{EXIT}; press button.stop")["signal.L lamp.route"] == "20B on"


@pytest.mark.parametrize("first", ["lever.St right lever.B right", "neighbour.exit on"])
def test_both_ends_asking_in_one_instant_get_one_direction(desk, first):
    desk.do(f"set {first} lever.St right lever.B right neighbour.exit on")
    assert desk["signal.L block.Djupvik"] in ("21 outward", "20B inward")


def test_a_route_and_a_shunting_signal_in_one_instant_do_not_both_clear(desk):
    assert desk.do("set lever.St left lever.B left lever.Z5 down")["signal.B signal.Z5"] == "20B 42"
