"""A platform for which python-sat has no wheel."""

import json
import os
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from support.files import ROOT


@pytest.fixture
def python(tmp_path):
    """Runs a Python that cannot import the solver."""
    (hiding := tmp_path / "hiding").mkdir()
    (hiding / "sitecustomize.py").write_text("import sys; sys.modules['pysat'] = None")

    def run(*words, required=""):
        settings = os.environ | {"PYTHONPATH": str(hiding), "PANEL_REQUIRE_TOOLS": required}
        command = [sys.executable, *words]
        return subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True)

    return run


@pytest.mark.slow
def test_verify_says_why_nothing_is_proved(python):
    result = python("-m", "panel", "verify", "narvik")
    assert (result.returncode, "Traceback" in result.stderr) == (1, False)
    assert "python-sat cannot be loaded" in result.stdout
    assert result.stdout.endswith("Narvik: not proved.\n")
    result = python("-m", "panel", "verify", "narvik", "--json", "--lang", "nb")
    report = json.loads(result.stdout)
    assert (result.returncode, report["outcome"]) == (1, "not proved")
    assert "python-sat kan ikke lastes" in report["properties"][0]["findings"][0]


@pytest.mark.slow
def test_all_else_works(python, tmp_path):
    (tmp_path / "t.csv").write_text("route,from,to,points,sections\nA1,A,L,1+,A 1\n")
    commands = "--help;new a;check a;import t.csv -o b;table b -o b.html;schema s"
    for words in commands.split(";"):
        result = python("-m", "panel", *words.split())
        assert (result.returncode, result.stderr) == (0, ""), words
    reload = """
import panel.proof
from panel.authoring.reloading import StationFiles
from panel.layout import load_station
print(StationFiles(load_station("a")).load().station.name)
"""
    assert python("-c", reload).stdout == "A\n"


@pytest.mark.slow
@pytest.mark.parametrize(("required", "said"), [("", "needs the SAT solver"), ("1", "1 failed")])
def test_the_tests_that_need_it_skip_unless_it_is_required(python, required, said):
    test = f"{ROOT}/tests/authoring/test_import.py"
    words = ("-m", "pytest", "-p", "no:cacheprovider", test, "-k", "verify_finds_a_conflict")
    assert said in python(*words, required=required).stdout


@pytest.mark.parametrize(
    ("system", "machine", "has_wheel"),
    [
        ("win32", "AMD64", True),
        ("win32", "ARM64", False),
        ("win32", "x86", False),
        ("darwin", "arm64", True),
        ("darwin", "x86_64", True),
        ("linux", "x86_64", True),
        ("linux", "aarch64", True),
        ("linux", "armv7l", False),
        ("freebsd14", "amd64", False),
    ],
)
def test_pip_asks_for_it_only_where_it_has_a_wheel(system, machine, has_wheel):
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    (solver,) = (each for each in map(Requirement, needs) if each.name == "python-sat")
    platform = {"sys_platform": system, "platform_machine": machine}
    assert solver.marker.evaluate(platform) is has_wheel
