"""The rules that every driver follows, off the booked path."""

import pytest

from panel.training.grading import final_verdict
from panel.words import ENGLISH
from support.scripted_station import Desk, operations_of, stations_with

ENTRY = "flick lever.St left lever.B left"


def told(desk):
    return "\n".join(ENGLISH(happening.words) for happening in desk.run.journal)


def place_of(desk, number):
    return desk.world.yard.movements[number].edges[-1].place


def calls(desk):
    return [call.ring.message.form for call in desk.world.telephone.waiting]


def near_a(metres):
    """Train 701 at speed, with its route set, this far from Drammen's entry signal."""
    desk = Desk("drammen").do("send sorland_west; command HTV 47001 47055")
    train = desk.world.yard.movements["701"]
    while train.edges[-1].metres - train.at(desk.run.now)[0] > metres:
        desk.do("wait 0.2")
    return desk


# ---- Platforms


@pytest.mark.slow
def test_a_train_calls_at_another_platform_and_goes_on():
    desk = Desk("drammen").do("send sorland_west; command HTV 47001 47045; wait 200")
    assert "701 takes track 2 in place of track 1" in told(desk)
    assert place_of(desk, "701") == "2"
    desk.do("command HTV 47045 21; wait 600")
    assert (desk.world.tasks, desk.breaches, desk.run.watch.movements_completed) == ([], [], 1)


def test_a_lesson_is_passed_by_another_platform():
    desk = Desk("drammen", lesson="drammen-first").do("command HTV 47001 47055; wait 200")
    assert final_verdict(desk.do("command HTV 47055 23").run).passed


def test_it_goes_back_to_its_booked_platform_if_the_route_is_changed_in_time():
    desk = Desk("drammen").do("send sorland_west; command HTV 47001 47045; wait 5")
    desk.do("command NUH 47045; wait 120; command HTV 47001 47055; wait 200")
    assert (place_of(desk, "701"), desk.breaches) == ("1", [])


def test_a_platform_that_is_too_short_makes_the_driver_stop_and_ring():
    desk = Desk("drammen").do("send freight_east; command HTV 47002 47056; wait 300")
    assert (calls(desk), desk.breaches, desk["section.1"]) == (["astray"], ["astray"], "clear")


def test_a_train_does_not_take_a_signal_to_the_wrong_line():
    desk = Desk("drammen").do("send sorland_west; command HTV 47001 47055; wait 200")
    desk.do("command HTV 47055 23; wait 100")
    assert (place_of(desk, "701"), calls(desk)) == ("1", ["astray"])
    desk.do("command NUH 23; command NUH 47023; wait 120; command HTV 47055 21; wait 600")
    assert desk.run.watch.movements_completed == 1


def test_signalgiver_can_be_asked_for_another_track_and_the_next_job_starts_there():
    desk = Desk("narvik").do("send passenger; answer; say signalgiver route 94 2; confirm")
    desk.until_told("The points lie").do(f"write entry_route 94 2; {ENTRY}")
    desk.until_told("94 has stopped in track 2").do("press button.route; write arrived 94 2")
    desk.until_told("Train 94 in track 2 is ready")
    assert desk.breaches == []


def test_the_checks_for_one_track_do_not_count_for_another():
    desk = Desk("narvik").do("send passenger; answer; say signalgiver route 94 1; confirm")
    desk.until_told("The points lie").do("write entry_route 94 1")
    desk.do("say signalgiver route 94 2; confirm").until_told("The points lie").do(ENTRY)
    assert "route_checked entry" in desk.breaches


def test_a_script_that_spells_out_its_platform_is_followed_from_another():
    desk = Desk("stabekk-hovik", lesson="stabekk-first").do("command HTV 4201 4213; wait 300")
    desk.do("command HTV 4213 4401; command HTV 4401 4411; wait 300")
    assert (place_of(desk, "2101"), desk.breaches) == ("hovik1", [])


# ---- Signals and permissions


def test_a_train_does_not_pass_a_dark_main_signal_on_its_dwarf():
    desk = Desk("drammen").do("set fault.signal.47003 on; send sorland_west")
    desk.do("command HTV 47001 21; wait 400")
    assert (place_of(desk, "701"), calls(desk)) == ("l", ["held"])
    desk.do("command KET 47003; say driver may_pass 701 47003; confirm; wait 300")
    assert (desk.run.watch.movements_completed, desk.breaches) == (1, [])


def test_a_train_does_not_leave_its_platform_on_a_shunting_route():
    desk = Desk("drammen").do("send sorland_west; command HTV 47001 47055; wait 200")
    desk.do("command DTV R47055 R47003; wait 200")
    assert (desk["signal.R47055"] != "43", place_of(desk, "701")) == (True, "1")


def test_a_permission_starts_a_train_that_waits_at_its_platform():
    desk = Desk("drammen").do("send sorland_west; command HTV 47001 47055; wait 200")
    desk.do("command DTV R47055 R47003; say driver may_pass 701 47055; confirm; wait 200")
    assert place_of(desk, "701") == "l"


def test_a_permission_is_for_its_own_signal_and_train_and_counts_once_it_is_confirmed():
    desk = Desk("drammen").do("send sorland_west; wait 100")
    desk.do("say driver may_pass 701 47011; confirm; say driver may_pass 703 47001; confirm")
    assert place_of(desk.do("say driver may_pass 701 47001; wait 100"), "701") == "line_a"
    assert place_of(desk.do("confirm; wait 200"), "701") == "2"


def test_a_permission_that_leaves_out_its_signal_is_spoken_with_the_next():
    desk = Desk("drammen").do("send sorland_west; wait 100; say driver may_pass 701")
    assert "Clear for train 701 past A 47001." in told(desk)


def test_a_train_that_is_stopped_at_a_dwarf_by_failed_points_has_a_way_on():
    desk = near_a(10).do("wait 2; set fault.points.113 on; wait 120")
    desk.do("say driver go_on 701; confirm; wait 120")
    assert "701 is held at signal R7" in told(desk)
    desk.do("say driver may_pass 701 R7; confirm; wait 120")
    assert place_of(desk, "701") == "1"


@pytest.mark.parametrize("station", stations_with("traffic.toml"))
def test_every_station_has_the_standard_orders(station):
    purposes = {
        each.purpose for each in operations_of(station).speech.phrases_to("driver").values()
    }
    assert {"pass", "go_on", "draw_back", "change_ends", "recall", "wait", "refuse"} <= purposes


# ---- Braking


def test_a_signal_that_drops_in_time_gives_an_emergency_stop():
    desk = near_a(165).do("command SIS 47001; wait 60")
    assert "701 makes an emergency stop" in told(desk)
    assert desk["section.A"] == "clear"


def test_a_signal_that_drops_too_late_is_passed_and_the_train_waits_for_word():
    desk = near_a(60).do("command SIS 47001; wait 60")
    assert "701 could not stop in time, and has passed 47001 at stop" in told(desk)
    assert (desk["section.A"], calls(desk), desk.breaches) == ("occupied", ["overran"], [])
    assert place_of(desk.do("wait 600"), "701") != "1"
    desk.do("say driver go_on 701; confirm; wait 120")
    assert place_of(desk, "701") == "1"


def test_a_train_sets_back_behind_the_signal_and_goes_on_from_there():
    desk = near_a(60).do("command SIS 47001; wait 60; say driver draw_back 701; confirm; wait 300")
    assert (place_of(desk, "701"), desk["section.A"]) == ("line_a", "clear")
    desk.do("command OSIS 47001; command NUH 47055; wait 120; command HTV 47001 47055; wait 300")
    assert place_of(desk, "701") == "1"


def test_a_train_does_not_set_back_towards_the_next_one():
    desk = near_a(60).do("wait 20; command SSS; set fault.points.113 on; wait 5")
    desk.do("send vestfold_west; wait 200")
    assert place_of(desk, "801") == "line_a"
    before = list(desk.world.yard.movements["701"].edges)
    desk.do("say driver set_back 701; confirm; wait 120")
    assert set(desk.world.yard.movements["701"].edges) == set(before)


def test_points_that_are_thrown_too_close_derail_the_train_which_is_cleared_away():
    desk = Desk("museum", lesson="museum-send")
    desk.until_told("ready in track").do("say guard depart 3")
    train = desk.world.yard.movements["3"]
    desk.until(lambda: train.edges[-1].right == "p2")
    desk.do("wait 4; set key.2 in; set hand.2 reverse; wait 20")
    assert "3 has derailed at points 2" in told(desk)
    assert "points" in desk.breaches
    assert not desk.do("wait 2000").world.yard.movements
    assert not final_verdict(desk.run).finished


# ---- Saying no


def test_a_request_that_is_refused_is_called_off_with_no_breach():
    desk = Desk("narvik").do("send tomta_pull; answer; say skifteleder refuse; wait 100")
    assert (desk.world.tasks, desk.world.yard.movements, desk.breaches) == ([], {}, [])


def test_a_caller_who_is_asked_to_wait_rings_again_later_than_otherwise():
    desk = Desk("narvik").do("send tomta_pull; answer; say skifteleder wait; wait 500")
    assert calls(desk) == []
    assert calls(desk.do("wait 200")) == ["ask_pull"]


def test_a_refusal_is_of_that_callers_request_alone():
    desk = Desk("narvik").do("send tomta_pull; send lkab_pull; answer; answer; say lkab refuse")
    assert [task.job.name for task in desk.do("wait 100").world.tasks] == ["tomta_pull"]


def test_a_lesson_is_not_passed_by_refusing_its_work():
    desk = Desk("narvik", lesson="narvik-7.5").do("answer; say skifteleder refuse")
    assert not final_verdict(desk.run).passed
