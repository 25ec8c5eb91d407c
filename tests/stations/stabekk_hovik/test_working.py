"""The picture, the timetable and the duties of the lessons."""

import pytest

from panel.schematic.indications import Indications
from panel.schematic.reader import load_screen
from panel.training.operator import Operator
from support.scripted_station import Desk, station_named
from support.stabekk_hovik import STATION, given, run_into, work


def colour(desk, kind, name):
    plan = load_screen(desk.station, desk.world.yard.plan)
    looks = Indications(desk.station, plan).looks(desk.engine.states)
    return next(looks[t].colour for t in plan.everything if t.name == f"{kind}.{name}")


def test_the_critical_commands():
    verbs = station_named(STATION).commands.verbs
    critical = {name for name, verb in verbs.items() if verb.critical}
    assert critical == {"GRE", "VLAF", "VXOV", "ASS", "LBF", "AFR"}


def test_the_end_signal_turns_grey_when_the_train_has_passed_it():
    desk = run_into(given("HTV 4201 4211"), "701 311 703 711")
    assert colour(desk, "signal", "4211") == "red"
    assert colour(run_into(desk, "711 314"), "signal", "4211") == "grey"


def test_the_agt_marker_stays_lit_while_suspended():
    desk = given("AGST 4201; HTV 4201 4211; NUH 4211")
    assert (desk["agt.4201"], colour(desk, "marker", "agt_4201")) == ("suspended", "green")
    assert colour(work(desk, "AGSF 4201"), "marker", "agt_4201") == "none"


def test_the_crank_symbol_shows_only_while_the_crank_is_out():
    desk = given("set key.crank_Hovik out")
    assert colour(desk, "marker", "crank_Hovik") == "yellow"
    assert colour(desk, "marker", "crank_Stabekk") == "none"


@pytest.mark.parametrize("faults", [False, True])
def test_the_timetable_is_worked_with_no_breach_and_no_deadlock(faults):
    desk, done = Desk(STATION, seed=1, faults=faults), 0
    Operator(desk.run)
    for _ in range(4):
        desk.run.advance(3_600_000)
        assert desk.run.watch.movements_completed - done >= 20
        done = desk.run.watch.movements_completed
    assert desk.breaches == []


@pytest.mark.parametrize(
    ("lesson", "attempt", "duty"),
    [
        ("2-lbt", "answer; LBT Hovik1; say hsv blocked; confirm", "whole_line"),
        (
            "2-lbt",
            "answer; LBT Hovik1; LBT Sandvika1; say hsv blocked; confirm; LBF Sandvika1",
            "blocking_stays last",
        ),
        (
            "5",
            "wait 10; answer; SIS 4401; OSIS 4401; NUH 4411; wait 90; HTV 4401 4411",
            "stop_stays 4401",
        ),
        ("8-derailer", "answer; HTV 4401 4741; wait 72; VXO I", "derailer_in_overlap I 4741"),
        ("10", "answer; OSIS 4737; LOT H1; wait 60; answer; LOF H1", "diamond_clear"),
        ("11", "wait 20; answer; ARBO H2; say hsv blocked; confirm", "area_blocked H2"),
    ],
)
def test_a_lesson_catches_its_own_mistake(lesson, attempt, duty):
    desk = work(Desk(STATION, lesson=f"stabekk-{lesson}"), f"wait 1; {attempt}")
    assert desk.breaches == [duty]
