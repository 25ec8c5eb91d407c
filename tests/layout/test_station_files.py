import random
import re
import tomllib

import pytest

from panel.files.problems import InputError
from panel.files.shipped import LAYOUTS
from panel.layout import built_in_stations, load_station
from panel.layout.toml_lines import places
from panel.operations import load_operations
from panel.operations.actions import Setup
from panel.training import Run
from panel.training.operator import Operator
from panel.ui.screenshot import Camera
from panel.words import ENGLISH
from support.files import SAVED_AS, edit
from support.random_working import random_actions
from support.scripted_station import operations_of

STATION, BOARD = "station.toml", "board.toml"


def meaning(station):
    return dict(station.devices), station.board, station.summary


@pytest.mark.slow
@pytest.mark.parametrize("name", ["narvik", "FOLLUM"])
def test_the_built_in_stations_pass(panel, name):
    assert "no faults found" in panel("check", name).stdout


@pytest.mark.slow
@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_a_station_reads_the_same_however_it_was_saved(narvik_copy, save):
    for path in narvik_copy.glob("*.toml"):
        path.write_bytes(save(path.read_text("utf-8")))
    assert meaning(load_station(narvik_copy)) == meaning(load_station("narvik"))
    assert load_operations(load_station(narvik_copy)).speech == operations_of("narvik").speech


def test_letter_case_does_not_matter(narvik_copy):
    edit(narvik_copy / STATION, 'set_by = "lever.St left and', 'SET_BY = "LEVER.st Left AND')
    edit(narvik_copy / STATION, 'kind = "main_signal"', 'Kind = "Main_Signal"')
    edit(narvik_copy / STATION, "[section.B]", "[Section.B]")
    edit(narvik_copy / BOARD, 'colour = "blue"', 'Colour = "BLUE"')
    (narvik_copy / BOARD).rename(narvik_copy / "Board.TOML")
    assert meaning(load_station(narvik_copy)) == meaning(load_station("narvik"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (STATION, '"lever.Z5 normal [', '"lever.Z55 normal [', "Did you mean 'lever.Z5'?"),
        (STATION, '"section.L clear [', '"section.L clean [', "Did you mean 'clear'?"),
        (STATION, '["route.exit"]', '["route.exitt"]', "Did you mean 'route.exit'?"),
        (STATION, 'near = "section.line_near"', 'near = "lever.B"', "wrong kind"),
        (STATION, "entered_by", "enterd_by", "Did you mean 'entered_by'?"),
        (STATION, '"main_signal"', '"mainsignal"', "Did you mean 'main_signal'?"),
        (STATION, "[lever.Z7]", "[levr.Z7]", "Did you mean 'lever'?"),
        (STATION, '["left", "right"]', '["left", "rihgt"]', "Did you mean 'right'?"),
        (
            STATION,
            'says.on = { nb = "togleder',
            'says.onn = { nb = "togleder',
            "Did you mean 'on'?",
        ),
        (STATION, "sprung = true", "sprung = 3", "'sprung' has a wrong value"),
        (STATION, "[section.L]", "[section.B]", "duplicate"),
        (STATION, "[section.L]", "[section.b]", "duplicate"),
        (STATION, "[section.L]", "[section.L", "not valid TOML"),
        (STATION, "[section.L]", '[section."a b"]', "may only have"),
        (STATION, "[section.L]", "[route.empty]", "is missing"),
        (STATION, "off [§9, assumed]", "off", "must end with its source"),
        (STATION, "clear [assumed]", "clear [asumed]", "Did you mean 'assumed'?"),
        (STATION, "left and lever.B", "left an lever.B", "Did you mean 'and'?"),
        (STATION, "left and lever.B left", "left and (lever.B left", "closing parenthesis"),
        (STATION, "left and lever.B left", "left and", "ends before"),
        (STATION, "20 s [", "0 s [", "not a time"),
        (STATION, "format = 1", "format = 2", "newer"),
        (STATION, 'name = "Narvik"', 'name = "\\u0000"', "cannot be shown"),
        (STATION, "order = 1", "order = " + "[" * 3000, "nested deeper"),
        (STATION, "order = 1", "a." * 1500 + "b = 1", "nested deeper"),
        (STATION, "order = 1", "order = " + "1" * 20_000, "4000 characters"),
        (STATION, '"lever.St left', '"' + "(" * 500 + "lever.St left", "nested deeper"),
        (BOARD, '"signal.Z5"', '"signal.Z55"', "Did you mean 'signal.Z5'?"),
        (BOARD, '"section.Z4"', '"lever.Z4"', "wrong kind"),
        (BOARD, '"lever.Z4"', '"lever.Z1"', "duplicate"),
        (BOARD, 'keys = "4"', 'keys = "1"', "already works lever.Z1"),
        (BOARD, 'keys = "4"', 'keys = "f1"', "not a letter or digit"),
        (BOARD, 'keys = ["a", "s"]', 'keys = "a"', "takes 2 keys"),
        (BOARD, "at = [1503, 62]", "at = [1703, 62]", "outside"),
        (BOARD, "at = [1503, 62]", "at = [nan, 62]", "wrong value"),
        (BOARD, "row = 2", "row = 3", "wrong value"),
        ("track.toml", '["z1", "z1_z4"]', '["z1", "z1_z44"]', "Did you mean 'z1_z4'?"),
        ("track.toml", '["z1", "z1_z4"]', '["z1_z4", "z1"]', "left to right"),
        ("track.toml", 'reverse = "sp10"', 'reverse = "approach"', "same side"),
        ("track.toml", '"signal.Z1 proceed"', '"said.permit yes"', "not allowed"),
        ("people.toml", 'by = ["togleder"]', 'by = ["toglder"]', "Did you mean 'togleder'?"),
        ("duties.toml", '"mark.stopped yes"', '"mark.stoped yes"', "Did you mean 'mark.stopped'?"),
        ("duties.toml", "say signalgiver route", "say signalgiver rout", "Did you mean 'route'?"),
        ("jobs.toml", '"first_bell"', '"first_bel"', "Did you mean 'first_bell'?"),
        ("jobs.toml", '"wait 3"', '"wait"', "as: wait SECONDS"),
        ("jobs.toml", '"go 1"', '"goo 1"', "Did you mean 'go'?"),
        ("traffic.toml", '["arrival_lkab"]', '["arival_lkab"]', "Did you mean 'arrival_lkab'?"),
        ("traffic.toml", '["arrival_lkab"]', '["arrival"]', "too long"),
        ("traffic.toml", '"06:35"', '"26:35"', "not a time of day"),
        ("lessons.toml", '"passenger"', '"pasenger"', "Did you mean 'passenger'?"),
    ],
    ids=lambda value: value[:24],
)
def test_a_mistake_is_named_with_its_file_and_line(panel, narvik_copy, file, old, new, message):
    line = edit(narvik_copy / file, old, new)
    result = panel("check", narvik_copy)
    assert result.exit_code == 2
    assert f"{file}:{line}: " in result.stderr
    assert message in result.stderr


def test_every_input_needs_a_control(panel, narvik_copy):
    edit(narvik_copy / STATION, "[key.7]", "[button.spare]\n[key.7]")
    assert "no control for button.spare" in panel("check", narvik_copy).stderr


def test_wiring_that_chatters_only_when_worked_fails_the_check(panel, narvik_copy):
    loop = '[lamp.a]\non_when = "lever.Z1 down and lamp.b off [assumed]"\n'
    loop += '[lamp.b]\non_when = "lamp.a on [assumed]"\n'
    line = edit(narvik_copy / STATION, "[key.7]", loop + "[key.7]")
    result = panel("check", narvik_copy)
    assert result.exit_code == 2
    assert f"{STATION}:{line}: the wiring of lamp.a, lamp.b never settles" in result.stderr
    assert "lever.Z1 down" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("#\n" * 4_000_001, "limit of 8 MB"),
        ("".join(f"[key.k{n}]\n" for n in range(20_001)), "over 20000"),
    ],
    ids=["bytes", "devices"],
)
def test_an_oversized_station_is_refused(panel, narvik_copy, text, message):
    edit(narvik_copy / STATION, "[key.7]", text + "[key.7]")
    assert message in panel("check", narvik_copy).stderr


def test_every_value_is_found_on_its_line():
    text = (
        'a = """x\n[no]""" # [no]\n[[t]]\nk = [\n 1.5,\n {p = "]", q.r = [2]},\n]\n[[t]]\n"k" = 1\n'
    )
    assert tomllib.loads(text)["t"][0]["k"][1]["q"]["r"] == [2]
    lines = dict(places(text))
    assert (lines["t", 0, "k", 0], lines["t", 0, "k", 1, "q", "r", 0], lines["t", 1, "k"]) == (
        5,
        6,
        9,
    )
    assert ("no",) not in lines


def test_wiring_that_chatters_through_a_timer_fails_the_check(panel, narvik_copy):
    points = '[points.x]\nsource = "assumed"\nthrow_time = "1 s [assumed]"\n'
    points += 'normal_by = "points.x reverse [assumed]"\nreverse_by = "points.x normal [assumed]"\n'
    edit(narvik_copy / STATION, "[key.7]", points + "[key.7]")
    assert "points.x never settles" in panel("check", narvik_copy).stderr


def test_a_station_needs_only_its_devices_and_its_board(panel, narvik_copy):
    for path in narvik_copy.iterdir():
        if path.name not in (STATION, BOARD):
            path.unlink()
    assert panel("check", narvik_copy).exit_code == 0
    assert '"movements": 0' in panel("simulate", narvik_copy, "--json").stdout


@pytest.mark.slow
def test_a_damaged_station_is_refused_or_else_runs_and_draws(tmp_path):
    """Each damage puts one word of a file in the place of another of the same shape."""
    chance, outcomes = random.Random(0), set()
    originals = {path.name: path.read_text("utf-8") for path in (LAYOUTS / "follum").glob("*.toml")}
    shapes = (r"\b[a-z]+\.\w+", r"\b\d+\b", r'"[^"\n]*"', r"\b[a-z_]+\b", r"(?m)^.+$")
    for attempt in range(160):
        name = chance.choice(sorted(originals))
        text = originals[name]
        found = (list(re.finditer(shape, text)) for shape in shapes)
        old, new = chance.sample(chance.choice([each for each in found if len(each) > 1]), 2)
        damaged = text[: old.start()] + new[0] + text[old.end() :]
        for each, content in (originals | {name: damaged}).items():
            (tmp_path / each).write_text(content, "utf-8")
        try:
            run = Run(load_operations(load_station(tmp_path)), Setup(seed=attempt, faults=True))
        except InputError as error:
            outcomes.add("refused" if error.file and error.line else str(error))
            continue
        camera = Camera(run, ENGLISH)
        Operator(run)
        run.advance(3 * 3_600_000)
        for action in random_actions(run.station, attempt, steps=40):
            run.advance(action) if isinstance(action, int) else run.set(action)
        if name in (BOARD, "track.toml"):
            camera.picture((320, 180))
        outcomes.add("ran")
    assert outcomes == {"refused", "ran"}


@pytest.mark.slow
def test_no_station_is_known_to_the_source():
    source = " ".join(
        path.read_text("utf-8") for path in (LAYOUTS.parent / "src").rglob("*.py")
    ).casefold()
    source = re.sub(r"such as \[[\w.]+\]", "", source)  # an example in an error message
    for station in built_in_stations():
        names = (name.casefold() for name in (station.name, *station.devices))
        for name in (each for each in names if each in source):
            assert not re.search(rf"(?<![\w.]){re.escape(name)}\b", source), name
