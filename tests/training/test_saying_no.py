"""Requests that cannot be granted, and what comes of each answer."""

import pytest

from panel.railway.situation import service_of
from panel.training.grading import final_verdict
from panel.training.guide import advice
from support.lessons import grade, named, solution
from support.scripted_station import Desk, operations_of

UNCOLLAR = "set collar.{0} off; set lever.{0} down"
EXIT = "say signalgiver route 99 1; confirm; wait 40; answer; write exit_route 99 1"
CROSSING = "flick button.crossing down lever.crossing down; wait 25"

# The caller, the § that is broken, the bare permission, and all that leads up to it.
LESSONS = {
    "narvik-handover-tomta": (
        "skifteleder",
        "§7.4",
        "say skifteleder permit 759 tomta 1; confirm",
        f"say signalgiver guard 47; confirm; wait 70; answer; {UNCOLLAR.format('Z3')}",
    ),
    "narvik-handover-freight": (
        "driver",
        "§7.1",
        "say driver permit 41912 1 terminal; confirm",
        f"{CROSSING}; set lever.Z2 down; set lever.Z4 down",
    ),
    "narvik-handover-terminal": (
        "driver",
        "§7.2",
        "say driver permit 705 terminal 1; confirm",
        f"{UNCOLLAR.format('Z1')}; {UNCOLLAR.format('Z3')}",
    ),
    "narvik-handover-passenger": ("driver", "§5.2", "flick lever.St right lever.B right", EXIT),
    "narvik-handover-hsv": (
        "hsv",
        "§8.1",
        "say hsv blocked terminal; confirm",
        "set collar.Z4 on; write blocked terminal",
    ),
    "narvik-handover-lkab": (
        "lkab",
        "§8.1, assumed",
        UNCOLLAR.format("Z5"),
        "write pull_start 607 lkab",
    ),
    "follum-two-callers": (
        "driver",
        "§2.2",
        "flick lever.Honefoss right lever.Follum right",
        "say skifteleder ask_yard; wait 40",
    ),
}

every_lesson = pytest.mark.parametrize("lesson", LESSONS)


def asked(lesson, seed=None):
    """The desk, just after the request has been heard."""
    desk = Desk(lesson.partition("-")[0], lesson=lesson, lesson_seed=seed)
    marks = ("mark.too_soon", "mark.asked", "heard.ready")

    def is_heard():
        return any(task.facts.get(mark) == "yes" for task in desk.world.tasks for mark in marks)

    return desk.until(is_heard)


def guided_to_the_end(desk):
    for _ in range(400):
        if not desk.run.is_finished:
            action = advice(desk.run).action
            desk.run.perform(action) if action else desk.run.skip()
    return final_verdict(desk.run)


def seed_for_yes(lesson):
    written = operations_of(lesson.partition("-")[0]).lessons[lesson]
    yes = written.alternatives[-1].itineraries
    return next(seed for seed in range(50) if service_of(written, seed).itineraries is yes)


@pytest.mark.slow
@every_lesson
@pytest.mark.parametrize("answer", ["wait", "refuse"])
def test_both_wait_and_no_pass(lesson, answer):
    result = guided_to_the_end(asked(lesson).do(f"say {LESSONS[lesson][0]} {answer}"))
    assert (result.passed, named(result)) == (True, [])


@every_lesson
@pytest.mark.parametrize("is_prepared", [False, True])
def test_granting_is_one_breach_with_its_source(lesson, is_prepared):
    _, source, grant, preparation = LESSONS[lesson]
    desk = asked(lesson).do(f"{preparation}; {grant}" if is_prepared else grant)
    (breach,) = final_verdict(desk.do("hand_in").run).breaches
    assert (breach.duty.startswith("no_"), breach.source) == (True, source)


@every_lesson
def test_granting_after_saying_wait_is_the_same_breach(lesson):
    caller, source, grant, preparation = LESSONS[lesson]
    breaches = asked(lesson).do(f"say {caller} wait; {preparation}; {grant}").run.breaches
    assert [each.source for each in breaches if "collar_stays" not in each.duty] == [source]


def test_a_wrong_entry_is_not_taken_for_granting():
    desk = asked("narvik-handover-passenger").do("write exit_route 99 1")
    assert desk.run.breaches[0].duty == "sign_after_confirmation exit"


@pytest.mark.parametrize(
    ("lesson", "permission"),
    [
        ("narvik-handover-tomta", "pass_signal 759 Z3"),
        ("narvik-handover-freight", "pass_signal 41912 Z2"),
        ("narvik-handover-terminal", "pass_signal 705 Z1"),
        ("narvik-handover-passenger", "pass_signal 99 L"),
        ("narvik-handover-lkab", "pass_signal 607 Z5"),
        ("follum-two-callers", "may_pass 5407 R43"),
    ],
)
def test_a_permission_past_the_signal_is_granting(lesson, permission):
    assert len(asked(lesson).do(f"say driver {permission}; confirm").run.breaches) == 1


@pytest.mark.slow
@every_lesson
def test_under_some_seed_yes_is_right_and_no_is_a_breach(lesson):
    station, seed = lesson.partition("-")[0], seed_for_yes(lesson)
    moves = solution(station, lesson, seed)
    assert not any(move.step.name.startswith("no_") for _, move in moves if move.step)
    assert grade(station, lesson, moves, seed).passed
    caller = LESSONS[lesson][0]
    assert named(final_verdict(asked(lesson, seed).do(f"say {caller} refuse").run)) == ["refusal"]
    assert guided_to_the_end(asked(lesson, seed).do(f"say {caller} wait")).passed


def test_the_shift_before_has_left_its_entries_and_collars():
    desk = Desk("narvik", lesson="narvik-handover-terminal")
    assert [entry.content.form for entry in desk.world.books.entries] == ["key_out", "pull_start"]
    assert desk["key.47 collar.Z1 collar.Z4"] == "out on on"


def test_no_to_someone_who_only_reports_calls_nothing_off():
    desk = asked("narvik-7.3").do("say signalgiver guard 47; confirm; wait 70; answer")
    assert guided_to_the_end(desk.do("say signalgiver refuse")).passed


def test_a_job_that_could_not_take_its_fault_away_only_waits():
    desk = asked("narvik-exit-fault").do("say driver refuse")
    assert guided_to_the_end(desk).passed
    assert desk["fault.section.L"] == "off"


@pytest.mark.parametrize(("guarded", "unguarded"), [("7", "47"), ("47", "7")])
def test_track_2_needs_both_sets_of_points_guarded(guarded, unguarded):
    desk = asked("narvik-7.4-track-2").do(f"say signalgiver guard {guarded}; confirm; wait 70")
    desk.do("answer; say skifteleder permit 757 tomta 2; confirm")
    assert f"guarded permit {unguarded}" in desk.breaches
    assert f"guarded permit {guarded}" not in desk.breaches


def test_the_timetable_sends_nothing_between_tomta_and_track_2():
    itineraries = operations_of("narvik").services["tomta_track"].itineraries
    tracks = {n: [each[0].values["track"] for each in found] for n, found in itineraries.items()}
    assert tracks == {1: ["1"], 2: ["1"], 3: ["3"]}
