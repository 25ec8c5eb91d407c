"""One cause is one breach, and a lesson ends when its work is done."""

import json

import pytest

from panel.operations.actions import Answer, Hold, Strike
from panel.records.training_session import TrainingSession
from panel.training.grading import final_verdict, verdict
from panel.training.operator import Move
from support.lessons import grade, named, solution
from support.scripted_station import Desk


def without(lesson, *steps):
    moves = solution("narvik", lesson)
    return [(time, move) for time, move in moves if not (move.step and move.step.name in steps)]


@pytest.mark.parametrize(
    ("lesson", "step"),
    [
        ("narvik-work-fagernes", "collar Z4"),
        ("narvik-work-fagernes", "note_blocked"),
        ("narvik-7.1", "note_shunt"),
        ("narvik-7.1", "restore Z2"),
        ("narvik-7.5", "collar Z1"),
        ("narvik-exit", "sign exit_route"),
        ("narvik-entry", "note_arrival"),
    ],
)
def test_one_step_left_out_is_one_breach_and_the_lesson_ends(lesson, step):
    result = grade("narvik", lesson, without(lesson, step))
    assert (len(result.breaches), result.finished, result.passed) == (1, True, False)


def test_two_steps_left_out_are_two_breaches():
    lesson = "narvik-work-fagernes"
    assert len(grade("narvik", lesson, without(lesson, "collar Z3", "collar Z4")).breaches) == 2


def test_a_lesson_does_not_wait_for_a_step_that_is_too_late():
    desk = Desk("narvik", lesson="narvik-work-fagernes")
    for time, move in without("narvik-work-fagernes", "collar Z4", "uncollar Z4"):
        desk.run.advance(max(0, time - desk.run.now))
        desk.run.perform(move.action)
    assert desk.run.is_finished


def test_a_lesson_waits_for_a_last_entry_that_can_still_be_made():
    desk = Desk("narvik", lesson="narvik-entry")
    for time, move in without("narvik-entry", "note_arrival"):
        desk.run.advance(max(0, time - desk.run.now))
        desk.run.perform(move.action)
    assert not desk.do("wait 3600").run.is_finished
    assert verdict(desk.do("write arrived 41904 2").run).passed


def test_nothing_counts_once_the_lesson_is_handed_in():
    desk = Desk("narvik", lesson="narvik-first").do("wait 5; hand_in")
    result = final_verdict(desk.do("flick lever.St left lever.B left; wait 300").run)
    assert (desk["signal.B"], result.passed, result.finished) == ("20B", False, False)


@pytest.mark.slow
def test_a_session_that_is_handed_in_has_its_result_at_once_and_after_resuming(tmp_path):
    desk = Desk("narvik", lesson="narvik-7.1")
    session = TrainingSession(desk.run, pytest.fail, "unaided")
    session.record_to(tmp_path / "run.panel")
    desk.do("wait 10; answer; hand_in")
    session.pass_time(16)
    session.close()
    resumed = TrainingSession.resumed(tmp_path / "run.panel", pytest.fail)
    resumed.close()
    assert not session.result.passed
    assert [b.duty for b in resumed.result.breaches] == [b.duty for b in session.result.breaches]


def test_an_answer_goes_stale_and_must_be_asked_for_again():
    desk = Desk("narvik", lesson="narvik-exit-fault").do("answer")
    desk.do("say signalgiver route 97 1; confirm").until_told("The points lie")
    desk.do("write exit_route 97 1; flick lever.St right lever.B right")
    desk.do("say togleder signal_fault 97").until_told("may pass").until_told("too old to go by")
    (procedure,) = desk.run.watch.procedures.values()
    assert procedure.next_step().name == "report_signal"
    assert "togleder_permits" in desk.do("say driver pass_signal 97; correct; confirm").breaches


@pytest.mark.slow
def test_the_grade_as_json(panel, tmp_path):
    path = tmp_path / "try.panel"
    path.write_text("station narvik\nwait 8\nanswer\nflick lever.St left lever.B left\n")
    result = panel("lesson", "grade", "narvik-7.1", path, "--json")
    grade = json.loads(result.stdout)
    assert (result.exit_code, grade["passed"], grade["finished"], grade["aids"]) == (
        1,
        False,
        False,
        [],
    )
    assert grade["breaches"][0]["time"] == "06:00:08"
    assert "41908" in grade["breaches"][0]["text"]
    assert grade["breaches"][0]["source"].startswith("§5.1")


def with_arrival_entered_early(*then):
    """The entry is the second in the books. What follows it is given with seconds to wait."""
    moves = solution("narvik", "narvik-entry")
    (time, entry), at = moves[-1], next(t for t, m in moves if m.step and "set_" in m.step.name)
    added = [(at + 2000, entry), *((at + 1000 * wait, Move(action)) for wait, action in then)]
    assert added[-1][0] < time
    return grade("narvik", "narvik-entry", sorted(moves + added, key=lambda each: each[0]))


def test_an_entry_that_is_made_too_soon_and_struck_through_next_is_no_breach():
    assert with_arrival_entered_early((10, Strike(2))).passed


@pytest.mark.parametrize(
    "then", [[], [(70, Strike(2))], [(10, Strike(1))], [(5, Answer()), (10, Strike(2))]]
)
def test_an_entry_that_is_made_too_soon_and_left_standing_is_a_breach(then):
    assert "arrived_first" in named(with_arrival_entered_early(*then))


def test_a_struck_entry_is_no_excuse_for_a_later_mistake_of_the_same_cause():
    release = Hold({"button.route": "down"}, 200)
    result = with_arrival_entered_early((10, Strike(2)), (150, release))
    assert named(result)[:1] == ["wholly_in"]
