import json

import pytest

from panel.operations.actions import Hold
from panel.training.grading import final_verdict, model_solution
from panel.training.guide import advice
from support.lessons import LESSONS, grade, moved, named, solution
from support.scripted_station import Desk, operations_of

every_lesson = pytest.mark.parametrize(
    ("station", "lesson"), LESSONS, ids=[each for _, each in LESSONS]
)


def test_the_list_has_every_lesson(panel):
    rows = json.loads(panel("lesson", "list", "--json").stdout)
    assert [(row["station"], row["id"]) for row in rows] == LESSONS
    assert len(rows) >= 23
    assert len({row["title"] for row in rows}) == len(rows)


@pytest.mark.slow
@every_lesson
def test_the_printed_solution_passes(panel, tmp_path, monkeypatch, station, lesson):
    # A large station takes a second to load, and these commands would load it three times.
    monkeypatch.setattr("panel.cli.lessons.operations_at", lambda name: [operations_of(name)])
    monkeypatch.setattr("panel.script.parse.load_station", lambda name, _: name)
    monkeypatch.setattr("panel.script.parse.load_operations", operations_of)
    path = tmp_path / "solution.panel"
    path.write_bytes(panel("lesson", "script", lesson, "--station", station).stdout_bytes)
    result = panel("lesson", "grade", lesson, path, "--station", station)
    assert (result.exit_code, result.stdout) == (0, "Passed, with no breach.\n")


@pytest.mark.slow
@every_lesson
def test_leaving_out_any_step_fails_and_names_that_step(station, lesson):
    moves = solution(station, lesson)
    assert any(move.step and not move.step.optional for _, move in moves)
    for n, (_, move) in enumerate(moves):
        if not (move.step and move.step.optional):
            result = grade(station, lesson, moves[:n] + moves[n + 1 :])
            assert not result.passed, move
            # Of two steps that are the same act, the one that is left serves as the first.
            alike = {m.step.name for _, m in moves if m.step and m.action == move.action}
            assert alike & set(named(result)) if move.step else result.breaches, move


@pytest.mark.slow
@every_lesson
def test_doing_nothing_fails_with_a_cause(station, lesson):
    result = grade(station, lesson, [])
    assert not result.passed
    assert result.breaches


@pytest.mark.slow
@every_lesson
def test_a_slow_trainee_passes(station, lesson):
    slow, extra = [], 0
    for time, move in solution(station, lesson):
        extra += 0 if move.step and move.step.within else 20_000
        slow.append((time + extra, move))
    assert grade(station, lesson, slow).passed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lesson", "step", "after"),
    [
        ("narvik-7.1", "clear_over_crossing", "clear Z4"),
        ("narvik-7.1", "note_shunt", "permit driver"),
        ("narvik-7.1", "restore Z2", "restore Z4"),
        ("narvik-7.3", "restore Z4", "note_key"),
        ("narvik-7.5", "collar Z1", "collar Z4"),
        ("narvik-6.2", "note_pull", "clear Z5"),
        ("narvik-entry", "release_entry", "note_arrival"),
        ("narvik-entry-lkab", "order_route announce_lkab", "ask_lkab"),
        ("narvik-work-tracks", "collar Z3", "note_blocked"),
        ("narvik-work-terminal", "lift_blocking", "uncollar Z4"),
        ("follum-2.4", "clear Z1", "release_key"),
        ("follum-2.5", "take_key_back", "clear Z2"),
    ],
)
def test_another_safe_order_passes(lesson, step, after):
    station = lesson.partition("-")[0]
    moves = moved(solution(station, lesson), step, after)
    assert named(grade(station, lesson, moves)) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lesson", "step", "after", "duty", "source"),
    [
        (
            "narvik-entry",
            "sign entry_route",
            "set_entry route_ready",
            "route_checked entry",
            "§5, assumed",
        ),
        ("narvik-entry-lkab", "ask_lkab", "set_entry lkab_ready", "lkab_confirmed", "§5.1"),
        ("narvik-exit", "sign exit_route", "set_exit", "route_checked exit", "§5, assumed"),
        ("narvik-6.3", "note_end", "restore Z7", "book_before_lever Z7", "§6.3"),
        ("narvik-7.1", "close_crossing", "clear_over_crossing", "crossing_closed", "§7.1, §7.4"),
        ("narvik-7.1", "note_shunt", "note_end", "entered shunt_start", "§7.1"),
        ("narvik-7.1", "clear Z4", "permit driver", "signal_first Z4", "§7.1"),
        ("narvik-7.3", "order_guard", "permit skifteleder", "guarded permit 47", "§7.3"),
        ("narvik-7.4", "order_lock", "note_key", "key_is_back 47", "§7.4"),
        ("narvik-7.5", "collar Z3", "permit_pull", "collared permit_pull Z3", "§7.5"),
        ("narvik-work-tracks", "collar St", "permit_work", "collared blocked St", "§8.1"),
        ("narvik-work-fagernes", "note_blocked", "permit_work", "book_before_work", "§8.1"),
        (
            "narvik-work-terminal",
            "note_unblocked",
            "uncollar Z4",
            "collar_stays unblocked Z4",
            "§8.2",
        ),
        ("narvik-exit-fault", "report_signal", "pass_on_permission", "togleder_permits", "§9"),
        ("follum-2.2", "ask_yard", "set_r43", "yard_quiet", "§2.2"),
    ],
)
def test_an_unsafe_order_is_caught_with_its_source(lesson, step, after, duty, source):
    station = lesson.partition("-")[0]
    result = grade(station, lesson, moved(solution(station, lesson), step, after))
    (cited, *_) = (each.source for each in result.breaches if duty in (each.duty, *each.includes))
    assert set(source.split(", ")) <= set(cited.split(", "))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lesson", "after", "extra", "duty"),
    [
        ("narvik-exit", "sign exit_route", "set lever.Z1 down", "no_shunting_signal Z1"),
        ("narvik-7.1", "close_crossing", "set key.28 out", "key_in_control Z2 28"),
        ("narvik-7.1", "permit driver", "write shunt_end 41908", "reported_first"),
        (
            "narvik-7.1",
            "permit driver",
            "confirm; flick lever.St right lever.B right",
            "shunting_ended",
        ),
        ("narvik-7.3", "clear Z4", "set key.47 hook", "locked_before_key 47"),
        ("narvik-7.3", "note_shunt", "say signalgiver lock 47; confirm", "guard_stays"),
        ("narvik-entry", "set_entry route_ready", "wait 130; press button.route", "wholly_in"),
        (
            "narvik-entry",
            "set_entry route_ready",
            "say signalgiver route 41904 1; confirm",
            "points_left_alone",
        ),
        (
            "narvik-work-terminal",
            "give_time",
            "set lever.Z1 down; write unblocked terminal",
            "work_ended book",
        ),
        (
            "narvik-work-terminal",
            "give_time",
            "set collar.Z4 off lever.Z4 down",
            "not_into_work Z4 terminal",
        ),
        (
            "narvik-7.1",
            "clear Z4",
            "say driver pass_signal 41908; confirm",
            "cannot_clear Z2",
        ),
        ("narvik-7.1", "clear Z4", "say driver permit 41908 1 tomta; confirm", "asked_for permit"),
        ("narvik-6.2", "note_pull", "set lever.Z7 down", "lkab_asks_first Z7"),
        ("narvik-exit", "sign exit_route", "write departed 93", "left_first"),
        (
            "narvik-exit",
            "sign exit_route",
            "say signalgiver route 93 1; confirm",
            "route_checked exit",
        ),
        ("narvik-exit-fault", "sign exit_route", "say togleder signal_fault 97", "tried_first"),
        (
            "follum-2.1",
            "throw 1",
            "flick lever.Honefoss right lever.Follum right",
            "nobody_shunting",
        ),
        ("narvik-first", "first_bell", "set lever.Z5 down", "lkab_asks_first Z5"),
        ("narvik-first", "first_entry", "flick section.Z7 occupied", "interference"),
        ("narvik-signal-stop", "stop_all", "press button.stop", "stop_stays"),
        ("follum-2.4", "release_key", "wait 20; set lever.Z1 normal", "points_back_first Z1"),
    ],
)
def test_an_unsafe_act_is_caught_though_nothing_goes_wrong(lesson, after, extra, duty):
    desk = Desk(lesson.partition("-")[0], lesson=lesson)
    for time, move in solution(desk.station.reference, lesson):
        desk.run.advance(max(0, time - desk.run.now))
        desk.run.perform(move.action)
        if move.step and move.step.name == after:
            assert desk.breaches == []
            desk.do(extra)
    assert duty in desk.breaches
    assert after in [m.step.name for _, m in solution(desk.station.reference, lesson) if m.step]


def test_signal_stop_twice_serves_as_well_as_the_levers():
    press = Hold({"button.stop": "down"}, 200)
    moves = []
    for time, move in solution("narvik", "narvik-release-entry"):
        by_levers = move.step and move.step.name == "stop_entry"
        moves += [(time, type(move)(press))] * 2 if by_levers else [(time, move)]
    assert grade("narvik", "narvik-release-entry", moves).passed


@pytest.mark.parametrize(
    ("lesson", "signal"), [("narvik-first", "signal.B"), ("narvik-7.2", "signal.Z3")]
)
def test_the_guide_leads_on_to_a_pass_after_a_stray_signal_stop(lesson, signal):
    desk, slipped = Desk("narvik", lesson=lesson), False
    for _ in range(200):
        action = advice(desk.run).action
        desk.run.perform(action) if action else desk.run.skip()
        if desk.engine.is_(signal, "proceed") and desk.world.tasks[0].has_moved and not slipped:
            slipped = desk.do("press button.stop; press button.stop")
    assert slipped
    assert final_verdict(desk.run).passed


def test_an_earth_fault_must_be_reported_at_once():
    late = [(time + 180_000, move) for time, move in solution("narvik", "narvik-earth-fault")]
    result = grade("narvik", "narvik-earth-fault", late)
    assert (result.finished, named(result)) == (True, ["report_earth"])


def test_the_first_lesson_fits_in_five_minutes():
    assert model_solution(operations_of("narvik"), "narvik-first")[1] < 300_000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        ("station narvik", 1, "Answer the telephone"),
        ("station narvik\nlesson narvik-exit", 1, "something else"),
        ("station follum", 2, "the script is for Follum"),
        ("station narvik\nsay drivr permit", 2, "Did you mean 'driver'?"),
        ("station narvik\nsay driver permit 1", 2, "permit TRAIN START GOAL"),
        ("station narvik\nsay driver permit 1 1 terminl", 2, "Did you mean 'terminal'?"),
        ("station narvik\nsay hsv blocked_until tracks 25:00", 2, "not a time of day"),
        ('station narvik\nwrite note "open', 2, "quotation marks"),
        ("station narvik\nwait 1\nlesson narvik-7.1", 2, "right after"),
        ("station narvik\nperiod 4", 2, "no period"),
    ],
)
def test_grading_other_scripts(panel, tmp_path, script, status, message):
    (tmp_path / "try.panel").write_text(script)
    result = panel("lesson", "grade", "NARVIK-7.1", tmp_path / "try.panel")
    assert result.exit_code == status
    assert message in result.output
