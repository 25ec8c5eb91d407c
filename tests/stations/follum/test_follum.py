import pytest

from support.scripted_station import Desk

THROW = "flick lever.86 minus; wait 4"
TO_HEN = f"set section.1 occupied; {THROW}; set lever.Z1 down lever.slock down; set key.slock out"
FROM_HEN = f"set section.4 occupied; {THROW}; set lever.Z2 down"
R43 = "flick lever.Honefoss right lever.Follum right"
R42 = "flick lever.Honefoss left lever.Follum left"
TOWARDS = "flick lever.Honefoss right lever.Follum left"
APART = "flick lever.Honefoss left lever.Follum right"
POINTS = "points.86 derailer.XV"


@pytest.fixture
def desk():
    return Desk("follum")


@pytest.mark.parametrize("section", ["1", "4"])
def test_points_and_derailer_move_together_in_four_seconds(desk, section):
    desk.do(f"set section.{section} occupied; set lever.86 minus; wait 3.999")
    assert desk[POINTS] == "moving moving"
    assert desk.do("wait 0.001")[POINTS] == "reverse off"
    assert desk.do("flick lever.86 plus; wait 3")[POINTS] == "normal on"


@pytest.mark.parametrize(
    ("obstacle", "removal", "causes"),
    [
        ("section.1 clear", "section.1 occupied", {"section.1", "section.4"}),
        ("section.2 occupied", "section.2 clear", {"section.2"}),
        ("section.3 occupied", "section.3 clear", {"section.3"}),
        ("lever.Z1 down", "lever.Z1 normal", {"lever.Z1"}),
        ("lever.Z2 down", "lever.Z2 normal", {"lever.Z2"}),
        ("lever.frig86 down", "lever.frig86 normal", {"lever.frig86", "release.86"}),
    ],
)
def test_a_refused_throw_names_its_cause_and_is_not_stored(desk, obstacle, removal, causes):
    assert desk.do(f"set section.1 occupied; set {obstacle}; set lever.86 minus").causes == causes
    assert desk.do(f"set {removal}; wait 10")[POINTS] == "normal on"


def test_points_do_not_move_under_a_cleared_signal(desk):
    desk.do(f"{TO_HEN}; flick lever.86 plus; set lever.frig86 down; press button.local86; wait 10")
    assert desk[f"signal.Z1 {POINTS} lamp.frig86"] == "42 reverse off off"


def test_frig_hands_the_points_to_the_local_button(desk):
    assert desk.do("press button.local86; wait 5")[POINTS] == "normal on"
    assert "lever.frig86" in desk.causes
    desk.do("set lever.frig86 down; press button.local86; wait 4")
    assert desk[f"lamp.frig86 {POINTS}"] == "on reverse off"
    assert desk.do("press button.local86; wait 4")[POINTS] == "normal on"
    assert desk.do("set lever.frig86 normal")["lamp.frig86"] == "off"


@pytest.mark.parametrize("z", ["Z1", "Z2"])
def test_frig_needs_the_signal_levers_normal(desk, z):
    assert desk.do(f"set lever.{z} down; set lever.frig86 down")["lamp.frig86"] == "off"
    assert desk.causes == {f"lever.{z}"}


def test_the_key_comes_out_only_while_released_and_goes_in_at_any_time(desk):
    assert desk.do("set key.slock out")["key.slock lamp.slock"] == "in on"
    assert desk.causes == {"lever.slock"}
    assert desk.do("set lever.slock down")["lamp.slock"] == "off"
    assert desk.do("set key.slock out; set lever.slock normal")["key.slock lamp.slock"] == "out off"
    assert desk.do("set key.slock in")["key.slock lamp.slock"] == "in on"


@pytest.mark.parametrize(
    ("z", "spoil", "mend", "cause"),
    [
        ("Z1", "set section.1 clear", "set section.1 occupied", "section.1"),
        ("Z1", "set lever.Z2 down", "set lever.Z2 normal", "lever.Z2"),
        ("Z1", "set key.slock in", "set key.slock out", "key.slock"),
        ("Z1", "set lever.frig86 down", "set lever.frig86 normal", "lever.frig86"),
        ("Z1", "flick lever.86 plus; flick lever.86 minus", "wait 4", "points.86"),
        ("Z2", "set section.4 clear", "set section.4 occupied", "section.4"),
        ("Z2", "set lever.Z1 down", "set lever.Z1 normal", "lever.Z1"),
        ("Z2", "set lever.slock down", "set lever.slock normal", "lever.slock"),
        (
            "Z2",
            "set lever.slock down key.slock out; set lever.slock normal",
            "set key.slock in",
            "key.slock",
        ),
        ("Z2", "set lever.frig86 down", "set lever.frig86 normal", "lever.frig86"),
    ],
)
def test_a_signal_waits_for_each_need(desk, z, spoil, mend, cause):
    desk.do(TO_HEN if z == "Z1" else FROM_HEN).do(
        f"set lever.{z} normal; {spoil}; set lever.{z} down"
    )
    assert desk[f"signal.{z}"] == "41"
    assert cause in desk.causes
    assert desk.do(mend)[f"signal.{z}"] == "42"


def test_points_lying_normal_are_traced_to_their_lever(desk):
    assert desk.do("set section.4 occupied; set lever.Z2 down")["signal.Z2"] == "41"
    assert desk.causes == {"points.86", "derailer.XV", "lever.86"}


@pytest.mark.parametrize(("ready", "z", "way"), [(TO_HEN, "Z1", "1234"), (FROM_HEN, "Z2", "4321")])
def test_the_signal_stays_until_the_whole_movement_has_passed_the_other(desk, ready, z, way):
    desk.do(ready)
    for step in [f"{n} occupied" for n in way[1:]] + [f"{n} clear" for n in way[:2]]:
        assert desk.do(f"set section.{step}; wait 10")[f"signal.{z} points.86"] == "42 reverse"
    assert desk.do(f"set section.{way[2]} clear")[f"signal.{z} {POINTS}"] == "41 moving moving"
    assert desk.do("wait 4")[f"signal.{z} {POINTS}"] == "41 normal on"


@pytest.mark.parametrize("sections", ["2", "3", "4", "24", "232"])
def test_a_flicker_or_a_movement_that_backs_out_is_no_passage(desk, sections):
    assert desk.do(TO_HEN).run_over(*sections).do("wait 10")["signal.Z1 points.86"] == "42 reverse"


def test_a_movement_close_behind_does_not_get_the_signal(desk):
    assert (
        desk.do(FROM_HEN).run_over("3", "2", "1").do("wait 10")["signal.Z2 section.4"]
        == "41 occupied"
    )


@pytest.mark.parametrize("midway", ["wait 0", "set lever.Z1 normal"])
def test_one_withdrawal_of_the_key_serves_one_passage(desk, midway):
    desk.do(f"{TO_HEN}; set section.2 occupied; {midway}").run_over("1", "2", "3", "4")
    desk.do(f"wait 5; set lever.Z1 normal; {TO_HEN}")
    assert desk["signal.Z1 points.86"] == "41 reverse"
    assert "key.slock" in desk.causes
    assert desk.do("set key.slock in; set key.slock out")["signal.Z1"] == "42"


def test_a_lever_restored_early_leaves_the_points_and_the_key_unspent(desk):
    assert (
        desk.do(f"{TO_HEN}; set lever.Z1 normal; wait 60")[f"signal.Z1 {POINTS}"]
        == "41 reverse off"
    )
    assert desk.do("set lever.Z1 down")["signal.Z1"] == "42"


def test_both_levers_in_one_instant_clear_neither(desk):
    desk.do(f"set section.1 occupied section.4 occupied; {THROW}; set lever.Z1 down lever.Z2 down")
    assert desk["signal.Z1 signal.Z2"] == "41 41"


@pytest.mark.parametrize(("first", "second", "aspects"), [(R43, R42, "44 43"), (R42, R43, "43 45")])
def test_one_dwarf_route_excludes_the_other_until_it_is_passed(desk, first, second, aspects):
    assert desk.do(f"{first}; {second}")["signal.R43 signal.R42"] == aspects
    assert {"lever.Honefoss", "lever.Follum"} < desk.causes
    assert desk.run_over("R")["signal.R43 signal.R42 route.R43 route.R42"] == "43 43 free free"


def test_r43_needs_lever_z2_normal_and_r42_does_not(desk):
    assert (desk.do(f"set lever.Z2 down; {R43}")["signal.R43"], desk.causes) == ("43", {"lever.Z2"})
    assert desk.do(R42)["signal.R42"] == "45"


def test_r43_and_z2_never_lead_into_follum_together(desk):
    assert desk.do(f"{R43}; {FROM_HEN}")["signal.R43 signal.Z2"] == "43 42"


def test_r42_shows_caution_towards_occupied_track(desk):
    assert desk.do(f"set section.R occupied; {R42}")["signal.R42"] == "44"
    assert desk.do("set section.R clear")["signal.R42"] == "45"


@pytest.mark.parametrize(("levers", "name"), [(R43, "R43"), (R42, "R42")])
def test_levers_towards_each_other_give_stop_and_apart_release(desk, levers, name):
    assert desk.do(f"{levers}; {TOWARDS}")[f"signal.{name} route.{name}"] == "43 locked"
    assert desk.do(APART)[f"route.{name}"] == "free"
