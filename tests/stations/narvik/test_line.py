import pytest

from support.scripted_station import Desk

EXIT = "flick lever.St right lever.B right"
TOWARDS = "flick lever.St right lever.B left"
INWARD = "flick neighbour.exit on"


@pytest.fixture
def desk():
    return Desk("narvik")


@pytest.mark.parametrize(
    ("script", "lamp"),
    [
        ("wait 0", "on"),
        (EXIT, "on"),
        ("set section.line_far occupied", "off"),
        ("set section.line_near occupied", "off"),
        (INWARD, "flash"),
        (f"{INWARD}; set section.line_far occupied", "flash"),
        (f"{INWARD}; set section.line_near occupied", "off"),
    ],
)
def test_block_lamp(desk, script, lamp):
    assert desk.do(script)["lamp.block"] == lamp


def test_a_train_running_through_releases_either_direction(desk):
    assert desk.do(INWARD).run_over("line_far", "line_near")["block.Djupvik"] == "free"
    desk.do(EXIT).run_over("L", "B", "line_near", "line_far")
    assert desk["block.Djupvik latch.repeat"] == "free off"
    assert desk.do(EXIT)["signal.L"] == "21"


def test_a_train_may_be_stepped_through_one_section_at_a_time(desk):
    assert desk.do(INWARD).run_over("line_near").run_over("line_far")["block.Djupvik"] == "inward"
    assert desk.run_over("line_near")["block.Djupvik"] == "free"


def test_an_exit_that_the_neighbour_set_in_the_dark_sets_the_block(desk):
    desk.do(f"set fault.power on; set neighbour.exit on; set fault.power off; {EXIT}")
    assert desk["signal.L lamp.block"] == "20B flash"


def test_a_train_that_backs_out_leaves_the_block_set(desk):
    desk.do(EXIT).run_over("L", "B", "line_near", "line_far", "line_near")
    assert desk["block.Djupvik latch.repeat"] == "outward on"


def test_the_neighbours_request_is_not_stored(desk):
    desk.do("set section.line_near occupied; set neighbour.exit on; set section.line_near clear")
    assert desk["lamp.block"] == "on"
    assert desk.causes == {"section.line_near"}


def test_the_neighbour_cannot_turn_an_outward_block(desk):
    assert desk.do(f"{EXIT}; set neighbour.exit on")["signal.L lamp.block"] == "21 on"


def test_ktp_works_only_at_the_arrival_end(desk):
    assert desk.do(f"{INWARD}; press neighbour.ktp")["block.Djupvik"] == "inward"
    assert "button.ktp" in desk.causes
    assert desk.do("press button.ktp")["block.Djupvik"] == "free"
    assert desk.do(f"{EXIT}; {TOWARDS}; press button.ktp")["block.Djupvik"] == "outward"
    assert "neighbour.ktp" in desk.causes
    assert desk.do("press neighbour.ktp")["block.Djupvik latch.repeat"] == "free off"


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("set neighbour.exit on; press button.ktp", "neighbour.exit"),
        (f"{INWARD}; set section.line_far occupied; press button.ktp", "section.line_far"),
        (f"{INWARD}; set section.line_near occupied; press button.ktp", "section.line_near"),
        (f"{INWARD}; set fault.power on; press button.ktp", "fault.power"),
        (f"{EXIT}; press neighbour.ktp", "route.exit"),
        (f"{EXIT}; {TOWARDS}; set neighbour.exit on; press neighbour.ktp", "neighbour.exit"),
    ],
)
def test_ktp_is_refused(desk, script, cause):
    assert desk.do(script)["block.Djupvik"] != "free"
    assert cause in desk.causes


def test_the_bell_rings_for_an_approaching_train_until_the_blue_button(desk):
    assert desk.do(INWARD)["bell.arrival"] == "off"
    assert desk.run_over("line_far", "line_near").do("wait 600")["bell.arrival"] == "on"
    assert desk.do("press button.route")["bell.arrival"] == "off"


def test_silencing_the_bell_is_no_refusal_and_leaves_the_signal(desk):
    desk.do(f"{INWARD}; flick lever.St left lever.B left; set section.line_far occupied")
    assert desk.do("press button.route; wait 60")["bell.arrival signal.B"] == "off 21"
    assert not desk.causes


def test_the_bell_is_silent_for_a_departing_train(desk):
    assert desk.do(EXIT).run_over("L", "B", "line_near", "line_far")["bell.arrival"] == "off"
