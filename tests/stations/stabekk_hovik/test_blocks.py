"""The line blocks (§2), the central block (§3) and GRE (§13)."""

import pytest

from support.stabekk_hovik import given, run_into, work

EXITS = pytest.mark.parametrize(
    ("signal", "line", "beyond"), [("4204", "LY2", "592"), ("4411", "SV1", "931")]
)


def test_an_exit_sets_the_block_and_a_train_releases_it():
    desk = given("HTV 4204 LY2; set neighbour.LY2 on")
    assert desk["signal.4204 block.LY2 gsp.LY2"] == "22 outward on"
    run_into(desk.do("set neighbour.LY2 off"), "704 312 702 602 592")
    assert desk["route.4204_LY2 block.LY2 gsp.LY2"] == "free free off"


def test_no_exit_is_set_against_the_neighbour():
    desk = given("set neighbour.SV1 on; HTV 4411 SV1")
    assert desk["signal.4411 signal.4501 signal.4502"] == "20B 20A 22"
    assert "neighbour.SV1" in desk.causes


def test_trains_follow_each_other_one_block_section_apart():
    desk = work(run_into(given("HTV 4411 SV1"), "851 901 911"), "HTV 4411 SV1")
    assert desk["signal.4411 signal.4501 signal.4511"] == "22 20A 22"
    assert run_into(desk, "911 921")["signal.4501 signal.4511"] == "22 20A"


@pytest.mark.parametrize(
    ("blocking", "aspects"),
    [
        ("LBT Hovik1", "20B 20A 22"),
        ("LBT Hovik", "20B 20A 22"),
        ("LBT Sandvika1", "22 22 20A"),
        ("LBT Hovik1; LBT Sandvika1", "20B 20A 20A"),
        ("LBT Hovik2; LBT Sandvika2", "22 22 22"),
    ],
)
def test_lbt_to_hovik_leaves_the_last_block_post_to_sandvika(blocking, aspects):
    assert given(f"HTV 4411 SV1; {blocking}")["signal.4411 signal.4501 signal.4511"] == aspects


def test_a_blocked_line_takes_no_exit_until_lbf():
    desk = given("LBT Stabekk2; HTV 4204 LY2; expect refusal restriction.line_LY2")
    assert work(desk, "LBF Stabekk2; HTV 4204 LY2")["signal.4204"] == "22"


@EXITS
def test_the_repeat_lock_outlasts_an_emergency_release(signal, line, beyond):
    route = f"HTV {signal} {line}"
    desk = given(f"{route}; KTP {line}; NUH {line}; wait 90; {route}; expect refusal gsp.{line}")
    assert desk[f"signal.{signal}"] == "20B"
    assert work(desk, f"KTP {line}; {route}")[f"signal.{signal}"] == "22"


@EXITS
@pytest.mark.parametrize("seconds", [0, 120])
def test_an_occupation_at_the_next_station_then_lifts_it(signal, line, beyond, seconds):
    desk = given(f"HTV {signal} {line}").run_over(beyond)
    assert desk[f"gsp.{line}"] == "on"
    assert work(desk, f"NUH {line}; wait {seconds}").run_over(beyond)[f"gsp.{line}"] == "off"


def on_the_central_block(way):
    if way == "westward":
        return run_into(given("HTV L 4401"), "707 751")
    return run_into(given("HTV 4402 4222"), "328 333 324 801 751")


@pytest.mark.parametrize(
    ("way", "entry", "inside"),
    [("westward", "HTV 4222 4202", "707"), ("eastward", "HTV 4401 4411", "801")],
)
def test_a_return_is_a_sequence_fault_only_past_a_signal_at_stop(way, entry, inside):
    assert on_the_central_block(way)["central.751"] == way
    routed = run_into(work(on_the_central_block(way), entry), f"751 {inside}")
    assert routed["central.751"] == "free"
    assert run_into(on_the_central_block(way), f"751 {inside}")["central.751"] == "fault"


def test_running_on_past_a_signal_at_stop_is_no_sequence_fault():
    assert run_into(on_the_central_block("westward"), "751 801")["central.751"] == "free"


def test_a_sequence_fault_bars_both_exits_until_nuhp_has_run():
    desk = on_the_central_block("westward").run_over("751", "707")
    work(desk, "HTV L 4401; HTV 4402 4222; command NUHP 751; wait 80; HTV L 4401")
    assert desk["signal.L signal.4402 central.751"] == "20B 20B releasing"
    assert work(desk, "wait 5; HTV L 4401")["signal.L"] == "22"


@pytest.mark.slow
def test_gre_restores_a_block_interface_once_its_fault_has_gone():
    desk = given("set interface.LY2 faulty; GRE LY2; set interface.LY2 sound; HTV 4204 LY2")
    assert desk["element.LY2 signal.4204"] == "out 20B"
    assert work(desk, "GRE LY2; HTV 4204 LY2")["signal.4204"] == "22"


def test_gre_is_not_available_after_a_reset_of_the_card():
    desk = given("set interface.SV1 reset; GRE SV1")
    assert desk["element.SV1"] == "restarting"
    assert "element.SV1" in desk.causes


def test_gre_needs_the_technicians_word():
    fault = "set interface.LY1 faulty; set interface.LY1 sound"
    assert given(f"{fault}; GRE LY1").breaches == ["permitted_gre LY1"]
    desk = given(f"{fault}; say technician report_fault; wait 100; answer; GRE LY1")
    assert (desk["element.LY1"], desk.breaches) == ("working", [])
