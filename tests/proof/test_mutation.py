"""Each safety term is taken out in turn. `benchmarks/mutation.py` does so for every term.

A proof that asked less would call more terms redundant and still prove every station, so the
numbers are pinned. Change one only when you can say which term or case made the difference, and
then renew the table in docs/figures.md.
"""

from collections import Counter
from functools import cache

import pytest
from mutants import mutants_of
from mutation import Trial

from panel.proof.hazards import Hazards
from panel.proof.verification import geography_of
from support.scripted_station import operations_of, station_named, stations_with

PROPERTIES = ("conflicts", "points", "sections", "locking", "signal_stop", "own")
CASES = {  # that are ruled out, for each of those
    "narvik": (56, 0, 21, 0, 8, 8),
    "follum": (3, 4, 0, 4, 0, 6),
    "museum": (0, 0, 0, 0, 0, 11),
    "nsi63": (58, 20, 34, 30, 10, 13),
    "drammen": (2114, 597, 699, 2719, 86, 335),
    "stabekk-hovik": (394, 87, 202, 337, 44, 1125),
}
LEVER_STATIONS = {
    "narvik": {"counterexample": 35, "redundant": 11},
    "follum": {"counterexample": 11, "redundant": 18},
    "museum": {"counterexample": 14},
    "nsi63": {"counterexample": 43, "redundant": 9},
}
SCREEN_STATIONS = {"drammen": 1556, "stabekk-hovik": 726}  # too many terms to try them all here


@cache
def trial_at(name):
    return Trial(operations_of(name))


def outcome_without(name, term):
    trial = trial_at(name)
    return trial.outcome_of(next(each for each in trial.mutants if str(each) == term))


def test_every_station_has_its_numbers():
    assert set(stations_with("station.toml")) == set(CASES) == {*LEVER_STATIONS, *SCREEN_STATIONS}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_the_proof_has_as_much_to_rule_out_as_it_had(name):
    operations, cases = operations_of(name), Counter()
    for checked in Hazards(operations.station, geography_of(operations)).properties():
        cases[checked.name] += sum(len(hazard.cases) for hazard in checked.hazards)
    assert tuple(cases[each] for each in PROPERTIES) == CASES[name]


@pytest.mark.slow
@pytest.mark.parametrize("name", LEVER_STATIONS)
def test_each_safety_term_is_needed_or_shown_to_be_redundant(name):
    trial = trial_at(name)
    assert Counter(map(trial.outcome_of, trial.mutants)) == LEVER_STATIONS[name]


@pytest.mark.parametrize("name", SCREEN_STATIONS)
def test_a_screen_station_has_all_its_terms(name):
    assert len(mutants_of(station_named(name))) == SCREEN_STATIONS[name]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "term", "outcome"),
    [
        ("drammen", "points.101 and 36 more sections: V101", "counterexample"),
        ("drammen", "route.47106-47046 points: 122+", "counterexample"),
        ("drammen", "route.R19-R47055 points: 105+", "counterexample"),
        (
            "drammen",
            "block.A and 4 more inward_needs: route.R47014-R2 free [§4.2.3]",
            "counterexample",
        ),
        ("stabekk-hovik", "route.L_4401 sections: 751", "counterexample"),
        ("stabekk-hovik", "route.4403_4741 flank: I+", "counterexample"),
        ("stabekk-hovik", "route.4726_4738 points: 326-", "counterexample"),
        ("stabekk-hovik", "restriction.closed_701 and 34 more sections: 701", "redundant"),
    ],
)
def test_some_terms_of_each_screen_station(name, term, outcome):
    assert outcome_without(name, term) == outcome


@pytest.mark.slow
@pytest.mark.parametrize("term", ["R47055-R47003 sections: L", "R47025-R47013 sections: P"])
def test_two_routes_that_meet_in_only_one_order_are_found(term):
    """The opposing route must come first, and its overlap must have timed out."""
    assert outcome_without("drammen", f"route.{term}") == "counterexample"


@pytest.mark.slow
def test_a_routes_only_section_is_taken_out_like_any_other():
    assert outcome_without("stabekk-hovik", "route.4738_4952 sections: 801") == "counterexample"
