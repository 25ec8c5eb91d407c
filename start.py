"""Install Stillerapparat into .venv beside this file, or mend what is there, then start it.

python3 start.py [ARGUMENTS]           runs `panel ARGUMENTS`
python3 start.py --test [ARGUMENTS]    runs `pytest ARGUMENTS` on every core

Python 3.7 must be able to load this file, to say that it is too old.
"""

from __future__ import annotations

import signal
import sys


def _abort(*_: object) -> None:
    """Nothing needs tidying, since the next start mends an installation that was cut short."""
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit("\nAborted!")


if __name__ == "__main__" and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _abort)  # before the slow imports

import compileall
import csv
import hashlib
import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)

_SOLVER = "python-sat"
_CANNOT_CREATE = "Cannot create .venv: {}\nOn Debian or Ubuntu, install python3-venv."
_DESCRIBE = f"""
import sys, sysconfig
assert sys.version_info >= {OLDEST_PYTHON} and sys.prefix != sys.base_prefix
sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")
print(sysconfig.get_path("purelib"), sysconfig.get_config_var("EXT_SUFFIX"), sep="\\n")
"""
_ON_EVERY_CORE = ("--numprocesses=auto", "--dist=worksteal")  # a later `-n 0` undoes it
_PYTEST = """
try:
    import runpy, signal
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    runpy.run_module("pytest", run_name="__main__", alter_sys=True)
except KeyboardInterrupt:
    raise SystemExit(2)
"""


def install(extras: str) -> None:
    """Install once for each version of pyproject.toml and each place the checkout has been.

    If .venv has changed since, look it over and mend it.
    """
    recipe = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    stamp = ENVIRONMENT / f"installed{extras}-{hashlib.sha256(recipe).hexdigest()[:12]}"
    if _is_untouched(stamp):
        return
    try:
        ENVIRONMENT.mkdir(exist_ok=True)
        with _one_at_a_time():
            if not _is_untouched(stamp) and _mend(extras, stamp):
                with suppress(OSError):  # a sound .venv may be another user's
                    stamp.write_bytes(_fingerprint())
    except OSError as error:
        sys.exit(f"Cannot install into .venv: {error}")


def _is_untouched(stamp: Path) -> bool:
    try:
        return stamp.read_bytes() == _fingerprint()
    except OSError:
        return False


def _fingerprint() -> bytes:
    """Changes with the interpreter, and when a package comes or goes."""
    settings = ENVIRONMENT / "pyvenv.cfg"
    paths = [PYTHON, settings]
    if os.name == "nt":  # PYTHON only launches the real one
        homes = re.findall(r"(?m)^home *= *(.+)", settings.read_text("utf-8", "replace"))
        paths += [Path(home, "python.exe") for home in homes]
    for folder in _package_folders():
        paths += sorted(path for path in folder.iterdir() if path.name != "__pycache__")
    facts = [(path.name, path.stat().st_mtime_ns) for path in paths]
    return hashlib.sha256(ascii(facts).encode()).hexdigest().encode()


def _package_folders() -> list[Path]:
    return list(ENVIRONMENT.glob("Lib/site-packages" if os.name == "nt" else "lib/*/site-packages"))


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """A second start would take the first one's work for damage. The lock ends with its process."""
    with ExitStack() as held:
        with suppress(OSError):  # where nothing can be written or locked, go on without
            lock = held.enter_context((ENVIRONMENT / "install.lock").open("ab")).fileno()
            if not _take(lock):
                _say("Waiting for another start, which is installing.")
                while not _take(lock):
                    time.sleep(0.1)
            os.set_inheritable(lock, True)  # pip may outlive a start.py that is killed
        yield


def _take(lock: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _mend(extras: str, stamp: Path) -> bool:
    """Tells whether the installation is complete. It keeps what works, to spare the network."""
    name, wanted, _ = _recipe(extras)
    found = _environment()
    packages, suffix = found if found and _records(name, found[0]) else _link_to_this_python()
    was_whole = _forget_damaged(packages, suffix)
    _ensure_pip(packages)
    result = _pip("--no-index", *wanted)
    is_current = stamp.exists() and _records(name, packages)
    if result.returncode == 0 and was_whole and is_current:
        return True
    _say("Installing into .venv. This needs the network, once.")
    if result.returncode:
        result = _pip("--prefer-binary", *wanted)
    can_run = result.returncode == 0
    if can_run and not is_current:
        result = _pip("--retries", "1", "--no-deps", "--editable", ".")
    if result.returncode:
        _say(result.stderr.strip())
        if not can_run or not _records(name, packages):
            sys.exit(
                "The installation failed; pip's message is above.\n"
                "If the network is down, start again when it is back."
            )
        _say("The installation could not be renewed. Starting with what is in .venv.")
        paths = [str(ROOT / "src"), os.environ.get("PYTHONPATH", "")]  # it may have been moved
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
        return False
    _add_solver()
    _remove(*(folder.parent for folder in _package_folders() if not folder.samefile(packages)))
    _remove(*(old for old in ENVIRONMENT.glob("installed*") if old.name[-12:] != stamp.name[-12:]))
    compileall.compile_dir(ROOT / "src", quiet=2)  # pip leaves an editable install uncompiled
    return True


def _recipe(extras: str) -> tuple[str, list[str], list[str]]:
    """The project's name, what it needs but for the solver, and the solver on any platform."""
    import tomllib

    try:
        project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    except ValueError as error:
        sys.exit(f"pyproject.toml: {error}")
    wanted = project["dependencies"]
    for extra in re.findall(r"[\w.-]+", extras):
        wanted += project["optional-dependencies"].get(extra, [])
    solver = [each.partition(";")[0] for each in wanted if each.startswith(_SOLVER)]
    return project["name"], [each for each in wanted if not each.startswith(_SOLVER)], solver


def _environment() -> tuple[Path, str] | None:
    """Where .venv's Python keeps packages, and how its compiled modules end, if it works."""
    result = _run(PYTHON, "-c", _DESCRIBE)
    if result.returncode:
        return None
    folder, suffix = result.stdout.splitlines()[-2:]
    return Path(folder), suffix


def _link_to_this_python() -> tuple[Path, str]:
    """The packages stay, so a Python that has only moved needs no network."""
    python = Path(getattr(sys, "_base_executable", sys.executable))
    if python.parent.resolve() == PYTHON.parent.resolve():
        python = python.resolve()
    _remove(*PYTHON.parent.glob("python*"), ENVIRONMENT / "pyvenv.cfg")
    result = _run(python, "-m", "venv", "--without-pip", str(ENVIRONMENT.resolve()))
    return _environment() or sys.exit(_CANNOT_CREATE.format(result.stderr.strip()))


def _records(name: str, packages: Path) -> list[Path]:
    return list(packages.glob(name.replace("-", "_") + "-*.dist-info"))


def _forget_damaged(packages: Path, suffix: str) -> bool:
    """pip trusts a package's record, so a damaged one's must go. Tells whether all were whole."""
    _remove(*packages.glob("~*"))  # left by an upgrade that was cut short
    damaged = [each for each in packages.glob("*.dist-info") if not _is_whole(each, suffix)]
    _remove(*damaged)
    return not damaged


def _is_whole(record: Path, suffix: str) -> bool:
    """Whether every file of a package is there in full, and was built for this Python."""
    try:
        rows = csv.reader((record / "RECORD").read_text("utf-8").splitlines())
        sizes = {name: int(size) for name, _, size in rows if size and not name.endswith(".pyc")}
        for name, size in sizes.items():
            least = min(size, 1) if name.startswith("..") else size  # a script's first line varies
            if (record.parent / name).stat().st_size < least:
                return False
    except (OSError, ValueError, csv.Error):
        return False
    built = [name for name in sizes if re.search(r"\.(cpython-|cp3)[\w-]+\.(so|pyd)$", name)]
    is_finished = f"{record.name}/INSTALLER" in sizes  # the installer lists this one last of all
    return is_finished and (not built or any(name.endswith(suffix) for name in built))


def _ensure_pip(packages: Path) -> None:
    """From the copy that comes with Python."""
    if not _records("pip", packages) or _pip("--help").returncode:
        _remove(*_records("pip", packages), packages / "pip")
        result = _run(PYTHON, "-m", "ensurepip", "--default-pip")
        if result.returncode:
            sys.exit(_CANNOT_CREATE.format(result.stderr.strip()))


def _add_solver() -> None:
    """Only as a wheel: compiling it needs tools that few have, and only the proof needs it."""
    result = _pip("--retries", "1", "--only-binary", ":all:", *_recipe("")[2])
    if result.returncode:
        _say(result.stderr.strip().rpartition("\n")[2])
        _say("The solver has no wheel for this Python and platform, or the network is down.")
        _say("Everything works but the proof. `verify` looks for the solver again.")


def _pip(*arguments: str) -> subprocess.CompletedProcess[str]:
    return _run(PYTHON, "-m", "pip", "--disable-pip-version-check", "install", "-q", *arguments)


def _run(python: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    """What it says is held back, since Ctrl-C makes tracebacks there."""
    command = [str(python), "-I", *arguments]
    try:
        return subprocess.run(
            command,
            cwd=ROOT,
            capture_output=True,
            encoding="utf-8",
            errors="surrogateescape",
            close_fds=False,  # it shares the lock
        )
    except OSError as error:
        return subprocess.CompletedProcess(command, 1, "", str(error))


def _remove(*paths: Path) -> None:
    for path in paths:
        shutil.rmtree(path, ignore_errors=True)
        with suppress(OSError):
            path.unlink()


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _leave_ctrl_c_to_the_next_python() -> None:
    """While it starts, it would give a traceback. So the signal is blocked until it is ready."""
    if signal.getsignal(signal.SIGINT) is _abort:
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        signal.signal(signal.SIGINT, lambda *_: None)


def main(arguments: list[str]) -> int:
    """Install what is missing, and run `panel` or the tests."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Stillerapparat needs Python 3.11 or later.")
    testing = arguments[:1] == ["--test"]
    install("[dev]" if testing else "")
    if "verify" in arguments and not any(_records(_SOLVER, f) for f in _package_folders()):
        with _one_at_a_time():
            _add_solver()
    _leave_ctrl_c_to_the_next_python()
    if testing:
        return subprocess.call(
            [str(PYTHON), "-c", _PYTEST, *_ON_EVERY_CORE, *arguments[1:]], cwd=ROOT
        )
    command = [str(PYTHON), "-m", "panel", *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)  # so that signals reach the product itself
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
