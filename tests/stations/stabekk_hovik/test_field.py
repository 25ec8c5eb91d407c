"""Axle counters (§7), points and derailers (§8), cranks (§9) and areas (§10, §11)."""

import pytest

from support.scripted_station import station_named
from support.stabekk_hovik import STATION, given, run_into, work

AREAS = pytest.mark.parametrize(
    ("area", "route"),
    [
        ("S1", "HTV 4203 4213"),
        ("S2", "HTV 4211 L"),
        ("H1", "HTV 4401 4411"),
        ("H2", "DTV 4742 4728"),
    ],
)


def miscounted(section, how):
    desk = given(f"set miscount.{section} {how}").run_over(section)
    return desk.do(f"set miscount.{section} off")


def test_a_preparatory_reset_frees_the_section_only_after_a_train():
    desk = work(miscounted("711", "in_and_out"), "AFR 711; HTV 4201 4211")
    assert desk["counter.711 signal.4201"] == "prepared 20A"
    assert work(desk.run_over("711"), "HTV 4201 4211")["counter.711 signal.4201"] == "right 22"


def test_a_section_that_only_counted_in_needs_a_train_the_reset_and_another_train():
    desk = work(miscounted("711", "in_only"), "AFR 711")
    assert desk["counter.711"] == "counted_in"
    assert desk.run_over("711").run_over("711")["counter.711"] == "wrong"
    assert work(desk, "AFR 711").run_over("711")["counter.711"] == "right"


def test_points_in_a_miscounted_section_are_not_thrown():
    assert work(miscounted("311", "in_only"), "VXO 311")["points.311"] == "normal"


def test_vxo_throws_all_the_points_from_rest_and_vlat_holds_them():
    desk, machines = given(), station_named(STATION).table.point_machines
    assert len(machines) == 13
    for points in machines:
        name = points.partition(".")[2]
        work(desk, f"expect {points} normal; VLAT {name}; VXO {name}; expect {points} normal")
        assert work(desk, f"VLAF {name}; VXO {name}")[points] == "reverse"


def test_a_trailed_crossover_needs_vxov_and_then_vxo():
    desk = given("set trailing.313 on; VXO 313; HTV 4213 UL")
    assert desk["points.313 signal.4213"] == "trailed 20B"
    assert work(desk, "VXOV 313; HTV 4213 UL")["points.313 signal.4213"] == "unsynchronised 20B"
    assert work(desk, "VXO 313; HTV 4213 UL")["points.313 signal.4213"] == "normal 22"


def test_single_points_need_only_vxov():
    assert given("set trailing.329 on; VXOV 329")["points.329"] == "normal"


def test_vxov_needs_the_technicians_permission():
    assert given("set trailing.322 on; VXOV 322").breaches == ["permitted_vxov 322"]
    desk = given("set trailing.322 on; say technician report_fault; wait 100; answer; VXOV 322")
    assert (desk["points.322"], desk.breaches) == ("unsynchronised", [])


def test_a_derailer_is_worked_locally_only_in_a_secured_work_area():
    press = "press button.localI; wait 5"
    desk = given(f"ARBS H2; ARBF H2; {press}")
    assert desk["derailer.I"] == "on"
    assert desk.do(f"set key.H2 out; {press}")["derailer.I"] == "off"


@pytest.mark.parametrize("points", ["322", "324", "331", "333"])
def test_a_vehicle_on_the_diamond_locks_no_points(points):
    assert given(f"set section.822 occupied; VXO {points}")[f"points.{points}"] == "reverse"
    assert given(f"set section.{points} occupied; VXO {points}")[f"points.{points}"] == "normal"


def test_the_diamond_must_be_clear_when_the_local_area_is_taken_back():
    assert given("LOT H1; LOF H1").breaches == []
    desk = given("LOT H1; set section.822 occupied; LOF H1; wait 10")
    assert (desk["restriction.local_H1"], desk.breaches) == ("off", ["diamond_clear"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("derailer", "end", "track"), [("I", "4741", "814"), ("II", "4743", "815")]
)
def test_a_derailer_can_but_may_not_be_thrown_while_the_overlap_times(derailer, end, track):
    def arrived():
        desk = given(f"HTV 4401 {end}; VXO {derailer}; expect derailer.{derailer} on")
        return run_into(desk, f"801 324 333 328 329 {track}")

    early, late = work(arrived(), f"VXO {derailer}"), work(arrived(), f"wait 40; VXO {derailer}")
    assert early[f"derailer.{derailer}"] == late[f"derailer.{derailer}"] == "off"
    assert (early.breaches, late.breaches) == ([f"derailer_in_overlap {derailer} {end}"], [])


def test_a_crank_that_is_out_hinders_no_route():
    desk = given("set key.crank_Stabekk out key.crank_Hovik out; HTV 4201 4213; DTV 4737 4963")
    assert desk["signal.4201 signal.4737"] == "21 44"


def test_a_local_area_hands_its_points_to_the_local_buttons():
    desk = given("press button.local322; wait 5; LOT H1; VXO 322")
    assert desk["points.322 signal.4737"] == "normal 46"
    assert desk.do("press button.local322; wait 5")["points.322"] == "reverse"


def test_sis_on_one_dwarf_puts_all_in_its_local_area_to_43():
    desk = given("LOT H1; LOT H2; SIS 4738")
    assert desk["signal.4738 signal.4726 signal.4739 signal.4741"] == "43 43 43 46"


def test_a_blocked_dwarf_hinders_the_release_of_its_area():
    desk = given("SIS 4742; LOT H2; LOT H1")
    assert desk["restriction.local_H2 restriction.local_H1"] == "off on"


@pytest.mark.slow
def test_no_area_covers_a_whole_station():
    desk = given("LOT S1; HTV 4211 L; HTV L 4401; LOT H2; HTV 4401 4411")
    assert desk["signal.L signal.4401"] == "22 22"
    desk = given("LOT S2; HTV 4204 LY2; LOT H1; HTV 4411 SV1")
    assert desk["signal.4204 signal.4411"] == "22 22"
    desk = given("ARBS S1; ARBS S2; HTV L 4401; ARBS H1; ARBS H2; HTV 4411 SV1")
    assert desk["signal.L signal.4411"] == "22 22"


def test_high_shunting_signals_show_41_unless_released_and_l_has_none():
    desk, signals = given(), "signal.Z4211 signal.Z4213 signal.Z4204 signal.L"
    assert desk[signals] == "41 41 41 20B"
    assert work(desk, "LOT S2")[signals] == "42 42 41 20B"
    assert work(desk, "LOF S2")[signals] == "41 41 41 20B"
    assert not {"signal.ZL", "signal.ZUL"} & desk.engine.charts.keys()


def test_a_dark_signal_at_the_border_does_not_hinder_the_release():
    desk = given("set fault.signal.4401 on fault.signal.4742 on; LOT H1")
    assert desk["signal.4401 signal.4742 restriction.local_H1"] == "dark dark on"


@pytest.mark.slow
@AREAS
@pytest.mark.parametrize(("verb", "kind"), [("LOT", "local"), ("ARBS", "work")])
def test_an_area_and_a_route_through_it_exclude_each_other(area, route, verb, kind):
    both = f"restriction.{kind}_{area} route.{'_'.join(route.split()[1:])}"
    assert given(f"{verb} {area}; {route}")[both] == "on free"
    assert given(f"{route}; {verb} {area}")[both] == "off locked"


@pytest.mark.slow
@AREAS
def test_a_work_area_and_a_local_area_exclude_each_other(area, route):
    both, work_area = f"restriction.local_{area} work.{area}", f"ARBS {area}; ARBF {area}"
    assert given(f"LOT {area}; {work_area}")[both] == "on idle"
    assert given(f"{work_area}; LOT {area}")[both] == "off released"


def test_a_work_area_must_be_unblocked_and_blocked_anew_once_its_securing_has_ended():
    desk = given("set key.S1 out; expect key.S1 in; ARBS S1; ARBF S1; set key.S1 out; ARBO S1")
    assert desk["work.S1 restriction.work_S1"] == "secured on"
    assert work(desk, "set key.S1 in; ARBF S1")["work.S1"] == "spent"
    assert work(desk, "ARBO S1; ARBF S1")["work.S1"] == "idle"
    assert work(desk, "ARBS S1; ARBF S1")["work.S1"] == "released"


def test_a_key_fault_shows_red_unless_the_area_is_secured():
    desk = given("set fault.key.H1 on")
    assert desk["lamp.key_H1"] == "flash"
    assert work(desk, "ARBS H1")["lamp.key_H1"] == "on"
    secured = given("ARBS H1; ARBF H1; set key.H1 out; set fault.key.H1 on")
    assert secured["lamp.key_H1"] == "off"
