"""Drammen's dwarfs, Sundland and the local areas: §4.2, §5.4, §5.9, §5.10, §7 and §8."""

import re

import pytest

from panel.files.problems import InputError
from panel.presenter.workstation.typed_commands import TypedCommands
from panel.script.write import line_of
from support.drammen import Drammen
from support.scripted_station import station_named

NOT_WORKED = ["R5", "R7", "R18", "R20", "R9", "R11", "R13", "R14", "R15", "R17", "R806"]
IN_THE_TUNNEL = ["R802", "R804", "R47023", "R47033"]


def test_some_dwarfs_neither_start_nor_end_a_route():
    station = station_named("drammen")
    arguments = station.commands.arguments
    starts, ends = ({each[n] for each in arguments["DTV"]} for n in (0, -1))
    blockable = {each[0] for each in arguments["SIS"]}
    assert all(f"signal.{each}" in station.devices for each in NOT_WORKED + IN_THE_TUNNEL)
    assert not (starts | ends | blockable).intersection(NOT_WORKED)
    assert not starts.intersection(IN_THE_TUNNEL)
    assert ends.intersection(IN_THE_TUNNEL) == {"R47023", "R47033"}
    assert blockable.intersection(IN_THE_TUNNEL) == {"R802", "R804"}


@pytest.mark.slow
def test_such_a_dwarf_clears_and_is_released_with_its_route():
    desk = Drammen("DTV R47045 R47023")
    assert desk.proceeds("R47045 R9 R17")
    assert desk.give("NUD R47023").holds("R47045 R9 R17")


def test_the_dwarfs_in_the_tunnel_show_proceed_only_in_a_train_route():
    desk = Drammen("HTV 47022 47086; HTV 47023 23")
    assert desk["signal.R802 signal.R47023 signal.R804 signal.R47033"] == "45 45 43 43"
    assert desk.give("SIS R802").holds("R802 47022")
    local = Drammen("LOT L7")
    assert {local[f"signal.{each}"] for each in IN_THE_TUNNEL} == {"46"}


@pytest.mark.slow
@pytest.mark.parametrize("track", ["49", "56", "57"])
def test_a_stabling_dwarf_waits_for_r47_and_for_its_track_to_be_occupied(track):
    desk = Drammen(f"VBS; DTV R{track} R47").do(f"set section.{track} occupied; wait 15")
    assert desk.holds(f"R{track}")
    assert desk.give("DTV R47 R25").proceeds(f"R{track} R47")
    assert desk["signal.RepR57"] == desk["signal.R57"]
    assert desk.do(f"set section.{track} clear").holds(f"R{track}")


def test_its_route_is_released_by_naming_both_dwarfs():
    desk = Drammen("DTV R56 R47; NUD R56 R47")
    assert desk.do("wait 25")["route.R56-R47"] == "free"
    assert ("R47",) not in desk.station.commands.arguments["NUD"]


@pytest.mark.parametrize(
    ("line", "route"), [("A", "R47014 R2"), ("UA", "R47004 R6"), ("B", "R805 SB")]
)
def test_shunting_towards_the_limit_depends_on_the_line_block(line, route):
    desk = Drammen().do(f"set neighbour.{line} on")
    assert not desk.obeys(f"DTV {route}")
    assert desk.do(f"set neighbour.{line} off").obeys(f"DTV {route}")
    assert desk.do(f"set neighbour.{line} on")[f"block.{line}"] == "free"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("route", "behind"),
    [
        ("R47004 R6", "V901"),
        ("R47013 R23", "V408"),
        ("R25 R31", "V403"),
        ("R34 R78", "V403"),
        ("R33 R95", "S"),
    ],
)
def test_some_routes_need_the_section_behind_their_end_clear(route, behind):
    desk = Drammen().do(f"set section.{behind} occupied")
    assert not desk.obeys(f"DTV {route}")
    assert desk.do(f"set section.{behind} clear").obeys(f"DTV {route}")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "end", "way", "beyond"),
    [("R47003", "R805", ("V401", "V408"), "B"), ("R47", "R25", ("PLO", "F25"), "F31")],
)
def test_routes_to_r25_and_r805_release_only_on_passing(start, end, way, beyond):
    passing, stopping = (Drammen(f"DTV {start} {end}").drive_into(*way) for _ in range(2))
    route = f"route.{start}-{end}"
    assert passing.do(f"set section.{beyond} occupied")[route] == "free"
    assert stopping.do("wait 600")[route] == "locked"
    assert stopping.give(f"NUD {end}").do("wait 25")[route] == "free"


def test_signal_106_stands_with_r2_so_no_route_starts_there():
    desk = Drammen("DTV R47014 R2")
    assert desk["signal.R47014 signal.R2"] == "44 43"
    assert all(start != "R2" for start, _ in desk.station.commands.arguments["DTV"])


def test_four_shunting_routes_are_set_and_released_by_one_command_each():
    desk = Drammen("DTV R47055 R95")
    dwarfs = "R47055 R47003 R27 R33"
    routes = "route.R47055-R47003 route.R47003-R27 route.R27-R33 route.R33-R95"
    assert desk.proceeds(dwarfs)
    assert desk.give("NUD R47003 R27 R33 R95").holds(dwarfs)
    assert set(desk[routes].split()) == {"locked"}
    assert set(desk.do("wait 25")[routes].split()) == {"free"}


@pytest.mark.parametrize(
    ("commands", "left"),
    [
        ("DTV R47055 R47003; DTV R47003 R27; NUD R47003 R27", set()),
        ("DTV R47055 R95; NUD R33 R95", {"route.R47055-R47003", "route.R47003-R27"}),
        ("DTV R49 R31; NUD R31 R49 R47", {"route.R47-R25"}),
    ],
)
def test_nud_releases_just_the_routes_whose_end_points_it_names(commands, left):
    desk = Drammen(commands).do("wait 25")
    recorded = [line_of(action) for _, action in desk.run.history]
    assert recorded == [f"command {each}" for each in commands.split("; ")]
    assert {name for name in desk.station.table.routes if desk[name] == "locked"} == left


def test_nud_takes_no_fifth_end_point():
    with pytest.raises(InputError):
        Drammen("NUD R47003 R27 R33 R95 35")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("dtv 47055 47003", "DTV R47055 R47003"),
        ("DTV R101 47011", "DTV R101 47011"),
        ("NUD 47055", "NUD R47055"),
        ("NUD 47106", "NUD 47106"),
        ("NUD 47003 27", "NUD R47003 R27"),
    ],
)
def test_a_dwarf_answers_to_its_bare_number(typed, meant):
    assert station_named("drammen").commands.spell(typed.split()) == tuple(meant.split())


def test_the_command_line_completes_bare_numbers_and_further_end_points():
    given = []
    line = TypedCommands(station_named("drammen").commands, given.append)
    line.type("nud 47003 9")
    assert [each.word for each in line.view.completions] == ["R95"]
    line.complete()
    line.enter()
    assert given == [("NUD", "R47003", "R95")]


@pytest.mark.slow
def test_each_composite_sets_all_its_parts():
    tried = 0
    for name, itinerary in station_named("drammen").table.itineraries.items():
        if found := re.fullmatch(r"itinerary\.(\w+)-shunt\d?-(\w+)", name):
            desk = Drammen(f"DTV {found[1]} {found[2]}")
            assert {desk.engine.states[part] for part in itinerary.ways[0]} == {"cleared"}, name
            tried += 1
    assert tried == 80


def test_the_route_into_sundland_waits_for_its_operator():
    desk = Drammen()
    assert not desk.obeys("DTV R95 35")
    assert desk.do("set neighbour.Sundland on").proceeds("R95")


def test_sis_on_r95_takes_back_a_request_that_is_not_yet_answered():
    desk = Drammen("DTV R95 35; SIS R95; OSIS R95").do("set neighbour.Sundland on")
    assert desk["route.R95-35"] == "free"
    assert desk.obeys("DTV R95 35")


def test_a_train_at_l_that_is_not_behind_47106_needs_nuh_before_shunting_on():
    short = Drammen("HTV 47055 47003").drive_into("V121", "F106", "L")
    assert short.obeys("DTV R47003 R27")
    long = Drammen("HTV 47055 47003").drive_into("V121", "F106").do("set section.L occupied")
    assert not long.obeys("DTV R47003 R27")
    assert long.give("NUH 47003").do("wait 85").obeys("DTV R47003 R27")


def test_the_crossing_closes_for_a_route_with_a_movement_near_and_opens_behind_it():
    desk = Drammen("DTV R48 56").do("wait 60")
    assert desk["crossing.Sundland signal.R48"] == "open 43"
    assert (
        desk.do("set section.F25 occupied; wait 15")["crossing.Sundland signal.R48"] == "closed 44"
    )
    assert desk.give("VBH")["crossing.Sundland"] == "closed"
    assert desk.drive_into("F25", "PLO", "V451").do("wait 8")["crossing.Sundland"] == "open"


def test_the_crossing_is_worked_by_hand():
    desk = Drammen("VBS").do("wait 600")
    assert desk["crossing.Sundland"] == "closed"
    assert desk.give("VBH").do("wait 3")["crossing.Sundland"] == "open"


def test_a_stored_route_keeps_the_crossing_closed():
    desk = Drammen("VBS; DTV R48 56; MAG R48 49").do("wait 5").drive_into("PLO", "V451")
    assert desk.do("wait 30")["crossing.Sundland"] == "closed"
    assert desk.drive_into("V451", "56").do("wait 5").proceeds("R48")


@pytest.mark.slow
@pytest.mark.parametrize("number", range(1, 10))
def test_a_local_area_shows_46_and_is_taken_back_with_a_delay(number):
    desk, area = Drammen(f"LOT L{number}"), f"restriction.L{number}"
    dwarfs = [
        name for name in desk.engine.charts if name.startswith("signal.R") and desk[name] == "46"
    ]
    assert len(dwarfs) >= 2
    desk.do(f"command LOF L{number}")
    assert {desk[name] for name in dwarfs} == {"43"}
    assert [desk.do(f"wait {time}")[area] for time in (10, 5)] == ["lifting", "off"]


def test_local_area_6_waits_for_the_route_and_then_has_its_points_to_itself():
    desk = Drammen("HTV 47076 47006").drive_into("V106", "V124", "6").give("LOT L6")
    assert desk["restriction.L6"] == "off"
    assert desk.do("wait 70").give("LOT L6; VXO 126")["signal.R47006 points.126"] == "46 normal"
    assert not desk.obeys("HTV 47006 22")
    assert desk.do("press button.local126; wait 4")["points.126"] == "reverse"
