"""General route interlocking, on the loop that is drawn in stations/loop/station.toml."""

import shutil

import pytest

from panel.files.problems import InputError
from panel.layout import load_station
from panel.layout.explain import explain_refusals
from panel.script import parse_script
from panel.script.write import line_of
from panel.words import ENGLISH
from support.files import LOOP
from support.scripted_station import Desk


@pytest.fixture
def desk():
    return Desk(str(LOOP))


def reasons(desk):
    explanation = explain_refusals(desk.station.devices, desk.engine.latest_refusals)
    return [ENGLISH(reason.sentence) for reason in explanation.reasons]


def test_a_route_throws_its_points_and_those_of_its_overlap_and_then_clears(desk):
    desk.do("command HTV A N; wait 3.9")
    assert desk["points.1 points.2 signal.A signal.Ad"] == "moving moving 20B 23"
    desk.do("wait 0.1")
    assert desk["points.1 points.2 signal.A signal.Ad signal.R2"] == "reverse reverse 21 24 45"
    assert Desk(str(LOOP)).do("command HTV A L")["signal.A signal.Ad"] == "22 25"


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("HTV A L", "HTV B M", "route.A1"),  # head on
        ("HTV A L", "HTV B O", "overlap.L"),
        ("HTV A L", "DTV R3 R2", "route.A1"),  # flank
        ("HTV A L", "HTV B M", "signal.A"),
        ("HTV A L", "VXO 1", "points.1"),
        ("HTV A L", "VXO 2", "overlap.L"),
        ("HTV L east", "HTV N east", "route.L"),
        ("VLAT 1", "HTV A N", "points.1"),
        ("VLAT 1", "VXO 1", "points.1"),
        ("SIS A", "HTV A L", "signal.A"),
        ("VLAT 1", "HTV A M", "signal.M"),  # there is no such route
        ("VLAT 1", "sis l", "signal.L"),
        ("SSS", "HTV A L", "restriction.stop"),
        ("LOK yard", "HTV A N", "restriction.local"),
        ("HTV A N", "LOK yard", "route.A2"),
    ],
)
def test_what_is_refused_names_its_cause(desk, first, second, cause):
    desk.do(f"command {first}; wait 5")
    before = dict(desk.engine.states)
    desk.do(f"command {second}; wait 5; expect refusal {cause}")
    assert desk.engine.states == before


def test_locked_points_bar_only_the_routes_that_would_throw_them(desk):
    desk.do("command VLAT 1; command HTV A N")
    assert reasons(desk) == ["restriction locked_1 is on (see the commands for 1)"]
    desk.do("command HTV A L; expect signal.A proceed")


def test_sections_are_released_one_by_one_behind_the_train(desk):
    desk.do("command HTV A L; set section.M occupied; expect signal.A stop")
    desk.do("set section.A occupied; set section.M clear; command VXO 1; expect points.1 normal")
    desk.do("command DTV R3 R2; expect refusal route.A1")
    desk.do("set section.01 occupied; set section.A clear; expect route.A1 free")
    desk.do("command VXO 1; expect points.1 moving")


def test_points_behind_the_tail_are_free_while_the_rest_is_locked(desk):
    desk.do("command HTV A N; wait 4; set section.M occupied; set section.A occupied")
    desk.do("set section.M clear; set section.02 occupied; set section.A clear")
    desk.do("command HTV M west; wait 4; command VXO 3")
    assert desk["signal.M route.A2 points.3 signal.R2"] == "22 locked normal 45"
    desk.do("set section.04 occupied; expect signal.R2 43")


def test_a_flicker_releases_nothing_and_nothing_clears_by_itself(desk):
    desk.do("command HTV A L; flick section.A occupied; wait 300")
    assert desk["signal.A route.A1"] == "20B locked"
    desk.do("command HTV A L; expect signal.A proceed; flick section.M occupied")
    desk.do("command HTV A L; wait 300")
    assert desk["signal.A route.A1"] == "20B locked"


def test_the_manual_release_takes_90_s_and_a_train_that_enters_cancels_it(desk):
    desk.do("command HTV A L; command NUH L; expect signal.A stop; wait 89.9")
    assert desk["route.A1 overlap.L"] == "locked locked"
    assert desk.do("wait 0.1")["route.A1 overlap.L"] == "free free"
    desk.do("command HTV A L; command NUH L; wait 60; set section.M occupied; wait 600")
    desk.do("expect route.A1 locked; command NUH L; wait 90")
    assert desk["route.A1 overlap.L"] == "free locked"
    assert desk.do("command NUH L; wait 40")["overlap.L"] == "free"


def test_the_overlap_is_held_for_its_time_but_the_train_may_go_on(desk):
    desk.do("command HTV A L").run_over("M", "A").do("set section.01 occupied; wait 39")
    desk.do("command HTV N east; expect refusal overlap.L; wait 1; command HTV N east; wait 4")
    desk.do("expect signal.N proceed")
    Desk(str(LOOP)).do("command HTV A L; command HTV L east; expect signal.L proceed")


def test_a_signal_drops_when_its_points_or_its_overlap_are_lost():
    for fault in ("fault.points.1 on", "fault.points.2 on", "section.B occupied"):
        Desk(str(LOOP)).do(f"command HTV A L; flick {fault}; expect signal.A stop")


def test_something_else_may_protect_a_flank_whose_points_are_out_of_control(desk):
    desk.do("set fault.points.3 on; command HTV A L; expect signal.A proceed")
    desk.do("set section.03 occupied; expect signal.A stop")


def test_some_routes_must_be_released_before_they_clear_again(desk):
    desk.do("command HTV B M; command SIS B; command OSIS B; command HTV B M")
    desk.do("expect signal.B stop; command NUH M; wait 90; command HTV B M")
    desk.do("expect signal.B proceed")


def test_an_itinerary_takes_the_first_open_way_whole_or_none(desk):
    desk.do("set section.L occupied; command HTV A east")
    assert desk["route.A1 route.A2"] == "free free"
    desk.do("set section.L clear section.01 occupied; command HTV A east; wait 4")
    assert desk["route.A1 signal.A signal.N"] == "free 21 21"


def test_a_stored_itinerary_is_set_when_it_can_be_unless_it_is_cancelled():
    for cancel, aspect in (("wait 0", "22"), ("command NUH A", "20B")):
        desk = Desk(str(LOOP)).do("command HTV M west; command MAG A east; expect signal.A stop")
        assert desk.do(cancel).run_over("A", "M")["signal.A"] == aspect


def test_a_dwarf_shows_45_only_over_clear_track_towards_another_that_is_off(desk):
    assert desk.do("command DTV R3 R2; wait 4")["signal.R3"] == "44"
    assert desk.do("set section.04 occupied; command DTV R2 N")["signal.R3 signal.R2"] == "45 44"


def test_points_return_once_after_their_route_but_not_after_a_throw_by_hand(desk):
    desk.do("command DTV R3 R2; wait 4").run_over("02").do("wait 9.9; expect points.3 reverse")
    desk.do("wait 4.1; expect points.3 normal; command VXO 3; wait 60; expect points.3 reverse")


def test_trailed_points_need_two_commands(desk):
    desk.do("flick switch.trail on; command VXO 3; expect points.3 trailed; command VXOV 3")
    desk.do("command HTV A N; expect refusal points.3; expect points.3 unsynchronised")
    desk.do("command VXO 3; wait 4; expect points.3 normal")


def test_a_local_area_shows_46_and_bars_routes_until_its_time_has_run(desk):
    desk.do("command LOK yard; expect signal.R2 46; command SSS; expect signal.R2 43; command ASS")
    desk.do("command LOF yard; expect signal.R2 43; wait 11; command DTV R2 N")
    desk.do("expect route.R2 free; wait 1; command DTV R2 N; expect signal.R2 44")


def test_a_power_cut_may_leave_every_route_locked(desk):
    desk.do("flick fault.power on; command NUH L; wait 90; expect route.A1 stuck")
    desk.do("command SSS; command NUH L; wait 90; expect route.A1 free; expect route.B1 locked")


def test_a_written_chart_has_triggers_guards_and_timers(desk):
    desk.do("set section.M occupied; wait 1.9; expect chart.alarm armed; wait 0.1")
    desk.do("expect chart.alarm ringing; command SIS A; expect chart.alarm off")
    Desk(str(LOOP)).do("command HTV A L; set section.M occupied; expect chart.alarm off")


@pytest.mark.parametrize(
    ("line", "written"),
    [("htv a l", "HTV A L"), ("sss", "SSS Loop"), ("SIS signal.r2", "SIS R2")],
)
def test_commands_match_in_any_case_and_are_recorded_as_commands(line, written):
    ((_, statement),) = parse_script(f'station "{LOOP}"\ncommand {line}').statements
    assert line_of(statement) == f"command {written}"


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("HVT A L", "Did you mean 'HTV'"),
        ("HTV A Q", "HTV A cannot be followed by 'Q'"),
        ("HTV A", "lacks a word"),
        ("SIS A B", "cannot be followed by 'B'"),
        ("", "command WORD"),
    ],
)
def test_a_wrong_command_names_its_line_and_cause(line, complaint):
    with pytest.raises(InputError, match=complaint) as caught:
        parse_script(f'station "{LOOP}"\ncommand {line}')
    assert caught.value.line == 2


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"M A 01" }', '"M A 1" }', "no device 'section.1'"),
        ('"M A 01" }', '"M A A" }', "listed twice"),
        ('"1- 3+"', '"1 3+"', "needs \\+ for normal"),
        ('"3+@A"', '"3+@B"', "not in this route"),
        ('start = "A", end = "L"', 'start = "R2", end = "L"', "wrong kind"),
        ('A1 = { like = "train"', 'A1 = { like = "trian"', "no template 'trian'"),
        ("command.A NUH", "command.A NUX", "no command 'NUX'"),
        ('to = "ringing"', 'to = "ring"', "Did you mean 'ringing'"),
        ("locking.section.M free", "locking.section.M fri", "no value 'fri'"),
    ],
)
def test_a_mistake_in_the_table_names_its_line(tmp_path, old, new, complaint):
    file = shutil.copytree(LOOP, tmp_path / "loop") / "station.toml"
    text = file.read_text("utf-8")
    file.write_text(text.replace(old, new, 1), "utf-8")
    with pytest.raises(InputError, match=complaint) as caught:
        load_station(file)
    assert caught.value.line == text[: text.index(old)].count("\n") + 1


def test_a_flicker_ahead_of_the_train_does_not_release_the_overlap(desk):
    desk.do("command HTV A L; set section.M occupied; flick section.01 occupied; wait 300")
    desk.do("command VXO 2; expect refusal overlap.L")


def test_points_that_fail_in_mid_throw_stop_the_route_for_good(desk):
    desk.do("command HTV A N; wait 1; flick fault.points.1 on; wait 60")
    assert desk["points.1 signal.A"] == "reverse 20B"


def test_a_call_for_points_waits_for_a_route_that_holds_them_as_flank():
    desk = Desk("stabekk-hovik").do("command VXO 331; wait 9; set fault.points.331 on")
    desk.do("command HTV 4401 4411; wait 9; set fault.points.331 off; command HTV 4404 4224")
    desk.do("wait 9; expect signal.4404 stop; command NUH 4411; wait 110")
    desk.do("expect signal.4404 proceed")
