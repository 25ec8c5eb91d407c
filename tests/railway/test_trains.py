import json
import random
from itertools import pairwise

import pytest

from panel.operations.actions import Answer, Filled, Reply, Say, Send, Set
from panel.railway.movement import EMERGENCY
from panel.training.operator import Operator
from panel.words import ENGLISH
from support.scripted_station import Desk, operations_of, stations_with

ENTRY = "flick lever.St left lever.B left"
HOUR = 3_600_000


def told(desk):
    return [ENGLISH(happening.words) for happening in desk.run.journal]


def check_movements(desk):
    """Watches for a collision, speeding, impossible braking, or a stop that is passed unnoted."""
    yard, heads, clear, speeds = desk.world.yard, {}, {}, {}
    step = desk.world.step

    def checked_step():
        clear.update({stop: stop.clear_when.holds(desk.world.facts) for stop in yard.plan.stops})
        told = {each: set(each.permissions) for each in yard.movements.values()}
        on_sight = {each: each.on_sight for each in yard.movements.values()}
        changed = step()
        edges = [edge for movement in yard.movements.values() for edge in movement.edges]
        assert len(edges) == len(set(edges))
        for movement in yard.movements.values():
            head, before = movement.edges[-1], heads.get(movement)
            if (
                before
                and before[1] == movement.way
                and before[0] is not head
                and not movement.setting_back
            ):
                passed = yard.plan.stops_at(before[0].end(movement.way), movement.way)
                permitted = {w.stop for w, facts in movement.waivers if w.condition.holds(facts)}
                for stop in (s for s in passed if not clear[s] and not movement.stopped_for):
                    is_covered = stop.is_dwarf and (on_sight[movement] or movement.on_sight)
                    assert is_covered or stop.name in permitted | told[movement]
            now, speed = desk.run.now, movement.at(desk.run.now)[1]
            then, earlier = speeds.get(movement, (now, speed))
            most = EMERGENCY * movement.vehicle.braking * (now - then + 2) / 1000
            assert earlier - speed <= most + 0.02 or movement.authority.halt == "derailed"
            speeds[movement] = now, speed
            heads[movement] = head, movement.way
            assert movement.at(desk.run.now)[1] <= min(edge.speed for edge in movement.edges) + 0.2
        return changed

    desk.world.step = checked_step
    return heads


@pytest.mark.slow
@pytest.mark.parametrize(
    ("station", "least", "period"), [("narvik", 30, 1), ("narvik", 30, 3), ("follum", 8, 1)]
)
def test_a_day_is_worked_with_no_breach(panel, station, least, period):
    result = panel("simulate", station, "--hours", 24, "--seed", 7, "--period", period, "--json")
    figures = json.loads(result.stdout)
    assert (result.exit_code, figures["breaches"]) == (0, 0)
    assert figures["movements"] >= least


@pytest.mark.slow
@pytest.mark.parametrize("station", stations_with("traffic.toml"))
def test_a_seed_gives_the_same_digest_at_every_speed(station):
    length = HOUR // 3 if operations_of(station).at_once else 2 * HOUR

    def digest(seed, step):
        desk = Desk(station, seed=seed)
        watched = check_movements(desk)
        Operator(desk.run)
        for start in range(0, length, step):
            desk.run.advance(min(step, length - start))
        assert watched
        return desk.run.digest()

    assert digest(1, 333) == digest(1, 16_001) == digest(1, 2 * HOUR) != digest(2, 2 * HOUR)


def test_a_train_brakes_to_a_stand_at_a_signal_and_starts_again_when_it_clears():
    desk = Desk("narvik", lesson="narvik-first")
    train, speeds = None, []
    while not train or train.moving:
        desk.do("wait 1")
        train = desk.world.yard.movements.get("96")
        speeds.append(train.at(desk.run.now)[1] if train else 0)
    assert max(speeds) == pytest.approx(60 / 3.6)
    assert all(-0.71 <= after - before <= 0.61 for before, after in pairwise(speeds))
    assert desk.do("wait 86400")["section.line_near section.B"] == "occupied clear"
    assert "96 is held at signal B" in told(desk)
    assert desk.world.telephone.waiting[0].ring.message.form == "held"
    desk.do(ENTRY).until_told("96 has stopped in track 1")
    assert desk["signal.B section.B block.Djupvik"] == "20B clear free"


def test_a_train_that_is_called_off_before_it_moves_goes_nowhere():
    desk = Desk("narvik").do("send freight_in")
    Operator(desk.run)
    desk.run.advance(
        HOUR, until=lambda: any(task.job.name == "to_terminal" for task in desk.world.tasks)
    )
    desk.run.agent = None
    desk.do("say driver set_back 41902; confirm; wait 600")
    assert (desk.world.yard.movements, sum("sets off" in line for line in told(desk))) == ({}, 1)


def test_a_shunt_is_not_permitted_inside_a_blocked_area():
    desk = Desk("narvik", lesson="narvik-work-terminal").do(
        "answer; say hsv blocked terminal; confirm"
    )
    desk.do("send freight_out; say driver permit 41903 terminal 1; confirm")
    assert "area_open terminal" in desk.breaches


def test_a_key_in_the_signalgivers_hand_is_not_hung_up_by_a_fault():
    desk = Desk("narvik").do("say signalgiver guard 47; confirm").until_told("thrown and guarded")
    assert (desk.do("flick fault.key.47 on")["key.47"], desk.breaches) == ("out", [])


def test_a_train_sent_towards_another_stops_short_of_it():
    desk = Desk("narvik").do("send freight_out; answer; set lever.Z1 down lever.Z3 down")
    desk.do("say driver permit 41903 terminal 1; confirm").until_told(
        "41903 has stopped in track 1"
    )
    desk.do(f"set lever.Z3 normal; send passenger; answer; answer; {ENTRY}")
    desk.until_told("94 has stopped short of 41903")
    assert "occupied" in desk.breaches


def test_a_shunt_waits_at_an_open_crossing():
    desk = Desk("narvik", lesson="narvik-7.1").until_told("asks to shunt")
    desk.do("set lever.Z2 down lever.Z4 down; say driver permit 41908 1 terminal; confirm")
    desk.until_told("stopped short of the open crossing")
    desk.do("flick button.crossing down lever.crossing down").until_told(
        "stopped in Narvikterminalen"
    )
    assert desk.breaches[0] == "crossing_closed"


def test_a_shunt_stops_short_of_work_in_the_track():
    desk = Desk("narvik").do(
        "send work; answer; say hsv blocked fagernes; confirm; send freight_out"
    )
    desk.do("set lever.Z1 down; say driver permit 41903 terminal 1; confirm")
    desk.until_told("stopped short of the work on Fagerneslinjen")
    assert {"not_into_work Z1 fagernes", "line_free permit"} <= set(desk.breaches)


def test_the_last_period_has_track_3_in_the_place_of_1_and_2():
    for period, track in ((1, "1"), (3, "3")):
        desk = Desk("narvik", period=period).do("send freight_out")
        Operator(desk.run)
        desk.run.advance(HOUR)
        assert f"41903 has stopped in track {track}" in told(desk)
        assert ("Z7" in {stop.name for stop in desk.world.yard.plan.stops}) == (period == 1)


def test_a_caller_rings_waits_and_rings_again_and_reminds_one_who_is_slow():
    desk = Desk("narvik").do("send tomta_pull")
    telephone = desk.world.telephone
    assert [telephone.is_ringing(s * 1000) for s in (0, 30, 55)] == [True, False, True]
    assert not desk.do("answer; wait 200").world.telephone.waiting
    assert desk.do("wait 60").world.telephone.waiting


def test_the_signalgiver_takes_the_key_guards_the_points_and_brings_it_back():
    desk = Desk("narvik").do("set fault.key.47 on; say signalgiver guard 47; confirm")
    desk.until_told("cannot find the key").do("set fault.key.47 off").until_told(
        "thrown and guarded"
    )
    assert (desk["key.47"], desk.world.facts["hand.47"]) == ("out", "reverse")
    desk.do("say signalgiver lock 47; confirm").until(lambda: desk["key.47"] == "hook")
    assert (desk.world.facts["hand.47"], desk.breaches) == ("normal", [])


def test_a_struck_entry_stays_in_the_book_and_no_longer_counts():
    desk = Desk("narvik", lesson="narvik-exit").until_told("ready to leave")
    desk.do("say signalgiver route 93 2; confirm").until_told("The points lie")
    desk.do("write exit_route 93 2; strike 1; strike 7; flick lever.St right lever.B right")
    assert [entry.struck_at is not None for entry in desk.world.books.entries] == [True]
    assert desk.breaches == ["route_checked exit", "sign exit_route"]


def test_in_free_practice_a_forgotten_entry_is_reported_and_the_traffic_goes_on():
    desk = Desk("narvik").do(
        "send ore_out; answer; write shunt_start 9903 lkab 4; set lever.Z5 down"
    )
    desk.until_told("ready to leave")
    assert desk.breaches == ["note_end", "restore Z5"]


@pytest.mark.parametrize(
    ("station", "script", "names", "faulty", "mended"),
    [
        ("narvik", "set fault.section.B on", "section.B", "occupied", "clear"),
        ("narvik", "set fault.lamp.block on", "lamp.block", "off", "on"),
        ("narvik", "set fault.key.7 on", "key.7", "out", "hook"),
        (
            "follum",
            "set fault.points.86 on section.1 occupied; flick lever.86 minus",
            "points.86",
            "normal",
            "normal",
        ),
    ],
)
def test_an_instructors_fault_comes_and_goes(station, script, names, faulty, mended):
    desk = Desk(station).do(f"{script}; wait 10")
    assert desk[names] == faulty
    assert desk.do(f"set {script.split()[1]} off")[names] == mended


def test_a_block_that_will_not_release_needs_ktp():
    desk = Desk("narvik").do("set fault.block.Djupvik on; flick neighbour.exit on")
    assert desk.run_over("line_far", "line_near")["lamp.block"] == "flash"
    assert desk.do("press button.ktp")["lamp.block"] == "on"


def random_action(desk, chance):
    speech, tasks = desk.run.operations.speech, desk.world.tasks
    kind = chance.random()
    if kind < 0.45:
        chart = chance.choice([chart for chart in desk.engine.charts.values() if chart.is_input])
        if chart.name in ("lever.St", "lever.B", "lever.Honefoss", "lever.Follum"):
            way = chance.choice(chart.states)
            return Set(dict.fromkeys({chart.name, *desk.engine.partners(chart.name)}, way))
        keep_away = (
            chart.name.startswith(("fault", "collar", "section", "togleder"))
            and chance.random() < 0.9
        )
        return Set({chart.name: chart.rest if keep_away else chance.choice(chart.states)})
    if kind < 0.7 and tasks:
        phrase = chance.choice([phrase for phrase in speech.phrases.values() if phrase.to])
        known = chance.choice(tasks).values
        values = {
            s: known.get(s) or chance.choice(list(speech.slots[s].choices)) for s in phrase.slots
        }
        return Say(phrase.to[0], Filled(phrase.name, values))
    return Send(chance.choice(list(desk.run.operations.services))) if kind > 0.98 else Answer()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("station", stations_with("traffic.toml"))
def test_whatever_the_operator_does_no_train_passes_a_stop_or_meets_another(station, seed):
    desk, chance = Desk(station, seed=seed, faults=True), random.Random(seed)
    seen = check_movements(desk)
    for _ in range(900):
        desk.run.perform(random_action(desk, chance))
        desk.run.perform(Reply(accepted=True))
        desk.run.advance(chance.choice((0, 500, 7000, 60_000)))
    assert len(seen) >= 2
