"""A limit on what grows with the square of the routes: every two that share something conflict."""

from collections import Counter
from collections.abc import Collection, Hashable

from panel.words import Words, msg

MOST_MEETINGS = 1_000_000


class Meetings:
    """Two routes meet once for each section, track or set of points that they share."""

    def __init__(self) -> None:
        self._users: Counter[Hashable] = Counter()
        self._count = 0

    def has_room_for(self, things: Collection[Hashable]) -> bool:
        """Count in one more route."""
        self._count += sum(self._users[thing] for thing in things)
        self._users.update(things)
        return self._count <= MOST_MEETINGS

    @property
    def complaint(self) -> Words:
        """Names what is shared most, so that the author knows where to look."""
        cause = msg("the routes meet each other over {limit} times, most often in {name}.")
        return cause.about(limit=MOST_MEETINGS, name=str(self._users.most_common(1)[0][0]))
