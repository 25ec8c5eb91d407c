"""What is drawn over the station: rings, the note about what was touched, and notices."""

from collections.abc import Callable, Iterable, Iterator

import pygame

from panel.exhibit.descriptions import Description
from panel.exhibit.kiosk_view import KioskView, Note, Ring
from panel.frozen import frozen
from panel.ui.kiosk.cards import FACE
from panel.ui.kiosk.kiosk_form import KioskForm
from panel.ui.kiosk.station_view import StationView
from panel.ui.widgets import theme
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.icons import symbol
from panel.ui.widgets.pane import Sketch
from panel.ui.widgets.scaling import XY, Box, Stage
from panel.ui.widgets.typeface import Colour
from panel.words import Words

# Units.
RING_REACH = 24  # from the thing, with the badge
_NOTE = (380, 150)
_NOTICE: Box = (152, 64, 720, 56)
_WORTH_A_DETOUR = 120  # to leave one more control or signal uncovered

_INK = (30, 28, 24)


@frozen
class _Mark:
    around: Box
    colour: Colour
    badge: str
    swollen: bool


@frozen
class _Placed:
    marks: tuple[_Mark, ...]
    note: tuple[XY, Description] | None
    notice: Words | None


class OverlayForm(KioskForm[_Placed]):
    """Its rings follow their things as the station slides. They swell while `is_lit`."""

    box = (0, 40, 1024, 390)  # a ring may reach a little outside the station

    def __init__(
        self,
        stage: Stage,
        face: StationView,
        view: Callable[[], KioskView],
        is_lit: Callable[[], bool],
    ) -> None:
        super().__init__(stage, self._place, lambda _: None)
        self._face = face
        self._view = view
        self._is_lit = is_lit
        self._note_at: tuple[object, XY] = (None, (0, 0))

    def covers(self, at: Pixel) -> bool:
        """Whether the note or a notice hides the station there."""
        view = self._view()
        boxes = [(*self._note_at[1], *_NOTE)] * bool(view.note) + [_NOTICE] * bool(view.notice)
        return any(self.stage.rect(box).collidepoint(at) for box in boxes)

    def lay_out(self, sketch: Sketch, shown: _Placed) -> None:
        """The rings lie lowest."""
        for mark in shown.marks:
            _draw_mark(sketch, mark)
        if shown.note:
            ((x, y), told), (width, height) = shown.note, _NOTE
            sketch.ground((x, y, width, height), theme.PAPER, _INK)
            x, width = x + 16, width - 32
            sketch.text(told.name, (x, y + 7, width, 32), 22, _INK, bold=True)
            sketch.text(told.purpose, (x, y + 37, width, 70), 17, _INK, verbatim=True)
            sketch.text(told.state, (x, y + 105, width, 40), 16, (112, 62, 0), bold=True)
        if shown.notice:
            sketch.ground(_NOTICE, edge=theme.AMBER)
            sketch.text(shown.notice, (168, 67, 688, 50), 23, bold=True, centred=True)

    def _place(self) -> _Placed:
        view = self._view()
        marks = [*self._marks(view.rings, theme.GUIDE, self._is_lit())]
        marks += self._marks(view.put_back, theme.BREACH)
        if (note := view.note) is None:
            return _Placed(tuple(marks), None, view.notice)
        if self._note_at[0] != note.keep_clear:
            self._note_at = (note.keep_clear, self._place_for(note))
        if all(ring.thing != note.thing for ring in view.rings):
            marks += self._marks([Ring(note.thing, "")], theme.PAPER)
        return _Placed(tuple(marks), (self._note_at[1], note.told), view.notice)

    def _marks(
        self, rings: Iterable[Ring], colour: Colour, swollen: bool = False
    ) -> Iterator[_Mark]:
        for ring in rings:
            if box := self._box_of(ring.thing):
                yield _Mark(box, colour, ring.badge, swollen)

    def _box_of(self, thing: str) -> Box | None:
        rect, scale, (x, y) = self._face.rect_of(thing), self.stage.scale, self.stage.origin
        if rect is None:
            return None
        return (rect.x - x) / scale, (rect.y - y) / scale, rect.w / scale, rect.h / scale

    def _place_for(self, note: Note) -> XY:
        """Near its thing, clear of what matters next, and over few controls."""
        (width, height), own = _NOTE, self._box_of(note.thing) or (512, 400, 0, 0)
        kept_clear, avoided = (
            list(filter(None, map(self._box_of, each))) for each in (note.keep_clear, note.avoid)
        )

        def cost(at: XY) -> tuple[int, float]:
            cx, cy = at[0] + width / 2, at[1] + height / 2

            def covered(boxes: list[Box], margin: float) -> int:
                return sum(
                    abs(x + w / 2 - cx) < (w + width) / 2 + margin
                    and abs(y + h / 2 - cy) < (h + height) / 2 + margin
                    for x, y, w, h in boxes
                )

            distance = abs(own[0] + own[2] / 2 - cx) + abs(own[1] + own[3] / 2 - cy)
            return covered(kept_clear, 12), distance + _WORTH_A_DETOUR * covered(avoided, -12)

        left, top, across, down = FACE
        columns = range(round(left + 12), round(left + across - width), 31)
        rows = range(round(top + 8), round(top + down - height), 31)
        return min(((x, y) for x in columns for y in rows), key=cost)


def _draw_mark(sketch: Sketch, mark: _Mark) -> None:
    unit, (x, y, width, height), reach = sketch.stage.length, mark.around, RING_REACH
    inset = -2 * unit(reach - (7 if mark.swollen else 4))
    ring = sketch.stage.rect((x - reach, y - reach, width + 2 * reach, height + 2 * reach))
    ring.inflate_ip(inset, inset)
    theme.ring(sketch.picture, ring, mark.colour, min(ring.size) // 2, unit(5), unit(1.5))
    if mark.badge:
        sides = {"left": ring.midleft, "right": ring.midright, "down": ring.midbottom}
        centre = sides.get(mark.badge) or (ring.right - unit(5), ring.bottom - unit(5))
        pygame.draw.aacircle(sketch.picture, theme.DARK, centre, unit(16))
        pygame.draw.aacircle(sketch.picture, mark.colour, centre, unit(14.5))
        picture = symbol(mark.badge, unit(21), theme.DARK)
        sketch.picture.blit(picture, picture.get_rect(center=centre))
