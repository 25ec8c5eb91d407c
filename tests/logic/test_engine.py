import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panel.devices.controls.inputs import input_chart
from panel.logic.charts import Chart, Role, Transition, Trigger, following
from panel.logic.conditions import all_of, any_of, is_
from panel.logic.engine import Change, Engine, UnsettledError
from panel.logic.machine import DeviceMachine
from panel.logic.order import loops
from panel.logic.settling import find_chatter

OFF_ON = ("off", "on")


def on(name):
    return is_(name, "on")


def switch(name):
    return input_chart(name, Role.FIELD, OFF_ON)


def relay(name, when):
    return Chart(name, Role.FOLLOWER, OFF_ON, following(OFF_ON, [("on", when)], "off"))


def conditions(names):
    def compounds(inner):
        parts = st.lists(inner, min_size=1, max_size=3)
        return parts.map(all_of) | parts.map(any_of) | inner.map(lambda each: ~each)

    return st.recursive(st.sampled_from(names).map(on), compounds, max_leaves=6)


@given(conditions("abc"))
def test_negation_and_partial_knowledge_agree_with_the_truth_table(condition):
    for values in itertools.product(OFF_ON, repeat=3):
        states = dict(zip("abc", values, strict=True))
        assert (~condition).holds(states) != condition.holds(states)
        assert condition.given({"a": states["a"]}).holds(states) == condition.holds(states)


def test_of_two_conflicting_requests_in_one_instant_the_first_written_wins():
    def route(name, other):
        row = Transition(("off",), "on", ~on(other), Trigger("set", on(f"ask_{name}")))
        return Chart(name, Role.MEMORY, OFF_ON, (row,))

    engine = Engine([switch("ask_a"), switch("ask_b"), route("a", "b"), route("b", "a")])
    instant = engine.set({"ask_b": "on", "ask_a": "on"})
    assert (engine.value("a"), engine.value("b")) == ("on", "off")
    assert [(refusal.device, refusal.names) for refusal in instant.refusals] == [
        ("b", ("a", "ask_a"))
    ]


def test_a_device_never_sees_its_sources_half_settled():
    glitch = Transition(("off",), "on", on("x") & on("not_x"))
    trap = Chart("trap", Role.MEMORY, OFF_ON, (glitch,))
    engine = Engine([trap, relay("not_x", ~on("x")), switch("x")])
    assert engine.set({"x": "on"}).changes == (
        Change("x", "off", "on"),
        Change("not_x", "on", "off"),
    )


def test_only_devices_that_watch_a_change_are_looked_at(monkeypatch):
    engine = Engine(
        chart for n in range(200) for chart in (switch(f"s{n}"), relay(f"r{n}", on(f"s{n}")))
    )
    looked_at, settle = set(), DeviceMachine.settle
    monkeypatch.setattr(DeviceMachine, "settle", lambda m: looked_at.add(m.chart.name) or settle(m))
    engine.set({"s7": "on"})
    assert looked_at == {"r7"}


def test_a_machine_has_no_unguarded_way_into_a_state():
    machine = DeviceMachine(relay("r", on("x")), {"x": "on"})
    assert machine.settle()  # the first move builds the `transitions` machine
    assert hasattr(machine, "by_itself")
    assert not hasattr(machine, "to_off")


def test_a_wrong_input_changes_nothing():
    engine = Engine([switch("x"), relay("r", on("x"))])
    with pytest.raises(ValueError, match="r is no input"):
        engine.set({"x": "on", "r": "on"})
    assert engine.value("x") == "off"


def test_wiring_that_never_settles_names_its_loop():
    charts = [switch("x"), relay("a", on("x") & ~on("b")), relay("b", on("a")), relay("c", on("b"))]
    chatter = find_chatter(charts)
    assert (set(chatter.devices), chatter.given) == ({"a", "b"}, {"x": "on"})
    with pytest.raises(UnsettledError) as error:
        Engine(charts).set({"x": "on"})
    assert set(error.value.devices) == {"a", "b"}


def test_stick_relays_and_mutual_locking_are_no_chatter():
    stick = relay("s", (on("x") | on("s")) & ~on("y"))
    pair = [relay("a", on("x") & ~on("b")), relay("b", on("y") & ~on("a"))]
    assert find_chatter([switch("x"), switch("y"), stick, *pair]) is None


@pytest.mark.slow
@settings(max_examples=150)
@given(st.lists(conditions("abcxy"), min_size=3, max_size=3))
def test_wiring_that_passes_the_check_always_settles(guards):
    charts = [switch("x"), switch("y"), *map(relay, "abc", guards)]
    if find_chatter(charts) is None:
        engine = Engine(charts)
        for x, y in (
            pair
            for pairs in itertools.permutations(itertools.product(OFF_ON, OFF_ON), 2)
            for pair in pairs
        ):
            engine.set({"x": x, "y": y})
            assert all(
                (engine.value(n) == "on") == g.holds(engine.states)
                for n, g in zip("abc", guards, strict=True)
            )


@pytest.mark.slow
def test_loops_come_after_what_they_point_to_however_long_the_chain():
    assert loops({"a": "b", "b": "c", "c": "bd", "d": "", "e": "ez"}) == [
        ["d"],
        ["b", "c"],
        ["a"],
        ["e"],
    ]
    assert len(loops({str(n): [str(n + 1)] for n in range(5000)})) == 5000
