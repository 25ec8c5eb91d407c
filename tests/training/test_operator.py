import pytest
from recovery import HOUR, recovery, shift

from panel.operations.actions import Command, Say
from panel.training.grading import final_verdict
from panel.training.guide import advice
from panel.training.operator import Operator
from panel.words import Language
from support.scripted_station import Desk, operations_of, stations_with

english = Language("en")


def work_until(desk, condition):
    """The operator works up to there, and then steps aside."""
    Operator(desk.run)
    desk.run.advance(HOUR, until=lambda: condition() and not desk.run.agent._letting_go)
    assert condition()
    desk.run.agent = None


def finish(desk):
    """The moves that were no step of a job."""
    operator = Operator(desk.run)
    desk.run.advance(2 * HOUR, until=lambda: desk.run.is_finished)
    assert desk.run.is_finished
    assert not desk.run.watch.jobs_recalled
    return [move.action for _, move in operator.moves if move.task and not move.step]


def follow_the_guide(desk):
    said = []
    for _ in range(300):
        if desk.run.is_finished:
            break
        told = advice(desk.run)
        said.append(english(told.words))
        desk.run.perform(told.action) if told.action else desk.run.advance(10_000)
    return said


def sent(station, service):
    desk = Desk(station)
    desk.do(f"send {service}")
    return desk


def see_off(desk):
    operator = Operator(desk.run)
    desk.run.advance(2 * HOUR, until=lambda: not desk.world.timetable.workings)
    assert not desk.world.timetable.workings
    assert not desk.run.watch.jobs_recalled
    return [move.action for _, move in operator.moves if move.task and not move.step]


def verbs(actions):
    return [a.words[0] if isinstance(a, Command) else a.message.form for a in actions]


@pytest.mark.parametrize("mischief", ["set collar.St on", "press button.stop", "set lever.Z3 down"])
def test_the_panel_is_put_right_before_a_train_is_let_in(mischief):
    desk = Desk("narvik", lesson="narvik-entry")
    desk.do(mischief)
    known = len(desk.run.breaches)
    assert finish(desk)
    assert len(desk.run.breaches) == known


def test_a_route_that_a_power_cut_took_is_set_again():
    desk = sent("narvik", "freight_in")
    work_until(desk, lambda: desk.engine.is_("signal.B", "proceed"))
    desk.do("set fault.power on; wait 5; set fault.power off")
    assert see_off(desk)
    assert not desk.run.breaches


def test_a_lasting_fault_is_passed_on_permission_with_its_duties():
    desk = sent("narvik", "ore_out")
    desk.do("set fault.section.L on")
    said = [each for each in see_off(desk) if isinstance(each, Say)]
    assert verbs(said) == ["signal_fault", "pass_signal"]
    assert not desk.run.breaches


def test_a_driver_does_not_take_a_failed_section_for_the_train():
    desk = sent("follum", "hen")
    work_until(desk, lambda: desk.engine.is_("signal.Z1", "proceed"))
    desk.do("set fault.section.2 on; wait 300; set fault.section.2 off")
    see_off(desk)


@pytest.mark.slow
def test_routes_that_a_power_cut_locked_are_released_under_one_signal_stop():
    desk = sent("drammen", "sorland_west")
    work_until(desk, lambda: desk.engine.is_("section.V101", "occupied"))
    desk.do("set fault.power on; wait 30; set fault.power off")
    known, given = len(desk.run.breaches), verbs(see_off(desk))
    assert (given.count("SSS"), given.count("ASS")) == (1, 1)
    assert len(desk.run.breaches) == known


@pytest.mark.slow
def test_a_route_that_leads_the_wrong_way_is_released():
    desk = sent("drammen", "sorland_west")
    work_until(desk, lambda: desk.engine.is_("section.1", "occupied"))
    desk.do("command HTV 47055 23")
    assert "NUH" in verbs(see_off(desk))


@pytest.mark.slow
def test_a_train_that_has_set_back_into_the_next_station_is_sent_again():
    desk = sent("stabekk-hovik", "stabekk")
    desk.until(lambda: desk.world.tasks[0].halted == "signal")
    desk.do("say driver draw_back 3701; confirm; wait 400")
    assert desk.world.yard.movements["3701"].places_left
    see_off(desk)


def test_two_trains_cross_although_the_first_takes_the_other_track():
    desk = sent("nsi63", "crossing_east")
    desk.do("answer; flick lever.A right lever.1 right")
    desk.until(lambda: desk.engine.is_("section.01", "occupied"))
    see_off(desk)


@pytest.mark.slow
def test_a_train_that_takes_the_platform_of_another_does_not_lock_both_out():
    desk = sent("stabekk-hovik", "hovik")
    work_until(desk, lambda: desk.engine.is_("section.711", "occupied"))
    desk.do("send westbound; command HTV 4401 4411; command HTV 4211 4401")
    desk.until(lambda: desk.engine.is_("section.811", "occupied"))
    see_off(desk)


def test_the_guide_names_the_obstacle_and_the_way_on():
    desk = Desk("narvik", lesson="narvik-entry")
    work_until(desk, lambda: desk.engine.is_("signal.B", "proceed"))
    desk.do("press button.stop")
    said = [each for each in follow_the_guide(desk) if "The way on" in each]
    assert "signal stop" in said[0]
    assert final_verdict(desk.run).passed


@pytest.mark.slow
def test_plain_traffic_never_searches_for_a_way_on(monkeypatch):
    monkeypatch.setattr("panel.training.operator.way_on", lambda *_: pytest.fail("it searched"))
    desk = Desk("narvik", seed=1)
    Operator(desk.run)
    desk.run.advance(12 * HOUR)
    assert desk.run.watch.movements_completed > 20


@pytest.mark.slow
@pytest.mark.parametrize(
    ("station", "seed"),
    [
        *(("narvik", seed) for seed in (1, 2, 3, 8, 12)),
        ("follum", 1),
        ("follum", 9),
        ("drammen", 1),
    ],
)
def test_a_shift_with_faults_ends_with_nothing_unfinished(station, seed):
    run = shift(operations_of(station), seed)
    assert (run.world.older_than(HOUR), run.breaches) == ([], [])


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 5])
@pytest.mark.parametrize("station", stations_with("traffic.toml"))
def test_every_train_arrives_or_is_reported_derailed_after_a_random_hour(station, seed):
    result = recovery(operations_of(station), seed)
    assert (result.stuck, result.cancelled) == ([], [])
    assert len(result.run.history) > 150
