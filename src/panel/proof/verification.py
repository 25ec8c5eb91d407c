"""The whole proof of one station.

Nearly every case falls to one small query: no settled state has it, given the pairs of devices
that are proved to lock each other out. What is left is decided one case at a time.
"""

from collections.abc import Callable, Iterator

from panel.layout import Station
from panel.layout.document import Document
from panel.layout.load import file_in
from panel.operations import Operations
from panel.proof.decision import EFFORT, Decider
from panel.proof.encoding import Encoding
from panel.proof.engine_driver import EngineDriver
from panel.proof.examples import calm_examples
from panel.proof.findings import Finding, Report, Verdict
from panel.proof.geography import Geography
from panel.proof.goals import Goal, moment
from panel.proof.hazards import Case, Hazard, Hazards, Property
from panel.proof.lemmas import guess_exclusions, prove_exclusions
from panel.proof.remarks import remarks_on
from panel.proof.safety_file import SAFETY_FILE, load_safety
from panel.proof.solver import NoSolverError
from panel.proof.steps import System
from panel.words import Words, joined, msg

MOST_FINDINGS = 5  # for each property
_MOST_NAMED = 10
_EFFORT_FOR_DETAIL = 6000

Progress = Callable[[Words, int, int], None]  # what is being done, how much of it, and of how much


def _silent(*_: object) -> None:
    pass


def geography_of(operations: Operations) -> Geography:
    """The station's movements and conflicts, from its plans and safety.toml."""
    station = operations.station
    safety = load_safety(station)
    file, key = (SAFETY_FILE, "movement") if safety.movements else ("track.toml", "stops")
    with Document(file_in(station.folder, file), optional=True).at((key,)):
        geography = Geography(operations.plans, station.devices, safety)
        _ = geography.conflicts  # now, so that too many are blamed on their file
    return geography


def verify(operations: Operations, progress: Progress = _silent, effort: int = EFFORT) -> Report:
    """Try to prove the station's interlocking safe, and report on each property.

    `progress` hears how far it has come, and `effort` limits the search. Without the solver nothing
    is proved, and the report's one verdict says why.
    """
    station, geography = operations.station, geography_of(operations)
    progress(msg("encoding the charts"), 0, 1)
    try:
        with Prover(station, geography, effort) as prover:
            verdicts = prover.verdicts(progress)
            never, perhaps = prover.never_set(progress)
    except NoSolverError as error:
        title = msg("the proof cannot run without its solver")
        return Report((Verdict("solver", title, 0, (Finding(error.cause),)),), (), (), (), (), ())
    exemptions, remarks = geography.safety.exemptions, tuple(remarks_on(operations, geography))
    return Report(verdicts, exemptions, geography.unknown_points, never, perhaps, remarks)


class Prover:
    """One station in the solver. Use it in `with`, which frees the solver."""

    def __init__(self, station: Station, geography: Geography, effort: int = EFFORT) -> None:
        self.properties = Hazards(station, geography).properties()
        self._devices = station.devices
        self._geography = geography
        self._driver = EngineDriver(station)
        system = System(self._driver.engine)
        self._encoding = Encoding(system)
        lemmas = prove_exclusions(self._encoding, guess_exclusions(system))
        self._decider = Decider(self._driver, system, lemmas, effort)

    def __enter__(self) -> "Prover":
        return self

    def __exit__(self, *_: object) -> None:
        self._encoding.__exit__()

    def verdicts(self, progress: Progress = _silent) -> tuple[Verdict, ...]:
        """It can be asked for only once."""
        found = {id(each): self._verdict(each, progress) for each in self._in_turn()}
        return tuple(found[id(each)] for each in self.properties)

    def all_findings(self) -> Iterator[Finding]:
        """Each as it is found. It can be asked for only once."""
        return (f for each in self._in_turn() for h in each.hazards for f in self._findings(h))

    def _in_turn(self) -> Iterator[Property]:
        yield from (p for p in self.properties if any(h.starting for h in p.hazards))
        self._encoding.add([self._encoding.settled])  # far quicker than assuming it each time
        yield from (p for p in self.properties if not any(h.starting for h in p.hazards))

    def _verdict(self, checked: Property, progress: Progress) -> Verdict:
        findings: dict[Words, Finding] = {}
        if checked.needs_plan and (gap := self._gap_in_plan()):
            findings[gap] = Finding(gap)
        for done, hazard in enumerate(checked.hazards):
            progress(checked.title, done, len(checked.hazards))
            for finding in self._findings(hazard) if len(findings) < MOST_FINDINGS else ():
                if finding.way is not None or finding.words not in findings:
                    findings[finding.words] = finding
                if len(findings) == MOST_FINDINGS or (checked.name == "own" and finding.way):
                    break
        cases = sum(len(hazard.cases) for hazard in checked.hazards)
        return Verdict(checked.name, checked.title, cases, tuple(findings.values()))

    def _gap_in_plan(self) -> Words | None:
        if not self._geography.movements:
            return msg("no track plan has this station's signals, so nothing tells what conflicts")
        names = self._geography.left_out[:_MOST_NAMED]
        return msg("the track plan leaves out {names}", names=joined(names)) if names else None

    def _findings(self, hazard: Hazard) -> Iterator[Finding]:
        for case, example in self._open_cases(hazard):
            goal = Goal(hazard.common & case.condition, hazard.starting)
            decision = self._decider.decide(goal, example, calm_examples(self._encoding, goal))
            for always in decision.invariant:
                self._encoding.add([self._encoding.literal(always)])
            if not decision.is_out_of_reach:
                if decision.way is not None:  # the answer is known, and the rest is only detail
                    self._decider.effort = min(self._decider.effort, _EFFORT_FOR_DETAIL)
                way = decision.way and self._driver.shortened(goal, decision.way)
                names = [hazard.subject, case.other]
                labels = dict(
                    zip(("one", "other"), sorted(names) if case.mutual else names, strict=True)
                )
                words = case.wording.about(
                    **{k: self._devices[n].label for k, n in labels.items() if n}
                )
                yield Finding(words, goal, None if way is None else tuple(way))

    def never_set(self, progress: Progress = _silent) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Those for which that is proved, and those that could not be decided."""
        devices, never, undecided = self._devices, [], []
        wanted = {name: "cleared" for name, d in devices.items() if d.kind == "route"}
        wanted |= {name: "proceed" for name, d in devices.items() if "proceed" in d.chart.words}
        reached: set[str] = set()
        self._decider.effort = min(self._decider.effort, _EFFORT_FOR_DETAIL)
        for done, (name, word) in enumerate(wanted.items()):
            progress(msg("every route can be set"), done, len(wanted))
            if name not in reached:
                decision = self._decider.decide(Goal(devices.term(name, word)))
                if decision.way is not None:
                    moved = self._driver.moved.intersection(wanted)
                    reached.update(n for n in moved if self._driver.engine.is_(n, wanted[n]))
                elif decision.is_out_of_reach:
                    never.append(name)
                else:
                    undecided.append(name)
        return tuple(never), tuple(undecided)

    def _open_cases(self, hazard: Hazard) -> Iterator[tuple[Case, dict[str, str]]]:
        """Each case that the lemmas do not rule out, with a state that has it."""
        encoding = self._encoding
        given = [moment(encoding, hazard.starting), encoding.literal(hazard.common)]
        left = {encoding.literal(case.condition): case for case in hazard.cases}
        while left:
            asked = encoding.new()
            encoding.add([-asked, *left])
            found = encoding.solve([*given, asked])
            encoding.add([-asked])
            if not found:
                return
            example = encoding.system.initial | encoding.solution()
            yield left.pop(next(filter(encoding.is_true, left))), example
