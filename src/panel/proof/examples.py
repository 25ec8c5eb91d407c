"""States in a goal that disturb as little as they can. Each tells the search one thing to try."""

from collections.abc import Iterator

from panel.logic.charts import Role
from panel.proof.encoding import Encoding
from panel.proof.goals import Goal


def calm_examples(encoding: Encoding, goal: Goal) -> Iterator[dict[str, str]]:
    """No device could be left at rest in one, and none repeats the disturbance of an earlier."""
    system, unseen = encoding.system, encoding.new()
    given = [unseen, goal.literal(encoding)]
    rest = {
        encoding.variable(name)[system.initial[name]]: name
        for name, chart in system.charts.items()
        if chart.role is not Role.FOLLOWER
    }
    while _solve_keeping_most(encoding, given, list(rest)):
        example = system.initial | encoding.solution()
        stirred = (name for literal, name in rest.items() if not encoding.is_true(literal))
        encoding.add([-unseen, *(-encoding.values[name][example[name]] for name in stirred)])
        yield example


def _solve_keeping_most(encoding: Encoding, given: list[int], wishes: list[int]) -> bool:
    """The latest solution then fulfils so many wishes that no other can be added."""
    kept, dropped = dict.fromkeys(wishes), []
    while not encoding.solve([*given, *kept]):
        if not (blamed := encoding.core().intersection(kept)):
            return False
        dropped.append(min(blamed))
        del kept[dropped[-1]]
    for wish in dropped:
        if encoding.solve([*given, *kept, wish]):
            kept[wish] = None
    return True
