"""Pairs of devices that lock each other out: guessed from their guards, proved by induction."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from panel.logic.charts import Chart, Role
from panel.logic.conditions import Is, conjuncts
from panel.proof.encoding import Encoding
from panel.proof.steps import System


class Exclusion(NamedTuple):
    """Never is one device in these states while the other is in those."""

    one: str
    these: frozenset[str]
    other: str
    those: frozenset[str]

    def clause(self, encoding: Encoding) -> list[int]:
        """True unless both devices are in those states."""
        return [-encoding.among(self.one, self.these), -encoding.among(self.other, self.those)]


class _Lockout(NamedTuple):
    states: frozenset[str]  # of the other device
    rows: tuple[int, ...]  # that cannot fire in them


def guess_exclusions(system: System) -> list[Exclusion]:
    """Each two devices whose guards name each other. None is proved yet."""
    charts = {name: chart for name, chart in system.charts.items() if chart.role is Role.MEMORY}
    lockouts = {name: _lockouts(chart, charts) for name, chart in charts.items()}

    @cache  # proving 300 routes takes 9 % more time and 31 % more memory without
    def guarded(name: str, states: frozenset[str], rows: tuple[int, ...]) -> frozenset[str]:
        """Those of the states that can be reached only through these rows."""
        kept = states - {system.initial[name]}
        open_rows = [row for n, row in enumerate(charts[name].transitions) if n not in rows]
        while leaks := kept & {row.dest for row in open_rows if not kept.issuperset(row.sources)}:
            kept -= leaks
        return kept

    found = []
    for one, others in lockouts.items():
        for other, outward in others.items():
            if one < other and (inward := lockouts[other].get(one)):
                these = guarded(one, inward.states, outward.rows)
                those = guarded(other, outward.states, inward.rows)
                if these and those:
                    found.append(Exclusion(one, these, other, those))
    return found


def _lockouts(chart: Chart, charts: dict[str, Chart]) -> dict[str, _Lockout]:
    found: dict[str, _Lockout] = {}
    for n, row in enumerate(chart.transitions):
        for term in conjuncts(row.when):
            if isinstance(term, Is) and term.device in charts:
                name, states = term.device, term.states
                states = states if term.negated else frozenset(charts[name].states) - states
                known = found.get(name)
                if known is None or (states > known.states and n in known.rows):
                    found[name] = _Lockout(states, (n,))
                elif states >= known.states:
                    found[name] = _Lockout(known.states, (*known.rows, n))
    return found


def prove_exclusions(encoding: Encoding, guesses: Sequence[Exclusion]) -> list[Exclusion]:
    """The guesses that hold at the start and that no step can break. The encoding learns them."""
    initial = encoding.system.initial
    alive = [g for g in guesses if not (initial[g.one] in g.these and initial[g.other] in g.those)]
    while True:
        assumed = encoding.new()
        for guess in alive:
            encoding.add([-assumed, *guess.clause(encoding)])
        broken = set(_broken(encoding, alive, assumed))
        encoding.add([-assumed if broken else assumed])
        if not broken:
            return alive
        alive = [guess for guess in alive if guess not in broken]


def _broken(encoding: Encoding, guesses: Sequence[Exclusion], assumed: int) -> Iterator[Exclusion]:
    """One query for each step that takes its device into the states of some guesses."""
    sides: dict[str, dict[frozenset[str], dict[Exclusion, int]]] = defaultdict(
        lambda: defaultdict(dict)
    )
    for guess in guesses:
        sides[guess.one][guess.these][guess] = encoding.among(guess.other, guess.those)
        sides[guess.other][guess.those][guess] = encoding.among(guess.one, guess.these)
    for device, by_states in sides.items():
        for step in encoding.system.steps_of(device):
            at_risk: dict[Exclusion, int] = {}
            for states, partners in by_states.items():
                if step.row and step.row.dest in states and not states.issuperset(step.row.sources):
                    at_risk |= partners
            while at_risk:
                asked = encoding.new()
                encoding.add([-asked, *at_risk.values()])
                # The guard alone is nearly always enough, and is far quicker to ask.
                found = encoding.solve([encoding.literal(step.guard), asked])
                found = found and encoding.solve([assumed, encoding.fires[step], asked])
                encoding.add([-asked])
                if not found:
                    break
                for guess in [each for each, there in at_risk.items() if encoding.is_true(there)]:
                    del at_risk[guess]
                    yield guess
