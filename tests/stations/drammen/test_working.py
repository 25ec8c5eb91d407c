"""Drammen's traffic, and the duties that its interlocking leaves to the operator."""

import pytest

from panel.operations.actions import Command
from panel.training.guide import advice
from panel.training.operator import Operator
from panel.words import ENGLISH
from support.drammen import Drammen

HOUR = 3_600_000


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


@pytest.mark.parametrize("hostile", ["HTV 47001 47055", "DTV R1 R47055"])
def test_the_interlocking_allows_the_hostile_route_that_the_duty_forbids(hostile):
    for desk in (rolling_into_2(), stopped(rolling_into_2())):
        assert desk.obeys(hostile)
        assert [(b.duty, b.source) for b in desk.run.breaches] == [("stopped_in_2", "§5.8")]


def test_a_look_at_a_train_that_still_moves_does_not_count():
    desk = rolling_into_2().do("command KAM 2")
    assert "not yet stopped" in ENGLISH(desk.run.journal.sighting.words)
    assert desk.give("HTV 47001 47055").breaches == ["stopped_in_2"]


def test_the_camera_or_the_driver_shows_that_it_has_stopped():
    seen = stopped(rolling_into_2()).give("KAM 2")
    told = rolling_into_2().do("say driver ask_stopped 2").until_told("We are at a stand")
    for desk in (seen, told):
        assert desk.obeys("HTV 47001 47055")
        assert desk.breaches == []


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
    assert desk.breaches == ([duty] if duty else [])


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


@pytest.mark.parametrize(
    ("lesson", "script", "duties"),
    [
        ("5.7", "command HTV 47026 26; command MAG 47016 22", ["first_is_set 47026"]),
        ("6-exit", "command DTV R47003 R805", ["informed_first R47003-R805"]),
        ("6-entry", "command KET 47022; say driver may_pass 820 47022; confirm", ["secured_first"]),
        (
            "6-entry",
            "command VLAT 202; command VLAT 203; say driver may_pass 820 47022; confirm",
            ["muted_first"],
        ),
        ("8", "command LOT L6", ["area_after_stop"]),
    ],
)
def test_a_step_that_is_taken_too_soon_is_a_breach(lesson, script, duties):
    assert Drammen(lesson=f"drammen-{lesson}").do(script).breaches == duties
