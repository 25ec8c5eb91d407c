"""Train and shunting routes (§4), SIS and SSS (§5) and automatic through working (§6)."""

import pytest

from support.scripted_station import station_named
from support.stabekk_hovik import STATION, given, run_into, work


def test_every_route_in_the_table_clears_its_signal_from_rest():
    routes = station_named(STATION).table.routes.values()
    desk = given()
    at_rest = desk.engine.snapshot()
    for route in routes:
        desk.engine.restore(at_rest)
        verb = "HTV" if route.purpose == "train" else "DTV"
        work(desk, f"{verb} {route.signal.partition('.')[2]} {route.end}")
        assert desk.engine.is_(route.name, "cleared"), route.name
        assert desk.engine.is_(route.signal, "proceed"), route.name
    assert len(routes) > 50


def test_stabekk_has_high_shunting_signals_and_hovik_has_dwarfs():
    desk = given()
    rest = {name: desk[name] for name in desk.engine.charts if name.startswith("signal.")}
    assert {name[7:10] for name, aspect in rest.items() if aspect == "41"} == {"Z42"}
    assert {name[7:9] for name, aspect in rest.items() if aspect == "43"} == {"47"}


def test_a_refused_route_is_not_stored():
    desk = given("set section.711 occupied; HTV 4201 4211; expect refusal section.711")
    assert desk.do("set section.711 clear; wait 60")["route.4201_4211"] == "free"


@pytest.mark.parametrize(
    ("train", "shunt", "other"),
    [
        ("HTV L 4401", "DTV 4738 4952", "DTV 4740 4954"),
        ("HTV UL 4403", "DTV 4740 4954", "DTV 4738 4952"),
    ],
)
def test_an_exit_from_stabekk_and_a_shunt_to_the_fictive_end_exclude_each_other(
    train, shunt, other
):
    signals = " ".join(f"signal.{each.split()[1]}" for each in (train, shunt, other))
    assert given(f"{train}; {shunt}; {other}")[signals] == "22 43 44"
    assert given(f"{shunt}; {train}")[signals] == "20B 44 43"


def test_a_route_throws_and_locks_its_flank_points():
    desk = given("VXO 312; HTV 4201 4211")
    assert desk["points.312 signal.4201"] == "normal 22"
    assert work(desk, "VXO 312; expect refusal route.4201_4211")["points.312"] == "normal"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("route", "signal"),
    [("HTV 4401 4411", "4728"), ("HTV 4401 4741", "4402"), ("DTV 4726 4740", "4404")],
)
def test_a_signal_that_protects_a_flank_must_be_lit(route, signal):
    start = f"signal.{route.split()[1]}"
    assert given(f"set fault.signal.{signal} on; {route}").engine.is_(start, "stop")
    desk = given(f"{route}; expect {start} proceed; set fault.signal.{signal} on")
    assert desk.engine.is_(start, "stop")


def test_a_signal_protects_in_place_of_points_that_are_out_of_control():
    desk = given("set fault.points.312 on; HTV 4201 4211")
    assert desk["points.312 signal.4201"] == "lost 22"
    assert desk.do("set section.704 occupied")["signal.4201"] == "20A"


def test_the_alternative_is_released_early_behind_a_train_towards_hovik():
    desk = run_into(given("HTV 4203 4213"), "702 312 704")
    work(desk, "set fault.points.312 on; HTV 4202 LY1")
    assert desk["section.704 points.311 signal.4202"] == "occupied normal 22"
    standing = given("set section.704 occupied fault.points.312 on; HTV 4202 LY1")
    assert standing["signal.4202"] == "20B"
    assert "section.704" in standing.causes


@pytest.mark.parametrize(
    ("route", "flank", "behind"),
    [("HTV 4402 4222", "331", "326"), ("HTV 4404 4224", "333", "328")],
)
def test_the_diamond_goes_unchecked_when_326_or_328_cannot_serve(route, flank, behind):
    start = f"signal.{route.split()[1]}"
    desk = given(f"set fault.points.{flank} on section.822 occupied; {route}")
    assert desk[start] == "20B"
    assert work(desk, f"set fault.points.{behind} on; {route}")[start] == "22"


def test_a_dwarf_in_a_train_route_goes_straight_to_43_at_the_first_axle():
    desk, seen = given("HTV 4401 4411; set section.801 occupied"), []
    desk.engine.subscribe(lambda i: seen.extend(c for c in i.changes if c.device == "signal.4737"))
    desk.do("set section.324 occupied")
    assert [(change.before, change.after) for change in seen] == [("45", "43")]


def test_the_end_signal_is_given_up_once_passed_though_the_section_beyond_is_occupied():
    desk = run_into(given("HTV 4201 L"), "701 311 703 711")
    assert desk["route.4201_4211 ending.4211"] == "free ahead"
    assert run_into(desk, "711 314")["section.314 ending.4211"] == "occupied passed"


def test_no_train_route_is_set_over_a_shunting_route():
    desk = given("DTV 4737 4963; HTV 4401 4963")
    assert desk["route.4401_4963"] == "free"
    assert "route.4737_4963" in desk.causes


def test_a_shunting_route_is_released_by_time_once_its_last_section_is_reached():
    desk = run_into(given("DTV 4737 4741"), "324 333 328 329").do("wait 300")
    assert (
        desk.do("set section.814 occupied; set section.329 clear; wait 29")["route.4737_4741"]
        == "locked"
    )
    assert desk.do("wait 1")["route.4737_4741"] == "free"


@pytest.mark.parametrize(
    ("start", "end", "way"), [("4728", "4738", "329 328 333 324"), ("4726", "4740", "326 331 322")]
)
def test_those_to_4738_and_4740_are_not(start, end, way):
    *before, last = way.split()
    desk = run_into(given(f"DTV {start} {end}"), " ".join(before))
    desk.do(f"set section.{last} occupied; set section.{before[-1]} clear; wait 600")
    assert desk[f"route.{start}_{end}"] == "locked"
    assert work(desk, f"NUD {end}; wait 30")[f"route.{start}_{end}"] == "free"


@pytest.mark.parametrize(
    ("route", "points"),
    [("HTV 4224 4204", "312"), ("HTV 4222 4202", "311"), ("HTV 4201 4211", "313")],
    ids=["facing", "trailing", "its flank"],
)
def test_the_points_of_an_overlap_are_checked_all_the_time(route, points):
    start = f"signal.{route.split()[1]}"
    desk = given(f"VXO {points}; {route}; wait 60")
    assert desk[f"points.{points} {start}"] == "normal 22"
    assert desk.do(f"set fault.points.{points} on")[start] == "20A"


@pytest.mark.parametrize(("section", "end"), [("832", "4741"), ("833", "4743")])
def test_blocking_832_or_833_does_not_hinder_the_entry(section, end):
    assert given(f"SPT {section}; HTV 4401 {end}")["signal.4401"] == "21"
    assert given(f"set section.{section} occupied; HTV 4401 {end}")["signal.4401"] == "20A"


@pytest.mark.parametrize("section", ["811", "851"], ids=["in the route", "in its overlap"])
def test_blocking_any_other_section_does(section):
    desk = given(f"SPT {section}; HTV 4401 4411")
    assert desk["signal.4401"] == "20A"
    assert work(desk, f"SPF {section}; HTV 4401 4411")["signal.4401"] == "22"


def test_no_shunt_is_let_out_towards_a_train_until_it_has_passed_its_end_point():
    desk = given("HTV L 4401").do("set section.707 occupied; set section.751 occupied")
    work(desk.do("set section.707 clear"), "DTV 4726 4952; wait 10").do(
        "expect refusal ending.4401"
    )
    assert desk["signal.4726 signal.4738"] == "43 43"


def test_long_routes_stay_within_one_station():
    desk = given("HTV 4201 4401; HTV 4424 4224")
    assert desk["signal.4201 signal.4211 signal.L signal.4401"] == "22 22 22 20A"
    assert desk["signal.4424 signal.4404 signal.4224"] == "22 22 20A"
    for across in ("HTV 4201 4411", "HTV L SV1", "HTV 4424 4204"):
        before = dict(desk.engine.states)
        desk.do(f"command {across}; expect refusal signal.{across.split()[1]}")
        assert desk.engine.states == before


@pytest.mark.parametrize(("end", "siding"), [("4741", "4964"), ("4743", "4965")])
def test_a_train_route_and_a_shunting_route_never_meet_end_to_start(end, siding):
    train, shunt, both = f"HTV 4403 {end}", f"DTV {end} {siding}", f"signal.4403 signal.{end}"
    assert given(f"{train}; {shunt}")[both] == "21 43"
    assert given(f"{shunt}; {train}")[both] == "20A 44"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("stop", "lift"), [("SIS 4201", "OSIS 4201"), ("SSS", "ASS"), ("SSS Stabekk", "ASS")]
)
def test_a_route_put_to_stop_must_be_released_by_time(stop, lift):
    desk = given(f"HTV 4201 4211; {stop}; {lift}; HTV 4201 4211")
    assert desk["signal.4201 route.4201_4211"] == "20A locked"
    assert desk.do("command NUH 4211; wait 89")["route.4201_4211"] == "locked"
    assert work(desk, "wait 1; HTV 4201 4211")["signal.4201"] == "22"


def test_signal_stop_at_one_station_leaves_the_other():
    desk = given("HTV 4201 4211; HTV 4401 4411; SSS Høvik")
    assert desk["signal.4201 signal.4401"] == "22 20A"


def test_sss_puts_a_high_shunting_signal_to_41_and_sis_does_not():
    desk = given("LOT S1; SIS Z4204")
    assert desk["signal.Z4204 signal.Z4202"] == "42 42"
    assert work(desk, "SSS Stabekk")["signal.Z4204 signal.Z4202"] == "41 41"


COMING = "set neighbour.LY1 on; set section.601 occupied; wait 5"


def test_through_working_sets_the_route_only_at_the_activation_point():
    desk = given("AGST 4201; set neighbour.LY1 on; wait 600")
    assert desk["agt.4201 route.4201_4211"] == "on free"
    assert desk.do("set section.601 occupied")["signal.4201"] == "22"


def test_through_working_serves_a_following_train_when_the_track_is_free():
    desk = run_into(given(f"AGST 4201; {COMING}"), "601 701 311 703 711").do(COMING)
    assert desk["signal.4201"] == "20A"
    assert desk.do("set section.711 clear; wait 60")["signal.4201"] == "22"


def test_through_working_sets_nothing_behind_a_train_that_had_its_route():
    desk = run_into(given(f"AGST 4201; HTV 4201 4211; {COMING}"), "601 701 311 703 711")
    assert desk.do("set section.711 clear; wait 60")["route.4201_4211"] == "free"


@pytest.mark.parametrize("revival", ["AGST 4201", "HTV 4201 4213"])
def test_a_time_release_suspends_through_working_until_agst_or_a_new_route(revival):
    desk = given(f"AGST 4201; HTV 4201 4211; NUH 4211; wait 90; {COMING}")
    assert desk["agt.4201 signal.4201"] == "suspended 20A"
    work(desk, revival)
    assert desk["agt.4201"] == "on"
    assert desk.engine.is_("signal.4201", "proceed")


def test_signals_come_back_at_stop_after_a_power_cut():
    desk = given("HTV 4201 4211; set fault.power on")
    assert desk["signal.4201 signal.4737 signal.Z4204"] == "dark dark dark"
    assert desk.do("set fault.power off")["signal.4201 route.4201_4211"] == "20A locked"
