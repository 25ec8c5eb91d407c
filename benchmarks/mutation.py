"""Takes each safety term out of a station in turn, and asks the proof what comes of it.

python benchmarks/mutation.py [STATION...]

The properties stay those of the unchanged station. Each term's outcome goes to standard error.
"""

import gc
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from multiprocessing import Pool

from mutants import Mutant, mutants_of, mutated

from panel.devices.failure import failure_of
from panel.layout import Station, built_in_stations, load_station
from panel.logic.conditions import NEVER, is_
from panel.operations import Operations, load_operations
from panel.operations.actions import Set
from panel.proof import Finding
from panel.proof.counterexample import script_lines
from panel.proof.engine_driver import EngineDriver
from panel.proof.goals import Goal
from panel.proof.hazards import Hazards
from panel.proof.search import Search
from panel.proof.verification import Prover, geography_of
from panel.script import parse_script, play
from panel.words import ENGLISH

OUTCOMES = ("counterexample", "redundant", "undecided")

_MUTANTS_TO_A_WORKER = 25  # its heap fragments, and it slows down


class Trial:
    """A station's mutants, judged by the properties of the unchanged station."""

    def __init__(self, operations: Operations) -> None:
        self.mutants = mutants_of(operations.station)
        self._operations = operations
        self._geography = geography_of(operations)
        properties = Hazards(operations.station, self._geography).properties()
        self._hazards = [h for each in properties for h in each.hazards if not h.starting]

    def outcome_of(self, mutant: Mutant) -> str:
        """One of `OUTCOMES`. A counterexample counts only if its script plays."""
        station = mutated(self._operations.station, mutant)
        outcome = "redundant"
        for finding in self._findings(station, mutant):
            if finding.way is not None and self._is_reproduced(station, finding):
                return "counterexample"
            outcome = "undecided"
        return outcome

    def _findings(self, station: Station, mutant: Mutant) -> Iterator[Finding]:
        yield from self._obvious_findings(station, mutant)
        with Prover(station, self._geography) as prover:
            yield from prover.all_findings()

    def _obvious_findings(self, station: Station, mutant: Mutant) -> Iterator[Finding]:
        """Set the route, and upset what it has lost. That spares most mutants the whole proof."""
        route = self._operations.station.table.routes.get(mutant.device)
        if route is None or mutant.setting not in ("points", "sections", "overlap"):
            return
        overlap = self._operations.station.table.overlap_of(route)
        beyond = overlap.sections if overlap and mutant.setting == "overlap" else ()
        lost = (f"section.{mutant.term}", f"points.{mutant.term[:-1]}", *beyond)
        hazards = (each for each in self._hazards if each.subject in (route.signal, *route.dwarfs))
        cases = [(h.common & case.condition, case) for h in hazards for case in h.cases]
        search, cleared = Search(driver := EngineDriver(station)), is_(route.name, "cleared")
        shown = cleared & station.devices.term(route.signal, "proceed")
        if (way := search.way_to(Goal(shown), tries=30)) is None:
            return
        states = dict(driver.engine.states)
        for condition, case in (each for each in cases if each[0].holds(states)):
            yield Finding(case.wording, Goal(condition), tuple(way))
        others = {name: state for name, state in states.items() if name not in lost}
        near = (each for each in cases if each[1].other in lost and each[0].given(others) != NEVER)
        for condition, case in near:
            is_section = case.other.startswith("section.")
            upset = Set({case.other: "occupied"} if is_section else {failure_of(case.other): "on"})
            if (found := driver.until_goal(Goal(condition), [*way, upset])) is not None:
                yield Finding(case.wording, Goal(condition), tuple(found))

    def _is_reproduced(self, station: Station, finding: Finding) -> bool:
        """The script is played as `panel play` would, and must end in the unsafe state."""
        text = "\n".join(script_lines(station, finding, ENGLISH))
        script = parse_script(text, stand_in=replace(self._operations, station=station))
        failures, goal = play(script, run := script.start()), finding.goal
        assert goal
        return not failures and (bool(goal.starting) or goal.condition.holds(run.engine.states))


@cache
def _trial(name: str) -> Trial:
    trial = Trial(load_operations(load_station(name)))
    gc.freeze()
    return trial


def _judge(name: str, number: int) -> str:
    gc.disable()  # a whole station is built and dropped, so collecting once is far cheaper
    outcome = _trial(name).outcome_of(_trial(name).mutants[number])
    gc.collect()
    return outcome


def _counts_at(name: str) -> Counter[str]:
    mutants, counts = _trial(name).mutants, Counter[str]()
    with Pool(maxtasksperchild=_MUTANTS_TO_A_WORKER) as pool:
        outcomes = pool.imap(partial(_judge, name), range(len(mutants)))
        for mutant, outcome in zip(mutants, outcomes, strict=True):
            counts[outcome] += 1
            print(f"  {outcome:<16} {mutant}", file=sys.stderr, flush=True)
    return counts


def main(names: list[str]) -> int:
    """Print each station's counts. The status is 1 if any term is undecided."""
    undecided = 0
    for name in names or [station.reference for station in built_in_stations()]:
        counts = _counts_at(name)
        shown = ", ".join(f"{counts[outcome]} {outcome}" for outcome in OUTCOMES)
        print(f"{name}: {counts.total()} terms: {shown}", flush=True)
        undecided += counts["undecided"]
    return 1 if undecided else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
