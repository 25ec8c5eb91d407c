"""Drammen's traffic, and the duties that its interlocking leaves to the operator."""

import pytest

from panel.operations.actions import Command
from panel.training.guide import advice
from panel.training.operator import Operator
from panel.words import ENGLISH
from support.drammen import EASTBOUND, WESTBOUND, Drammen

HOUR = 3_600_000


@pytest.mark.slow
def test_three_hours_are_worked_at_20_trains_an_hour_with_no_breach_alarm_or_refusal():
    desk, troubles = Drammen(seed=3), []
    desk.engine.subscribe(lambda instant: troubles.extend(instant.refusals))
    desk.engine.subscribe(
        lambda now: troubles.extend(c for c in now.changes if c.after == "ringing")
    )
    operator = Operator(desk.run)
    desk.run.advance(3 * HOUR)
    told = [ENGLISH(happening.words) for happening in desk.run.journal]
    lines = ("Brakerøya", "Gulskogen", "Kobbervik")
    assert (
        sum(words.endswith(tuple(f"has stopped in {each}" for each in lines)) for words in told)
        >= 60
    )
    assert (desk.breaches, troubles) == ([], [])
    served = {move.task.job.name for _, move in operator.moves if move.task}
    assert served >= {
        "freight_to_sundland",
        "from_sundland",
        "to_holmen",
        "to_stabling",
        "starting",
    }


def test_the_main_tracks_are_those_of_the_instruction():
    jobs = Drammen().run.operations.jobs[0]["train"]
    assert {job.values["path"]: job.values["track"] for job in jobs[:5]} == {
        "sorland_west": "1",
        "vestfold_west": "2",
        "turning": "3",
        "vestfold_east": "4",
        "sorland_east": "5",
    }


def test_a_command_is_kept_back_while_another_route_is_in_its_way():
    desk = Drammen("HTV 47022 47056", lesson="drammen-first")
    entering = Command.of(("HTV", "47001", "47045"))
    assert advice(desk.run).action is None
    desk.give("NUH 47056").do("wait 90")
    desk.until(lambda: advice(desk.run).action == entering)
    desk.run.perform(entering)
    assert desk.proceeds("47001")


def rolling_into_2():
    """The route has released, but the train has not stopped."""
    desk = Drammen("HTV 47022 47046", lesson="drammen-5.8")
    desk.until(lambda: desk["route.47086-47046"] == "free")
    assert desk.world.facts["arrival.2"] == "coming"
    return desk


def stopped(desk):
    return desk.until(lambda: desk.world.facts["arrival.2"] == "stopped")


@pytest.mark.slow
@pytest.mark.parametrize("hostile", ["HTV 47001 47055", "DTV R1 R47055"])
def test_the_interlocking_allows_the_hostile_route_that_the_duty_forbids(hostile):
    for desk in (rolling_into_2(), stopped(rolling_into_2())):
        assert desk.obeys(hostile)
        assert [(b.duty, b.source) for b in desk.run.breaches] == [("stopped_in_2", "§5.8")]


def test_a_look_at_a_train_that_still_moves_does_not_count():
    desk = rolling_into_2().do("command KAM 2")
    assert "not yet stopped" in ENGLISH(desk.run.journal.sighting.words)
    assert [b.duty for b in desk.give("HTV 47001 47055").run.breaches] == ["stopped_in_2"]


@pytest.mark.slow
def test_the_camera_or_the_driver_shows_that_it_has_stopped():
    seen = stopped(rolling_into_2()).give("KAM 2")
    told = rolling_into_2().do("say driver ask_stopped 2").until_told("We are at a stand")
    for desk in (seen, told):
        assert desk.obeys("HTV 47001 47055")
        assert desk.breaches == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("track", "heading", "arrival", "route", "duty"),
    [
        ("1", "east", "47002 47056", "HTV 47046 22", "stopped_in_1"),
        ("5", "east", "47002 47016", "HTV 47001 47005", "stopped_in_5_eastbound"),
        ("5", "west", "47001 47015", "HTV 47025 47033", "stopped_in_5_westbound"),
        ("5", "east", "47002 47016", "HTV 47025 47033", None),
        ("5", "east", "47002 47016", "HTV 47026 22", None),
    ],
)
def test_the_duty_applies_to_the_named_points_only(track, heading, arrival, route, duty):
    desk = Drammen(f"HTV {arrival}")
    desk.world.facts.update({f"arrival.{track}": "coming", "heading.5": heading})
    assert desk.obeys(route)
    assert [b.duty for b in desk.run.breaches] == ([duty] if duty else [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "arrival", "duties"),
    [
        ("HTV 47011 47055", "HTV 47022 47046", ["clear_beyond_2"]),
        ("HTV 47001 47055", "DTV R47096 R47046", ["clear_beyond_2"]),
        ("HTV 47046 22", "HTV 47002 47056", ["clear_beyond_1"]),
        ("HTV 47001 47005", "HTV 47002 47016", ["clear_beyond_5_eastbound"]),
        ("HTV 47025 47033", "HTV 47001 47015", ["clear_beyond_5_westbound"]),
        ("HTV 47026 22", "HTV 47022 47046", []),
    ],
)
def test_the_other_order_is_a_breach_too(first, arrival, duties):
    desk = Drammen(first)
    assert desk.obeys(arrival)
    assert desk.breaches == duties


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lesson", "script", "duties"),
    [
        ("5.7", "command HTV 47026 26; command MAG 47016 22", ["first_is_set 47026"]),
        (
            "6-exit",
            "command DTV R47003 R805",
            ["informed_before 47003 R805", "informed_first R47003-R805"],
        ),
        ("6-entry", "command KET 47022; say driver may_pass 820 47022; confirm", ["secured_first"]),
        (
            "6-entry",
            "command VLAT 202; command VLAT 203; say driver may_pass 820 47022; confirm",
            ["muted_first 47022", "stays_muted"],
        ),
        ("8", "command LOT L6", ["area_after_stop"]),
    ],
)
def test_a_step_that_is_taken_too_soon_is_a_breach(lesson, script, duties):
    desk = Drammen(lesson=f"drammen-{lesson}").do(script)
    assert len(desk.run.breaches) == 1
    assert set(duties) <= set(desk.breaches)


def test_routes_that_were_set_before_the_train_came_are_watched_too():
    desk = Drammen("HTV 47002 47016; HTV 47001 47005")
    assert desk.breaches == []
    assert desk.do("send sorland_east; wait 5").breaches == ["set_beforehand_5_eastbound"]


def held_at_dark_l():
    desk = Drammen().do("set fault.signal.47003 on; send sorland_west")
    return desk.give("HTV 47001 47055; HTV 47055 47003").do("wait 300")


TELL = "say driver will_pass 47003 701"
SHUNT = "command DTV R47003 SB; wait 10"
PERMIT = "say driver may_pass 701 47003; confirm"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("script", "duties"),
    [
        (f"{TELL}; {SHUNT}; command KET 47003; {PERMIT}", []),
        (f"{SHUNT}; {TELL}; command KET 47003; {PERMIT}", ["informed_before 47003 R805"]),
        (f"{TELL}; {SHUNT}; {PERMIT}", ["muted_first 47003"]),
    ],
)
def test_any_train_is_taken_past_a_dark_exit_signal_by_the_rules(script, duties):
    desk = held_at_dark_l().do(f"{script}; wait 300")
    assert (desk.breaches, desk.world.tasks) == (duties, [])


@pytest.mark.slow
def test_what_one_driver_was_told_does_not_count_for_the_next():
    desk = held_at_dark_l().do(f"{TELL}; {SHUNT}; command KET 47003; {PERMIT}; wait 300")
    desk.do(f"send sorland_west; wait 5; {SHUNT}")
    assert desk.breaches == ["informed_before 47003 R805"]


def test_each_permission_at_a_signal_that_could_clear_is_a_breach():
    desk = Drammen("KET 47001; KET 47002")
    for signal in ("47001", "47002"):
        desk.do(f"say driver may_pass 701 {signal}; confirm; wait 5")
    assert desk.breaches == ["cannot_clear 47001", "cannot_clear 47002"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "cause", ["fault.signal.47004 on", "fault.points.111 on", "section.V102 occupied"]
)
def test_a_signal_may_be_passed_when_something_else_holds_it(cause):
    assert Drammen().do(f"set {cause}; say driver may_pass 802 47026; confirm").breaches == []


@pytest.mark.slow
def test_a_train_that_is_stranded_on_points_may_be_given_permission():
    desk = Drammen().do("send vestfold_east").give("HTV 47022 47026")
    desk.until(lambda: desk["section.V202"] == "occupied").do("set fault.power on; wait 120")
    desk.do("set fault.power off; wait 5").give("KET 47086")
    desk.do("say driver may_pass 802 47086; confirm")
    assert desk.world.tasks[0].facts["permitted.47086"] == "yes"
    assert "cannot_clear 47086" not in desk.breaches


def test_the_timetable_has_only_the_booked_platforms():
    services = Drammen().run.operations.services.values()
    jobs = {job for each in services for way in each.itineraries[1] for job in way}
    assert sum(job.name == "train" for job in jobs) == 7


@pytest.mark.slow
@pytest.mark.parametrize("track", range(1, 7))
@pytest.mark.parametrize(
    ("service", "entry", "ends"),
    [
        ("sorland_west", "47001", WESTBOUND),
        ("vestfold_west", "47001", WESTBOUND),
        ("turning", "47001", WESTBOUND),
        ("vestfold_east", "47022", EASTBOUND),
        ("sorland_east", "47002", EASTBOUND),
    ],
)
def test_the_guide_takes_a_train_on_from_any_platform(service, entry, ends, track):
    desk = Drammen().do(f"send {service}").give(f"HTV {entry} {ends[track - 1]}").do("wait 30")
    task = desk.world.tasks[0]
    desk.until(lambda: task.facts["mark.stopped"] == "yes")
    is_watched = track == 5 or (track in (1, 2) and ends is EASTBOUND)
    known = {n: desk.world.facts[f"arrival.{n}"] for n in (1, 2, 5)}
    assert known == {n: "stopped" if is_watched and n == track else "none" for n in known}
    desk.until(lambda: task.facts["mark.ready"] == "yes")
    desk.run.perform(advice(desk.run).action)
    desk.until(lambda: not desk.world.tasks)
    assert (task.values["track"], desk.breaches) == (str(track), [])
