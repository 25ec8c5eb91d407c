"""The museum station with its trains, people and duties."""

import shutil

import pytest

from panel.files.shipped import LAYOUTS
from panel.training.grading import final_verdict
from panel.training.operator import Operator
from panel.words import ENGLISH
from support.lessons import grade, inserted, moved, named, solution
from support.scripted_station import Desk, operations_of

HOUR = 3_600_000


def worked_until(lesson, step):
    """The model solution, up to and with the first step of this name."""
    desk = Desk("museum", lesson=f"museum-{lesson}")
    for time, move in solution("museum", f"museum-{lesson}"):
        desk.run.advance(time - desk.run.now)
        desk.run.perform(move.action)
        if move.step and move.step.name == step:
            while read_back := desk.world.telephone.read_back:
                desk.do("confirm" if read_back.is_right else "correct")
            return desk
    raise AssertionError(step)


def told(desk):
    return "\n".join(ENGLISH(happening.words) for happening in desk.run.journal)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_day_with_faults_runs_every_service_with_no_breach(seed):
    desk = Desk("museum", seed=seed, faults=True)
    operator = Operator(desk.run)
    desk.run.advance(24 * HOUR)
    assert desk.breaches == []
    worked = {move.task.job.name for _, move in operator.moves if move.task}
    jobs = operations_of("museum").jobs[0]
    assert worked == {name for name, variants in jobs.items() if variants[0].steps}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lesson", "after", "extra", "duty", "source"),
    [
        ("receive", "accept", "set lever.B down", "train_expected B east", "§4.2.12"),
        ("receive", "accept", "set key.1 in; set lever.A down", "secured", "§4.1.2, §4.2.7"),
        ("receive", "accept", "set switch.staffed off", "stays_lit", "§4.2.1, §6.6.3"),
        ("receive", "accept", "say driver enter 1 1; confirm", "only_if_failed", "§6.6.6, §6.6.7"),
        (
            "receive",
            "clear",
            "set key.1 in hand.1 reverse",
            "points_in_use 1 west reverse",
            "§4.1.2",
        ),
        ("receive", "clear", "say west arrived_west 1", "wholly_in said.arrived_west", "§4.2.14"),
        ("send", "enquire", "say guard depart 3", "line_clear", "§4.2.16, §4.2.18"),
        ("send", "note_cleared", "flick flag.depart on", "guard_signals", "§3.3.4"),
        ("loop", "throw 2 near", "set lever.B down", "secured", "§4.1.2, §4.2.7"),
        ("pass", "note_accepted", "set lever.A down; wait 120", "stop_or_pass", "§4.2.17"),
        ("pass", "note_accepted", "set flag.pass on", "line_clear", "§4.2.16, §4.2.18"),
        (
            "block",
            "enquire_after",
            "wait 5; answer east; write cleared 7; say guard depart 7",
            "one_to_a_block",
            "§4.2.16, §4.2.18",
        ),
        ("crossing", "restore", "set lever.B down", "nothing_moving", "§4.2.11"),
        ("crossing", "report_arrival", "say guard depart 9", "on_time", "§4.2.16"),
        (
            "crossing-pass",
            "accept",
            "set flag.crossed on",
            "really_crossed track2",
            "§3.3.1, §6.3.10",
        ),
        ("shunting", "permit_shunt", "wait 60; answer; wait 1800", "fifteen_minutes", "§3.3.9"),
        (
            "shunting",
            "ask_togleder",
            "say skifteleder shunt 91; confirm",
            "togleder_allows",
            "§3.3.9",
        ),
        ("overdue", "note_accepted", "answer; wait 1800", "block_overdue", "§3.3.7"),
        (
            "overdue",
            "hang_sign",
            "say west unblock_west; confirm",
            "stays_blocked in",
            "§3.3.7, assumed",
        ),
        (
            "line-work",
            "permit_work",
            "say east enquiry_east 1",
            "not_into_blocked east",
            "§5.1.3, assumed",
        ),
        ("open", "sign_on", "say togleder staffed", "inspected said.staffed yes", "§4.2.6"),
        ("close", "report_unstaffed", "set switch.staffed on", "stays_dark", "§3.2.24, §6.6.4"),
    ],
)
def test_an_unsafe_act_is_caught_with_its_source(lesson, after, extra, duty, source):
    desk = worked_until(lesson, after)
    assert desk.breaches == []
    desk.do(extra)
    breach = next(b for b in desk.run.breaches if duty in (b.duty, *b.includes))
    assert set(source.split(", ")) <= set(breach.source.split(", "))


@pytest.mark.parametrize(
    ("lesson", "step", "after"),
    [
        ("receive", "note_accepted", "clear"),
        ("receive", "report_arrival", "note_arrived"),
        ("shunting", "unpadlock A done", "report_ended"),
        ("line-work", "block", "note_blocked"),
        ("open", "sign_on", "light"),
    ],
)
def test_another_safe_order_passes(lesson, step, after):
    name = f"museum-{lesson}"
    assert named(grade("museum", name, moved(solution("museum", name), step, after))) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lesson", "after", "extra", "duty"),
    [
        ("receive", "clear", "wait 400", "back_to_stop"),
        ("receive", "clear", "set key.1 in", "secured"),
        ("receive", "restore", "set key.1 in", "secured"),
        ("receive", "restore", "wait 120; set lever.A down", "train_near"),
        ("receive", "accept", "set key.1 in hand.1 reverse lever.A down", "route_set"),
        ("receive", "accept", "set flag.pass on", "flag_for_a_train pass"),
        ("receive", "accept", "flick flag.depart on", "flag_for_a_train depart"),
        ("receive", "accept", "flick flag.forward on", "flag_for_a_train forward"),
        ("receive", "accept", "set flag.crossed on", "flag_for_a_train crossed"),
        ("receive", "accept", "say west notice_west A; confirm", "notice_if_failed west A"),
        ("receive", "accept", "say west arrived_west 77", "right_train_in west"),
        ("receive", "accept", "say togleder unstaffed", "told_to_close"),
        ("receive", "restore", "write arrived 1", "not_struck arrived mark.in §4.2.14"),
        ("send", "note_cleared", "wait 1500", "line_clear"),
        ("send", "send_guard", "set lever.B down", "train_expected B east"),
        ("send", "enquire", "set flag.enter on", "flag_for_a_train enter"),
        ("send", "enquire", "set switch.one_train on", "stays_lit"),
        ("pass", "show_pass", "wait 1500", "still_clear"),
        ("pass", "show_pass", "set key.2 in", "both_locked"),
        ("loop", "clear", "set key.I in", "siding_locked_in"),
        ("loop", "send_driver", "set key.I in", "siding_locked_out"),
        ("crossing", "clear", "set key.2 in hand.2 reverse", "far_points_away"),
        ("crossing", "clear", "set flag.crossed on", "both_in"),
        ("shunting", "permit_shunt", "set switch.staffed off", "covered"),
        ("shunting", "permit_shunt", "set padlock.B off", "levers_locked"),
        ("shunting", "permit_shunt", "set hand.3 normal", "way_set"),
        ("shunting", "permit_shunt", "say west accept_west 1", "shunting_over"),
        ("shunting", "lock I done", "say skifteleder shunt 91; confirm", "siding_open"),
        ("line-work", "permit_work", "set reminder.east off", "sign_stays done"),
        ("line-work", "permit_work", "say east accept_east 2", "not_from_blocked east"),
        ("line-work", "note_blocked", "wait 2700", "order_in_force"),
        ("overdue", "hang_sign", "set reminder.west off", "sign_stays in"),
        ("hand-entry", "show_enter", "wait 600", "flag_taken_down"),
        ("close", "report_unstaffed", "wait 5; set padlock.A off", "levers_left_locked"),
        ("close", "report_unstaffed", "wait 5; set key.1 in", "left_locked"),
        ("one-train", "to_one_train", "wait 5; set key.2 in", "left_locked"),
    ],
)
def test_a_duty_holds_for_as_long_as_it_matters(lesson, after, extra, duty):
    assert duty in named(inserted("museum", f"museum-{lesson}", after, extra))


@pytest.mark.parametrize(
    ("lesson", "after", "extra"),
    [
        ("receive", "clear", "wait 240"),
        ("receive", "accept", "say west accept_west 1"),
        ("receive", "note_accepted", "write arrived 1; wait 10; strike 2"),
        ("send", "note_cleared", "wait 300"),
        ("send", "note_cleared", "strike 1; write cleared 3"),
        ("send", "note_cleared", "wait 900; say east enquiry_east 3; wait 5; answer east"),
        ("send", "send_guard", "flick flag.depart on"),
        ("send", "send_guard", "set key.2 in; wait 5; set key.2 out"),
        ("loop", "note_arrived", "say east arrived_east 4"),
        ("loop", "report_arrival", "wait 240"),
        ("pass", "show_pass", "wait 240"),
        ("block", "note_cleared", "wait 240"),
        ("line-work", "note_blocked", "wait 300"),
    ],
)
def test_a_pause_an_extra_call_or_a_struck_entry_is_no_breach(lesson, after, extra):
    verdict = inserted("museum", f"museum-{lesson}", after, extra)
    assert (named(verdict), verdict.passed) == ([], True)


def test_an_answer_that_came_before_the_train_was_accepted_goes_stale_too():
    desk = Desk("museum", lesson="museum-pass")
    desk.do("answer; say east enquiry_east 5; wait 5; answer; write cleared 5")
    desk.do("say west accept_west 5; write accepted 5; wait 1500; set flag.pass on")
    assert desk.breaches[0] == "line_clear"


def test_a_hand_signal_is_a_breach_with_no_job_under_way():
    assert Desk("museum").do("set flag.enter on").breaches == ["flag_for_a_train enter"]


@pytest.mark.parametrize(
    ("lesson", "after", "train", "track"),
    [
        ("receive", "accept", 1, "track2"),
        ("loop", "accept", 4, "track1"),
        ("failed-signal", "give_up", 15, "track2"),
        ("overdue", "accept", 17, "track2"),
    ],
)
def test_a_train_may_take_the_other_track_once_its_driver_is_told(lesson, after, train, track):
    desk = worked_until(lesson, after)
    if lesson == "failed-signal":
        desk.until_told("We are at entry signal A").do("wait 1")
    desk.do(f"say driver other_track {train} {track}; confirm")
    Operator(desk.run)
    desk.until(lambda: desk.world.tasks[0].facts["mark.in"] == "yes")
    assert desk.world.yard.movements[str(train)].edges[-1].place == track
    desk.run.advance(HOUR, until=lambda: desk.run.is_finished)
    assert (desk.breaches, final_verdict(desk.run).passed) == ([], True)


def test_a_train_that_has_taken_the_other_track_draws_forward_from_there():
    desk = Desk("museum").do("send water; say driver other_track 502 track2; confirm")
    operator = Operator(desk.run)
    desk.run.advance(HOUR)
    steps = [move.step.name for _, move in operator.moves if move.step]
    assert (desk.breaches, desk.world.tasks, steps.count("attend")) == ([], [], 2)


def test_a_passing_train_stops_for_the_red_flag_answers_it_and_goes_on_an_order():
    desk = worked_until("pass", "note_accepted").do("set flag.stop on lever.A down; wait 300")
    train = desk.world.yard.movements["5"]
    assert (train.moving, train.edges[-1].place) == (False, "track1")
    assert "5 whistles 80 “Bemerket”" in told(desk)
    desk.do("set lever.A normal; say west arrived_west 5; write arrived 5")
    desk.do("say east enquiry_east 5; wait 5; answer east; write cleared 5; say guard depart 5")
    desk.do("wait 50")
    assert (train.moving, train.authority.before) == (False, "flag")
    desk.do("set flag.stop off").until_told("has arrived at Østmoen").do("write came 5")
    assert final_verdict(desk.run).passed


def test_a_train_treats_a_dark_signal_as_stop_at_a_station_that_should_be_staffed():
    desk = worked_until("receive", "accept").do("set lever.A down switch.staffed off; wait 200")
    assert desk.world.yard.movements["1"].edges[-1].place == "outside_west"


def test_an_enquiry_to_the_wrong_neighbour_does_not_clear_the_line():
    desk = Desk("museum", lesson="museum-send").until_told("it is time to leave")
    desk.do("say west enquiry_west 3; wait 5; answer; write cleared 3; say guard depart 3")
    assert "line_clear" in desk.breaches


@pytest.mark.parametrize("train", [9, 52])
def test_cancelling_one_train_of_a_crossing_cancels_both(train):
    desk = worked_until("crossing", "restore").do(f"say driver set_back {train}; confirm")
    desk.until(lambda: not desk.world.tasks)
    assert (desk.world.yard.movements, desk.run.watch.jobs_recalled) == ({}, 2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"+offered"', '"+ofered"', "Did you mean 'offered'?"),
        ('like = "eastbound main"', 'like = "eastbund main"', "Did you mean 'eastbound'?"),
        ('meets = "departure {other}"', 'meets = "departure"', "JOB TRAIN"),
        ('meets = "departure {other}"', 'meets = "departure 56"', "'56' is not known"),
        ("limit = 15", "limit = 45", "30"),
    ],
)
def test_a_mistake_in_shared_lines_or_a_second_train_is_named(panel, tmp_path, old, new, message):
    jobs = shutil.copytree(LAYOUTS / "museum", tmp_path / "mine") / "jobs.toml"
    text = jobs.read_text("utf-8")
    jobs.write_text(text.replace(old, new, 1), "utf-8")
    result = panel("check", jobs.parent)
    line = text[: text.index(old)].count("\n") + 1
    assert result.exit_code == 2
    assert f"jobs.toml:{line}: " in result.stderr
    assert message in result.stderr
