"""Says who a hazard puts in danger, where, and under which §."""

from collections.abc import Hashable

from panel.frozen import frozen
from panel.logic.conditions import ASSUMED
from panel.operations import Operations
from panel.operations.track import Edge, Stop, TrackPlan
from panel.railway.movement import Movement
from panel.words import Message, Words, msg

_WORDS = {
    "conflict": msg("Danger: {who} and {other} could meet at {where}."),
    "occupied": msg("Danger: {who} is let into {where}, where {other} is."),
    "protected": msg("Danger: {who} is let into {where}, which is closed."),
    "work": msg("Danger: {who} could reach {where}."),
    "unsecured": msg("Danger: {who} is let over {where}, which are not secured."),
    "unlocked": msg("Danger: {who} is let over {where}, which are not locked."),
    "ordered": msg("Danger: {who} is let over {where}, which are about to be thrown."),
    "thrown": msg("Danger: {where} are thrown in front of {who}."),
    "against": msg("Danger: {who} would run through {where}, which do not lie for it."),
}
_KINDS = dict.fromkeys(("unsecured", "ordered", "thrown", "against"), "points") | {
    "work": "protected"
}


@frozen
class Hazard:
    """Who is put in danger, where, and under which §. `key` tells it from other hazards."""

    kind: str
    words: Words
    source: str
    key: Hashable


class HazardWords:
    """In the names that one station has for its tracks, signals and points."""

    def __init__(self, operations: Operations, plan: TrackPlan) -> None:
        self._devices = operations.station.devices
        self._sources = operations.hazard_sources
        self._plan = plan

    def hazard(
        self, what: str, holder: Movement | Stop, where: Words, other: Movement | Stop | str
    ) -> Hazard:
        """`other` is the second party, or the name of the points or the area at issue."""
        kind = _KINDS.get(what, what)
        parties = (holder,) if isinstance(other, str) else (holder, other)
        who = {"who": self._who(holder), "other": self._who(parties[-1])}
        names = frozenset(each.name if isinstance(each, Stop) else each for each in parties)
        key = kind, names, other if isinstance(other, str) else ""
        words: Message = _WORDS[what].about(where=where, **who)
        return Hazard(kind, words, self._sources.get(kind, ASSUMED), key)

    def _who(self, holder: Movement | Stop) -> Words:
        if isinstance(holder, Movement):
            kind = msg("train {number}") if holder.is_train else msg("movement {number}")
            return kind.about(number=holder.number)
        return msg("a movement past {signal}", signal=self._devices[holder.signals[0]].label)

    def where(self, edge: Edge) -> Words:
        """By its place or section, or else by the nearest place."""
        if edge.section and not edge.place:
            return self._devices[edge.section].label
        place = edge if edge.place else self._plan.nearest_place(edge)
        name = self.name_of(place.place or "") if place else ""
        return name if place is edge else msg("the track next to {place}", place=name)

    def name_of(self, name: str) -> Words:
        """Of a place, an area or points."""
        if name in self._plan.names:
            return self._plan.names[name]
        if name in self._devices:
            return self._devices[name].label
        return msg("points {id}", id=name.rpartition(".")[2]) if self._plan.nodes_of(name) else name
