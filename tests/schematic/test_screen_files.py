"""screen.toml, and the diagrams of the built-in screen stations."""

import shutil

import pygame
import pytest

from panel.files.languages import load_language
from panel.schematic import load_screen
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.paths import paths_of
from panel.ui.workstation.labels import Labels
from panel.words import LANGUAGES
from support.dispatcher import LOOP, SCREEN_STATIONS, Dispatcher
from support.scripted_station import operations_of


@pytest.fixture
def loop(tmp_path):
    return shutil.copytree(LOOP, tmp_path / "loop")


def plan_of(name):
    operations = operations_of(name)
    return operations.station, load_screen(operations.station, operations.plans[0])


@pytest.mark.slow
@pytest.mark.parametrize("station", [LOOP, *SCREEN_STATIONS], ids=["loop", *SCREEN_STATIONS])
class TestEveryDiagram:
    @pytest.mark.parametrize("code", LANGUAGES)
    def test_no_labels_overlap(self, station, code):
        language = load_language(code)
        clashes = Labels(plan_of(station)[1], language).clashes()
        assert [language(clash.words) for clash in clashes] == []

    def test_every_route_is_drawn_over_its_own_sections_and_set_by_clicks(self, station):
        station, plan = plan_of(station)
        drawn, repertoire = {edge.section for edge in plan.lines}, ObjectCommands(station, plan)
        for name, path in paths_of(station.table, plan.track).items():
            sections = {edge.section for edge in path.edges}
            assert sections - {None} == drawn.intersection(station.table.routes[name].sections), (
                name
            )
        assert {"train", "shunting"} <= set(repertoire.uses.values())
        assert [each for each in repertoire.unclaimed if each[0] in repertoire.uses] == []


@pytest.mark.slow
def test_a_screenshot_names_what_overlaps(panel, loop, tmp_path):
    (loop / "screen.toml").write_text(
        'format = 1\ncaptions = [{ text = "On the line", at = [400, 100] }]\n'
        "[signal.L]\nlabel_at = [0, -20]\n[signal.N]\nlabel_at = [0, 20]"
    )
    result = panel("screenshot", loop, "-o", tmp_path / "loop.png")
    assert "'On the line' overlaps a track near [400, 100]" in result.stderr
    assert "'L' overlaps 'N'" in result.stderr
    assert pygame.image.load(tmp_path / "loop.png").size == (1920, 1080)


def test_with_no_screen_file_every_command_is_still_within_reach(loop):
    (loop / "screen.toml").unlink()
    user = Dispatcher(str(loop))
    user.pick("signal.B", "signal.M")
    user.click(user.spot("box:1"))
    user.take("LOK yard")
    user.pick("SSS")
    assert user.commands == ["HTV B M", "LOK yard", "SSS Loop"]


def test_with_no_track_plan_the_station_box_has_every_command(loop):
    for name in "screen.toml", "track.toml":
        (loop / name).unlink()
    user = Dispatcher(str(loop))
    user.click(user.spot("box:1"))
    user.take("HTV A L")
    assert user["signal.A"] == "22"


def test_a_fold_moves_the_rest_to_a_new_row_and_a_route_runs_on_there(loop):
    (loop / "screen.toml").write_text("format = 1\nfolds = [{ after = 600, shift = [-600, 200] }]")
    user = Dispatcher(str(loop))
    user.pick("signal.A", "signal.L")
    assert user.thing("points.2").at == (150, 300)
    assert [user.colour_at(*at) for at in ((580, 100), (30, 300), (650, 100))] == [
        "green",
        "green",
        "none",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "named"),
    [
        ('signal.AA = { label = "A" }', "signal.A"),
        ('points.4 = { label = "4" }', "'4' is not known"),
        ('marker.x = { text = "x" }', "needs 'at' or 'box'"),
        ('marker.x = { at = "signal.Q" }', "'signal.Q' is not known"),
        ('marker.x = { at = "a", colour = "gren" }', "green"),
        ('marker.x = { at = "a", word = "yards" }', "yard"),
        ('marker.x = { at = "a", commands = "SSS Lop" }', "Loop"),
        ('marker.x = { at = "a", inputs = "signal.A" }', "cannot be set"),
        ("marker.x = { at = [nan, 0] }", "wrong value"),
        ('marker.x = { box = "Lop" }', "Loop"),
        ('marker.x = { at = "a", each = "1 2" }', "duplicate"),
        ('signal.Ad = { label = "Ad" }', "'at' is missing"),
        ('end.north = { label = "N" }', "'north' is not known"),
        ('alarm.x = { when = "signal.A 23", text = "x" }', "no value '23'"),
        ('bends = [{ ends = ["a", "b"], via = [] }]', "no track joins"),
        ('bends = [{ ends = ["w", "a"], via = [[500, 0]] }]', "from left to right"),
    ],
)
def test_a_mistake_names_its_line(panel, loop, line, named):
    (loop / "screen.toml").write_text(f"format = 1\n\n{line}\n")
    result = panel("check", loop)
    assert result.exit_code == 2
    assert "screen.toml:3" in result.stderr
    assert named in result.stderr


@pytest.mark.parametrize("words", [("wiring", LOOP), ("run", LOOP, "--serial", "auto")])
def test_a_screen_station_has_no_panel_to_wire(panel, words):
    result = panel(*words)
    assert (result.exit_code, "worked from a screen" in result.stderr) == (2, True)
