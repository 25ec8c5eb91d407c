"""The first screen: a picture of each station's desk, and the ways to begin at it."""

from collections.abc import Callable, Sequence
from functools import partial

import pygame

from panel.board import theme, typeface
from panel.board.buttons import Action, button_row
from panel.board.diagram import draw_desk
from panel.board.pane import Form, Pane, Sketch, cell
from panel.board.parts import part_view
from panel.board.screen import HEIGHT, WIDTH, Screen
from panel.board.settings import Settings
from panel.board.stage import Box, Stage, stamp
from panel.board.views import View
from panel.layout import Station
from panel.records.report import DISCLAIMER
from panel.words import Words, msg

Ways = Sequence[tuple[Words, str, Callable[[], None] | None]]

_CARDS: Box = (40, 190, WIDTH - 80, 640)
_GAP = 20
_PICTURE_WIDTH = 800


class _StationCard(Form):
    def __init__(self, station: Station, number: int, ways: Ways, height: float) -> None:
        super().__init__()
        self._station = station
        self._number = number
        self._ways = ways
        self._height = height

    def compose(self, sketch: Sketch) -> None:
        station, height, x = self._station, self._height, _PICTURE_WIDTH + 56
        width = _CARDS[2] - x - 24
        sketch.text(station.name, (x, 0.05 * height, width, 0.2 * height), 42, bold=True)
        sketch.text(station.summary, (x, 0.25 * height, width, 0.28 * height), 21, theme.DIM)
        for n, (words, tag, do) in enumerate(self._ways):
            box = cell((x, 0.57 * height, width, 0), n, 2, 0.19 * height)
            key = str(self._number) if tag == "desk" else ""
            if do and tag == "desk":
                sketch.spot((0, 0, x - 20, height), Action(words, "", do), "picture")
            sketch.button(
                words, box, do, (tag, station.reference), chosen=n == 0 and bool(do), key=key
            )


class ChooserScreen(Screen):
    def __init__(
        self,
        stations: Sequence[Station],
        settings: Settings,
        ways: Callable[[Station], Ways],
        close: Callable[[], None],
        note: Words = "",
    ) -> None:
        super().__init__(settings)
        self._stations = stations
        self._ways = ways
        self._close = close
        self._note = note

    def build(self, still: pygame.Surface) -> list[View]:
        stage, language = Stage.fitting((WIDTH, HEIGHT), still.get_rect()), self.language
        lines = (
            ("Stillerapparat", 62, theme.INK, 78),
            (
                msg("Choose a panel. If you are new, begin with the first lesson."),
                25,
                theme.DIM,
                142,
            ),
            (self._note or DISCLAIMER, 18, theme.BREACH if self._note else theme.DIM, 864),
        )
        for words, size, colour, y in lines:
            text = typeface.fitted(
                language(words),
                stage.length(size),
                stage.length(WIDTH - 40),
                colour,
                bold=size > 30,
            )
            stamp(still, text, stage.point((WIDTH / 2, y)))
        left, top, width, height = _CARDS
        pitch = (height + _GAP) / max(len(self._stations), 2)
        self.panes = []
        for n, station in enumerate(self._stations):
            box = (left, top + n * pitch, width, pitch - _GAP)
            theme.rounded(still, stage.rect(box), theme.PANEL, stage.length(14))
            _draw_picture(
                still,
                station,
                stage.rect((left + 12, box[1] + 6, _PICTURE_WIDTH + 24, box[3] - 12)),
            )
            card = _StationCard(station, n + 1, self._ways(station), box[3])
            self.panes.append(Pane(partial(_itself, card), stage, box, language, self.focused))
        actions = (self.language_action(), Action(msg("Quit"), "q", self._close))
        self.buttons = button_row(actions, stage, (WIDTH - 10, 7), language, from_right=True)
        return [*self.panes, *self.buttons, *self.rings(self.buttons, stage)]


def _itself(form: Form) -> Form:
    return form


def _draw_picture(still: pygame.Surface, station: Station, area: pygame.Rect) -> None:
    desk, engine = Stage.fitting(station.board.size, area.scale_by(0.97, 0.95)), station.start()
    still.set_clip(area)
    draw_desk(still, station, desk)
    for part in station.board.parts:
        view = part_view(part, station.devices[part.device].kind, engine, desk)
        view.look(0)
        view.draw(still)
    still.set_clip(None)
