"""The kiosk with no picture: JSON comes out, and lines go in."""

import json
import subprocess
import sys

import pytest

from panel.files.problems import InputError
from support.distant_visitor import DistantVisitor
from support.files import ROOT


def rings_of(visitor):
    return {ring["thing"]: ring["badge"] for ring in visitor.sees["rings"]}


def part_of(visitor, device):
    return next(part for part in visitor.sees["parts"] if part["device"] == device)


@pytest.mark.slow
def test_a_desk_challenge_is_won_by_touching_what_is_ringed():
    visitor = DistantVisitor("narvik")
    visitor.choose("Touch the screen to try it")
    visitor.choose("Let the ore train in")
    visitor.wait_for("asking")
    visitor.choose("Show me how")
    visitor.wait_for("asking")
    assert visitor.sees["card"]["heading"].startswith("Your turn: step 2 of")
    assert rings_of(visitor) == {"lever.St": "left", "lever.B": "left"}
    visitor.wait(30_000)
    lineside = visitor.sees["lineside"]
    assert (lineside["stock"], lineside["is_moving"]) == ("ore", False)
    assert [s["is_clear"] for s in lineside["sights"] if s["name"] == "B"] == [False]

    visitor.act("touch lever.St")
    assert visitor.sees["card"]["caption"] == "Good. Now the other one."
    visitor.act("touch lever.B")
    visitor.wait(100)
    assert part_of(visitor, "signal.B")["value"] == "21"
    assert "a lever clacks" in visitor.sees["bar"]["sounds"]

    visitor.follow_the_rings()
    assert visitor.sees["lineside"]["metres"] != lineside["metres"]
    visitor.choose("More tasks")
    won = [choice["label"] for choice in visitor.sees["card"]["choices"] if choice["chosen"]]
    assert (won, visitor.log.errors) == (["Let the ore train in"], 0)


@pytest.mark.slow
def test_a_screen_challenge_is_won_by_touching_what_is_ringed():
    visitor = DistantVisitor("drammen", language="nb")
    visitor.act("wake")
    visitor.act(visitor.sees["card"]["choices"][0]["line"])
    visitor.wait_for("asking")
    assert visitor.sees["card"]["heading"].startswith("Din tur")
    start, end = visitor.sees["attention"]
    assert visitor.sees["diagram"]["objects"][start]["colour"] != "green"
    for thing in (start, end):
        assert rings_of(visitor) == {thing: "hand"}
        visitor.act(f"touch {thing}")
    visitor.wait_until(lambda seen: seen["diagram"]["objects"][start]["colour"] == "green")
    visitor.wait_until(lambda seen: any(t["is_moving"] for t in seen["diagram"]["trains"]))
    visitor.follow_the_rings()
    assert visitor.log.errors == 0


@pytest.mark.slow
def test_both_are_won_where_pygame_cannot_be_imported(tmp_path):
    program = """if True:
        import pathlib, sys
        sys.modules["pygame"] = None
        from support.distant_visitor import DistantVisitor
        for station in ("follum", "stabekk-hovik"):
            visitor = DistantVisitor(station, pathlib.Path(sys.argv[1]))
            visitor.act("wake")
            visitor.act(visitor.sees["card"]["choices"][0]["line"])
            visitor.follow_the_rings()
            print(visitor.sees["card"]["heading"])
    """
    command = [sys.executable, "-c", program, tmp_path]
    said = subprocess.check_output(command, cwd=ROOT / "tests", text=True, timeout=300)
    assert said == "Well done!\n" * 2


def test_what_is_asked_about_is_told_of_and_not_worked():
    visitor = DistantVisitor("follum")
    visitor.act("ask lever.Z1")
    assert visitor.sees["note"]["told"]["name"] == "lever Z1"
    assert part_of(visitor, "lever.Z1")["at_rest"]
    visitor.act("ask")
    assert visitor.sees["note"] is None
    visitor.act("touch lever.Z1")
    assert part_of(visitor, "lever.Z1")["value"] == "down"


def test_a_touch_cannot_work_what_no_hand_can():
    visitor = DistantVisitor("follum")
    visitor.act("wake")
    before = visitor.sees["parts"]
    visitor.act("touch signal.Z1")
    assert visitor.sees["parts"] == before
    assert visitor.sees["note"]["thing"] == "signal.Z1"


def test_a_refusal_is_of_the_latest_touch_and_not_of_a_request_that_still_waits():
    def told_after(*levers):
        visitor = DistantVisitor("follum")
        for lever in levers:
            visitor.act(f"touch {lever}")
        return visitor.sees["card"]["text"]

    assert told_after("lever.Follum", "lever.Z2") == told_after("lever.Z2")
    assert told_after("lever.Z2").startswith("The panel says no")


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("", "there is no statement"),
        ("set lever.Z1 down", "there is no statement 'set'"),
        ("touch", "touch THING [HAND] [POSITION]"),
        ("touch levr.Z1", "Did you mean 'lever.Z1'?"),
        ("touch lever.Z1 hand sideways", "'sideways' is not known"),
        ("ask nothing", "there is no device 'nothing'"),
        ("start nothing", "'nothing' is not known"),
        ("language de", "'de' is not known"),
        ("pin 1", "cannot be done here"),
    ],
)
def test_a_bad_line_is_named_and_changes_nothing(line, complaint):
    visitor = DistantVisitor("follum")
    before = visitor.sees
    with pytest.raises(InputError) as raised:
        visitor.act(line)
    assert complaint in str(raised.value)
    assert visitor.sees == before


def test_the_keypad_keeps_visitors_out_and_never_shows_the_pin():
    visitor = DistantVisitor("follum", pin="90471")
    for line in ("staff", *(f"pin {digit}" for digit in "90471")):
        visitor.act(line)
    assert visitor.sees["keypad"]["typed"] == 5
    assert "90471" not in json.dumps(visitor.sees)
    with pytest.raises(InputError):
        visitor.act("touch lever.Z1")
    visitor.act(visitor.sees["keypad"]["enter"]["line"])
    assert visitor.presenter.door.is_open
