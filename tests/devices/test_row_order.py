"""Two things happen in one instant, and the order of a chart's rows gives the safe answer.

Each case belongs to an `Order:` comment in `devices/`. The proof cannot stand in for these: it
knows nothing of what the operator meant, or of the road at a crossing.
"""

import pytest

from support.bare_relays import relays, work

TABLES = """
[switch.cut]
[switch."{id}"]
each = "a b c"
[section."{id}"]
each = "1 2 3"
[signal.A]
kind = "route_signal"
source = "assumed"
automatic_when = "switch.c on [assumed]"
[signal.R]
kind = "route_dwarf"
source = "assumed"
[signal.B]
kind = "main_signal"
source = "assumed"
routes = "route.relay"
[route.train]
kind = "train_route"
source = "assumed"
start = "A"
end = "B"
sections = "1 2"
aspect = "21"
set_by = "button.train down [assumed]"
stopped_by = "button.stop down [assumed]"
released_by = "button.release down [assumed]"
[route.shunt]
kind = "shunting_route"
source = "assumed"
start = "R"
end = "B"
sections = "3"
set_by = "button.shunt down [assumed]"
stopped_by = "button.stop down [assumed]"
[route.relay]
source = "assumed"
set_by = "button.relay down [assumed]"
stopped_by = "button.stop down [assumed]"
entered_by = "section.3 occupied [assumed]"
[button."{id}"]
each = "train shunt relay stop release"
[crossing.X]
source = "assumed"
section = "section.2"
approach = "section.1"
closed_by = "switch.a on [assumed]"
opened_by = "switch.b on [assumed]"
closing_time = "5 s [assumed]"
opening_time = "5 s [assumed]"
[bell.X]
source = "assumed"
started_by = "switch.a on [assumed]"
silenced_by = "switch.b on [assumed]"
[points.relay]
source = "assumed"
throw_time = "1 s [assumed]"
normal_by = "switch.c on [assumed]"
reverse_by = "switch.a on [assumed]"
returned_by = "switch.b on [assumed]"
[points.machine]
kind = "point_machine"
source = "assumed"
sections = "3"
throw_time = "1 s [assumed]"
thrown_by = "switch.a on [assumed]"
trailed_by = "switch.b on [assumed]"
"""
BOTH = "switch.a on switch.b on"


def stopped(route):
    return f"button.{route} down; button.{route} up; button.stop down"


# What came before, the instant, and every state that the device goes through in it.
CASES = {
    "stop wins over set": (
        "0",
        "button.train down button.stop down",
        "route.train",
        "setting cleared stopped",
    ),
    "release wins over set": (
        "0",
        "button.train down button.release down",
        "route.train",
        "setting cleared releasing",
    ),
    "a train that enters as the release is due keeps its route": (
        "button.train down; button.release down; switch.cut on; 90",
        "switch.cut off section.1 occupied",
        "route.train",
        "passing_1",
    ),
    "a shunting route is not set again behind a shunt": (
        stopped("shunt"),
        "button.shunt down section.3 occupied",
        "route.shunt",
        "passing_1",
    ),
    "a relay route is not cleared behind a train": (
        stopped("relay"),
        "button.relay down section.3 occupied",
        "route.relay",
        "used",
    ),
    "the lower speed wins": ("switch.c on", "button.train down", "signal.A", "21"),
    "a failed signal is dark": ("button.train down", "fault.signal.A on", "signal.A", "dark"),
    "a movement in both sections is arriving": (
        "0",
        "section.1 occupied section.2 occupied",
        "crossing.X.approach",
        "arriving",
    ),
    "a movement close behind is not taken for one that leaves": (
        "section.1 occupied; section.2 occupied; section.1 clear",
        "section.1 occupied",
        "crossing.X.approach",
        "following",
    ),
    "opening does not cancel an arrival": (
        "switch.a on",
        "switch.b on section.1 occupied",
        "crossing.X.call",
        "idle called",
    ),
    "a new train rings as the bell is silenced": ("0", BOTH, "bell.X", "on"),
    "the return wins over a throw": ("0", BOTH, "points.relay", "to_reverse to_normal"),
    "trailed points do not start": ("0", BOTH, "points.machine", "trailed"),
}


@pytest.mark.slow
@pytest.mark.parametrize(("before", "instant", "device", "states"), CASES.values(), ids=CASES)
def test_the_safe_row_wins(tmp_path, before, instant, device, states):
    engine, moves = work(relays(tmp_path, TABLES), before), []
    engine.before_row = lambda chart, row: moves.append((chart.name, row.dest))
    work(engine, instant)
    assert [state for name, state in moves if name == device] == states.split()
