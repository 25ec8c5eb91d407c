import json
import shutil
from xml.etree import ElementTree

import pytest

from panel.files.shipped import HARDWARE
from panel.kit.electrics import Load, current_budget, load_of
from panel.kit.faceplate import MILLIMETRES_PER_UNIT
from panel.kit.parts_list import parts_list
from panel.kit.sketch import wiring_header
from panel.link.wiring import load_wiring
from panel.words import ENGLISH
from support.files import ROOT, edit
from support.scripted_station import station_named, stations_with

every_wired_station = pytest.mark.parametrize("name", stations_with("wiring.toml"))


@every_wired_station
def test_every_control_and_lamp_is_wired_and_fits_an_smini(panel, name):
    wiring = json.loads(panel("wiring", name, "--json", "--board", "smini").stdout)
    assert set(wiring) == {"address", "inputs", "outputs"}
    wired = {line["name"] for side in ("inputs", "outputs") for line in wiring[side]}
    parts = {part.device for part in station_named(name).board.parts}
    assert {
        device for device in parts - wired if not device.startswith(("collar.", "padlock."))
    } == set()


def test_the_shipped_sketch_is_wired_as_narviks_file_says():
    wiring = load_wiring(station_named("narvik"))
    assert (HARDWARE / "cmri_node" / "wiring.h").read_text() == wiring_header(
        wiring, wiring.nodes[0]
    )


def test_options_reach_the_sketch_and_a_changed_sketch_is_not_replaced(panel, tmp_path):
    words = (
        "wiring",
        "follum",
        "--sketch",
        tmp_path / "mine",
        "--address",
        7,
        "--baud",
        9600,
        "--stop-bits",
        2,
    )
    assert panel(*words).exit_code == 0
    header = (tmp_path / "mine" / "wiring.h").read_text()
    assert all(text in header for text in ("ADDRESS = 7", "BAUD = 9600", "STOP_BITS = 2"))
    (tmp_path / "mine" / "mine.ino").write_text("// my own")
    assert panel(*words).exit_code == 2
    assert (tmp_path / "mine" / "mine.ino").read_text() == "// my own"


def test_a_folder_from_an_earlier_release_is_brought_up_to_date(panel, tmp_path):
    sketch = tmp_path / f"{tmp_path.name}.ino"
    shutil.copy(ROOT / "tests" / "support" / "first_release.ino", sketch)
    assert panel("wiring", "narvik", "--sketch", tmp_path).exit_code == 0
    assert sketch.read_text() == (HARDWARE / "cmri_node" / "cmri_node.ino").read_text()


@pytest.mark.slow
@every_wired_station
def test_just_the_inputs_that_arduinocmris_set_bit_drops_are_warned_of(panel, name):
    result = panel("wiring", name, "--json")
    inputs = json.loads(result.stdout)["inputs"]
    assert inputs
    for line in inputs:
        assert (f" {line['bit']} ({line['name']})" in result.stderr) == (line["bit"] >= 17)
    assert panel("wiring", name).stderr == result.stderr


def test_a_users_own_wiring_is_warned_of_by_its_nodes_size(panel, narvik_copy, tmp_path):
    edit(narvik_copy / "wiring.toml", "bit = 23,", "bit = 33,")
    warning = panel("wiring", narvik_copy, "--address", 4).stderr
    assert "inputs: 33 (section.L). Declare it as CMRI cmri(4, 48, 48)" in warning
    assert panel("wiring", narvik_copy, "--sketch", tmp_path / "ours").stderr == ""


def test_the_kit_names_the_uno_r3(panel, tmp_path):
    panel("wiring", "nsi63", "--kit", tmp_path)
    assert "Arduino Uno R3" in (tmp_path / "kit.html").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("bit = 1,", "bit = 0,", "bit 0 is used twice; lever.St left has it"),
        ('value = "right"', 'value = "left"', "lever.St left is used twice"),
        ('"lever.Z1"', '"lever.Z11"', "Did you mean 'lever.Z1'?"),
        ('"lever.Z1"', '"signal.Z1"', "worked by the relays"),
        ('value = "down"', 'value = "normal"', "away from rest"),
        ('value = "left" }', 'value = "left", pin = 13 }', "not a free pin"),
        (
            '"left" },\n    { bit = 1,',
            '"left", pin = "a0" }, { pin = "A0", bit = 1,',
            "pin A0 is used twice",
        ),
        ("bit = 23,", "bit = 64,", "only 64 inputs"),
        ("115200", "11520", "Did you mean '115200'?"),
    ],
)
def test_a_clash_is_named_with_its_line(panel, narvik_copy, old, new, message):
    line = edit(narvik_copy / "wiring.toml", old, new)
    for command in ("wiring", "check"):
        result = panel(command, narvik_copy)
        assert result.exit_code == 2
        assert f"wiring.toml:{line}: " in result.stderr
        assert message in result.stderr


def test_more_pins_than_a_mega_has_is_an_error_but_suits_an_uno(panel, narvik_copy):
    more = "".join(f'{{ bit = {n}, name = "lamp.stop", value = "on" }},\n' for n in range(22, 60))
    edit(narvik_copy / "wiring.toml", "outputs = [\n", f"outputs = [\n{more}")
    assert "84 lines need more than a Mega's 67" in panel("wiring", narvik_copy).stderr
    assert panel("wiring", narvik_copy, "--board", "uno").exit_code == 0


def test_too_many_lamps_for_the_board_is_an_error(panel, tmp_path):
    lamps = "".join(f'{{ bit = {n}, name = "lamp.stop", value = "on" }},' for n in range(60))
    (tmp_path / "w.toml").write_text(f"format = 1\n[[node]]\noutputs = [{lamps}]")
    result = panel("wiring", "narvik", "--wiring", tmp_path / "w.toml", "--kit", tmp_path / "kit")
    assert "over the limit of 200 mA" in result.stderr


@pytest.mark.parametrize(
    ("load", "ohms"), [(Load("red"), 820), (Load("white"), 560), (Load("yellow", 2), 270)]
)
def test_resistors_keep_an_led_just_under_4_ma(load, ohms):
    assert load.ohms == ohms
    assert 3.5 < load.milliamps <= 4


@pytest.mark.slow
@every_wired_station
@pytest.mark.parametrize("board", ["mega", "uno"])
def test_the_kit_has_a_true_faceplate_and_every_wire(panel, tmp_path, name, board):
    assert panel("wiring", name, "--board", board, "--kit", tmp_path).exit_code == 0
    station = station_named(name)
    (node,) = load_wiring(station, board=board).nodes
    plate = ElementTree.parse(tmp_path / "faceplate.svg").getroot()
    assert plate.get("width") == f"{station.board.size[0] * MILLIMETRES_PER_UNIT}mm"
    holes = {
        (g.get("data-device"), g.get("transform")) for g in plate.iter() if g.get("data-device")
    }
    levers = (part for part in station.board.parts if part.device.startswith("lever."))
    assert {(part.device, "translate({} {})".format(*part.at)) for part in levers} <= holes
    assert {line.name for line in (*node.inputs, *node.outputs)} <= {
        device for device, _ in holes
    } | {part.lamp for part in station.board.parts}
    labels = set(ElementTree.parse(tmp_path / "wiring-0.svg").getroot().itertext())
    assert {f"{line.name} {line.value}" for line in (*node.inputs, *node.outputs)} <= labels
    assert "820 Ω" in (tmp_path / "kit.html").read_text("utf-8")
    # An output that lights two aspects' LEDs has no headroom, but must still be within its limit.
    shared = any(load_of(station, line).borrowed for line in node.outputs)
    budget = list(current_budget(station, node))
    assert budget
    for row in budget:
        assert 0 < row.milliamps <= (row.limit if shared else 0.6 * row.limit + 1)


def test_an_aspect_of_two_lights_shares_leds_through_diodes():
    station = station_named("nsi63")
    (node,) = load_wiring(station).nodes
    loads = {(line.name, line.value): load_of(station, line) for line in node.outputs}
    assert (loads["signal.A", "22"].leds, loads["signal.A", "22"].borrowed) == (
        1,
        (("21", "green"),),
    )
    assert (loads["signal.FA", "24"].leds, len(loads["signal.FA", "24"].borrowed)) == (0, 2)
    assert loads["signal.A", "20A"].flash
    assert not loads["signal.L", "20B"].flash
    assert {ENGLISH(part): n for part, n in parts_list(station, node).items()}["1N4148 diode"] == 16


def test_a_stations_text_stays_text_in_the_drawings(panel, narvik_copy, tmp_path):
    edit(narvik_copy / "board.toml", '"NARVIK"', '"<b>&"')
    panel("wiring", narvik_copy, "--kit", tmp_path / "kit")
    assert "<b>&" in ElementTree.parse(tmp_path / "kit" / "faceplate.svg").getroot().itertext()
