"""The block's settings in each other's company. The stations' own tests have the usual ones."""

import pytest

from panel.files.problems import InputError
from support.bare_relays import relays, work

SETTINGS = {
    "outward_when": "switch.exit on [assumed]",
    "inward_when": "switch.neighbour on [assumed]",
    "inward_needs": "switch.shunt off [assumed]",
    "inward_released_when": "switch.neighbour off and switch.done on [assumed]",
    "outward_released_by": "switch.ktp on [assumed]",
    "release_needs": "switch.exit off [assumed]",
}
SECTIONS = {"near": "section.1", "far": "section.2"}
AROUND = '[switch."{id}"]\neach = "exit neighbour shunt done ktp"\n[switch.cut]\n'
AROUND += '[section."{id}"]\neach = "1 2"\n[block.X]\nsource = "assumed"\n'
INWARD = "switch.neighbour on; switch.neighbour off"
OUTWARD = "switch.exit on; switch.exit off"


def block(folder, **changes):
    settings = (f'{key} = "{text}"\n' for key, text in (SETTINGS | changes).items() if text)
    return relays(folder, AROUND + "".join(settings))


@pytest.mark.parametrize(
    ("steps", "value"),
    [
        ("switch.neighbour on switch.exit on", "outward"),
        ("switch.shunt on; switch.neighbour on", "free"),
        ("switch.shunt on; switch.neighbour on; switch.shunt off", "inward"),
        ("section.2 occupied; switch.neighbour on", "free"),
        (f"{INWARD}; switch.done on", "free"),
        (f"{INWARD}; section.1 occupied; switch.done on", "inward"),
        (f"{INWARD}; switch.exit on; switch.done on", "inward"),
        (f"{INWARD}; section.2 occupied; section.1 occupied; section.2 clear", "inward"),
        (
            f"{INWARD}; section.2 occupied; section.1 occupied; section.2 clear; section.1 clear",
            "free",
        ),
        (f"{OUTWARD}; switch.done on", "outward"),
        (f"{OUTWARD}; switch.ktp on", "free"),
        (f"{OUTWARD}; switch.cut on; switch.ktp on", "outward"),
    ],
)
def test_the_ways_to_set_and_free_it_can_be_mixed(tmp_path, steps, value):
    assert work(block(tmp_path, **SECTIONS), steps).value("block.X") == value


def test_only_a_block_with_sections_can_fail_to_release(tmp_path):
    assert "fault.block.X" in block(tmp_path, **SECTIONS).states
    assert "fault.block.X" not in block(tmp_path).states


@pytest.mark.parametrize(
    ("changes", "missing"),
    [
        ({"near": "section.1"}, "far"),
        ({"far": "section.1"}, "near"),
        ({"inward_when": ""}, "inward_by"),
        ({"inward_released_when": ""}, "inward_released_by"),
        ({"outward_released_by": ""}, "outward_released_by"),
    ],
)
def test_a_block_that_lacks_a_setting_is_refused(tmp_path, changes, missing):
    with pytest.raises(InputError, match=f"the setting '{missing}' is missing") as caught:
        block(tmp_path, **changes)
    assert caught.value.line == AROUND.count("\n") + 1
