"""Real signals to the real program, at moments that the tests choose."""

import os
import signal
import subprocess
import sys

import pytest

from panel.proof import solver
from panel.script.record import resume

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

TOOLS = """
import atexit, os, runpy, signal, sys, time
signal.signal(signal.SIGINT, signal.default_int_handler)

def press(*_):
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(0.001)

def after(owner, name, action=press):
    real = getattr(owner, name)
    setattr(owner, name, lambda *a, **k: (real(*a, **k), action())[0])

def swallow():
    try:
        press()
    except KeyboardInterrupt:
        pass

def transform():
    try:
        press()
    except KeyboardInterrupt:
        raise RuntimeError from None

class Finaliser:
    def __del__(self):
        press()

def on_import(module, action=press):
    sys.addaudithook(lambda event, given: event == "import" and given[0] == module and action())
"""
RUN = "runpy.run_module('panel', run_name='__main__', alter_sys=True)"
ABORTED = (1, "", ["Aborted!"])


@pytest.fixture
def pressed(tmp_path):
    def run(moment, words):
        command = [sys.executable, "-c", f"{TOOLS}\n{moment}\n{RUN}", *words.split()]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
        errors = [line for line in result.stderr.splitlines() if line and " %  " not in line]
        return result.returncode, result.stdout, errors

    return run


@pytest.mark.slow
@pytest.mark.parametrize("module", ["panel.files", "click", "msgspec", "panel.proof.hazards"])
def test_while_it_imports(pressed, module):
    assert pressed(f"on_import({module!r})", "verify narvik") == ABORTED


@pytest.mark.slow
@pytest.mark.parametrize("action", ["press", "swallow", "transform", "Finaliser"])
@pytest.mark.parametrize(
    ("module", "name", "words"),
    [
        ("verify", "load_operations", "verify narvik"),
        ("lessons", "final_verdict", "lesson grade narvik-first a.panel"),
    ],
)
def test_no_verdict_is_given_whatever_becomes_of_the_interrupt(
    pressed, panel, tmp_path, action, module, name, words
):
    (tmp_path / "a.panel").write_bytes(panel("lesson", "script", "narvik-first").stdout_bytes)
    moment = f"import panel.cli.{module} as it; after(it, {name!r}, {action})"
    assert pressed(moment, words) == ABORTED


@pytest.mark.slow
def test_in_a_query_that_would_take_the_solver_for_ever(pressed):
    solver.new_solver().delete()
    pigeons = """
import subprocess
from panel.proof.encoding import Encoding
real = Encoding.solve
def solve(self, _):
    places = [[self.new() for _ in range(20)] for _ in range(21)]
    for pigeon in places:
        self.add(pigeon)
    for hole in zip(*places):
        self.solver.add_atmost(list(hole), 1)
    subprocess.Popen(f"sleep 0.3; kill -INT {os.getpid()}", shell=True)
    return real(self, [])
Encoding.solve = solve
"""
    assert pressed(pigeons, "verify narvik") == ABORTED


@pytest.mark.slow
def test_a_query_that_outlasts_its_budget_still_gets_its_answer(panel, monkeypatch):
    whole = panel("verify", "narvik", "--json").stdout
    monkeypatch.setattr(solver, "_CONFLICTS", 1)
    assert panel("verify", "narvik", "--json").stdout == whole


@pytest.mark.slow
def test_at_exit_it_is_too_late_to_matter(pressed):
    status, output, errors = pressed("atexit.register(press)", "check narvik")
    assert (status, "no faults found" in output, errors) == (0, True, [])


@pytest.mark.slow
@pytest.mark.parametrize("command", ["new", "schema"])
def test_files_are_written_whole(pressed, panel, tmp_path, command):
    panel(command, whole := tmp_path / "whole" / "it")
    assert pressed("after(os, 'replace')", f"{command} it") == ABORTED
    written, wanted = (
        {p.name: p.read_bytes() for p in f.iterdir()} for f in (tmp_path / "it", whole)
    )
    assert written == wanted


@pytest.mark.slow
def test_a_recording_is_closed_in_spite_of_a_second_one(pressed, tmp_path):
    moment = """
from panel.script.record import Recorder
after(Recorder, "_add", press)
"""
    assert pressed(moment, "simulate narvik --record r.panel") == ABORTED
    assert resume(tmp_path / "r.panel").station.name == "Narvik"


@pytest.mark.slow
def test_the_window_ends_with_0_however_often_it_is_pressed(pressed):
    moment = """
from panel.ui.app import App
after(App, "draw")
after(App, "close", lambda: (press(), print("closed")))
atexit.register(press)
"""
    assert pressed(moment, "run narvik") == (0, "closed\n", [])


@pytest.mark.slow
def test_the_kiosk_ends_with_0_but_not_its_check(pressed):
    assert pressed("on_import('msgspec')", "kiosk follum") == (0, "", [])
    assert pressed("on_import('msgspec')", "kiosk follum --check") == ABORTED


@pytest.mark.slow
def test_it_stays_ignored_in_a_background_job(pressed):
    moment = "signal.signal(signal.SIGINT, signal.SIG_IGN); on_import('click')"
    assert pressed(moment, "check narvik")[0] == 0


def test_one_that_start_py_held_back_is_heeded(pressed):
    moment = f"signal.pthread_sigmask(signal.SIG_BLOCK, [{signal.SIGINT:d}]); press()"
    assert pressed(moment, "check narvik") == ABORTED


@pytest.mark.slow
def test_a_program_that_uses_the_commands_keeps_its_own_handling():
    program = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
from panel.cli import main
main(["verify", "narvik"], standalone_mode=False)
assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
assert sys.unraisablehook is sys.__unraisablehook__
"""
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)
