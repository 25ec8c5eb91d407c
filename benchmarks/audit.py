"""Attacks every lesson, and compares the grader's verdicts with an independent judge's.

python benchmarks/audit.py [--most 20] [--seed 1] [--unwatched] [STATION or LESSON...]

Standard error gets each false pass, each false fail, and each dropped step that is not one breach.
"""

import argparse
import gc
import os
import pickle
import random
import sys
import traceback
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from unittest.mock import patch

from audit_attempts import Attempt, Outcome
from audit_variations import Model, Point, Variation

from panel.layout import built_in_stations, load_station
from panel.operations import load_operations
from panel.training.duty_checks import DutyChecks
from panel.training.hazards import HazardWatch

COLUMNS = ("possible", "played", "unsafe", "false pass", "harmless", "false fail")
DROPS = ("dropped", "no breach", "one breach", "several breaches")

_WORTH_FORKING = 4  # attempts from one point


@contextmanager
def unwatched() -> Iterator[None]:
    """A grader with no hazards and no duties, which asks only that the steps are done."""
    with (
        patch.object(HazardWatch, "look", lambda _: []),
        patch.object(DutyChecks, "breached", lambda _, now: []),
    ):
        yield


def sample(variations: Sequence[Variation], most: int, seed: str) -> list[Variation]:
    """At most so many of each kind. The same seed gives the same ones."""
    chance, by_kind = random.Random(seed), defaultdict[str, list[Variation]](list)
    for variation in variations:
        by_kind[variation.kind].append(variation)
    return [v for alike in by_kind.values() for v in chance.sample(alike, min(most, len(alike)))]


def outcomes(model: Model, variations: Sequence[Variation]) -> Iterator[tuple[Variation, Outcome]]:
    """Those that leave the model solution at one point share the run up to there."""
    by_point: dict[Point, list[Variation]] = defaultdict(list)
    for variation in variations:
        by_point[variation.point].append(variation)
    for point, together in by_point.items():
        if len(together) >= _WORTH_FORKING and hasattr(os, "fork"):
            attempt = Attempt(model, point)
            yield from ((each, _in_a_copy(attempt, each)) for each in together)
        else:
            yield from ((each, Attempt(model, point).finish(each)) for each in together)


def _in_a_copy(attempt: Attempt, variation: Variation) -> Outcome:
    """A run cannot be copied, but its process can."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            gc.disable()
            os.write(writing, pickle.dumps(attempt.finish(variation)))
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    if not answer:
        raise RuntimeError(f"this attempt crashed: {described(variation)}")
    outcome: Outcome = pickle.loads(answer)
    return outcome


def described(variation: Variation) -> str:
    """Enough to play it again by hand."""
    point, actions = variation.point, () if "drop" in variation.kind else variation.actions
    where = f"after {point.moves_made} moves, at {point.time / 1000} s"
    return " ".join((f"{where}: {variation.kind}", variation.about, *map(repr, actions)))


def _counts_of(model: Model, most: int, seed: int) -> Counter[str]:
    variations = [*model.rearrangements(), *model.insertions()]
    drops = [each for each in variations if each.kind == "drop"]
    others = [each for each in variations if each.kind != "drop"]
    counts = Counter(possible=len(variations))
    for variation, outcome in outcomes(
        model, drops + sample(others, most, f"{seed} {model.lesson}")
    ):
        counts.update(played=1, unsafe=bool(outcome.accident), harmless=bool(outcome.harmless))
        findings = [outcome.fault] if outcome.fault else []
        if variation.kind == "drop":
            how_many = DROPS[1 + min(2, len(outcome.breaches))]
            counts.update(("dropped", how_many))
            findings += [how_many] if len(outcome.breaches) != 1 else []
        counts[outcome.fault] += 1
        for finding in findings:
            cause = outcome.accident if outcome.passed else f"{outcome.harmless} {outcome.breaches}"
            print(f"  {finding}: {model.lesson} {described(variation)}: {cause}", file=sys.stderr)
    return counts


def main() -> int:
    """Ends with status 1 if the grader has made a fault."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="built-in stations or lessons; all by default")
    parser.add_argument("--most", type=int, default=sys.maxsize, help="of each kind in each lesson")
    parser.add_argument("--seed", type=int, default=1, help="which chooses them")
    parser.add_argument("--unwatched", action="store_true", help="switch hazards and duties off")
    options, faults = parser.parse_args(), 0
    unknown = set(options.names)
    for name in (station.reference for station in built_in_stations()):
        operations, counts = load_operations(load_station(name)), Counter[str]()
        gc.freeze()
        unknown -= {name, *operations.lessons}
        for lesson in operations.lessons:
            if not options.names or {name, lesson}.intersection(options.names):
                with unwatched() if options.unwatched else nullcontext():
                    counts += _counts_of(Model(operations, lesson), options.most, options.seed)
        if counts:
            shown = ", ".join(f"{counts[each]} {each}" for each in (*COLUMNS, *DROPS))
            print(f"{name}: {shown}", flush=True)
        faults += counts["false pass"] + counts["false fail"]
    if unknown:
        parser.error(f"no such station or lesson: {', '.join(sorted(unknown))}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
