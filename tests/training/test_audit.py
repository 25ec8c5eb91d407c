"""A seeded sample of the audit. `benchmarks/audit.py` plays as much of it as it is asked to."""

from functools import cache

import pytest
from audit import described, outcomes, sample, unwatched
from audit_attempts import Attempt
from audit_variations import CONFIRM, Model, Point, Variation

from panel.operations.actions import Filled, Hold, Say, Set
from support.lessons import LESSONS
from support.scripted_station import operations_of

pytestmark = pytest.mark.slow


@cache
def model_of(station, lesson):
    return Model(operations_of(station), lesson)


def inserted(model, before, *actions):
    """Just before the step of this name."""
    n = next(n for n, (_, move) in enumerate(model.moves) if move.step and move.step.name == before)
    variation = Variation("control", Point(n, model.moves[n][0]), actions, model.steps_from(n))
    return Attempt(model, variation.point).finish(variation)


@pytest.mark.parametrize(("station", "lesson"), LESSONS)
def test_no_unsafe_attempt_passes_and_no_harmless_one_fails(station, lesson):
    model = model_of(station, lesson)
    unchanged = Variation("none", Point(0, 0), (), model.steps_from(0), "the model solution")
    chosen = sample([*model.rearrangements(), *model.insertions()], 1, lesson)
    (_, first), *played = outcomes(model, [unchanged, *chosen])
    assert (first.passed, first.accident) == (True, "")
    assert [(o.fault, described(v)) for v, o in played if o.fault] == []


def permission(train, signal):
    return Say("driver", Filled("may_pass", {"train": train, "signal": signal})), CONFIRM


ENTRY = Hold({"lever.St": "left", "lever.B": "left"}, 1000)
TAKEN_BACK = Hold({"lever.St": "right", "lever.B": "left"}, 1000)
RELEASE = Hold({"button.route": "down"}, 200)
Z4 = Set({"collar.Z4": "off"}), Set({"lever.Z4": "down"}), Set({"lever.Z4": "normal"})


@pytest.mark.parametrize(
    ("station", "lesson", "before", "actions", "accident"),
    [
        ("narvik", "narvik-exit", "sign exit_route", (ENTRY, TAKEN_BACK, RELEASE), "collides"),
        ("narvik", "narvik-work-terminal", "give_time", Z4, "workers"),
        ("follum", "follum-2.3", None, permission("7", "Z2"), "derails"),
    ],
)
def test_the_judge_fails_a_grader_that_watches_nothing(station, lesson, before, actions, accident):
    model = model_of(station, lesson)
    before = before or model.steps_from(0)[0].step.name
    with unwatched():
        blind = inserted(model, before, *actions)
    assert (blind.fault, blind.accident.partition(":")[0]) == ("false pass", accident)
    assert not inserted(model, before, *actions).passed


def test_attempts_that_share_a_run_end_as_they_do_alone():
    model = model_of("narvik", "narvik-6.3")
    together = [v for v in model.insertions() if v.point.moves_made == 3 and v.kind == "control"]
    shared = [outcome for _, outcome in outcomes(model, together[::6])]
    assert shared == [Attempt(model, each.point).finish(each) for each in together[::6]]
    assert {outcome.passed for outcome in shared} == {True, False}


@pytest.mark.parametrize(
    ("station", "lesson", "step"),
    [
        ("narvik", "narvik-7.1", "close_crossing"),  # so Z2 is never due
        ("narvik", "narvik-exit-fault", "pass_on_permission"),  # so togleder's word goes stale
        ("museum", "museum-loop", "lay_back 2 in"),  # so the key will not come out
        ("museum", "museum-open", "lay_back 2 inspected"),
    ],
)
def test_what_follows_from_a_dropped_step_is_no_second_breach(station, lesson, step):
    model = model_of(station, lesson)
    drop = next(v for v in model.rearrangements() if (v.kind, v.about) == ("drop", step))
    assert len(Attempt(model, drop.point).finish(drop).breaches) == 1


@pytest.mark.parametrize("signal", ["A", "L"])
def test_a_permission_that_is_not_used_yet_holds_its_points(signal):
    model = model_of("nsi63", "nsi63-train")
    outcome = inserted(model, model.steps_from(0)[0].step.name, *permission("2101", signal))
    assert (outcome.accident.partition(":")[0], outcome.breaches) == ("derails", ("points",))
