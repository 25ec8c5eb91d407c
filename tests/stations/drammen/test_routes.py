"""Drammen's train routes and overlaps: §3 to §5."""

from itertools import product

import pytest

from panel.files.problems import InputError
from support.drammen import EASTBOUND, WESTBOUND, Drammen

ENTRIES = [
    *product(("47001", "47011"), WESTBOUND),
    *product(("47002", "47022", "47032"), EASTBOUND),
]
INNER = ("47076", "47086", "47096", "47106")


@pytest.mark.slow
def test_one_command_sets_each_route_that_the_instruction_calls_for():
    pairs = [
        *ENTRIES,
        *product(INNER, EASTBOUND),
        *product(WESTBOUND, ("47003", "47013", "47023", "47033", "21", "23", "25")),
        *product(EASTBOUND, ("47004", "47014", "22", "24", "26")),
        *product(["47002"], ("47076", "47106")),
        *product(("47022", "47032"), ("47086", "47096")),
    ]
    desk = Drammen()
    at_rest = desk.engine.snapshot()
    for start, end in pairs:
        desk.engine.restore(at_rest)
        assert desk.obeys(f"HTV {start} {end}"), (start, end)


def test_a_long_freight_train_gets_its_route_by_track_1_up_to_l():
    desk = Drammen("HTV 47001 47003")
    assert desk.proceeds("47001 47055")
    assert desk.holds("47003")


def test_inner_signals_towards_brakeroya_depend_on_m_and_um():
    desk = Drammen("HTV 47026 47004; HTV 47056 24")
    assert desk.proceeds("47026 47004 47056 47014")
    assert desk.give("SIS 47004").holds("47026 47004")
    assert desk.give("SIS 47014").holds("47056 47014")
    assert desk.give("OSIS 47004").holds("47026 47004")
    assert desk.obeys("HTV 47026 22")


def test_from_holmen_the_train_route_comes_before_the_shunting_route():
    desk = Drammen()
    assert not desk.obeys("DTV R101 47011")
    assert desk.give("HTV 47011 47005").obeys("DTV R101 47011")
    assert desk["derailer.901"] == "off"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "via", "end"), [("47001", "R5", "47035"), ("47036", "R20", "22")]
)
def test_track_3_is_reached_over_111_and_128_reverse_or_by_a_via_point(start, via, end):
    usual, other = Drammen(f"HTV {start} {end}"), Drammen(f"HTV {start} {via} {end}")
    assert usual["points.111 points.128"] == "reverse reverse"
    assert other["points.111 points.128"] == "normal normal"
    assert other.proceeds(f"{start} {via}")


HINDERED = [
    *product(("47002 47056", "47022 47046"), (f"47001 {end}" for end in WESTBOUND[:3])),
    ("47002 47046", "47001 R5 47035"),
    ("47002 47016", "47006 22"),
    ("47022 47016", "47006 24"),
    ("47002 47106", "47055 47023"),
    ("47002 47106", "47055 47033"),
    ("47001 47015", "47005 47013"),
    ("47001 47015", "47076 47006"),
    ("47045 47023", "47032 47086"),
    ("47025 47033", "47022 47096"),
    ("47045 47023", "47033 23"),
]
ALLOWED = [
    *product(("47002 47056", "47022 47046"), (f"47001 {end}" for end in WESTBOUND[3:])),
    *product(
        ["47022 47026"],
        ("47001 47055", "47001 47035", "47001 47015", "47016 22", "47006 22", "47036 22"),
    ),
    *product(["47002 47016"], ("47026 22", "47016 22", "47001 47005", "47001 47025")),
    ("47001 47055", "47045 47023"),
    ("47001 47045", "47055 47003"),
    ("47001 47035", "47045 47003"),
    ("47002 47106", "47045 47023"),
    ("47001 47015", "47025 47033"),
    ("47045 47023", "47022 47086"),
    ("47001 47055", "47036 R20 22"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("pairs", "together"), [(HINDERED, False), (ALLOWED, True)])
def test_simultaneous_routes_in_either_order(pairs, together):
    desk = Drammen()
    at_rest = desk.engine.snapshot()
    for first, second in [*pairs, *(pair[::-1] for pair in pairs)]:
        desk.engine.restore(at_rest)
        assert desk.obeys(f"HTV {first}"), first
        assert desk.obeys(f"HTV {second}") == together, (first, second)
        assert desk.proceeds(first.split()[0])


def test_tracks_1_2_and_3_can_all_be_left_at_once():
    assert Drammen("HTV 47055 21; HTV 47045 23; HTV 47035 25").proceeds("47055 47045 47035")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("DTV R78 R47106", "HTV 47055 47023"),
        ("HTV 47002 47076", "DTV R35 R47013"),
        ("DTV R808 R47076", "DTV R35 R47013"),
        ("HTV 47001 47015", "DTV R47005 R47013"),
        ("DTV R47013 R23", "HTV 47003 21"),
        ("DTV R47013 R23", "DTV R47003 R805"),
    ],
)
def test_shunting_routes_hinder_and_are_hindered(first, second):
    assert Drammen().obeys(second)
    assert not Drammen(first).obeys(second)


def test_a_route_releases_behind_the_train():
    desk = Drammen("HTV 47002 47016").drive_into("B", "V408")
    assert desk.give("VXO 408")["points.408"] == "normal"
    desk.drive_into("V408", "F23")
    assert desk["route.47002-47076"] == "locked"
    assert desk.obeys("HTV 47003 21")


def test_the_overlap_beyond_47106_holds_track_1_until_its_time_has_run():
    desk = Drammen("HTV 47002 47106").drive_into("B", "V408", "V401", "L").do("wait 38")
    assert not desk.obeys("HTV 47055 47023")
    assert desk.do("wait 2").obeys("HTV 47055 47023")


def test_track_6_waits_for_the_overlap_beyond_47016():
    desk = Drammen("HTV 47076 47016").drive_into("V106", "V124", "5").do("wait 60")
    assert not desk.obeys("HTV 47006 22")
    assert desk.do("wait 5").obeys("HTV 47006 22")


@pytest.mark.parametrize("cure", ["NUD 47106", "DTV R47106 R47056; NUD R47056"])
def test_an_overlap_that_hangs_is_released_by_hand(cure):
    desk = Drammen("HTV 47002 47106").run_over("B").give("NUH 47106").do("wait 600")
    assert desk["route.47002-47106 overlap.47106"] == "free locked"
    assert desk.give(cure).do("wait 35")["overlap.47106"] == "locked"
    assert desk.do("wait 10")["overlap.47106"] == "free"


@pytest.mark.slow
def test_points_swing_the_overlap_beyond_47086_away_from_trains_and_routes():
    occupied = Drammen().do("set section.V134 occupied")
    assert occupied.obeys("HTV 47022 47086")
    hostile = Drammen("HTV 47022 47086; HTV 47025 47013")
    assert hostile.proceeds("47022 47025")
    assert occupied["points.140"] == hostile["points.140"] == "reverse"


def test_a_blocked_section_in_an_overlap_needs_the_points_thrown_by_hand():
    desk = Drammen("SPT V134")
    assert not desk.obeys("HTV 47022 47086")
    assert desk.give("VXO 140").obeys("HTV 47022 47086")


@pytest.mark.parametrize(
    ("end", "exit_signal"), [("22", "47004"), ("24", "47014"), ("26", "47004")]
)
def test_nuh_at_an_eastern_end_point_releases_both_routes_after_90_s(end, exit_signal):
    desk = Drammen(f"HTV 47026 {end}; NUH {end}")
    routes = f"route.47026-{exit_signal} route.{exit_signal}-{end}"
    assert desk.holds(f"47026 {exit_signal}")
    assert not desk.engine.latest_refusals
    assert desk.do("wait 84.9")[routes] == "locked locked"
    assert desk.do("wait 0.1")[routes] == "free free"


def test_nuh_at_the_track_releases_a_whole_entry_from_the_west():
    assert Drammen("HTV 47002 47016; NUH 47016").do("wait 90").obeys("HTV 47002 47056")


def test_only_mag_stores_a_route():
    plain, stored = (Drammen(f"HTV 47026 22; {verb} 47016 22") for verb in ("HTV", "MAG"))
    for desk in (plain, stored):
        assert desk.holds("47016")
        desk.run_over("V102", "UA", "V901", "LUA").do("wait 5")
    assert plain.holds("47016")
    assert stored.proceeds("47016 47004")


@pytest.mark.parametrize(
    ("first", "storing", "itinerary"),
    [
        ("DTV R47003 R805", "47002 47016", "47002-47016"),
        ("HTV 47022 47046", "47001 47055", "47001-47055"),
    ],
)
def test_storing_is_refused_by_a_route_to_r805_and_where_the_overlap_is_short(
    first, storing, itinerary
):
    desk = Drammen(f"{first}; MAG {storing}")
    assert desk[f"itinerary.{itinerary}"] == "idle"
    assert desk.engine.latest_refusals


def test_an_exit_stored_against_a_blocked_line_lapses():
    desk = Drammen("SPT LUA; MAG 47026 22")
    assert desk["itinerary.47026-east-22"] == "stored"
    assert desk.do("wait 5")["itinerary.47026-east-22"] == "idle"


@pytest.mark.slow
def test_speed_indicators():
    assert [Drammen(f"HTV 47001 {end}")["speed.47001"] for end in WESTBOUND[:3]] == [
        "50",
        "50",
        "dark",
    ]
    assert [Drammen(f"HTV 47055 {end}")["speed.47055"] for end in ("47003", "47023")] == [
        "60",
        "dark",
    ]


def test_line_indicators_are_dark_while_a_choice_is_left():
    desk = Drammen("HTV 47055 47003; HTV 47045 47023; HTV 47026 26")
    assert desk["line.47055 line.47003 line.47045 line.47004"] == "dark dark K H"
    assert desk.give("HTV 47003 21")["line.47055 line.47003"] == "G G"
    shunt = Drammen("DTV R47003 R27; DTV R27 R33")
    assert shunt["line.47003 line.R27"] == "dark dark"
    assert shunt.give("DTV R33 R95")["line.47003 line.R27 line.R33"] == "S S S"


def test_atl_is_not_offered():
    with pytest.raises(InputError):
        Drammen("ATL")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("route", "signals"),
    [
        ("47032 47004", "47032 47096 47026 47004"),
        ("47002 47014", "47002 47076 47016 47014"),
        ("47011 47013", "47011 47055"),
    ],
)
def test_a_through_route_goes_by_the_main_track(route, signals):
    assert Drammen(f"HTV {route}").proceeds(signals)
