"""Simulation, scaling, replay and proof: all that needs no window."""

import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from generated import write_table, yard
from measuring import Figure, against, baseline, duration, median_of, seconds_of, within
from tiled import write_tiled

from panel.authoring.tables.importer import import_station
from panel.layout import load_station
from panel.operations import Operations, load_operations
from panel.operations.actions import Setup
from panel.script.record import resume
from panel.training import Run
from panel.training.operator import Operator

HOUR = 3_600_000


def _operations(name: str | Path) -> Operations:
    return load_operations(load_station(name))


def _worked(operations: Operations) -> Run:
    run = Run(operations, Setup(seed=1))
    Operator(run)
    return run


def _panel(*arguments: object) -> None:
    command = [sys.executable, "-m", "panel", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)


def simulation() -> Iterator[Figure]:
    for name, least in (("narvik", 100_000), ("drammen", 10_000)):
        operations = _operations(name)
        seconds = min(seconds_of(partial(_worked(operations).advance, 24 * HOUR)) for _ in range(2))
        speed = 86_400 / seconds
        measured = f"{duration(seconds)}, {round(speed, -2):,.0f}× real time"
        yield Figure(
            f"`simulate {name}`, 24 hours", measured, f"at least {least:,}×", speed >= least
        )


def scaling() -> Iterator[Figure]:
    """Both are written out in full by the same generator, and given the same inputs."""
    original = _worked(_operations("drammen"))
    given: list[tuple[int, dict[str, str]]] = []
    original.engine.subscribe(lambda instant: given.append((instant.time, dict(instant.inputs))))
    original.advance(HOUR)
    given = [(time, inputs) for time, inputs in given if inputs]
    costs = []
    with tempfile.TemporaryDirectory() as scratch:
        for copies in (1, 10):
            write_tiled(original.station, copies, folder := Path(scratch, str(copies)))
            costs.append(_costs(folder, given))
    (one_input, load, memory), (ten_input, ten_load, ten_memory) = costs
    yield baseline("one input at Drammen", one_input)
    yield against("One input at ten times its size", ten_input, one_input, 1.5)
    yield baseline(f"loading Drammen, {memory / 1e6:.0f} MB", load)
    yield against("Loading ten times its size", ten_load, load, 12)
    ratio = ten_memory / memory
    yield Figure(
        "Memory for that", f"{ten_memory / 1e6:.0f} MB, {ratio:.1f}×", "at most 12×", ratio <= 12
    )


def _costs(folder: Path, given: list[tuple[int, dict[str, str]]]) -> tuple[float, float, int]:
    load = min(seconds_of(lambda: Run(_operations(folder))) for _ in range(2))
    tracemalloc.start()
    operations = _operations(folder)
    runs = [Run(operations)]
    memory = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()

    def give(run: Run) -> None:
        for time, inputs in given:
            run.advance(time - run.now)
            run.set(inputs)

    runs += [Run(operations), Run(operations)]
    return min(seconds_of(partial(give, run)) for run in runs) / len(given), load, memory


def replay() -> Iterator[Figure]:
    for name in ("narvik", "drammen"):
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "shift.panel")
            _panel("simulate", name, "--hours", 8, "--seed", 1, "--record", path)
            yield within(
                f"Resume 8 hours at {name.title()}", median_of(partial(resume, path), 3), 1
            )
            run = resume(path)
            seek = median_of(partial(run.rewound, run.now - 60_000), 3)
            yield within("Seek to its last minute", seek, 1)


def proofs() -> Iterator[Figure]:
    """The whole command, with its start-up."""
    for name, most in (("narvik", 2), ("follum", 2), ("drammen", 20), ("stabekk-hovik", 20)):
        yield within(f"`verify {name}`", seconds_of(partial(_panel, "verify", name)), most)
    with tempfile.TemporaryDirectory() as scratch:
        write_table(table := Path(scratch, "table.csv"), yard(15, 5))
        import_station(table, folder := Path(scratch, "station"))
        seconds = seconds_of(partial(_panel, "verify", folder))
        yield within("`verify`, an imported table of 300 routes", seconds, 20)
