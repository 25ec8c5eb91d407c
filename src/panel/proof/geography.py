"""What the track plan says about a station: its movements, and which of them meet."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from panel.devices.routing.crowding import MOST_MEETINGS, Meetings
from panel.files.problems import InputError
from panel.layout.names import Devices
from panel.logic.conditions import ALWAYS, Condition
from panel.operations.track import TrackPlan
from panel.proof.movements import Movement, movements_on, permits_movement, sections_under_points
from panel.proof.omissions import Omissions
from panel.proof.safety_file import RequiredOverlap, Safety
from panel.words import msg

MOST_CONFLICTS = 100_000


class Geography:
    """It depends on no rule of the interlocking."""

    def __init__(self, plans: Sequence[TrackPlan], devices: Devices, safety: Safety) -> None:
        self.safety = safety
        found = (movement for plan in plans for movement in _uncrowded(movements_on(plan, devices)))
        distinct = {(each.signal, each.nodes): each for each in found}
        self.movements = (*distinct.values(), *_uncrowded(safety.movements))
        self.under: dict[str, dict[str, None]] = defaultdict(dict)
        for each in (*map(sections_under_points, plans), safety.under):
            for points, sections in each.items():
                self.under[points] |= dict.fromkeys(sections)
        self.omissions = Omissions(safety.movements, self.under)
        self.unknown_points = tuple(sorted(name for name in self.under if name not in devices))
        placed = {movement.signal for movement in self.movements}.union(self.under)
        self.left_out = tuple(
            name
            for name, device in devices.items()
            if name not in placed and (device.kind == "points" or permits_movement(device))
        )

    @cached_property
    def conflicts(self) -> dict[Movement, list[tuple[Movement, Condition]]]:
        """For each movement, the others that it must not meet, and when. Each pair is in once."""
        number = {movement: n for n, movement in enumerate(self.movements)}
        users: dict[object, list[Movement]] = defaultdict(list)
        for movement in self.movements:
            for place in (*movement.edges, *movement.sections):
                users[place].append(movement)
        conflicts, count = {}, 0
        for movement in self.movements:
            places = (*movement.edges, *movement.sections)
            met = {o: None for p in places for o in users[p] if number[o] > number[movement]}
            found = [(other, ALWAYS) for other in met] + list(self._in_overlap(movement, users))
            conflicts[movement] = [(o, when) for o, when in found if _can_meet(movement, o)]
            if (count := count + len(conflicts[movement])) > MOST_CONFLICTS:
                raise _too_many(MOST_CONFLICTS, movement)
        return conflicts

    def overlaps_beyond(self, movement: Movement) -> list[RequiredOverlap]:
        """Those that safety.toml requires at its end. A shunt needs none."""
        overlaps = self.safety.overlaps if movement.is_train else ()
        return [overlap for overlap in overlaps if overlap.beyond in movement.ends_at]

    def _in_overlap(
        self, movement: Movement, users: dict[object, list[Movement]]
    ) -> Iterator[tuple[Movement, Condition]]:
        for overlap in self.overlaps_beyond(movement):
            onward = [m for m in self.movements if m.nodes[:1] == movement.nodes[-1:]]
            onward = [each for each in onward if each.way == movement.way]
            for other in dict.fromkeys(o for s in overlap.sections for o in users[s]):
                if not any(each.is_continued_by(other) for each in onward):
                    yield other, overlap.when


def _uncrowded(movements: Iterable[Movement]) -> Iterator[Movement]:
    """Each set of facing points can double the ways, and every two of them are compared."""
    meetings = Meetings()
    for movement in movements:
        if not meetings.has_room_for((*movement.edges, *movement.sections)):
            raise _too_many(MOST_MEETINGS, movement)
        yield movement


def _too_many(limit: int, last: Movement) -> InputError:
    cause = msg("the ways from the signals meet over {limit} times, counted as far as {name}.")
    return InputError(cause.about(limit=limit, name=last.signal))


def _can_meet(one: Movement, other: Movement) -> bool:
    """Not if one leads on to the other, nor if no lie of the points has both."""
    if one.is_continued_by(other) or other.is_continued_by(one):
        return False
    return one.agrees_with(other.points)
