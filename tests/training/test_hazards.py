"""Hazards come from the track plan, so these stations have had their duties taken away."""

from dataclasses import replace

import pytest

from panel.operations.actions import Setup
from panel.training import Run
from panel.words import ENGLISH
from support.scripted_station import Desk, operations_of

ENTRY = "flick lever.St left lever.B left"


class WithoutDuties(Desk):
    def __init__(self, name, **setup):
        self.run = Run(replace(operations_of(name), duties=()), Setup(**setup))
        self.station, self.engine, self.world = self.run.station, self.run.engine, self.run.world

    @property
    def said(self):
        return " ".join(ENGLISH(breach.words) for breach in self.run.breaches)


def test_two_entry_signals_into_one_track():
    desk = WithoutDuties("museum").do("set lever.A down; wait 1")
    assert desk.breaches == []
    assert desk.do("set lever.B down").breaches == ["conflict"]
    assert "signal B and a movement past entry signal A could meet at track 1" in desk.said


def test_two_entry_signals_into_different_tracks_share_none():
    desk = WithoutDuties("museum").do("set key.2 in; set hand.2 reverse; set lever.A down")
    assert "conflict" not in desk.do("set lever.B down").breaches


def test_a_signal_into_an_occupied_track_names_the_train_and_its_source():
    desk = WithoutDuties("narvik", lesson="narvik-7.1").do(ENTRY)
    assert "is let into track 1, where movement 41908 is" in desk.said
    assert [(breach.duty, breach.source) for breach in desk.run.breaches] == [
        ("occupied", "§5.1, §5.2")
    ]


def test_an_entry_signal_against_a_train_that_leaves_on_permission():
    desk = WithoutDuties("narvik", lesson="narvik-exit-fault").do("answer")
    desk.do("say signalgiver route 97 1; confirm").until_told("The points lie")
    desk.do("write exit_route 97 1; flick lever.St right lever.B right")
    desk.do("say togleder signal_fault 97").until_told("may pass the signal")
    desk.do("say driver pass_signal 97; correct; confirm; wait 20")
    assert desk.breaches == []
    assert "conflict" in desk.do(ENTRY).breaches


@pytest.mark.parametrize("signal_first", [True, False])
def test_a_signal_over_points_that_someone_is_sent_to_throw(signal_first):
    steps = ["set lever.Z3 down", "say signalgiver guard 7; confirm"]
    desk = WithoutDuties("narvik").do(steps[not signal_first]).do("wait 1")
    assert desk.breaches == []
    assert desk.do(steps[signal_first]).breaches == ["points"]
    assert "points 7, which are about to be thrown" in desk.said


def test_points_that_are_thrown_under_a_signal_at_proceed():
    desk = WithoutDuties("museum").do("set lever.A down; set key.1 in; set hand.1 reverse")
    assert "points" in desk.breaches


@pytest.mark.parametrize("signal_first", [True, False])
def test_a_signal_towards_work_in_the_track(signal_first):
    steps = ["set lever.Z1 down", "say hsv blocked fagernes; confirm"]
    desk = WithoutDuties("narvik", lesson="narvik-work-fagernes").do("answer")
    desk.do(steps[not signal_first]).do("wait 1")
    assert "protected" not in desk.breaches
    assert "protected" in desk.do(steps[signal_first]).breaches


def test_a_permission_into_a_blocked_section():
    desk = Desk("drammen").do("send sorland_west; wait 60; command SPT V111")
    for points in (101, 104, 111, 113):
        desk.do(f"command VLAT {points}")
    assert "protected" in desk.do("say driver may_pass 701 47001; confirm").breaches


def test_a_permission_into_an_occupied_track():
    desk = Desk("drammen").do("send vestfold_west; command HTV 47001 47045; wait 200")
    desk.do("send sorland_west; wait 100; say driver may_pass 701 47001; confirm")
    assert "occupied" in desk.breaches


@pytest.mark.parametrize("locked", [True, False])
def test_a_permission_needs_its_points_locked_where_the_instruction_says_so(locked):
    desk = Desk("drammen").do("set fault.signal.47022 on; send vestfold_east")
    desk.do("command HTV 47086 47026; wait 150; command VLAT 202; command KET 47022")
    desk.do("command VLAT 203" if locked else "wait 1").do("say driver may_pass 802 47022; confirm")
    assert desk.breaches == ([] if locked else ["unlocked"])


def test_unlocking_them_in_front_of_the_train_is_as_bad():
    desk = Desk("drammen").do("set fault.signal.47022 on; send vestfold_east; wait 150")
    desk.do("command HTV 47086 47026; command VLAT 202; command VLAT 203; command KET 47022")
    desk.do("say driver may_pass 802 47022; confirm; wait 2")
    assert desk.do("command VLAF 203").breaches == ["unlocked"]


def test_a_hazard_is_one_breach_for_as_long_as_it_lasts_and_another_if_it_comes_again():
    desk = WithoutDuties("museum").do("set lever.A down lever.B down; wait 5; set flag.stop on")
    assert len(desk.run.breaches) == 1
    assert len(desk.do("set lever.B normal; wait 5; set lever.B down").run.breaches) == 2
