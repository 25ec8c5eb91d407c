"""The strip that draws the tracks as they really lie, with the trains on them."""

from collections.abc import Callable, Hashable
from itertools import pairwise

import pygame
from pygame import Vector2

from panel.presenter.tracks import Marker, Rail, Stretch, TracksView, Train
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.scaling import Box, Stage, stamp
from panel.ui.widgets.views import View
from panel.words import Language, Words

_RAIL = (150, 158, 160)
_SHORTEST_TRAIN = 24
_STOP = (240, 84, 70)


class TrackView(View):
    """It is redrawn whole, when a train has moved by a pixel or anything else has changed."""

    def __init__(
        self, read: Callable[[], TracksView], stage: Stage, box: Box, language: Language
    ) -> None:
        self.bounds = stage.rect(box)
        self._read = read
        self._shown = read()
        self._language = language
        self._stage = Stage.fitting(self._shown.size, self.bounds)
        size = self._stage.length(15)
        self._captions = [
            (typeface.render(language(text), size, theme.DIM), at)
            for text, at in self._shown.captions
        ]

    def look(self, now: int) -> Hashable:
        """The view, with its trains at whole pixels."""
        shown = self._shown = self._read()
        trains = tuple(
            (train.number, train.has_goal, *((round(p.x), round(p.y)) for p in self._body(train)))
            for train in shown.trains
        )
        return trains, shown.rails, shown.markers, shown.seen, shown.seen_at

    def draw(self, target: pygame.Surface) -> None:
        """The trains lie over the signals, and what was seen over all."""
        shown = self._shown
        for rail in shown.rails:
            self._draw_rail(target, rail)
        for picture, at in self._captions:
            stamp(target, picture, self._stage.point(at))
        for marker in shown.markers:
            self._draw_marker(target, marker)
        for train in shown.trains:
            self._draw_train(target, train)
        if shown.seen:
            whistler = next((each for each in shown.trains if each.number == shown.seen_at), None)
            self._draw_sighting(target, shown.seen, whistler)

    def _ends(self, line: Rail | Stretch) -> tuple[Vector2, Vector2]:
        return Vector2(self._stage.point(line.start)), Vector2(self._stage.point(line.end))

    def _body(self, train: Train) -> list[Vector2]:
        """From tail to head."""
        body = []
        for stretch in train.stretches:
            start, end = self._ends(stretch)
            body += [start.lerp(end, stretch.tail), start.lerp(end, stretch.head)]
        return body

    def _draw_rail(self, target: pygame.Surface, rail: Rail) -> None:
        unit, (start, end) = self._stage.length, self._ends(rail)
        if rail.has_gap:
            start = start.move_towards(end, unit(17))
        if rail.is_blocked:
            for step in range(0, round(start.distance_to(end)), unit(10)):
                dash = [start.move_towards(end, step + n) for n in (0, unit(5))]
                pygame.draw.aaline(target, _STOP, dash[0], dash[1], unit(4))
        else:
            pygame.draw.aaline(target, _RAIL, start, end, unit(3))

    def _draw_sighting(self, target: pygame.Surface, seen: Words, whistler: Train | None) -> None:
        """Along the top, and over the train if it is its whistle."""
        unit, words = self._stage.length, self._language.capitalised(seen)
        text = typeface.fitted(words, unit(17), self.bounds.w - unit(24), theme.PANEL, bold=True)
        bubble = text.get_rect().inflate(unit(18), unit(2))
        bubble.midtop = self.bounds.midtop
        if whistler:
            head = self._body(whistler)[-1]
            bubble.centerx = round(head.x)
            for share in (0.2, 0.45, 0.72):  # puffs of steam
                puff = head.lerp((head.x, bubble.bottom), share)
                pygame.draw.aacircle(target, theme.PAPER, puff, unit(2 + 5 * share))
        bubble.clamp_ip(self.bounds)
        theme.rounded(target, bubble, theme.PAPER, unit(9))
        stamp(target, text, bubble.center)

    def _draw_marker(self, target: pygame.Surface, marker: Marker) -> None:
        unit, at = self._stage.length, Vector2(self._stage.point(marker.at))
        clear, way = marker.shows == "clear", marker.way
        if marker.kind == "hand":
            top = at - Vector2(0, unit(24))
            pygame.draw.line(target, theme.INK, at, top, unit(2))
            target.fill(_STOP, pygame.Rect(top, (unit(15), unit(11))))
            return
        if marker.kind != "signal":
            # An open road lies across the track, as a derailer that is on does.
            reach = 18 if marker.kind == "crossing" else 8
            for side in (-1, 1):
                ends = [at + Vector2(0, side * unit(n)) for n in (reach - 5 if clear else 0, reach)]
                pygame.draw.line(target, _RAIL if clear else theme.INK, ends[0], ends[1], unit(3))
            return
        head = at + Vector2(-way * unit(6), way * unit(13))
        if clear:
            corners = [
                head + Vector2(way * x, y) * unit(7) for x, y in ((1, 0), (-0.8, -0.9), (-0.8, 0.9))
            ]
            pygame.draw.polygon(target, theme.GUIDE, corners)
            pygame.draw.aalines(target, theme.GUIDE, True, corners)
        elif marker.shows == "dark":
            pygame.draw.aacircle(target, theme.DIM, head, unit(5), unit(1.5))
        else:
            target.fill(_STOP, pygame.Rect(head - Vector2(unit(5)), (2 * unit(5),) * 2))
        name = typeface.render(marker.name, unit(14), theme.DIM)
        stamp(
            target, name, (round(head.x - way * (unit(10) + name.get_width() / 2)), round(head.y))
        )

    def _draw_train(self, target: pygame.Surface, train: Train) -> None:
        unit, body = self._stage.length, self._body(train)
        if body[0].distance_to(body[-1]) < unit(_SHORTEST_TRAIN):  # the line is drawn shortened
            start, end = self._ends(train.stretches[0])
            body.insert(
                0,
                body[0]
                + (start - end)
                / max(1, start.distance_to(end))
                * (unit(_SHORTEST_TRAIN) - body[0].distance_to(body[-1])),
            )
        for start, end in pairwise(body):
            pygame.draw.aaline(target, theme.AMBER, start, end, unit(9))
            pygame.draw.aacircle(target, theme.AMBER, start, unit(9) / 2)
        head = theme.INK if train.has_goal else theme.AMBER
        pygame.draw.aacircle(target, head, body[-1], unit(6) if train.has_goal else unit(9) / 2)
        label = theme.chip(train.number, unit(13), theme.PANEL, theme.AMBER)
        middle = (body[0] + body[-1]) / 2
        on_it = (
            abs(body[0].x - body[-1].x) > label.get_width() + unit(16) and body[0].y == body[-1].y
        )
        place = label.get_rect(
            center=middle if on_it else (middle.x, self.bounds.bottom - label.get_height() / 2)
        )
        if not on_it:
            pygame.draw.line(
                target,
                theme.AMBER,
                min(body, key=middle.distance_to).lerp(middle, 0.5),
                place.midtop,
            )
        target.blit(label, place.clamp(self.bounds))
