"""From the list of stations to the debrief, by the lines in the JSON alone."""

import re
import subprocess
import sys

import pytest

from panel.layout.listing import built_in_listings
from panel.presenter.trainer import Trainer
from panel.records.user_settings import Settings
from support.client import Client
from support.files import ROOT


def new_user():
    return Client(Trainer(built_in_listings, Settings(language="en"), pytest.fail))


@pytest.fixture
def user():
    return new_user()


@pytest.mark.slow
def test_all_of_the_presenter_imports_without_pygame():
    code = """if True:
        import importlib, pkgutil, sys
        sys.modules["pygame"] = sys.modules["numpy"] = None
        import panel.presenter as package
        for module in pkgutil.walk_packages(package.__path__, "panel.presenter."):
            print(importlib.import_module(module.name).__name__)
        assert not [name for name in sys.modules if name.startswith("panel.ui")]
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert {"panel.presenter.trainer", "panel.presenter.pages.debrief"} <= set(done.stdout.split())


@pytest.mark.slow
def test_the_example_in_the_manual_prints_what_it_says(capsys):
    page = (ROOT / "docs/presenter.md").read_text("utf-8")
    code, printed = re.search(r"```python\n(.*?)```.*?```\n(.*?)```", page, re.S).groups()
    exec(code, {})
    assert capsys.readouterr().out == printed


@pytest.mark.slow
def test_a_lesson_is_chosen_passed_and_noted_under_the_trainees_name(user):
    user.press("Lessons")
    shown = user.view["shown"]
    user.send(shown["trainee"]["verb"] + ' " Åse #1 "', shown["lessons"][0]["begin"]["line"])
    assert user.view["kind"] == "desk"
    user.follow_the_advice()
    user.press("Debrief")
    assert user.view["shown"]["outcome"]["words"] == "Passed, with no breach."
    user.press("Back", "Lessons")
    standings = [row["standing"] for row in user.view["shown"]["lessons"]]
    assert standings[:2] == [{"words": "Passed guided", "tone": "guide"}, None]
    assert user.view["shown"]["trainee"]["text"] == "Åse #1"
    user.send('trainee "Bo"')
    assert user.view["shown"]["lessons"][0]["standing"] is None


@pytest.mark.slow
def test_a_shift_begins_as_it_was_set_up_and_stands_still_behind_a_page(user):
    user.press("Free practice")
    user.send('shift "42"')
    user.press("Now and then", "Start")
    setup = user.presenter.latest.session.run.setup
    assert (setup.seed, setup.faults) == (42, True)
    user.press("Help")
    user.wait(60_000)
    user.press("Back")
    assert user.view["shown"]["clock"]["time"] == "06:00:00"


@pytest.mark.slow
def test_the_debrief_goes_back_to_before_a_chosen_breach(user):
    user.press("Lessons")
    user.send("begin narvik-first", "start", "wait 3", "set fault.lamp.block on", "show debrief")
    assert user.view["shown"]["rewind"]["line"] == ""
    assert user.refusal_of("rewind")
    user.press("Only breaches")
    timeline = user.view["shown"]["timeline"]
    assert {moment["heading"] for moment in timeline} == {"Breach"}
    user.send(timeline[0]["choice"]["line"])
    user.press("Play on from here")
    run = user.presenter.latest.session.run
    assert (user.view["shown"]["clock"]["time"], run.breaches) == ("06:00:03", [])


@pytest.mark.slow
def test_another_trainer_resumes_a_recording(user):
    assert user.refusal_of("resume 1")
    user.press("The desk alone")
    user.send("work lever.Z1 down")
    user.presenter.close()
    other = new_user()
    other.press("Resume")
    assert other.presenter.latest.session.run.engine.value("lever.Z1") == "down"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("way_there", "lines"),
    [
        ([], ["", "back", "desk 0", "desk 99", "desk narvik", "desk ../x", "desk ²", "pause"]),
        (["lessons 1"], ["begin", "begin x", "mode x", "trainee Bo", 'trainee "\\ud800"']),
        (["lessons 1"], [f'trainee "{"x" * 201}"', 'trainee "open']),
        (["practice 1"], ['shift "-1"', 'shift "1234567890"', "period 0", "faults", "faults x"]),
        (["desk 1", "show debrief"], ["choose line 0", "save here", "set lever.Z1 down"]),
    ],
)
def test_a_bad_line_is_refused_on_every_page(user, way_there, lines):
    user.send(*way_there)
    assert [line for line in lines if not user.refusal_of(line)] == []
