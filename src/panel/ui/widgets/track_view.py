"""The tracks as they really lie, with the trains on them. The desk shows none of this."""

from collections.abc import Hashable, Iterator
from itertools import pairwise

import pygame
from pygame import Vector2

from panel.operations.track import Edge, Stop
from panel.railway.journal import Sighting
from panel.railway.movement import Movement
from panel.training import Run
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.scaling import Box, Stage, stamp
from panel.ui.widgets.views import View
from panel.words import Language

_RAIL = (150, 158, 160)
_SHORTEST_TRAIN = 24
_WHISTLE_SHOWN, _SIGHT_SHOWN = 8000, 30_000  # simulated milliseconds
_STOP = (240, 84, 70)


class TrackView(View):
    def __init__(self, run: Run, stage: Stage, box: Box, language: Language) -> None:
        self.bounds = stage.rect(box)
        self._run = run
        self._language = language
        self._yard = run.world.yard
        self._plan = self._yard.plan
        self._stage = Stage.fitting(self._plan.size, self.bounds)
        size = self._stage.length(15)
        captions = [(language(text), at) for text, at in self._plan.captions]
        for place, edge in self._plan.places.items():
            if place.isdecimal():
                x, y = self._plan.nodes[edge.left]
                if any(stop.kind == "signal" for stop in self._plan.stops_at(edge.left, -1)):
                    x = (x + self._plan.nodes[edge.right][0]) / 2 - 10  # clear of that signal
                captions.append((place, (x + 10, y - 11)))
        self._captions = [(typeface.render(text, size, theme.DIM), at) for text, at in captions]

    def look(self, now: int) -> Hashable:
        facts, plan = self._run.world.bystander, self._plan
        return (
            tuple(
                tuple((round(p.x), round(p.y)) for p in self._body(m))
                for m in self._yard.movements.values()
            ),
            tuple(each.goal for each in self._yard.movements.values()),
            tuple(facts[switch.name] for switch in plan.switches.values()),
            tuple(stop.clear_when.holds(facts) for stop in plan.stops),
            tuple(map(self._run.world.is_blocked, plan.areas)),
            tuple(map(self._is_dark, plan.stops)),
            self._sighting(),
        )

    def draw(self, target: pygame.Surface) -> None:
        world, unit = self._run.world, self._stage.length
        unset = {
            leg: switch.node
            for switch in self._plan.switches.values()
            for position, leg in switch.legs.items()
            if world.facts[switch.name] != position
        }
        for edge in self._plan.edges:
            start, end = self._ends(edge, -1 if unset.get(edge) == edge.right else 1)
            if edge in unset:  # a gap shows that the points do not lead here
                start = start.move_towards(end, unit(17))
            if edge.area and world.is_blocked(edge.area):
                for step in range(0, round(start.distance_to(end)), unit(10)):
                    dash = [start.move_towards(end, step + n) for n in (0, unit(5))]
                    pygame.draw.aaline(target, _STOP, dash[0], dash[1], unit(4))
            else:
                pygame.draw.aaline(target, _RAIL, start, end, unit(3))
        for picture, at in self._captions:
            stamp(target, picture, self._stage.point(at))
        for stop in self._plan.stops:
            self._draw_stop(target, stop)
        for movement in self._yard.movements.values():
            self._draw_movement(target, movement)
        if sighting := self._sighting():
            self._draw_sighting(target, sighting)

    def _is_dark(self, stop: Stop) -> bool:
        return any(self._run.world.facts[name] == "dark" for name in stop.clear_when.devices())

    def _place_of(self, hand_signal: Stop) -> Stop:
        """Of the places where it applies, the one that is nearest to a movement."""
        places = [stop for stop in self._plan.stops if stop.name == hand_signal.name]
        heads = [list(self._body(movement))[-1] for movement in self._yard.movements.values()]

        def distance(stop: Stop) -> float:
            at = self._stage.point(self._plan.nodes[stop.node])
            return min((head.distance_to(at) for head in heads), default=0)

        return min(places, key=distance)

    def _sighting(self) -> Sighting | None:
        sighting = self._run.journal.sighting
        lasts = _WHISTLE_SHOWN if sighting and sighting.movement else _SIGHT_SHOWN
        return sighting if sighting and self._run.now - sighting.time < lasts else None

    def _draw_sighting(self, target: pygame.Surface, sighting: Sighting) -> None:
        """Along the top, and over the movement if it is its whistle."""
        unit, words = self._stage.length, self._language.capitalised(sighting.words)
        text = typeface.fitted(words, unit(17), self.bounds.w - unit(24), theme.PANEL, bold=True)
        bubble = text.get_rect().inflate(unit(18), unit(2))
        bubble.midtop = self.bounds.midtop
        if movement := self._yard.movements.get(sighting.movement or ""):
            head = list(self._body(movement))[-1]
            bubble.centerx = round(head.x)
            for share in (0.2, 0.45, 0.72):  # puffs of steam
                puff = head.lerp((head.x, bubble.bottom), share)
                pygame.draw.aacircle(target, theme.PAPER, puff, unit(2 + 5 * share))
        bubble.clamp_ip(self.bounds)
        theme.rounded(target, bubble, theme.PAPER, unit(9))
        stamp(target, text, bubble.center)

    def _ends(self, edge: Edge, way: int) -> tuple[Vector2, Vector2]:
        start, end = (
            Vector2(self._stage.point(self._plan.nodes[edge.end(w)])) for w in (-way, way)
        )
        return start, end

    def _body(self, movement: Movement) -> Iterator[Vector2]:
        """From tail to head."""
        head = movement.at(self._run.now)[0]
        tail, passed = head - movement.vehicle.metres, 0.0
        for edge in movement.edges:
            start, end = self._ends(edge, movement.way)
            for metres in (tail, head):
                yield start.lerp(end, min(1, max(0, (metres - passed) / edge.metres)))
            passed += edge.metres

    def _draw_stop(self, target: pygame.Surface, stop: Stop) -> None:
        unit, at = self._stage.length, Vector2(self._stage.point(self._plan.nodes[stop.node]))
        clear = stop.clear_when.holds(self._run.world.facts)
        if stop.kind == "hand":
            if not clear and stop is self._place_of(stop):
                top = at - Vector2(0, unit(24))
                pygame.draw.line(target, theme.INK, at, top, unit(2))
                target.fill(_STOP, pygame.Rect(top, (unit(15), unit(11))))
            return
        if stop.kind != "signal":
            # An open road lies across the track, as a derailer that is on does.
            reach = 18 if stop.kind == "crossing" else 8
            for side in (-1, 1):
                ends = [at + Vector2(0, side * unit(n)) for n in (reach - 5 if clear else 0, reach)]
                pygame.draw.line(target, _RAIL if clear else theme.INK, ends[0], ends[1], unit(3))
            return
        way = stop.ways[0]
        head = at + Vector2(-way * unit(6), way * unit(13))
        if clear:
            corners = [
                head + Vector2(way * x, y) * unit(7) for x, y in ((1, 0), (-0.8, -0.9), (-0.8, 0.9))
            ]
            pygame.draw.polygon(target, theme.GUIDE, corners)
            pygame.draw.aalines(target, theme.GUIDE, True, corners)
        elif self._is_dark(stop):
            pygame.draw.aacircle(target, theme.DIM, head, unit(5), unit(1.5))
        else:
            target.fill(_STOP, pygame.Rect(head - Vector2(unit(5)), (2 * unit(5),) * 2))
        name = typeface.render(stop.name, unit(14), theme.DIM)
        stamp(
            target, name, (round(head.x - way * (unit(10) + name.get_width() / 2)), round(head.y))
        )

    def _draw_movement(self, target: pygame.Surface, movement: Movement) -> None:
        unit, body = self._stage.length, list(self._body(movement))
        if body[0].distance_to(body[-1]) < unit(_SHORTEST_TRAIN):  # the line is drawn shortened
            start, end = self._ends(movement.edges[0], movement.way)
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
        head = theme.INK if movement.goal else theme.AMBER
        pygame.draw.aacircle(target, head, body[-1], unit(6) if movement.goal else unit(9) / 2)
        label = theme.chip(movement.number, unit(13), theme.PANEL, theme.AMBER)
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
