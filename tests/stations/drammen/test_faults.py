"""Blocking, signal stop, alarms and faults at Drammen: §9 to §13."""

import pytest

from panel.operations.actions import Command
from support.drammen import Drammen


@pytest.mark.parametrize(
    ("section", "route"),
    [("V111", "HTV 47001 47055"), ("F016", "HTV 47076 47016"), ("28", "DTV R47006 28")],
)
def test_a_blocked_section_hinders_routes_and_overlaps(section, route):
    desk = Drammen(f"SPT {section}")
    assert not desk.obeys(route)
    assert f"restriction.closed_{section}" in desk.causes
    assert desk.give(f"SPF {section}").obeys(route)


def test_a_blocked_section_hinders_neither_vxo_nor_flank_protection():
    desk = Drammen("SPT V105; VXO 105")
    assert desk["points.105"] == "reverse"
    assert desk.obeys("HTV 47001 47045")
    assert desk["points.105"] == "normal"


@pytest.mark.slow
def test_all_points_rest_normal_and_can_be_thrown_and_locked():
    desk = Drammen()
    points = [name for name, device in desk.station.devices.items() if device.kind == "points"]
    named = "105 106 111 113 115 119 124 126 128 129 133 408"
    assert {f"points.{each}" for each in named.split()} <= set(points)
    for name in points:
        assert desk.give(f"VLAT {name}; VXO {name}")[name] == "normal"
        assert desk.give(f"VLAF {name}; VXO {name}")[name] == "reverse"


def test_locked_points_serve_only_the_routes_that_they_lie_for():
    desk = Drammen("VLAT 113")
    assert not desk.obeys("HTV 47001 47055")
    assert desk.obeys("HTV 47001 47045")


ROUTES = "HTV 47001 47055; HTV 47022 47086; HTV 47023 23; VBS; DTV R47 R25; HTV 47003 21"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("area", "stopped", "others"),
    [
        ("", "47001 47022 47023 R47 47003", ""),
        ("Drammenstunnelen", "47022 47023", "47001 R47 47003"),
        ("Sundland", "R47", "47001 47022 47023 47003"),
    ],
)
def test_each_area_has_its_own_signal_stop(area, stopped, others):
    desk = Drammen(ROUTES)
    assert desk.proceeds(f"{stopped} {others}")
    assert desk.give(f"SSS {area}; ASS {area}").holds(stopped)
    assert desk.proceeds(others)
    assert desk.give(ROUTES).proceeds(stopped)


def test_togleders_stop_is_not_the_operators_to_lift():
    desk = Drammen("HTV 47022 47086").do("set togleder.stop on").give("ASS Drammenstunnelen")
    assert not desk.obeys("HTV 47022 47086")
    assert desk.do("set togleder.stop off").obeys("HTV 47022 47086")


def test_point_heating_by_group_and_all_at_once():
    desk, groups = Drammen("VVT VB"), "heating.VA heating.VB heating.VK heating.VS"
    assert desk[groups] == "off on off off"
    assert desk.give("VVT")[groups] == "on on on on"
    assert desk.give("VVF")[groups] == "off off off off"


WATCHED = {
    "47001": "LA A",
    "47011": "V901 UA",
    "47002": "LB B",
    "47022": "LD V202",
    "47032": "LUD V201",
    "47003": "L V401",
    "47013": "P F23",
    "47023": "N F023",
    "47033": "T F033",
    "47004": "V102 UA",
    "47014": "V101 A",
    "47076": "P V106",
    "47086": "T V140",
    "47096": "N F096",
    "47106": "L F106",
}


def rings(desk, signal, way=1):
    before, past = WATCHED[signal].split()[::way]
    rang = desk.drive_into(before, past)[f"alarm.{signal}"] == "ringing"
    desk.do(f"set section.{past} clear")
    return rang


@pytest.mark.slow
def test_the_alarm_rings_only_for_a_movement_that_passes_the_signal_at_stop():
    desk = Drammen()
    for signal in WATCHED:
        assert rings(desk, signal), signal
        assert not rings(desk, signal, way=-1), signal
    assert not rings(desk.give("HTV 47001 47055"), "47001")
    assert rings(desk.give("HTV 47002 47076; SIS 47002"), "47002")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("commands", "ringing"),
    [
        ("KET 47001", [False, True]),
        ("KET 47001; KEF 47001", [True, True]),
        ("KFT 47001", [False, False]),
        ("KFT 47001; KEF 47001", [False, False]),
        ("KFT 47001; KFF 47001", [True, True]),
    ],
)
def test_the_alarm_is_switched_off_for_one_train_or_until_restored(commands, ringing):
    desk = Drammen(commands)
    assert [rings(desk, "47001") for _ in ringing] == ringing


def test_shunting_past_m_needs_ket_but_past_l_does_not():
    assert rings(Drammen("DTV R47004 R6"), "47004")
    assert not rings(Drammen("DTV R47004 R6; KET 47004"), "47004")
    assert not rings(Drammen("DTV R47003 R27"), "47003")


@pytest.mark.parametrize("detector", ["R1", "R3"])
def test_a_derailment_detector_puts_the_inner_signals_to_stop(detector):
    desk = Drammen("HTV 47026 22; HTV 47055 47003; HTV 47002 47076")
    assert desk.do(f"set detector.{detector} on").holds("47026 47055")
    assert desk.proceeds("47002")


def test_some_points_return_to_protect_10_s_after_their_route():
    desk = Drammen("DTV R35 R47013").drive_into("V133", "V106", "P")
    assert desk.do("wait 5")["points.106 points.133"] == "reverse reverse"
    assert desk.do("wait 5")["points.106 points.133"] == "moving moving"
    assert desk.do("wait 4")["points.106 points.133"] == "normal normal"


@pytest.mark.slow
def test_after_a_power_cut_every_route_needs_signal_stop_and_nuh():
    desk = Drammen().do("set fault.power on; set fault.power off")
    routes = " ".join(desk.station.table.routes)
    assert set(desk[routes].split()) == {"locked"}
    assert not desk.obeys("HTV 47001 47055")

    def release_all():
        for end in desk.station.commands.arguments["NUH"]:
            desk.run.perform(Command.of(("NUH", *end)))
        return set(desk.do("wait 90")[routes].split())

    assert release_all() == {"locked"}
    desk.give("SSS")
    assert release_all() == {"free"}
    assert desk.give("ASS").obeys("HTV 47001 47055")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("signal", "standing", "route", "way"),
    [
        ("47106", "L", "DTV R47055 R47003", "V121 F106"),
        ("47076", "P", "DTV R47015 R47013", "V124 V106"),
        ("47096", "N", "DTV R47055 R47023", "V121 V122 V131 F096"),
        ("47086", "T", "DTV R47025 R47033", "V119 V134 V140"),
        ("47003", "L", "DTV R808 R47106", "V408 V401"),
        ("47013", "P", "DTV R808 R47076", "V408 F23"),
        ("47001", "LA", "DTV R47014 R2", "V101 A"),
        ("47022", "LD", "HTV 47033 23", "F033 V202"),
    ],
)
def test_a_movement_on_a_route_from_another_side_does_not_ring_it(signal, standing, route, way):
    lawful, passing = (Drammen().do(f"set section.{standing} occupied") for _ in range(2))
    assert lawful.obeys(route)
    assert lawful.drive_into(*way.split())[f"alarm.{signal}"] == "armed"
    assert passing.give(route).drive_into(way.split()[-1])[f"alarm.{signal}"] == "ringing"
