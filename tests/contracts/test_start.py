"""start.py with real environments and the real pip."""

import ast
import copy
import os
import shutil
import signal
import subprocess
import sys
import tarfile
import time
from pathlib import Path

import pytest

from support.files import ROOT
from support.tiny_checkout import Checkout

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses symbolic links and signals")

START = ROOT / "start.py"
AT_A_TERMINAL = {
    "start_new_session": True,
    "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    checkout = Checkout(folder := tmp_path_factory.mktemp("start"))
    assert "Installing" in checkout.start()
    return checkout.root, shutil.copytree(checkout.root, folder / "kept", symlinks=True), checkout


@pytest.fixture
def checkout(installed):
    """As it was after its first start, and in the same place."""
    root, kept, checkout = installed
    shutil.rmtree(root, ignore_errors=True)
    checkout.root = shutil.copytree(kept, root, symlinks=True)
    return checkout


def wait_for(process, path):
    limit = time.monotonic() + 300
    while not path.exists():
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < limit
        time.sleep(0.01)


def pythons(wanted):
    """Other Pythons that happen to be here, whose (major, minor) is wanted."""
    found = [*Path.home().glob(".pyenv/versions/*/bin/python"), *Path("/usr/bin").glob("python3.?")]
    for python in (*found, *Path("/usr/bin").glob("python3.??")):
        asked = [python, "-c", "import sys; print(sys.version_info[:2])"]
        if wanted(ast.literal_eval(subprocess.check_output(asked, text=True))):
            yield python


@pytest.mark.slow
def test_a_warm_start_runs_nothing_else(checkout):
    (checkout.packages / "pip" / "__main__.py").write_text("open('pip ran', 'w')")
    assert checkout.start("a", "--b", online=False) == ""
    assert not (checkout.root / "pip ran").exists()


def relink(checkout, target):
    for link in checkout.venv.glob("bin/python*"):
        link.unlink()
        link.symlink_to(target)


def empty_the_stamp(checkout):
    next(checkout.venv.glob("installed-*")).write_text("")


@pytest.mark.slow
@pytest.mark.parametrize(
    "damage",
    [
        pytest.param(lambda c: relink(c, "/gone/python3"), id="Python moved"),
        pytest.param(lambda c: relink(c, shutil.which("false")), id="Python broken"),
        pytest.param(lambda c: (c.venv / "pyvenv.cfg").unlink(), id="no pyvenv.cfg"),
        pytest.param(lambda c: shutil.rmtree(c.packages / "pip" / "_internal"), id="half a pip"),
        pytest.param(empty_the_stamp, id="as the first release left it"),
    ],
)
def test_this_is_mended_with_no_network(checkout, damage):
    damage(checkout)
    checkout.start(online=False)
    assert checkout.start(online=False) == ""
    assert b"lamp" in subprocess.check_output([checkout.venv / "bin" / "pip", "list"])


def cut_short(checkout):
    (checkout.packages / "lamp" / "bulb" / "wire.py").write_text("OHMS = (1,")
    next(checkout.venv.glob("installed-*")).unlink()


def half_unpacked(checkout):
    (checkout.packages / "lamp-1.dist-info" / "RECORD").unlink()
    (checkout.packages / "lamp" / "bulb" / "wire.py").unlink()


def half_upgraded(checkout):
    for name in ("lamp", "lamp-1.dist-info"):
        (checkout.packages / name).rename(checkout.packages / f"~{name[1:]}")


def built_for_another_python(checkout):
    """As on Windows, where all versions keep their packages in one folder."""
    (checkout.packages / "lamp" / "fast.cp39-win_amd64.pyd").write_text("x")
    (checkout.packages / "lamp" / "bulb" / "wire.py").write_text("raise ImportError('DLL')")
    with (checkout.packages / "lamp-1.dist-info" / "RECORD").open("a") as record:
        record.write("lamp/fast.cp39-win_amd64.pyd,,1\n")


@pytest.mark.slow
@pytest.mark.parametrize(
    "damage", [cut_short, half_unpacked, half_upgraded, built_for_another_python]
)
def test_a_damaged_package_is_installed_again(checkout, damage):
    damage(checkout)
    checkout.start()
    assert not list(checkout.packages.glob("~*"))


@pytest.mark.slow
def test_a_missing_package_and_no_network_is_said_and_later_mended(checkout):
    shutil.rmtree(checkout.packages / "lamp")
    process = checkout.begin(online=False)
    errors = process.communicate(timeout=600)[1]
    assert (process.returncode, "Traceback" in errors) == (1, False)
    assert "start again when it is back" in errors
    checkout.start()


@pytest.mark.slow
def test_a_moved_checkout_runs_with_no_network(checkout, tmp_path):
    checkout.root = checkout.root.rename(tmp_path / "moved")
    assert "could not be renewed" in checkout.start(online=False)
    checkout.start()
    assert checkout.start(online=False) == ""


@pytest.mark.slow
def test_another_version_of_python(checkout):
    other = next(pythons(lambda found: (3, 11) <= found != sys.version_info[:2]), None)
    if not other:
        pytest.skip("needs a second version of Python")
    assert checkout.start(python=other, online=False) == ""  # a .venv that works is left alone
    before = checkout.packages
    relink(checkout, other)  # what an upgrade of the system does
    checkout.start(python=other)
    assert checkout.packages != before


@pytest.mark.slow
def test_an_old_python_is_told_so(tmp_path):
    ast.parse(START.read_text("utf-8"), feature_version=(3, 7))
    pretending = (
        "import runpy, sys; sys.version_info = (3, 10, 0);"
        "runpy.run_path(sys.argv[1], run_name='__main__')"
    )
    old = [[python] for python in pythons(lambda found: (3, 7) <= found < (3, 11))]
    for python in (*old, [sys.executable, "-c", pretending]):  # few machines have an old one
        result = subprocess.run([*python, shutil.copy(START, tmp_path)], capture_output=True)
        assert result.stderr == b"Stillerapparat needs Python 3.11 or later.\n"


@pytest.mark.slow
def test_two_starts_at_once_install_once(checkout):
    next(checkout.venv.glob("installed-*")).unlink()
    (checkout.root / "builds").unlink()
    for process in [checkout.begin(), checkout.begin()]:
        assert process.communicate(timeout=600)[0] == "started\n"
    assert checkout.builds == 1


@pytest.mark.slow
def test_a_file_in_the_way_is_named_and_kept(tmp_path):
    checkout = Checkout(tmp_path)
    checkout.venv.write_text("mine")
    assert checkout.begin().communicate(timeout=600)[1].startswith("Cannot install into .venv")
    assert checkout.venv.read_text() == "mine"


@pytest.mark.slow
def test_an_installation_that_is_stopped_again_and_again_is_finished(tmp_path):
    checkout = Checkout(tmp_path)
    checkout.venv.mkdir()
    (checkout.root / "hold").touch()
    packages = checkout.venv / "lib/python{}.{}/site-packages".format(*sys.version_info)
    for moment, number in (
        (checkout.venv / "pyvenv.cfg", signal.SIGINT),
        (packages / "pip" / "__main__.py", signal.SIGKILL),
        (checkout.root / "builds", signal.SIGINT),
        (checkout.root / "builds", signal.SIGKILL),
    ):
        moment.unlink(missing_ok=True)  # in case the last start got this far
        process = checkout.begin(**AT_A_TERMINAL)
        wait_for(process, moment)
        os.killpg(process.pid, number)
        errors = process.communicate(timeout=600)[1]
        assert "Traceback" not in errors
        if number == signal.SIGINT:
            assert (process.returncode, errors.split()[-1]) == (1, "Aborted!")
    (checkout.root / "hold").unlink()
    checkout.start()


@pytest.mark.slow
def test_ctrl_c_lets_the_tests_end_in_their_own_way(checkout):
    process = checkout.begin("--test", **AT_A_TERMINAL)
    wait_for(process, checkout.root / "testing")
    os.killpg(process.pid, signal.SIGINT)
    output, errors = process.communicate(timeout=600)
    assert (process.returncode, output, "Traceback" in errors) == (2, "summary\n", False)


@pytest.mark.slow
def test_a_solver_with_no_wheel_is_not_compiled_and_is_taken_once_it_has_one(checkout, tmp_path):
    checkout = copy.copy(checkout)
    checkout.wheels = shutil.copytree(checkout.wheels, tmp_path / "wheels")
    later = (checkout.wheels / checkout.solver.name).rename(tmp_path / checkout.solver.name)
    (checkout.packages / "pysat.py").unlink()
    (tmp_path / "pyproject.toml").write_text(
        '[build-system]\nrequires = []\nbuild-backend = "build"\nbackend-path = ["."]'
    )
    (tmp_path / "build.py").write_text(f"open({str(tmp_path / 'compiled')!r}, 'w')")
    with tarfile.open(checkout.wheels / "python-sat-1.tar.gz", "w:gz") as source:
        for name in ("pyproject.toml", "build.py"):
            source.add(tmp_path / name, f"python-sat-1/{name}")
    assert "Everything works but the proof" in checkout.start()
    assert not (tmp_path / "compiled").exists()
    assert checkout.start() == ""
    later.rename(checkout.wheels / later.name)
    checkout.start("verify")
    assert (checkout.packages / "pysat.py").exists()
