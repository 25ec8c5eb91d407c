"""Who must look again when a device moves.

Negation is only in the leaves, so a guard can turn true only when one of its terms does, and
not while a term that is needed with it, its gate, is false. A trigger must also be seen to turn
false. Any other move is of no interest to the device that watches it.

Waking every watcher instead slows a large station by 35 %. Leaving out only the gates, by 4 %.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from panel.logic.charts import Chart
from panel.logic.conditions import Is


class Waking(NamedTuple):
    """A device that a move may concern, and when it does."""

    turn: int
    states: frozenset[str] | None = None  # those in which it cares; None for all
    gates: tuple[Is, ...] = ()  # if there are any, one of them must hold


@dataclass
class Flag:
    """The engine raises it when one of its devices moves, and whoever reads it lowers it."""

    is_raised: bool = True


class Watchers:
    """Knows each device by its turn, which is its place in `ordered`."""

    def __init__(self, ordered: Sequence[Chart]) -> None:
        self._of: dict[str, list[tuple[int, Chart]]] = {chart.name: [] for chart in ordered}
        for turn, chart in enumerate(ordered):
            for name in chart.stirred_by:
                self._of[name].append((turn, chart))
        self._known: dict[tuple[str, str, str], list[Waking]] = {}  # by device, before and after
        self.flags: dict[str, list[Flag]] = {}

    def flag(self, devices: Iterable[str]) -> Flag:
        """A new one for these devices. It starts raised."""
        flag = Flag()
        for name in devices:
            self.flags.setdefault(name, []).append(flag)
        return flag

    def woken_by(self, device: str, before: str, after: str) -> list[Waking]:
        """Those that this move may concern. It is worked out when it first happens."""
        move = device, before, after
        if move not in self._known:
            self._known[move] = list(self._find(*move))
        return self._known[move]

    def _find(self, device: str, before: str, after: str) -> Iterator[Waking]:
        for turn, chart in self._of[device]:
            states: set[str] = set()
            gates: list[Is | None] = []
            for term, gate, sources in chart.terms_on[device]:
                if (before in term.states) == (after in term.states):
                    continue
                if sources is None:
                    yield Waking(turn)
                    break
                if term.accepts(after):
                    states.update(sources)
                    gates.append(gate)
            else:
                if states:
                    distinct = tuple(dict.fromkeys(gate for gate in gates if gate))
                    yield Waking(turn, frozenset(states), distinct if all(gates) else ())
