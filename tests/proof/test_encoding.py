"""The solver's picture of a station against the `transitions` machines that run it."""

import random
from pathlib import Path

import pytest

from panel.logic.charts import Chart, Role, Transition, Trigger, besides
from panel.logic.conditions import all_of, any_of, is_
from panel.logic.engine import Engine
from panel.logic.settling import find_chatter
from panel.proof.encoding import Encoding
from panel.proof.examples import calm_examples
from panel.proof.goals import Goal
from panel.proof.lemmas import Exclusion, guess_exclusions, prove_exclusions
from panel.proof.reachability import Reachability
from panel.proof.steps import PHASE, System
from support.files import ROOT
from support.scripted_station import station_named, stations_with

LOOP = str(ROOT / "tests" / "support" / "loop")


class Shadow:
    """Follows an engine row by row, asking the solver what must happen next."""

    def __init__(self, engine):
        self.engine, self.system = engine, System(engine)
        self.encoding = Encoding(self.system)
        self.states = dict(self.system.initial)
        self.rows = 0
        engine.before_row = self.follow

    def firing(self):
        assert self.encoding.solve(self.encoding.is_at(self.states))
        return [s for s, literal in self.encoding.fires.items() if self.encoding.is_true(literal)]

    def follow(self, chart, row):
        while not (same := [step for step in self.firing() if step.row is row]):
            (forced,) = (step for step in self.firing() if step.forced)
            assert forced.row is None, f"{forced.device} should have moved before {chart.name}"
            self.states |= forced.effect
        self.states |= same[0].effect
        self.rows += 1

    def settle(self):
        while forced := [step for step in self.firing() if step.forced]:
            assert forced[0].row is None, f"{forced[0].device} should have moved"
            self.states |= forced[0].effect
        assert self.encoding.is_true(self.encoding.settled)
        assert self.engine.states.items() <= self.states.items()
        self.states[PHASE] = "open"


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [*stations_with("station.toml"), LOOP], ids=lambda name: Path(name).name
)
def test_the_encoding_and_the_machines_agree_step_by_step(name):
    engine, dice = station_named(name).start(), random.Random(name)
    shadow = Shadow(engine)
    inputs = [chart for chart in engine.charts.values() if chart.is_input]
    weights = [0.2 if chart.name.startswith("fault.") else 1 for chart in inputs]
    relays_moved = set()
    engine.subscribe(lambda i: relays_moved.update({c.device for c in i.changes} - set(i.inputs)))
    while shadow.rows < max(150, 60_000 // len(engine.charts)):
        if engine.next_deadline is not None and dice.random() < 0.3:
            engine.advance(engine.next_deadline - engine.now)
        else:
            stirred = [chart for chart in inputs if engine.states[chart.name] != chart.rest]
            moves = {chart.name: chart.rest for chart in stirred if dice.random() < 0.25}
            chosen = dice.choices(inputs, weights, k=dice.choice((1, 1, 2)))
            engine.set(moves | {chart.name: dice.choice(chart.states[1:]) for chart in chosen})
        shadow.settle()
    assert len(relays_moved) >= 5


def random_charts(dice):
    """Three switches and four relays, wired anyhow."""
    states = {f"in{n}": ("a", "b") for n in range(3)} | {f"r{n}": ("a", "b", "c") for n in range(4)}

    def term():
        name = dice.choice(list(states))
        found = is_(name, dice.choice(states[name]))
        return ~found if dice.random() < 0.4 else found

    def guard():
        return dice.choice((all_of, all_of, any_of))(term() for _ in range(dice.randint(1, 3)))

    for name, own in states.items():
        if name.startswith("in"):
            rows = (Transition(("b",), "a"), Transition(("a",), "b", guard() | term()))
            yield Chart(name, Role.LATCHING, own, rows)
            continue
        rows = []
        for n in range(3):
            dest = dice.choice(own)
            on = Trigger(f"t{n}", guard()) if dice.random() < 0.6 else None
            rows.append(Transition(besides(own, dest)[: dice.randint(1, 2)], dest, guard(), on))
        yield Chart(name, Role.MEMORY, own, tuple(rows))


def settled_states(engine):
    """All of them, by trying every order of moving the switches within one instant."""
    known, found = [engine.snapshot()], {tuple(engine.states.values())}
    moves = [(f"in{n}", state) for n in range(3) for state in "ab"]
    for snapshot in known:
        engine.restore(snapshot)
        instants = [{name: engine.states[name] for name, _ in moves}]
        for inputs in instants:
            for name, state in moves:
                rows = (row for row in engine.charts[name].transitions if row.dest == state)
                if inputs | {name: state} not in instants and next(rows).when.holds(
                    dict(engine.states) | inputs
                ):
                    instants.append(inputs | {name: state})
        for inputs in instants:
            engine.restore(snapshot)
            free = {name: engine.charts[name] for name in inputs}
            for name in (name for name in free if engine.states[name] != inputs[name]):
                machine = engine._machines[engine._turn_of[name]]
                machine.state = inputs[name]
                engine._disturbed.add(engine._turn_of[name])
                engine._record(machine, Transition((), inputs[name]))
            engine.set({})
            found.add(tuple(engine.states.values()))
            if engine.snapshot() not in known:
                known.append(engine.snapshot())
    return [dict(zip(engine.states, values, strict=True)) for values in found]


@pytest.mark.slow
def test_the_proof_agrees_with_trying_everything_on_random_wiring():
    answers = []
    for seed in range(60):
        charts = list(random_charts(dice := random.Random(seed)))
        if find_chatter(charts):
            continue
        system, reachable = System(Engine(charts)), settled_states(Engine(charts))
        for _ in range(4):
            goal = all_of(
                is_(name, dice.choice("abc")) for name in dice.sample(["r0", "r1", "r2", "r3"], 2)
            )
            with Encoding(system) as encoding:
                trace = Reachability(encoding, system.charts, [], 10**6).trace_to(Goal(goal))
            answers.append(trace is not None)
            assert answers[-1] == any(map(goal.holds, reachable)), (seed, goal)
    assert min(answers.count(True), answers.count(False)) >= 10


def test_a_wrong_guess_about_what_locks_each_other_out_is_thrown_away():
    system = System(station_named(LOOP).start())
    guesses, cleared = guess_exclusions(system), frozenset({"cleared"})
    wrong = Exclusion("route.A1", cleared, "route.L", cleared)
    with Encoding(system) as encoding:
        proved = prove_exclusions(encoding, [wrong, *guesses])
    assert wrong not in proved
    assert ("route.A1", "route.B1") in {(each.one, each.other) for each in proved}


def test_calm_examples_disturb_only_what_the_goal_needs_and_differ():
    engine = station_named(LOOP).start()
    lasting = [name for name, chart in engine.charts.items() if chart.role is not Role.FOLLOWER]
    with Encoding(System(engine)) as encoding:
        examples = list(calm_examples(encoding, Goal(is_("signal.B", "21", "22"))))
    disturbed = [
        {name for name in lasting if example[name] != engine.states[name]} for example in examples
    ]
    assert sorted(disturbed, key=len) == [{"route.B1"}, {"route.B2", "points.1", "points.2"}]
