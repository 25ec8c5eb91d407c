"""Each safety term is taken out in turn. `benchmarks/mutation.py` does so for every term."""

from functools import cache

import pytest
from mutation import Trial

from support.scripted_station import operations_of, stations_with


@cache
def trial_at(name):
    return Trial(operations_of(name))


def outcome_without(name, term):
    trial = trial_at(name)
    return trial.outcome_of(next(each for each in trial.mutants if str(each) == term))


@pytest.mark.parametrize("name", stations_with("station.toml"))
def test_each_safety_term_is_needed_or_shown_to_be_redundant(name):
    """Of a screen station only a few."""
    trial = trial_at(name)
    mutants = trial.mutants
    if operations_of(name).station.is_worked_by_screen:
        mutants = mutants[:: len(mutants) // 4]
    outcomes = {str(mutant): trial.outcome_of(mutant) for mutant in mutants}
    assert [term for term, outcome in outcomes.items() if outcome == "undecided"] == []
    assert "counterexample" in outcomes.values()


@pytest.mark.parametrize("term", ["R47055-R47003 sections: L", "R47025-R47013 sections: P"])
def test_two_routes_that_meet_in_only_one_order_are_found(term):
    """The opposing route must come first, and its overlap must have timed out."""
    assert outcome_without("drammen", f"route.{term}") == "counterexample"


def test_a_routes_only_section_is_taken_out_like_any_other():
    assert outcome_without("stabekk-hovik", "route.4738_4952 sections: 801") == "counterexample"
