"""A tiny project beside a copy of start.py, with a folder of wheels in place of the network."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]  # this file is also copied into a wheel, so it imports no other

PROJECT = """
[build-system]
requires = ["builder"]
build-backend = "builder"

[project]
name = "stand-in"
version = "1"
dependencies = ["lamp", "python-sat>=1; sys_platform != 'nowhere'"]
optional-dependencies.dev = ["pytest"]
"""
PROGRAM = "import sys, lamp.bulb.wire; print('started', *sys.argv[1:])"

# It stands still in mid-installation for as long as the file `hold` is there.
BUILDER = """
import os, pathlib, stand_in, time

def build_editable(folder, *_, **__):
    with open("builds", "a") as log:
        log.write("x")
    while os.path.exists("hold"):
        time.sleep(0.05)
    files = {"stand_in.pth": os.path.abspath("src")}
    return stand_in.wheel(pathlib.Path(folder), "stand_in", files).name
"""
TEST_RUNNER = """
import pathlib, sys, time
try:
    pathlib.Path("testing").touch()
    time.sleep(600)
except KeyboardInterrupt:
    time.sleep(0.5)
    print("summary")
    sys.exit(2)
"""


def wheel(folder, name, files):
    info = f"{name}-1.dist-info"
    files = files | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    rows = [f"{path},,{len(text.encode())}\n" for path, text in files.items()]
    files[f"{info}/RECORD"] = "".join([*rows, f"{info}/RECORD,,\n"])
    with zipfile.ZipFile(path := folder / f"{name}-1-py3-none-any.whl", "w") as archive:
        for member, text in files.items():
            archive.writestr(member, text)
    return path


class Checkout:
    def __init__(self, folder):
        self.root, self.wheels = folder / "my checkout æ", folder / "wheels"
        (self.root / "src" / "panel").mkdir(parents=True)
        (self.root / "src" / "panel" / "__main__.py").write_text(PROGRAM)
        (self.root / "pyproject.toml").write_text(PROJECT)
        shutil.copy(ROOT / "start.py", self.root)
        self.wheels.mkdir()
        lamp = {
            "lamp/__init__.py": "",
            "lamp/bulb/__init__.py": "",
            "lamp/bulb/wire.py": "OHMS = (1, 2)",
        }
        wheel(self.wheels, "lamp", lamp)
        builder = {"builder.py": BUILDER, "stand_in.py": Path(__file__).read_text("utf-8")}
        wheel(self.wheels, "builder", builder)
        wheel(self.wheels, "pytest", {"pytest.py": TEST_RUNNER})
        self.solver = wheel(self.wheels, "python_sat", {"pysat.py": ""})

    @property
    def venv(self):
        return self.root / ".venv"

    @property
    def packages(self):
        (folder,) = self.venv.glob("lib/*/site-packages")
        return folder

    @property
    def builds(self):
        log = self.root / "builds"
        return len(log.read_text()) if log.exists() else 0

    def begin(self, *words, online=True, python=sys.executable, **options):
        settings = {name: value for name, value in os.environ.items() if name[:4] != "PIP_"}
        settings |= {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_NO_CACHE_DIR": "1"}
        settings |= {"PIP_FIND_LINKS": self.wheels.as_uri()} if online else {}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = [python, self.root / "start.py", *words]
        return subprocess.Popen(command, env=settings, **pipes | options)

    def start(self, *words, **options):
        """What it said on standard error, once it is known to have started."""
        process = self.begin(*words, **options)
        output, errors = process.communicate(timeout=600)
        assert (process.returncode, output.split()) == (0, ["started", *words]), errors
        assert "Traceback" not in errors
        return errors
