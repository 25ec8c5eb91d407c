"""A violation as a script that ends in the unsafe state."""

from collections.abc import Iterator

from panel.layout import Station
from panel.logic.causes import true_terms
from panel.operations.actions import Wait
from panel.proof.engine_driver import EngineDriver
from panel.proof.findings import Finding
from panel.script.statements import DANGER_MARK, FORMAT, SCRIPT_MARK
from panel.script.write import line_of, station_line
from panel.words import Language


def script_lines(station: Station, finding: Finding, language: Language) -> Iterator[str]:
    """The finding's way, and then `expect` lines for what is unsafe. It must have a way."""
    assert finding.goal is not None
    assert finding.way is not None
    yield f"{SCRIPT_MARK} {FORMAT}"
    yield " ".join((DANGER_MARK, *language(finding.words).split())) + "."
    yield station_line(station.reference)
    driver = EngineDriver(station)
    for move in finding.way:
        driver.make(move)
        if move != Wait(0):
            yield line_of(move)
    engine, goal = driver.engine, finding.goal
    terms = list(true_terms(goal.condition, engine.states)) or goal.condition.terms()
    names = [term.device for term in terms]
    if goal.starting:
        stirred = (name for name in names if engine.states[name] != engine.charts[name].rest)
        names = [goal.starting, *stirred]
    for name in dict.fromkeys(names):
        proceeds = "proceed" in engine.charts[name].words and engine.is_(name, "proceed")
        yield f"expect {name} {'proceed' if proceeds else engine.value(name)}"
