"""The first screen: a picture of each station's desk."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pygame

from panel.board import theme, typeface
from panel.board.buttons import Action, button_row
from panel.board.diagram import draw_desk
from panel.board.gestures import Gesture, KeyPress, Press
from panel.board.parts import part_view
from panel.board.screen import DISCLAIMER, HEIGHT, WIDTH, Screen
from panel.board.settings import Settings
from panel.board.stage import Box, Stage, stamp
from panel.board.views import View
from panel.layout import Station
from panel.words import msg

_CARDS: Box = (40, 190, WIDTH - 80, 640)
_GAP = 20


@dataclass
class Card:
    station: Station
    hit: pygame.Rect


class ChooserScreen(Screen):
    def __init__(
        self,
        stations: Sequence[Station],
        settings: Settings,
        choose: Callable[[Station], None],
        close: Callable[[], None],
    ) -> None:
        super().__init__(settings)
        self._stations = stations
        self._choose = choose
        self._close = close
        self.cards: list[Card] = []

    def build(self, still: pygame.Surface) -> list[View]:
        stage, language = Stage.fitting((WIDTH, HEIGHT), still.get_rect()), self.language
        lines = (
            ("Stillerapparat", 62, theme.INK, 78),
            (msg("Choose a panel, and let the trains in."), 25, theme.DIM, 142),
            (DISCLAIMER, 18, theme.DIM, 864),
        )
        for words, size, colour, y in lines:
            text = typeface.render(language(words), stage.length(size), colour, bold=size > 30)
            stamp(still, text, stage.point((WIDTH / 2, y)))
        left, top, width, height = _CARDS
        pitch = (height + _GAP) / max(len(self._stations), 2)
        self.cards = []
        for n, station in enumerate(self._stations):
            card = Card(station, stage.rect((left, top + n * pitch, width, pitch - _GAP)))
            self._draw_card(still, card, n + 1, stage)
            self.cards.append(card)
        actions = (self.language_action(), Action(msg("Quit"), "q", self._close))
        self.buttons = button_row(actions, stage, (WIDTH - 10, 7), language, from_right=True)
        self.targets = [*self.cards, *self.buttons]
        return [*self.buttons, *self.rings(stage)]

    def handle(self, gesture: Gesture) -> bool:
        if super().handle(gesture):
            return True
        chosen = []
        match gesture:
            case Press(at=at):
                chosen = [card for card in self.cards if card.hit.collidepoint(at)]
            case KeyPress(name="up" | "down" as name):
                self.move_focus(1 if name == "down" else -1)
            case KeyPress(name="return" | "enter" | "space"):
                chosen = [card for card in self.cards if card is self.focused] or self.cards
            case KeyPress(name=name):
                chosen = [card for n, card in enumerate(self.cards, start=1) if name == str(n)]
        if chosen:
            self._choose(chosen[0].station)
        return True

    def _draw_card(self, still: pygame.Surface, card: Card, number: int, stage: Stage) -> None:
        unit, station = stage.length, card.station
        theme.rounded(still, card.hit, theme.PANEL, unit(14))
        inside = card.hit.inflate(-unit(36), -unit(28))
        picture = pygame.Rect(inside.topleft, (round(inside.w * 0.54), inside.h))
        desk, engine = Stage.fitting(station.board.size, picture), station.start()
        still.set_clip(card.hit)
        draw_desk(still, station, desk)
        for part in station.board.parts:
            view = part_view(part, station.devices[part.device].kind, engine, desk)
            view.look(0)
            view.draw(still)
        x = picture.right + unit(44)
        name = typeface.render(station.name, unit(44), theme.INK, bold=True)
        summary = typeface.paragraph(
            self.language(station.summary), unit(23), inside.right - x - unit(20), theme.DIM
        )
        y = inside.centery - (name.get_height() + summary.get_height()) // 2
        title = still.blit(name, (x, y))
        still.blit(summary, (x, title.bottom))
        key = theme.chip(str(number), unit(18))
        still.blit(key, key.get_rect(midleft=(title.right + unit(18), title.centery + unit(3))))
        still.set_clip(None)
