"""The tracks and the points."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from panel.operations.track import Edge, Switch
from panel.schematic import ScreenPlan
from panel.schematic.indications import Look, TrackLook
from panel.schematic.plan import Thing
from panel.ui.widgets.scaling import XY
from panel.ui.workstation.palette import BLOCKED, HUES, TRACK, UNDETECTED, faded
from panel.ui.workstation.shapes import Disc, Shape, around, bar, block, dashes, line, towards

WIDTH = 5.5

_JOINT = 1.2  # cut off each section's end
_STROKE = 20
_BESIDE = 9.5  # how far apart the legs of points are where the one that is not set begins


class Rails:
    """Makes the shapes of a plan's tracks, with gaps at joints and at legs that are not set."""

    def __init__(self, plan: ScreenPlan) -> None:
        self._plan = plan

    def track(self, edge: Edge, look: TrackLook, lit: bool) -> Iterator[Shape]:
        """One track, with its buffer stop and any overlap's stroke."""
        colour = HUES[look.colour]
        if look.colour == "grey" or (look.flash and not lit):
            colour = TRACK if edge.section else UNDETECTED
        colour = faded(colour, 0.45) if look.faint else colour
        pieces = [list(piece) for piece in self._plan.lines[edge]]
        for way, parted in zip((-1, 1), look.parted, strict=True):
            node, (end, inner) = edge.end(way), self._tip(edge, way)
            others = self._plan.track.leaving(node, way)
            if parted:
                cut = self._gap(self._plan.track.switches[node, -way], edge)
            else:
                is_joint = bool(others) and all(other.section != edge.section for other in others)
                is_points = len(others) + len(self._plan.track.leaving(node, -way)) > 2
                cut = _JOINT if is_joint and not is_points else 0
            pieces[-(way > 0)][-(way > 0)] = towards(end, inner, cut)
            if others and not cut:
                yield Disc(end, WIDTH / 2 - 0.1, colour)
            if node in self._plan.buffers:
                yield block(around(end, (3.5, 17)), TRACK)
        for piece in pieces:
            if look.blocked:
                yield from dashes(piece, 4, WIDTH + 7, BLOCKED)
            yield from line(piece, WIDTH, colour)
        for before, after in pairwise(pieces):
            yield from _fading(before[-1], 1)
            yield from _fading(after[0], -1)
        if look.stroke:
            end, inner = self._tip(edge, -look.stroke)
            reach = min(_STROKE, math.dist(end, inner))
            yield bar(
                towards(end, inner, _JOINT), towards(end, inner, reach), WIDTH, HUES["orange"]
            )

    def blades(self, thing: Thing, look: Look, lit: bool) -> Iterator[Shape]:
        """Points that are in control need no symbol: the leg that is set reaches them."""
        assert thing.switch
        if look.colour not in ("grey", "none") and (lit or not look.flash):
            colour = HUES[look.colour]
            for lie, leg in thing.switch.legs.items():
                end, inner = self._tip(leg, -thing.way)
                if look.state == lie or look.state not in thing.switch.legs:
                    yield bar(end, towards(end, inner, self._gap(thing.switch, leg)), WIDTH, colour)
            yield Disc(thing.at, WIDTH / 2, colour)
        x, y = thing.at
        if look.state == "trailed":
            yield from (bar((x - 7, y - d), (x + 7, y + d), 2.4, HUES["white"]) for d in (7, -7))
        if look.blocked:
            corners = [
                (x + 6.4 * math.cos(n * math.pi / 8), y + 6.4 * math.sin(n * math.pi / 8))
                for n in range(18)
            ]
            yield from line(corners, 2, BLOCKED)

    def _tip(self, edge: Edge, way: int) -> Sequence[XY]:
        """One end of a track, and the next corner in from it."""
        pieces = self._plan.lines[edge]
        return pieces[-1][:-3:-1] if way > 0 else pieces[0][:2]

    def _gap(self, switch: Switch, leg: Edge) -> float:
        tips = [self._tip(each, -switch.way) for each in switch.legs.values()]
        first, second = (math.atan2(b[1] - a[1], abs(b[0] - a[0])) for a, b in tips)
        wanted = _BESIDE / max(math.sin(min(abs(first - second), math.pi / 2)), 0.3)
        return min(wanted, 0.42 * math.dist(*self._tip(leg, -switch.way)))


def _fading(at: XY, way: int) -> Iterator[Shape]:
    """The track goes on in another row."""
    for n in range(1, 4):
        yield Disc((at[0] + way * 6 * n, at[1]), 1.7, faded(TRACK, 1.15 - 0.22 * n))
