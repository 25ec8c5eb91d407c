import random
import re
import tomllib

import pytest
from test_random_working import random_actions
from test_scripts import SAVED_AS

from panel.board.screenshot import Camera
from panel.files.problems import InputError
from panel.files.shipped import LAYOUTS
from panel.layout import built_in_stations, load_station
from panel.layout.toml_lines import places
from panel.words import ENGLISH

STATION, BOARD = "station.toml", "board.toml"


def edit(path, old, new):
    """Gives the line of the edit."""
    text = path.read_text("utf-8")
    path.write_text(text.replace(old, new, 1), "utf-8")
    return text.count("\n", 0, text.index(old)) + 1


def meaning(station):
    return dict(station.devices), station.board, station.summary


@pytest.mark.parametrize("name", ["narvik", "FOLLUM"])
def test_the_built_in_stations_pass(panel, name):
    assert "no faults found" in panel("check", name).stdout


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_a_station_reads_the_same_however_it_was_saved(narvik_copy, save):
    for path in narvik_copy.glob("*.toml"):
        path.write_bytes(save(path.read_text("utf-8")))
    assert meaning(load_station(narvik_copy)) == meaning(load_station("narvik"))


def test_letter_case_does_not_matter(narvik_copy):
    edit(narvik_copy / STATION, 'set_by = "lever.St left and', 'SET_BY = "LEVER.st Left AND')
    edit(narvik_copy / STATION, 'kind = "main_signal"', 'Kind = "Main_Signal"')
    edit(narvik_copy / STATION, "[section.B]", "[Section.B]")
    edit(narvik_copy / BOARD, 'colour = "blue"', 'Colour = "BLUE"')
    (narvik_copy / BOARD).rename(narvik_copy / "Board.TOML")
    assert meaning(load_station(narvik_copy)) == meaning(load_station("narvik"))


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
        (STATION, "off [§9]", "off", "must end with its source"),
        (STATION, "clear [assumed]", "clear [asumed]", "Did you mean 'assumed'?"),
        (STATION, "left and lever.B", "left an lever.B", "Did you mean 'and'?"),
        (STATION, "left and lever.B left", "left and (lever.B left", "closing parenthesis"),
        (STATION, "left and lever.B left", "left and", "ends before"),
        (STATION, "20 s [", "0 s [", "not a time"),
        (STATION, "format = 1", "format = 2", "newer"),
        (STATION, 'name = "Narvik"', 'name = "\\u0000"', "cannot be shown"),
        (STATION, "order = 1", "order = " + "[" * 3000, "nested deeper"),
        (STATION, "order = 1", "a." * 3000 + "b = 1", "nested deeper"),
        (STATION, "order = 1", "order = " + "1" * 20_000, "10000 characters"),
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


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("#\n" * 1_000_001, "limit of 2 MB"),
        ("".join(f"[key.k{n}]\n" for n in range(10_001)), "over 10000"),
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


def test_a_damaged_station_is_refused_or_else_runs_and_draws(narvik_copy):
    """Each damage puts one word of a file in the place of another of the same shape."""
    chance, outcomes = random.Random(0), set()
    originals = {name: (LAYOUTS / "narvik" / name).read_text("utf-8") for name in (STATION, BOARD)}
    shapes = (r"\b[a-z]+\.\w+", r"\b\d+\b", r'"[^"\n]*"', r"\b[a-z_]+\b", r"(?m)^.+$")
    for attempt in range(120):
        name = BOARD if attempt % 3 == 0 else STATION
        text = originals[name]
        old, new = chance.sample(list(re.finditer(chance.choice(shapes), text)), 2)
        for each, original in (
            originals | {name: text[: old.start()] + new[0] + text[old.end() :]}
        ).items():
            (narvik_copy / each).write_text(original, "utf-8")
        try:
            station = load_station(narvik_copy)
        except InputError as error:
            outcomes.add("refused" if error.file and error.line else str(error))
            continue
        engine = station.start()
        camera = Camera(station, engine, ENGLISH)
        for action in random_actions(station, attempt, steps=60):
            engine.advance(action) if isinstance(action, int) else engine.set(action)
        if name == BOARD:
            camera.picture((320, 180))
        outcomes.add("ran")
    assert outcomes == {"refused", "ran"}


def test_no_station_is_known_to_the_source():
    source = " ".join(
        path.read_text("utf-8") for path in (LAYOUTS.parent / "src").rglob("*.py")
    ).casefold()
    for station in built_in_stations():
        names = (re.escape(name.casefold()) for name in (station.name, *station.devices))
        assert not re.findall(rf"(?<![\w.])({'|'.join(names)})\b", source)
