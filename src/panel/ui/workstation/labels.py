"""Finding room for each label, and finding what overlaps."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise, product

import pygame

from panel.files.problems import quoted
from panel.frozen import frozen
from panel.schematic import ScreenPlan
from panel.schematic.plan import Thing
from panel.ui.widgets.scaling import XY
from panel.ui.workstation.shapes import around, size_of
from panel.ui.workstation.symbols import size_of_symbol
from panel.words import Language, Words, msg

_SIZES = {"points": 12, "derailer": 12, "section": 14}
_USUAL_SIZE = 13
_ENOUGH = 24  # places clear of tracks and symbols, to choose among
_HALF_TRACK = 3.2
_APART = (7, 2)  # so that two labels are not read as one
_PILE = 50  # symbols on one spot: no search would find room
_MOST_CLASHES = 200


@frozen
class Label:
    """A text that has been given its place."""

    text: str
    size: float
    rect: pygame.FRect


@frozen
class Clash:
    """Two parts of the diagram that lie over each other."""

    first: str
    second: str  # empty for a track
    at: XY

    @property
    def words(self) -> Words:
        """The warning for the station's author."""
        return msg(
            "{first} overlaps {second} near [{x}, {y}] of the diagram.",
            first=quoted(self.first),
            second=quoted(self.second) if self.second else msg("a track"),
            x=round(self.at[0]),
            y=round(self.at[1]),
        )


class Labels:
    """Each label takes the best free place beside its symbol, in an order that depends on nothing
    but the plan and the language. Enlarged labels that find no room are left out."""

    def __init__(self, plan: ScreenPlan, language: Language, enlarged: float = 1) -> None:
        self._enlarged = enlarged
        self.symbols = {
            thing: pygame.FRect(around(thing.at, size))
            for thing in plan.things
            if any(size := size_of_symbol(thing, language))
        }
        self.captions = [
            Label(
                text,
                each.size,
                pygame.FRect(around(each.at, size_of(text, each.size, each.size > 15))),
            )
            for each in plan.captions
            if (text := language(each.text))
        ]
        self.placed: dict[Thing, Label] = {}
        self._platforms = [_spanning(*each.corners) for each in plan.platforms]
        self._rails = [
            p for pieces in plan.lines.values() for piece in pieces for p in pairwise(piece)
        ]
        self._rail_boxes = [_spanning(*pair).inflate(8, 8) for pair in self._rails]
        self._fixed = [*self.symbols.values(), *(c.rect for c in self.captions), *self._platforms]
        labelled = [thing for thing in plan.things if language(thing.label)]
        labelled.sort(key=lambda thing: (thing.label_at is None, thing.kind != "signal"))
        choices = {thing: self._choices(thing, language(thing.label)) for thing in labelled}
        for _ in range(3):  # the later rounds let the first ones give way
            for thing in labelled:
                self._place(thing, choices[thing])
        for thing in reversed(labelled) if enlarged > 1 else ():
            self._place(thing, choices[thing])
            rect, others = self.placed[thing].rect, [each.rect for each in self.placed.values()]
            if len(
                rect.inflate(3, 0).collidelistall([*others, *self._fixed])
            ) > 1 or self._rails_under(rect):
                del self.placed[thing]

    def clashes(self) -> Iterator[Clash]:
        """Labels, captions and markers that lie over each other, a symbol or a track."""
        return islice(self._clashes(), _MOST_CLASHES)

    def _clashes(self) -> Iterator[Clash]:
        loose = [(each.text, each.rect) for each in (*self.placed.values(), *self.captions)]
        markers = {  # those that come and go in one place take turns
            thing.at if thing.colour == "none" else thing: (thing.name, rect)
            for thing, rect in self.symbols.items()
            if thing.kind == "marker"
        }
        loose += markers.values()
        others = [(t.name, rect) for t, rect in self.symbols.items() if t.kind != "marker"]
        named = [*loose, *others]
        rects = [rect for _, rect in named]
        for n, (name, rect) in enumerate(named):
            for other in (
                each for each in rect.inflate(-0.5, -0.5).collidelistall(rects) if each > n
            ):
                yield Clash(name, named[other][0], rect.center)
            if n < len(loose) and not name.startswith("marker.") and self._rails_under(rect):
                yield Clash(name, "", rect.center)

    def room_near(self, at: XY, size: XY) -> XY:
        """The nearest place that covers no label or symbol. It may lie in the track at `at`."""
        taken = [*self._fixed, *(label.rect for label in self.placed.values())]

        def cost(step: XY) -> float:
            rect = pygame.FRect(around((at[0] + step[0], at[1] + step[1]), size))
            covered = (
                len(rect.collidelistall(taken)) + (self._rails_under(rect) if step[1] else 0) / 2
            )
            return 200 * covered + abs(step[0]) + 1.5 * abs(step[1])

        across, down = min(product(range(-48, 49, 8), range(-36, 37, 2)), key=cost)
        return at[0] + across, at[1] + down

    def _choices(self, thing: Thing, text: str) -> list[tuple[float, Label]]:
        """Each with what it costs, whatever the other labels do."""
        size = _SIZES.get(thing.kind, _USUAL_SIZE) * self._enlarged
        room = size_of(text, size, thing.kind == "section")
        if self._enlarged > 1:  # small type is set wider than its size says
            room = (room[0] * 1.06 + 4, room[1])
        own = self.symbols.get(thing) or pygame.FRect(around(thing.at, (6, 6)))
        choices, free = [], 0
        given = [(0.0, thing.label_at)] if thing.label_at and self._enlarged == 1 else None
        if len(own.inflate(40, 40).collidelistall(self._fixed)) > _PILE:
            at = thing.label_at or (0, 0)
            rect = pygame.FRect(around((thing.at[0] + at[0], thing.at[1] + at[1]), room))
            return [(0, Label(text, size, rect))]
        for cost, (dx, dy) in given or sorted(_offsets(thing, own.size, room)):
            if free == _ENOUGH:
                break
            rect = pygame.FRect(around((thing.at[0] + dx, thing.at[1] + dy), room))
            cost += 1000 * (len(rect.collidelistall(self._fixed)) + self._rails_under(rect))
            cost += 12 * self._rails_under(rect.inflate(4, 2))
            near = rect.inflate(_APART).collidelistall(self._fixed)
            cost += 15 * sum(self._fixed[n] is not own for n in near)
            free += cost < 1000
            choices.append((cost, Label(text, size, rect)))
        return choices

    def _place(self, thing: Thing, choices: Sequence[tuple[float, Label]]) -> None:
        if len(choices) == 1:
            self.placed[thing] = choices[0][1]
            return
        others = [label.rect for each, label in self.placed.items() if each is not thing]

        def cost(choice: tuple[float, Label]) -> float:
            near = choice[1].rect.inflate(_APART).collidelistall(others)
            return choice[0] + sum(
                1000 if choice[1].rect.colliderect(others[n]) else 60 for n in near
            )

        self.placed[thing] = min(choices, key=cost)[1]

    def _rails_under(self, rect: pygame.FRect) -> int:
        wide = rect.inflate(2 * _HALF_TRACK - 1.5, 2 * _HALF_TRACK)
        return sum(
            bool(wide.clipline(*self._rails[n])) for n in rect.collidelistall(self._rail_boxes)
        )


def _spanning(a: XY, b: XY) -> pygame.FRect:
    return pygame.FRect(min(a[0], b[0]), min(a[1], b[1]), abs(a[0] - b[0]), abs(a[1] - b[1]))


def _offsets(thing: Thing, symbol: XY, room: XY) -> Iterable[tuple[float, XY]]:
    """A signal's label goes to the right of the track, and behind the signal, if it can."""
    down = (max(symbol[1], 17 if thing.kind == "section" else 9) + room[1]) / 2 + 2.5
    side, back = (thing.way, -thing.way) if thing.kind == "signal" else (-1, -thing.way)
    flush = max(0.0, (room[0] - symbol[0]) / 2) if thing.kind == "signal" else 0
    slides = (0, 5, -5, 10, -10, 16, -16, 24, -24, 34, -34, 46, -46)
    offsets = [
        (
            abs(slide) + (slide < 0) + 8 * (flip < 0) + 2.5 * lift,
            (back * (flush + slide), side * flip * (down + lift)),
        )
        for slide in slides
        for flip in (1, -1)
        for lift in (0, 6, 13)
    ]
    beside = (symbol[0] + room[0]) / 2 + 5
    first = -1 if thing.kind == "marker" else 20
    return [*offsets, (first, (beside, 0)), (first + 0.5, (-beside, 0))]
