"""A verb means the same, and gives the same errors, in a script, a step and a job."""

import json
import shutil

import pytest

from panel.files.problems import InputError
from panel.files.shipped import LAYOUTS
from panel.layout import load_station
from panel.operations import load_operations
from panel.operations.actions import Filled, Set, Setup, Write
from panel.operations.cues import Appear, Pause, Put
from panel.operations.scopes import JobScope, ScriptScope, StepScope
from panel.operations.verbs import verbs_in
from panel.script.parse import parse_statement
from panel.training import Run
from panel.training.operator import Operator
from panel.words import ENGLISH
from support.files import ROOT, edit
from support.scripted_station import operations_of


@pytest.fixture
def follum(tmp_path):
    return shutil.copytree(LAYOUTS / "follum", tmp_path / "follum")


def with_job(folder, script=(), do=None):
    added = {
        "jobs": f'[job.t]\nlabel = "T"\nscript = {json.dumps(script)}\nsteps = {["t"] * bool(do)}',
        "duties": f'[step.t]\ndo = {json.dumps(do or "")}\nwhy = "T"\ndone = "points.86 reverse"',
        "lessons": '[lesson.t]\ntitle = "T"\nbrief = "T"\njobs = ["t"]',
    }
    for name, text in added.items():
        with (folder / f"{name}.toml").open("a", encoding="utf-8") as file:
            print(f"\n{text}", file=file)
    return load_operations(load_station(str(folder)))


def in_script(_, line):
    return parse_statement(operations_of("follum"), line)


def in_step(folder, line):
    return with_job(folder, do=line).jobs[0]["t"][0].steps[0].deed


def in_job(folder, *lines):
    return with_job(folder, lines).jobs[0]["t"][0].cues


def complaint(read, folder, line):
    with pytest.raises(InputError) as raised:
        read(folder, line)
    return ENGLISH(raised.value.cause)


@pytest.mark.parametrize(
    ("line", "milliseconds"),
    [("wait 0.5", 500), ("WAIT 0,5 # half", 500), ("wait 1e5", 10**8), ("wait \uff13", 3000)],
)
def test_a_job_waits_as_a_script_does(follum, line, milliseconds):
    assert in_script(follum, line).milliseconds == milliseconds
    assert in_job(follum, line) == (Pause(milliseconds),)


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "SET Lever.86 MINUS  # why",
        "flick lever.86 minus lever.86 minus",
        "press BUTTON.local86",
        "Say DRIVER set_back 12",
        'write note "a # b"',
    ],
)
def test_a_step_does_what_a_script_does(follum, line):
    assert in_step(follum, line) == in_script(follum, line)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("read", "line"),
    [
        *(
            (read, line)
            for read in (in_step, in_job)
            for line in ("set", "set lever.86", "set lever.86 up", "set points.86 normal", "press")
        ),
        *((in_job, line) for line in ("wait", "wait -1", "wait 1e10", "press lever.86")),
        (in_job, "set lever.86 minus lever.86 plus"),
        *((in_step, line) for line in ("say driver", "say driver set_back x", 'write note "a')),
        (in_step, "command HTV 1 2"),
    ],
)
def test_a_mistake_gets_the_same_words_as_in_a_script(follum, read, line):
    assert complaint(read, follum, line).startswith(complaint(in_script, follum, line))


def test_a_verb_from_elsewhere_is_unknown(follum):
    assert "no statement 'vanish'" in complaint(in_script, follum, "vanish")
    assert "no statement 'confirm'" in complaint(in_job, follum, "confirm")
    assert "no statement ''" in complaint(in_script, follum, "# nothing")


def test_a_job_sets_several_inputs_in_one_instant(follum):
    inputs = {"fault.points.86": "on", "button.local86": "down"}
    line = "set fault.points.86 on button.local86 down"
    run = Run(with_job(follum, ["wait 1", "# a comment", line]), Setup(lesson="t"))
    instants = []
    run.engine.subscribe(instants.append)
    run.advance(1000)
    assert [instant.inputs for instant in instants] == [inputs]


def test_the_automatic_operator_writes_a_steps_remark(follum):
    run = Run(with_job(follum, do='write note "seen"'), Setup(lesson="t"))
    Operator(run)
    run.advance(10_000)
    assert [action for _, action in run.history] == [Write(Filled("note", {}), "seen")]


def test_a_step_takes_the_last_of_two_values(follum):
    assert in_step(follum, "set lever.86 plus lever.86 minus") == Set({"lever.86": "minus"})


def test_a_job_can_press_a_fact_and_use_names_with_a_hash(follum):
    edit(follum / "people.toml", "[facts]", '[facts]\n"horn#1" = ["up", "down"]')
    assert in_job(follum, "press horn#1", "mark #2", "mark b # why", "appear z1#why") == (
        *(Put({"horn#1": "down"}), Pause(200), Put({"horn#1": "up"})),
        *(Put({"mark.#2": "yes"}), Put({"mark.b": "yes"}), Appear("z1")),
    )


@pytest.mark.parametrize(
    ("scope", "page"),
    [(ScriptScope, "scripts"), (StepScope, "operations-files"), (JobScope, "operations-files")],
)
def test_the_manual_has_every_verb(scope, page):
    text = (ROOT / "docs" / f"{page}.md").read_text("utf-8")
    verbs = verbs_in(scope)
    assert "set" in verbs
    assert [verb for verb in verbs if f"`{verb} " not in text and f"`{verb}`" not in text] == []
