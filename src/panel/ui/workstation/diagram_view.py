"""The live diagram: tracks, objects and train numbers, with rings laid over them."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import lru_cache

import pygame

from panel.logic.clock import flash_is_lit
from panel.presenter.workstation.diagram import Diagram, TrainNumber
from panel.presenter.workstation.highlights import Rings
from panel.schematic.indications import Look, Looks
from panel.schematic.plan import Thing
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.scaling import XY
from panel.ui.widgets.typeface import Colour
from panel.ui.widgets.views import View
from panel.ui.workstation import palette
from panel.ui.workstation.canvas import Canvas
from panel.ui.workstation.drawing import Drawing, Figure
from panel.ui.workstation.shapes import Writing, dashes, polygon, size_of
from panel.ui.workstation.viewport import Viewport

_MOST_PATCHES = 24
_NUMBER_SIZE = 16
_NUMBER_LAYER = 7


class DiagramView(View):
    """Draws what `shown` gives. `outlined` gives the id of a thing whose area is marked."""

    is_opaque = True

    def __init__(
        self,
        shown: Callable[[], Diagram],
        drawing: Drawing,
        viewport: Viewport,
        rings: Callable[[], Rings] = dict,
        outlined: Callable[[], str | None] = lambda: None,
    ) -> None:
        self.bounds = viewport.area
        self.drawing = drawing
        self._shown = shown
        self._edges = tuple(drawing.plan.lines)
        self._viewport = viewport
        self._rings = rings
        self._outlined = outlined
        self._canvas = Canvas()
        self._drawn: Diagram | None = None
        self._looks: Looks = {}
        self._lit = True
        self._flashing: Looks = {}
        self._numbers: dict[str, tuple[XY, int]] = {}
        self._area: Thing | None = None
        self._ringed: dict[tuple[int, ...], Colour] = {}
        self._view: tuple[float, Pixel] = (0, (0, 0))
        self._damage: list[pygame.Rect] = []
        self._revision = 0
        for key, figure in drawing.backdrop():
            self._canvas.put(key, figure)

    def look(self, now: int) -> Hashable:
        """Put on the canvas what has changed, and note where that is."""
        viewport, self._damage = self._viewport, []
        rings = self._rings()  # which may move the view
        view = (viewport.scale, viewport.origin)
        self._canvas.set_view(viewport.scale, self.bounds.size)
        diagram = self._shown()
        self._follow_relays(diagram, flash_is_lit(now))
        self._follow_trains(diagram)
        self._follow_choice(rings)
        if view != self._view or len(self._damage) > _MOST_PATCHES:
            self._view, self._damage = view, [self.bounds]
        self._revision += bool(self._damage)
        return self._revision

    def changed(self) -> Sequence[pygame.Rect]:
        """A few small patches, unless the view has moved."""
        return [area.clip(self.bounds) for area in self._damage if area.colliderect(self.bounds)]

    def draw(self, target: pygame.Surface) -> None:
        """Only the target's clip area is painted."""
        self._canvas.show(target, self._viewport.origin)
        line = max(2, round(1.9 * self._viewport.scale))
        for rect, colour in self._ringed.items():
            target.blit(
                _ring(rect[2:], colour, line * (2 if colour == theme.GUIDE else 1)), rect[:2]
            )

    def rect_of(self, thing: Thing) -> pygame.Rect:
        """Its symbol, in pixels of the window. It may be out of view."""
        return self._viewport.pixels(self.drawing.rect_of(thing))

    def things_at(self, at: Pixel, reach: float) -> Iterator[Thing]:
        """`reach` is in pixels. What is not shown now cannot be pointed at."""
        near = self.drawing.things_near(self._viewport.units(at), reach / self._viewport.scale)
        looks = self._shown().objects
        return (thing for thing in near if looks[thing.id].colour != "none")

    def _put(self, key: Hashable, figure: Figure) -> None:
        if area := self._canvas.put(key, figure):
            self._damage.append(area.move(self._viewport.origin))

    def _follow_relays(self, diagram: Diagram, lit: bool) -> None:
        changed = {}
        if diagram is not self._drawn:
            looks: Looks = dict(zip(self._edges, diagram.tracks, strict=True))
            looks.update((thing, diagram.objects[thing.id]) for thing in self.drawing.plan.things)
            changed = {key: look for key, look in looks.items() if self._looks.get(key) != look}
            self._drawn, self._looks = diagram, looks
            self._flashing = {
                key: look
                for key, look in looks.items()
                if look.flash or (isinstance(look, Look) and look.releasing)
            }
        if lit != self._lit:
            changed |= self._flashing
        self._lit = lit
        for key, look in changed.items():
            self._put(key, self.drawing.figure(key, look, lit))

    def _follow_trains(self, diagram: Diagram) -> None:
        numbers = {train.number: (self.berth(train), train.way) for train in diagram.trains}
        for number in self._numbers.keys() - numbers.keys():
            self._damage += [
                area.move(self._viewport.origin) for area in self._canvas.remove(number)
            ]
        for number, (at, way) in numbers.items() - self._numbers.items():
            self._damage += [
                area.move(self._viewport.origin) for area in self._canvas.remove(number)
            ]
            self._put(number, _train_number(number, at, way))
        self._numbers = numbers

    def berth(self, train: TrainNumber) -> XY:
        """Where its number stands, in the diagram's units."""
        return self.drawing.berth([self._edges[n] for n in train.tracks])

    def _follow_choice(self, rings: Rings) -> None:
        ringed, things = {}, self.drawing.plan.by_id
        for name, tone in rings.items():
            if (thing := things.get(name)) and not thing.box:
                rect, grow = self.drawing.rect_of(thing), (8, 5)
                if tone == "guide":  # larger, and round the label that the text names
                    label = self.drawing.label_at(thing, self._viewport.scale)
                    rect, grow = rect.union(label.rect if label else rect), (18, 16)
                across, down = (round(side * max(1, self._viewport.scale)) for side in grow)
                place = self._viewport.pixels(rect).inflate(across, down)
                ringed[tuple(place)] = palette.RINGS[tone]
        self._damage += [pygame.Rect(rect) for rect, _ in ringed.items() ^ self._ringed.items()]
        self._ringed = ringed
        if (thing := things.get(self._outlined() or "")) is not self._area:
            self._area = thing
            self._put("area", _dashed_area(thing.area if thing else ()))


class Blind(View):
    """Hides what would show of the diagram round a drawer."""

    def __init__(self, bounds: pygame.Rect, is_down: Callable[[], bool]) -> None:
        self.bounds = bounds
        self._is_down = is_down

    def look(self, now: int) -> Hashable:
        """Whether it is down."""
        return self._is_down()

    def draw(self, target: pygame.Surface) -> None:
        """Nothing while it is up."""
        if self._is_down():
            target.fill(theme.PANEL, self.bounds)


def _plate(number: str) -> XY:
    return size_of(number, _NUMBER_SIZE, True)[0] + 14, 18


def _train_number(number: str, at: XY, way: int) -> Figure:
    """A plate that points the way that the train is going."""
    half, tip = _plate(number)[0] / 2 - 2, 7 * abs(way)
    shapes = [
        polygon(
            at, ((-w, -h), (w - 1, -h), (w - 1 + tip, 0), (w - 1, h), (-w, h)), colour, way or 1
        )
        for w, h, colour in ((half + 2, 11, palette.GROUND), (half, 9.5, palette.HUES["white"]))
    ]
    return _NUMBER_LAYER, (*shapes, Writing(number, at, _NUMBER_SIZE, palette.GROUND, bold=True))


def _dashed_area(places: Sequence[XY]) -> Figure:
    if not places:
        return 0, ()
    xs, ys = zip(*places, strict=True)
    left, right, top, bottom = min(xs) - 24, max(xs) + 24, min(ys) - 24, max(ys) + 24
    corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    return 0, tuple(dashes(corners, 7, 1.8, palette.HUES["green"]))


@lru_cache(maxsize=64)  # saves 0.1 ms for each ring in each frame
def _ring(size: tuple[int, int], colour: typeface.Colour, line: int) -> pygame.Surface:
    picture = pygame.Surface(size, pygame.SRCALPHA)
    theme.rounded(picture, picture.get_rect(), colour, 3 * line)
    picture.fill((255, 255, 255, 52), special_flags=pygame.BLEND_RGBA_MULT)
    theme.rounded(picture, picture.get_rect(), colour, 3 * line, line)
    return picture
