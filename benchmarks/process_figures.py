"""Start-up and standing still, each in a process of its own. It reads Linux's /proc."""

import compileall
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measuring import Figure, against, baseline

import panel

_AT_FIRST_FRAME = """
import os, pygame
def shown():
    os.write(1, b"shown")
    os._exit(0)
"""
_BARE = """
window = pygame.Window(size=(1600, 900), resizable=True, allow_high_dpi=True)
window.get_surface()
window.flip()
shown()
"""
_NARVIK = """
from panel.cli import main
from panel.ui.display import Display
Display.show = lambda *words, show=Display.show: (show(*words), shown())
main(['run', 'narvik', '--size', '1600x900'])
"""
_RESTING_SECONDS = 20


@contextmanager
def _environment(**more: str) -> Iterator[dict[str, str]]:
    """Of a user who has never run it."""
    with tempfile.TemporaryDirectory() as home:
        folders = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"), home)
        yield {**os.environ, **folders, "SDL_VIDEODRIVER": "dummy", **more}


def _compile() -> None:
    """As an install does."""
    compileall.compile_dir(Path(panel.__file__).parent, quiet=1)


def _until_first_frame(code: str, environment: dict[str, str]) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-c", _AT_FIRST_FRAME + code]
    done = subprocess.run(command, env=environment, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    assert done.stdout.endswith(b"shown"), "it ended without a frame"
    return seconds


def start_up() -> Iterator[Figure]:
    _compile()
    with _environment() as environment:
        _until_first_frame(_BARE, environment)
        _until_first_frame(_NARVIK, environment)
        rounds = []
        for _ in range(9):
            with _environment() as new_user:
                starts = ((_BARE, environment), (_NARVIK, environment), (_NARVIK, new_user))
                rounds.append([_until_first_frame(*start) for start in starts])
    bare, narvik, first = map(statistics.median, zip(*rounds, strict=True))
    yield baseline("a bare pygame start with the same window", bare)
    yield against("Start to the first Narvik frame", narvik, bare, 3)
    yield against("The same, with an empty cache", first, bare, 3)


def resting() -> Iterator[Figure]:
    """In a user's first run, which draws every picture and so needs the most memory."""
    _compile()
    with _environment() as environment:
        share, megabytes = _at_rest(environment)
    yield Figure(
        "Narvik at rest, dummy driver", f"{share:.1f} % of a core", "at most 3 %", share <= 3
    )
    yield Figure("Its resident memory", f"{megabytes:.0f} MB", "at most 100 MB", megabytes <= 100)
    if shutil.which("Xvfb"):
        with (
            _xvfb() as display,
            _environment(SDL_VIDEODRIVER="x11", DISPLAY=display) as environment,
        ):
            share, _ = _at_rest(environment)
        yield Figure("Narvik at rest, Xvfb", f"{share:.1f} % of a core", "at most 3 %", share <= 3)


def _at_rest(environment: dict[str, str]) -> tuple[float, float]:
    command = [sys.executable, "-m", "panel", "run", "narvik"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
        try:
            time.sleep(4)
            before = _processor_seconds(process.pid)
            time.sleep(_RESTING_SECONDS)
            used = _processor_seconds(process.pid) - before
            pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
            assert process.poll() is None, "the window has closed"
        finally:
            process.kill()
    return 100 * used / _RESTING_SECONDS, pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def _processor_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


@contextmanager
def _xvfb() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()
