"""Where a table with no plan contradicts itself: ways that part or join must do so at points."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import permutations

from panel.proof.movements import Movement

Pair = tuple[Movement, Movement]


class Omissions:
    """Compares routes that start or end together, for points that one of them lacks."""

    def __init__(self, movements: Sequence[Movement], under: Mapping[str, Collection[str]]) -> None:
        self._movements = movements
        self._under = under
        lies = {lie for movement in movements for lie in movement.points.items()}
        self._thrown = {name for name, lie in lies if lie == "normal" and (name, "reverse") in lies}

    def points_run_over(self) -> dict[Movement, dict[str, None]]:
        """Those that a route does not list, though it must pass them to leave its sibling."""
        found: dict[Movement, dict[str, None]] = defaultdict(dict)
        for one, other in self._parting():
            if one.sections[0] == other.sections[0]:
                found[one] |= dict.fromkeys(self._lacking(one, other))
        return dict(found)

    def doubtful_pairs(self) -> Iterator[Pair]:
        """Routes that part or join with no points lying differently."""
        yield from self._parting()
        for one, other in self._unparted(lambda movement: movement.sections[-1]):
            is_inner = _is_start_of(one.sections[::-1], other.sections[::-1])
            is_inner = is_inner and len(one.sections) != len(other.sections)
            if one.signal != other.signal and not is_inner and self._lacking(one, other):
                yield one, other

    def _parting(self) -> Iterator[Pair]:
        pairs = self._unparted(lambda movement: movement.signal)
        return (pair for pair in pairs if not _is_start_of(*(each.sections for each in pair)))

    def _unparted(self, group_of: Callable[[Movement], str]) -> Iterable[Pair]:
        groups: dict[str, list[Movement]] = defaultdict(list)
        for movement in (each for each in self._movements if each.sections):
            groups[group_of(movement)].append(movement)
        pairs = (pair for group in groups.values() for pair in permutations(group, 2))
        return ((one, other) for one, other in pairs if one.agrees_with(other.points))

    def _lacking(self, one: Movement, other: Movement) -> list[str]:
        unlisted = (p for p in other.points if p in self._thrown and p not in one.points)
        return [p for p in unlisted if self._lie_in(p, one)]

    def _lie_in(self, points: str, movement: Movement) -> bool:
        sections = self._under.get(points, ())
        return bool(sections) and all(section in movement.sections for section in sections)


def _is_start_of(one: Sequence[str], other: Sequence[str]) -> bool:
    """Either of the other."""
    return all(ours == theirs for ours, theirs in zip(one, other, strict=False))
