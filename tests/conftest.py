import os
import shutil

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from panel.cli import main
from panel.files.shipped import LAYOUTS
from panel.proof import solver

os.environ["SDL_VIDEODRIVER"] = "dummy"
os.environ["SDL_AUDIODRIVER"] = "dummy"
os.environ["LANGUAGE"] = "en"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

if not os.environ.get("PANEL_REQUIRE_TOOLS"):
    try:
        solver.new_solver().delete()
    except solver.NoSolverError:  # any test that gets as far as the solver is skipped there
        solver.new_solver = lambda: pytest.skip("needs the SAT solver, python-sat")


@pytest.fixture(autouse=True)
def own_user_folders(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_config_path", lambda *_, **__: tmp_path / "config")
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "data")
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    monkeypatch.setattr("platformdirs.user_documents_path", lambda: tmp_path / "documents")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


@pytest.fixture
def panel():
    """Runs the command in this process. A traceback fails the test."""
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def narvik_copy(tmp_path):
    return shutil.copytree(LAYOUTS / "narvik", tmp_path / "my station")
