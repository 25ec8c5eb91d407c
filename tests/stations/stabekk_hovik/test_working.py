"""The picture, the timetable and the duties of the lessons."""

import pytest

from panel.schematic.indications import Indications
from panel.schematic.reader import load_screen
from panel.training.guide import advice
from panel.training.operator import Operator
from panel.words import ENGLISH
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


@pytest.mark.slow
@pytest.mark.parametrize("faults", [False, True])
def test_the_timetable_is_worked_with_no_breach_and_no_deadlock(faults):
    desk, done = Desk(STATION, seed=1, faults=faults), 0
    Operator(desk.run)
    for _ in range(4):
        desk.run.advance(3_600_000)
        assert desk.run.watch.movements_completed - done >= 20
        done = desk.run.watch.movements_completed
    assert desk.breaches == []


@pytest.mark.slow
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
        (
            "11",
            "wait 20; answer; ARBO H2; ARBS H2; say hsv blocked; confirm; ARBO H2",
            "area_blocked H2",
        ),
        (
            "2-lbt",
            "answer; HTV 4411 SV1; LBT Hovik1; LBT Sandvika1; say hsv blocked; confirm",
            "line_empty",
        ),
        ("2-lbt", "answer; say hsv unblocked; confirm", "work_over"),
        ("10", "answer; OSIS 4737; LOT H1; LOF H1", "area_stays H1"),
        ("5", "wait 10; answer; SIS 4401; HTV 4403 4413", "stop_stays 4403"),
        ("first", "say hsv blocked; confirm", "asked_to_block"),
        ("first", "say driver pass_signal 2101 4211; confirm", "cannot_clear 4211"),
    ],
)
def test_a_lesson_catches_its_own_mistake(lesson, attempt, duty):
    desk = work(Desk(STATION, lesson=f"stabekk-{lesson}"), f"wait 1; {attempt}")
    assert [breach.duty for breach in desk.run.breaches] == [duty]


@pytest.mark.parametrize("closing", ["LBT Hovik1", "LBT Sandvika1", "set neighbour.SV1 on"])
def test_a_permission_onto_a_closed_line_is_a_breach(closing):
    desk = given(f"{closing}; set fault.signal.4411 on; send westbound")
    work(desk, "HTV 4201 4401; HTV 4401 4411; wait 400")
    for signal in ("4411", "4501", "4511"):
        work(desk, f"say driver pass_signal 2101 {signal}; confirm; wait 150")
    assert "protected" in desk.breaches


def guided_to_the_end(desk):
    while desk.world.timetable.workings:
        desk.until(lambda: advice(desk.run).action or not desk.world.timetable.workings)
        if action := advice(desk.run).action:
            desk.run.perform(action)
            desk.do("wait 5")
    return desk


@pytest.mark.slow
@pytest.mark.parametrize(
    ("service", "routes", "platform"),
    [
        ("westbound", "HTV 4201 4213", "Stabekk track 2"),
        ("hovik", "HTV 4201 4213", "Stabekk track 2"),
        ("hovik", "HTV 4201 4401; HTV 4401 4411", "Høvik track 1"),
        ("hovik", "HTV 4201 4401; HTV 4401 4413", "Høvik track 2"),
        ("hovik", "HTV 4201 4213; HTV 4213 4401; HTV 4401 4743", "Høvik track 5"),
    ],
)
def test_the_guide_takes_a_train_on_from_another_platform(service, routes, platform):
    desk = guided_to_the_end(given(f"send {service}; {routes}"))
    told = [ENGLISH(happening.words) for happening in desk.run.journal]
    assert any(f"takes {platform} in place of" in words for words in told)
    assert told[-1].endswith(("Sandvika track 1", "Lysaker track 2"))
    assert desk.breaches == []


def test_the_timetable_has_only_the_booked_platforms():
    services = Desk(STATION).run.operations.services
    ways = (way for name in ("westbound", "hovik") for way in services[name].itineraries[1])
    assert {job.values["platform"] for way in ways for job in way[:2]} == {"stabekk1"}
