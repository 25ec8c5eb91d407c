"""Counts how the automatic operator copes with faults, and with a station worked at random.

python benchmarks/recovery.py [STATION...]

Each seed that fails goes to standard error.
"""

import sys
from dataclasses import dataclass

from random_worker import RandomWorker

from panel.layout import built_in_stations, load_station
from panel.operations import Operations, load_operations
from panel.operations.actions import Setup
from panel.railway.journal import Happening
from panel.railway.timetable import Working
from panel.training.operator import Operator
from panel.training.run import Run

HOUR = 3_600_000
SEEDS = range(1, 21)


@dataclass
class Recovery:
    """What became of the workings that were under way, or waiting to come, at the handover."""

    run: Run
    workings: int
    derailed: list[Working]
    cancelled: list[Working]
    stuck: list[Working]
    breaches: list[Happening]  # since the handover


def shift(operations: Operations, seed: int) -> Run:
    """Four hours with faults, as `panel simulate --faults` runs them."""
    run = Run(operations, Setup(seed=seed, faults=True))
    Operator(run)
    run.advance(4 * HOUR)
    return run


def recovery(operations: Operations, seed: int) -> Recovery:
    """The operator has four hours, but is stopped once none of them has got on for an hour."""
    run = Run(operations, Setup(seed=seed, faults=True))
    RandomWorker(run, seed).work(HOUR)
    start, known, timetable = run.now, len(run.breaches), run.world.timetable
    workings, derailed, cancelled = list(timetable.workings), set(), set()

    def is_over() -> bool:
        left = [each for each in workings if each in timetable.workings]
        for working, task in ((each, each.task) for each in left if each.task):
            if any(each and each.halted == "derailed" for each in (task, task.partner)):
                derailed.add(working)
            elif task.recalled:
                cancelled.add(working)
        tasks = [each.task for each in left if each.task] or run.world.tasks
        return (
            not left or run.now - max([start, *(max(t.cue_since, t.started) for t in tasks)]) > HOUR
        )

    Operator(run)
    run.advance(4 * HOUR, until=is_over)
    stuck = [each for each in workings if each in timetable.workings]
    lost = [*derailed], [*cancelled - derailed]
    return Recovery(run, len(workings), *lost, stuck, run.breaches[known:])


def _row(station: str) -> str:
    operations = load_operations(load_station(station))
    sound = whole = workings = derailed = breaches = 0
    for seed in SEEDS:
        run, result = shift(operations, seed), recovery(operations, seed)
        is_sound = not (run.breaches or run.world.older_than(HOUR))
        is_whole = not (result.stuck or result.cancelled)
        if not (is_sound and is_whole):
            print(f"{station} {seed}: shift {is_sound}, random hour {is_whole}", file=sys.stderr)
        sound, whole, workings = sound + is_sound, whole + is_whole, workings + result.workings
        derailed, breaches = derailed + len(result.derailed), breaches + len(result.breaches)
    return f"| {station} | {sound} | {whole} | {workings} | {derailed} | {breaches} |"


if __name__ == "__main__":
    print("| station | sound shifts | random hours put right | workings | derailed | breaches |")
    print("|---|---|---|---|---|---|")
    for name in sys.argv[1:] or [each.reference for each in built_in_stations()]:
        print(_row(name), flush=True)
