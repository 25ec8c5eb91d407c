"""The digest tells runs apart by what happened, and never by how it is worded."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from panel.files.shipped import LAYOUTS
from panel.layout import load_station
from panel.operations import load_operations
from panel.operations.actions import Setup
from panel.script import parse_script, play
from panel.training import Run
from panel.training.operator import Operator
from panel.words import ENGLISH
from support.files import ROOT, edit
from support.scripted_station import Desk

# A lesson with calls, entries, movements and breaches. It prints the digest, then the journal.
ATTEMPT = """
from panel.script import parse_script, play
from panel.words import ENGLISH

script = parse_script('''station narvik
lesson narvik-exit
wait 60
answer
say signalgiver route 93 2
correct
confirm
write exit_route 93 2
strike 1
wait 300
answer
flick lever.St right lever.B right
wait 900
answer''')
run = script.start()
play(script, run)
print(run.digest(), sorted({each.kind for each in run.journal}))
print(ascii([ENGLISH(each.words) for each in run.journal]))
"""
REWORDING = """
import panel.words
original = panel.words.msg
panel.words.msg = lambda template, /, **fields: original("Well, " + template, **fields)
"""


def digest_of(script):
    return Desk("narvik").do(script).run.digest()


def worked(folder, lesson):
    run = Run(load_operations(load_station(str(folder))), Setup(lesson=lesson))
    Operator(run)
    run.advance(3_600_000)
    return run


@pytest.mark.slow
def test_it_is_the_same_in_another_process_with_every_message_reworded():
    def printed(program, seed):
        paths = os.pathsep.join((str(ROOT / "src"), *sys.path))
        environment = os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": paths}
        command = [sys.executable, "-c", program]
        return subprocess.check_output(command, env=environment, text=True).splitlines()

    (digest, words), (other, reworded) = printed(ATTEMPT, "1"), printed(REWORDING + ATTEMPT, "2")
    assert "['action', 'book', 'breach', 'call', 'movement', 'panel']" in digest
    assert digest == other
    assert words != reworded


@pytest.mark.slow
def test_it_is_the_same_with_every_text_of_the_station_reworded(narvik_copy):
    for path in narvik_copy.glob("*.toml"):
        text = re.sub(r'\b(nb|en|label|subject) = "', r"\g<0>Vel, ", path.read_text("utf-8"))
        rest, heading, names = text.partition("[names]")  # one text may serve both languages
        path.write_text(rest + heading + names.replace(' = "', ' = "Vel, '), "utf-8")
    attempt = ATTEMPT.split("'''")[1]
    runs = []
    for folder in (LAYOUTS / "narvik", narvik_copy):
        script = parse_script(attempt.replace("narvik", f'"{folder}"', 1))
        failed, solved = script.start(), worked(folder, "narvik-7.1")
        play(script, failed)
        runs.append((failed.digest(), solved.digest(), failed.journal + solved.journal))
    assert runs[0][:2] == runs[1][:2]
    pairs = zip(runs[0][2], runs[1][2], strict=True)
    reworded = {a.kind for a, b in pairs if ENGLISH(a.words) != ENGLISH(b.words)}
    assert reworded >= {"book", "breach", "call", "movement"}


def test_any_difference_in_what_the_operator_did_changes_it():
    permit = "permit 1 1 terminal"
    scripts = [
        "wait 1",
        "set lever.Z1 down",
        "set lever.Z2 down",
        "wait 0.001; set lever.Z1 down",
        "set lever.Z1 down; set lever.Z1 normal",
        f"say driver {permit}",
        f"wait 1; say driver {permit}",
        f"say skifteleder {permit}",
        f"say driver {permit}; confirm",
        f"say driver {permit}; correct",
        "say driver permit 2 1 terminal",
        "say driver permit 1 2 terminal",
        "ring driver held 1",
        "ring driver held 2",
        "ring driver astray 1",
        "ring driver held 1; answer",
        "write note",
        'write note "a"',
        "write exit_route 93 2",
        "write exit_route 93 3",
        "write note; write note; strike 1",
        "write note; write note; strike 2",
    ]
    assert len({digest_of(script) for script in scripts}) == len(scripts)


def test_the_order_of_inputs_in_one_instant_does_not():
    one, other = "set lever.Z1 down lever.Z5 down", "set lever.Z5 down lever.Z1 down"
    assert digest_of(one) == digest_of(other)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("jobs.toml", '"vanish",', '"wait 1", "vanish",'),
        ("jobs.toml", '"claim follum shunting",', '"claim follum in_use",'),
        ("jobs.toml", '"vanish",', '"see yard_quiet", "vanish",'),
        ("jobs.toml", '"vanish",', '"mark seen", "vanish",'),
        ("duties.toml", '"heard.local_done yes [', '"heard.local_done no ['),
    ],
)
def test_a_difference_in_what_the_others_did_or_in_a_breach_changes_it(tmp_path, file, old, new):
    folder = shutil.copytree(LAYOUTS / "follum", tmp_path / "follum")
    before = worked(folder, "follum-2.1")
    edit(folder / file, old, new)
    after = worked(folder, "follum-2.1")
    assert after.history == before.history
    assert after.digest() != before.digest()
