import re

import pytest

from support.files import ROOT

GUIDE = ROOT / "docs" / "authoring.md"


def test_a_new_station_checks_proves_and_plays(panel, tmp_path):
    folder = tmp_path / "nye Ås"
    assert panel("new", folder).exit_code == 0
    assert panel("check", folder).stdout.startswith("Nye Ås: ")
    assert panel("verify", folder).exit_code == 0
    assert panel("play", folder / "arrival.panel").exit_code == 0


def test_the_templates_proof_can_fail(panel, tmp_path):
    panel("new", tmp_path / "a")
    path = tmp_path / "a" / "station.toml"
    path.write_text(path.read_text().replace('sections = "A 02"', 'sections = "A"'))
    result = panel("verify", tmp_path / "a")
    assert result.exit_code == 1
    assert "section 02 occupied" in result.stdout


@pytest.mark.slow
def test_a_copy_has_every_file_and_plays_itself(panel, tmp_path):
    assert panel("new", tmp_path / "a", "--from", "Narvik").exit_code == 0
    assert "\nstation .\n" in (tmp_path / "a" / "demo.panel").read_text("utf-8")
    assert panel("play", tmp_path / "a" / "demo.panel").exit_code == 0
    assert "narvik-entry" in panel("lesson", "list", "--station", tmp_path / "a").stdout


@pytest.mark.parametrize("words", [("taken",), ("taken/notes",), ("free", "--from", "narvk")])
def test_nothing_is_overwritten_or_left_behind(panel, tmp_path, words):
    (tmp_path / "taken").mkdir()
    (tmp_path / "taken" / "notes").write_text("mine")
    assert panel("new", tmp_path / words[0], *words[1:]).exit_code == 2
    assert [path.name for path in tmp_path.rglob("*")] == ["taken", "notes"]
    assert (tmp_path / "taken" / "notes").read_text() == "mine"


@pytest.fixture
def guided(panel, tmp_path):
    """The template, with the files that the guide gives for a train and a lesson."""
    panel("new", folder := tmp_path / "lia")
    blocks = re.findall(r"```toml\n# (\w+\.toml).*\n([^`]+)```", GUIDE.read_text("utf-8"))
    assert len(blocks) == 4
    for name, text in blocks:
        (folder / name).write_text(f"format = 1\n{text}", "utf-8")
    return folder


def replace_in(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_the_guides_train_runs_and_its_lesson_can_be_passed(panel, guided):
    result = panel("simulate", guided, "--hours", 2)
    assert (result.exit_code, result.stderr) == (0, "")
    assert "Movements completed: 4." in result.stdout
    solution = panel("lesson", "script", "lia-arrival", "--station", guided)
    assert solution.exit_code == 0
    (script := guided / "solution.panel").write_text(solution.stdout, "utf-8")
    assert panel("lesson", "grade", "lia-arrival", script, "--station", guided).exit_code == 0


def test_a_job_that_cannot_be_finished_is_named(panel, guided):
    replace_in(guided / "jobs.toml", '"wait 60"', '"await signal.A proceed and signal.A stop"')
    stuck = panel("simulate", guided, "--hours", 2).stderr
    assert "began at 06:" in stuck
    assert "may be stuck: A train into track" in stuck
    result = panel("lesson", "script", "lia-arrival", "--station", guided)
    assert result.exit_code == 1
    assert "do not finish this lesson" in result.stderr


@pytest.mark.parametrize(
    ("file", "old", "new", "complaint"),
    [
        ("jobs.toml", "set A{track}", "set B{track}", "used as 'set B1' on line 7 of jobs.toml"),
        ("lessons.toml", 'track = "2"', 'track = "3"', "no variant of these jobs has track = 3."),
        ("track.toml", "end2 = [950, 60]", "", "track.toml:12: 'end2' is not under [nodes]."),
    ],
)
def test_a_newcomers_mistake_says_where_to_mend_it(panel, guided, file, old, new, complaint):
    replace_in(guided / file, old, new)
    result = panel("check", guided)
    assert result.exit_code == 2
    assert complaint in result.stderr
