"""A station's diagram in one language, as figures that a canvas can keep."""

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import pygame

from panel.operations.track import Edge
from panel.schematic import ScreenPlan
from panel.schematic.indications import Look, TrackLook
from panel.schematic.plan import Thing
from panel.ui.widgets.scaling import XY
from panel.ui.workstation import palette
from panel.ui.workstation.labels import Label, Labels
from panel.ui.workstation.rails import Rails
from panel.ui.workstation.shapes import Shape, Writing, between, block, extent, outline
from panel.ui.workstation.symbols import symbol_of
from panel.words import Language

Figure = tuple[int, tuple[Shape, ...]]  # higher layers are drawn over lower ones

SMALL = 0.74  # the scale below which the usual labels are hard to read

_MARGIN = 10
_TRACK_LAYERS = {"grey": 1, "red": 3}
_SYMBOL_LAYER = 5
_PLATE = (58, 20)
_BERTH = 64  # the least free track that holds a train number


class Drawing:
    """The geometry of a plan: its labels, what lies near a point, and each figure."""

    def __init__(self, plan: ScreenPlan, language: Language, small: bool = False) -> None:
        """One that may be shown `small` has a second set of labels, larger and fewer."""
        self.plan = plan
        self.language = language
        self.labels = labels = Labels(plan, language)
        self._label_sets = [(labels, (SMALL * small, math.inf))]
        if small:
            self._label_sets.append((Labels(plan, language, enlarged=1.4), (0, SMALL)))
        self._rails = Rails(plan)
        self._sections = {t.device: t for t in plan.things if t.kind == "section"}
        self._stretches = [
            (edge, start, end)
            for edge, pieces in plan.lines.items()
            for piece in pieces
            for start, end in pairwise(piece)
        ]
        self._targets = [(t, self.rect_of(t)) for t in plan.things if _answers(t)]
        self._targets += [(thing, label.rect) for thing, label in labels.placed.items()]
        self._target_rects = [rect for _, rect in self._targets]
        self._in_track = dict(self._berths())
        self._beside: dict[Edge, XY] = {}
        rects = [
            *self._target_rects,
            *(extent(shapes) for _, (_, shapes) in self.backdrop()),
            *(pygame.FRect(x - 14, y - 9, 28, 18) for _, *ends in self._stretches for x, y in ends),
        ] or [pygame.FRect(0, 0, 100, 100)]
        self.bounds = rects[0].unionall(rects).inflate(2 * _MARGIN, 2 * _MARGIN)

    def backdrop(self) -> Iterator[tuple[Hashable, Figure]]:
        """The platforms and captions, which never change."""
        for platform in self.plan.platforms:
            (left, top), (right, bottom) = platform.corners
            box = (left, top, right - left, bottom - top)
            middle, size = ((left + right) / 2, (top + bottom) / 2), min(12, box[3] * 0.85)
            name = Writing(self.language(platform.text), middle, size, palette.POINTS_LABEL)
            edge = outline(box, 1, palette.faded(palette.TRACK, 0.5))
            yield platform, (0, (block(box, palette.PLATFORM), *edge, name))
        for each in self.plan.captions:
            text, colour = self.language(each.text), palette.HUES[each.colour]
            yield each, (0, (Writing(text, each.at, each.size, colour, bold=each.size > 15),))

    def figure(self, key: Edge | Thing, look: TrackLook | Look, lit: bool) -> Figure:
        """A track, or a thing with its label. `lit` is the phase of the flashing."""
        if isinstance(key, Edge):
            assert isinstance(look, TrackLook)
            layer = 4 if look.stroke else _TRACK_LAYERS.get(look.colour, 2)
            return layer, tuple(self._rails.track(key, look, lit))
        assert isinstance(look, Look)
        if key.kind == "points":
            shapes = list(self._rails.blades(key, look, lit))
        else:
            shapes = list(symbol_of(key, look, lit, self.language))
        colour = palette.POINTS_LABEL if key.kind in ("points", "derailer") else palette.LABEL
        colour, bold = palette.BLOCKED if look.blocked else colour, key.kind == "section"
        for labels, scales in self._label_sets if look.colour != "none" else ():
            if label := labels.placed.get(key):
                shapes.append(
                    Writing(label.text, label.rect.center, label.size, colour, bold, scales)
                )
        return _SYMBOL_LAYER + look.blocked, tuple(shapes)

    def label_at(self, thing: Thing, scale: float) -> Label | None:
        """The one that is shown at this scale."""
        shown = (labels for labels, (least, most) in self._label_sets if least <= scale < most)
        return next(shown, self.labels).placed.get(thing)

    def rect_of(self, thing: Thing) -> pygame.FRect:
        """Its symbol, in the diagram's units."""
        usual = (34, 12) if thing.kind == "section" else (14, 14)
        rect = self.labels.symbols.get(thing) or pygame.FRect((0, 0), usual)
        return rect.move_to(center=thing.at)

    def berth(self, edges: Sequence[Edge]) -> XY:
        """For the number of a train on these: as far forward as there is room, or by its head."""
        if edge := next((each for each in reversed(edges) if each in self._in_track), None):
            return self._in_track[edge]
        if edges[-1] not in self._beside:
            start, end, *_ = self.plan.lines[edges[-1]][0]
            self._beside[edges[-1]] = self.labels.room_near(between(start, end, 0.5), _PLATE)
        return self._beside[edges[-1]]

    def things_near(self, at: XY, reach: float) -> list[Thing]:
        """The nearest first, by symbol or label, and last of all the section there."""
        point, probe = pygame.Vector2(at), pygame.FRect(at, (0, 0)).inflate(2 * reach, 2 * reach)

        def distance(n: int) -> tuple[float, float]:
            rect = self._target_rects[n]
            nearest = pygame.FRect(at, (0, 0)).clamp(rect).topleft
            return point.distance_to(nearest), point.distance_to(rect.center)

        near = sorted(probe.collidelistall(self._target_rects), key=distance)
        things = [self._targets[n][0] for n in near]
        tracks = (
            e for e, start, end in self._stretches if probe.inflate(6, 6).clipline(start, end)
        )
        things += [self._sections[e.section] for e in tracks if e.section in self._sections]
        return list(dict.fromkeys(things))

    def _berths(self) -> Iterator[tuple[Edge, XY]]:
        """Where a train's number stands in each track that has room for one."""
        symbols = list(self.labels.symbols.values())
        for edge, (left, y), (right, other_y) in self._stretches:
            if abs(y - other_y) < 1:
                stretch = pygame.FRect(left, y - 9, right - left, 18)
                taken = sorted(
                    (symbols[n].left, symbols[n].right) for n in stretch.collidelistall(symbols)
                )
                marks = [left + 4, *(x for pair in taken for x in pair), right - 4]
                start, end = max(
                    zip(marks[::2], marks[1::2], strict=True), key=lambda p: p[1] - p[0]
                )
                if end - start >= _BERTH:
                    yield edge, ((start + end) / 2, y)


drawing_of = lru_cache(maxsize=8)(Drawing)


def _answers(thing: Thing) -> bool:
    """A section is found by its track. A marker that is only a sign must not hide its neighbour."""
    if thing.kind == "marker":
        return any(
            (thing.device, thing.words, thing.commands, thing.inputs, thing.cases, thing.area)
        )
    return thing.kind != "section"
