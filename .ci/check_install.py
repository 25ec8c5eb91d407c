"""Installs the product as a user would, outside the checkout, and tries all that it ships.

python .ci/check_install.py          from a wheel built here
python .ci/check_install.py --git    from this repository's git URL, as committed
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def install_and_try(from_git: bool) -> None:
    with tempfile.TemporaryDirectory(prefix="stillerapparat æøå ") as name:
        scratch = Path(name)
        venv.create(scratch / "env", with_pip=True)
        python = scratch / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        pip = [str(python), "-m", "pip", "--quiet", "--disable-pip-version-check"]
        source = f"git+{ROOT.as_uri()}"
        if not from_git:
            subprocess.run([*pip, "wheel", "--no-deps", "-w", scratch, ROOT], check=True)
            source = str(next(scratch.glob("*.whl")))
        subprocess.run([*pip, "install", source], check=True)
        (home := scratch / "home").mkdir()
        settings = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"), str(home))
        settings |= dict.fromkeys(("SDL_VIDEODRIVER", "SDL_AUDIODRIVER"), "dummy")
        stations = sorted(path.name for path in (ROOT / "layouts").iterdir() if path.is_dir())
        before = _listing(scratch / "env")
        command = [str(python), "-I", "-B", __file__, "--installed", *stations]
        subprocess.run(command, cwd=home, env=os.environ | settings, check=True)
        assert _listing(scratch / "env") == before, "it wrote in its install folder"
        subprocess.run([*pip, "uninstall", "--yes", "python-sat"], check=True)
        _try_without_solver(python.with_name("panel"), home, os.environ | settings)


def _try_without_solver(panel: Path, home: Path, settings: dict[str, str]) -> None:
    subprocess.run([panel, "check", "mine"], cwd=home, env=settings, check=True)
    proof = subprocess.run([panel, "verify", "mine"], cwd=home, env=settings, capture_output=True)
    assert proof.returncode == 1, proof
    assert b"python-sat" in proof.stdout, proof


def _listing(folder: Path) -> dict[Path, int]:
    return {path: path.lstat().st_mtime_ns for path in folder.rglob("*")}


def try_installed(stations: list[str]) -> None:
    from click.testing import CliRunner

    from panel.cli import main
    from panel.files.shipped import LAYOUTS
    from panel.ui.sound import WAVES, Speaker

    def panel(*words: str) -> str:
        result = CliRunner().invoke(main, words, catch_exceptions=False)
        assert result.exit_code == 0, f"panel {' '.join(words)}: {result.output}"
        return result.stdout

    assert ROOT not in LAYOUTS.parents
    lessons = json.loads(panel("lesson", "list", "--json"))
    assert sorted({lesson["station"] for lesson in lessons}) == stations
    for station in stations:
        assert "ingen feil" in panel("check", station, "--lang", "nb")
        panel("screenshot", station, "-o", f"{station}.png", "--size", "1024x600")
        panel("table", station, "-o", f"{station}.html")
        if (LAYOUTS / station / "wiring.toml").exists():
            panel("wiring", station, "--sketch", f"{station}/sketch", "--kit", f"{station}/kit")
            assert list(Path(station).rglob("*.ino"))
    _grade_solutions(stations)
    Path("table.csv").write_text("route,from,to,points,sections\nA1,A,L,1+,A 1\n", "utf-8")
    for words in (
        "new mine",
        "verify mine",
        "import table.csv -o theirs",
        "verify theirs",
        "schema s",
    ):
        panel(*words.split())
    speaker = Speaker()
    for sound in WAVES:
        speaker.play(sound)
    print(f"Installed: {len(stations)} stations, {len(lessons)} lessons, {len(WAVES)} sounds.")


def _grade_solutions(stations: list[str]) -> None:
    from panel.layout import load_station
    from panel.operations import load_operations
    from panel.script import parse_script, play
    from panel.script.write import solution_lines
    from panel.training.grading import final_verdict
    from panel.words import ENGLISH

    for operations in map(load_operations, map(load_station, stations)):
        for lesson in operations.lessons:
            text = "\n".join(solution_lines(operations, lesson, ENGLISH))
            script = parse_script(text, stand_in=operations)
            play(script, run := script.start())
            assert final_verdict(run).passed, lesson


if __name__ == "__main__":
    if sys.argv[1:2] == ["--installed"]:
        try_installed(sys.argv[2:])
    else:
        install_and_try(from_git=sys.argv[1:] == ["--git"])
