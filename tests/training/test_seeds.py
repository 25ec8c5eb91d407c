"""A seed varies a lesson, and goes with it into scripts and recordings."""

import pytest

from panel.files.problems import InputError
from panel.operations.actions import Setup
from panel.railway.situation import service_of
from panel.records.training_session import TrainingSession
from panel.script.parse import parse_script
from panel.training import Run
from support.lessons import LESSONS, grade, named, solution
from support.scripted_station import operations_of

SEEDS = (1, 2, 3)


def actions(station, lesson, seed):
    return [move.action for _, move in solution(station, lesson, seed)]


@pytest.mark.slow
@pytest.mark.parametrize(("station", "lesson"), LESSONS, ids=[each for _, each in LESSONS])
def test_every_lesson_is_solved_under_each_seed_and_in_each_alternative(station, lesson):
    written = operations_of(station).lessons[lesson]
    by_alternative = {id(service_of(written, n).itineraries): n for n in range(60, 0, -1)}
    assert len(by_alternative) == 1 + len(written.alternatives)
    for seed in {*SEEDS, *by_alternative.values()}:
        result = grade(station, lesson, solution(station, lesson, seed), seed)
        assert result.passed, (seed, named(result))


@pytest.mark.slow
def test_the_unseeded_solution_played_by_rote_fails_under_most_seeds():
    passes = {
        (station, lesson, seed): grade(station, lesson, solution(station, lesson), seed).passed
        for station, lesson in LESSONS
        for seed in SEEDS
    }
    at_narvik = [passed for (station, *_), passed in passes.items() if station == "narvik"]
    assert sum(passes.values()) < len(passes) / 2
    assert sum(at_narvik) < len(at_narvik) / 5


def test_a_seed_varies_the_track_the_number_the_read_back_and_the_pace():
    seeds = range(1, 9)
    orders = [actions("narvik", "narvik-entry", seed)[1].message.values for seed in seeds]
    assert {order["track"] for order in orders} == {"1", "2"}
    assert len({order["train"] for order in orders}) > 3
    assert {int(order["train"]) % 2 for order in orders} == {0}
    assert {actions("narvik", "narvik-entry", s)[2].accepted for s in seeds} == {True, False}
    assert len({solution("follum", "follum-2.2", seed)[-1][0] for seed in seeds}) > 3


def test_a_number_that_the_brief_gives_is_kept():
    lesson = operations_of("museum").lessons["museum-crossing"]
    assert f"Train {lesson.service.number} " in lesson.brief.en
    assert {service_of(lesson, seed).number for seed in range(20)} == {lesson.service.number}


@pytest.mark.slow
def test_grading_takes_the_seed_from_the_script(panel, tmp_path):
    text = panel("lesson", "script", "narvik-entry", "--seed", "-7").stdout
    assert "\nlesson narvik-entry -7\n" in text
    for script, status in ((text, 0), (text.replace("narvik-entry -7", "narvik-entry"), 1)):
        (tmp_path / "try.panel").write_text(script, "utf-8")
        assert panel("lesson", "grade", "narvik-entry", tmp_path / "try.panel").exit_code == status


@pytest.mark.parametrize("rest", ["x", "1.5", "1 2"])
def test_a_seed_is_one_whole_number(rest):
    with pytest.raises(InputError, match=r"lesson ID \[SEED\]"):
        parse_script(
            f"station narvik\nlesson narvik-entry {rest}", stand_in=operations_of("narvik")
        )


@pytest.mark.parametrize("seed", [0, 4711])
def test_a_recording_and_a_rewind_keep_the_seed(tmp_path, seed):
    run = Run(operations_of("follum"), Setup(lesson="follum-2.2", lesson_seed=seed))
    session = TrainingSession(run, pytest.fail, "unaided")
    session.record_to(tmp_path / "try.panel")
    session.pass_time(5000)
    session.close()
    resumed = TrainingSession.resumed(tmp_path / "try.panel", pytest.fail)
    resumed.close()
    assert (resumed.run.setup.lesson_seed, resumed.run.digest()) == (seed, run.digest())
    assert run.rewound(1000).setup.lesson_seed == seed
