import os
import subprocess
import sys

import pygame
import pytest

from panel.records.user_settings import Settings, settings_store
from panel.words import ENGLISH


def with_no_display(*words):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "SDL_VIDEODRIVER")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, "-m", "panel", *words]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
def test_with_no_display_there_is_a_demonstration_and_no_window():
    result = with_no_display()
    assert result.returncode == 0
    assert result.stdout.startswith("There is no display")
    assert "5 of 5 expectations held" in result.stdout
    assert with_no_display("run", "narvik").returncode == 2


@pytest.mark.slow
def test_a_screenshot_has_the_size_asked_for_and_shows_the_scripts_end(panel, tmp_path):
    (tmp_path / "s.panel").write_text("station narvik\nset lever.Z1 down")
    for name, extra in (("rest.png", ()), ("thrown.png", ("--script", tmp_path / "s.panel"))):
        assert (
            panel(
                "screenshot", "narvik", "-o", tmp_path / name, "--size", "1024X600", *extra
            ).exit_code
            == 0
        )
    rest, thrown = (pygame.image.load(tmp_path / name) for name in ("rest.png", "thrown.png"))
    assert rest.get_size() == (1024, 600)
    assert pygame.image.tobytes(rest, "RGB") != pygame.image.tobytes(thrown, "RGB")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("chek narvik", "Did you mean 'check'?"),
        ("check narvk", "Did you mean 'narvik'?"),
        ("--lang nb check narvk", "Mente du 'narvik'?"),
        ("check .", "station.toml: cannot be read"),
        ("play", "Missing argument"),
        ("screenshot narvik -o x.png --size huge", "not a size"),
        ("screenshot narvik -o x.png --size 99999x99999", "not a size"),
        ("screenshot narvik -o s.panel", "must end in .png"),
        ("screenshot narvik -o nowhere/x.png --size 320x180", "cannot be written"),
        ("screenshot narvik -o x.png --script s.panel", "s.panel:1: the script is for Follum"),
        ("run narvik --record nowhere/r.panel", "cannot be written"),
    ],
)
def test_a_mistake_on_the_command_line_gives_status_2(panel, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.panel").write_text("station follum")
    result = panel(*words.split())
    assert result.exit_code == 2
    assert message in result.stderr
    assert (tmp_path / "s.panel").read_text() == "station follum"


def test_settings_are_kept():
    chosen = Settings(language="nb", why=False)
    settings_store(pytest.fail).save(chosen)
    assert settings_store(pytest.fail).load() == chosen


@pytest.mark.parametrize("text", ["{broken", '{"format": 99}', '{"language": "xx"}', '{"why": 3}'])
def test_settings_that_cannot_be_understood_are_reported_and_left_alone(tmp_path, text):
    path, warnings = tmp_path / "config" / "settings.json", []
    path.parent.mkdir()
    path.write_text(text)
    file = settings_store(warnings.append)
    file.save(file.load())
    assert "settings.json" in ENGLISH(warnings[0])
    assert path.read_text() == text
