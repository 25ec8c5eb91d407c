"""Random inputs, faults and waits. What is unsafe is stated here, apart from the station files."""

import pytest

from panel.files.languages import load_language
from panel.script.transcript import transcribe
from support.random_working import random_actions
from support.scripted_station import station_named, stations_with

SEEDS = range(12)


def work(name, seed):
    """Gives the values before and after each instant."""
    station = station_named(name)
    engine = station.start()
    history = [{device: engine.value(device) for device in station.devices}]
    instants = []

    def note(instant):
        history.append(history[-1] | {change.device: change.after for change in instant.changes})
        instants.append(instant)

    engine.subscribe(note)
    for action in random_actions(station, seed):
        engine.advance(action) if isinstance(action, int) else engine.set(action)
        for signal in (each for each, chart in engine.charts.items() if "proceed" in chart.words):
            assert bool(engine.why_not(signal, "proceed")) == engine.is_(signal, "stop")
    assert any(instant.refusals for instant in instants)
    for instant in instants:
        assert all(refusal.causes for refusal in instant.refusals)
        assert all(transcribe(instant, station, load_language("nb")))
    return zip(history, history[1:], instants, strict=False)


def proceeding(values):
    aspects = ("21", "42", "44", "45")
    return {name.removeprefix("signal.") for name, value in values.items() if value in aspects}


@pytest.mark.slow
def test_narvik_is_never_unsafe():
    conflicts = [{"B", "L"}, {"Z1", "Z2"}, {"Z2", "Z3"}, {"Z1", "Z4"}]
    conflicts += [{main, z} for main in "BL" for z in ("Z3", "Z5", "Z7")]
    seen = set()
    for before, now, instant in (step for seed in SEEDS for step in work("narvik", seed)):
        clear = proceeding(now)
        seen |= clear
        assert not any(pair <= clear for pair in conflicts)
        assert all(now[f"section.{signal}"] == "clear" for signal in clear)
        if "on" in (now["togleder.stop"], now["fault.earth"], now["fault.power"], now["lamp.stop"]):
            assert not clear
        if "L" in clear:
            assert {now[f"section.{n}"] for n in ("B", "line_near", "line_far")} == {"clear"}
            assert now["block.Djupvik"] == "outward"
        if clear & {"B", "L"}:
            assert "locked" in (now["route.entry"], now["route.exit"])
        for signal in clear - proceeding(before):
            levers = {"lever.St", "lever.B"} if signal in "BL" else {f"lever.{signal}"}
            assert levers & {change.device for change in instant.changes}, "it cleared by itself"
        for collar in (name for name in now if name.startswith("collar.") and now[name] == "on"):
            assert now[collar.replace("collar", "lever")] == "normal"
        assert (now["lamp.crossing_white"], now["lamp.crossing_red"]) != ("on", "on")
    assert seen == {"B", "L", "Z1", "Z2", "Z3", "Z4", "Z5", "Z7"}


@pytest.mark.slow
def test_follum_is_never_unsafe():
    seen = set()
    for before, now, _ in (step for seed in SEEDS for step in work("follum", seed)):
        clear = proceeding(now)
        seen |= clear
        assert not any(pair <= clear for pair in ({"Z1", "Z2"}, {"R42", "R43"}, {"R43", "Z2"}))
        if clear & {"Z1", "Z2"}:
            assert (now["points.86"], now["derailer.XV"]) == ("reverse", "off")
            assert now["release.86"] == "off"
        if now["points.86"] == "moving" != before["points.86"] and now["release.86"] == "off":
            assert now["section.2"] == now["section.3"] == "clear"
        if "Z1" in clear - proceeding(before):
            assert (now["key.slock"], now["section.1"]) == ("out", "occupied")
        if "Z2" in clear - proceeding(before):
            assert (now["lock.slock"], now["section.4"]) == ("locked", "occupied")
        if (before["key.slock"], now["key.slock"]) == ("in", "out"):
            assert "down" in (before["lever.slock"], now["lever.slock"])
    assert seen == {"Z1", "Z2", "R42", "R43"}


@pytest.mark.slow
@pytest.mark.parametrize("name", stations_with("station.toml"))
def test_the_result_does_not_depend_on_how_time_is_cut_up(name):
    def changes(step):
        engine, log = station_named(name).start(), []
        engine.subscribe(log.append)
        for action in random_actions(station_named(name), seed=1, steps=600):
            if isinstance(action, dict):
                engine.set(action)
            else:
                for start in range(0, action, step):
                    engine.advance(min(step, action - start))
        return log

    whole = changes(10**9)
    assert any(not instant.inputs for instant in whole), "no timer ran"
    assert changes(17) == whole
