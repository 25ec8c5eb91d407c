"""The first screen: a picture of each station's desk, and the ways to begin at it."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import pygame

from panel.frozen import frozen
from panel.layout import Station
from panel.layout.listing import Listing, Offered, loaded
from panel.presenter.indications import Indications
from panel.presenter.pages.station_list import StationCard, StationList, Ways
from panel.records.user_settings import Settings
from panel.ui.desk.parts import part_views
from panel.ui.desk.still_picture import draw_desk
from panel.ui.sprite_cache import fetch_picture, keep_picture
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action, button_row
from panel.ui.widgets.pane import Form, Pane, Sketch, cell
from panel.ui.widgets.scaling import Box, Stage, stamp
from panel.ui.widgets.screen import HEIGHT, WIDTH, Screen
from panel.ui.widgets.views import View
from panel.words import Language, msg

Pictures = dict[str, tuple[Offered, Language, pygame.Surface]]  # the latest of each station

_CARDS: Box = (40, 150, WIDTH - 80, 696)
_GAP = 16
_MOST_ROWS = 3  # more stations than this stand side by side


@frozen
class _Places:
    """Where things go on a card, from its corner."""

    picture: Box
    name: Box
    summary: Box
    buttons: Box  # its height is that of one of the two rows
    type_size: int


def _wide_card(width: float, height: float) -> _Places:
    x = min(856, 2.8 * height + 40)
    room = width - x - 24
    return _Places(
        picture=(12, 6, x - 32, height - 12),
        name=(x, 0.03 * height, room, 0.23 * height),
        summary=(x, 0.26 * height, room, 0.26 * height),
        buttons=(x, 0.54 * height, room, 0.215 * height),
        type_size=21,
    )


def _tall_card(width: float, height: float) -> _Places:
    room = width - 28
    return _Places(
        picture=(8, 6, width - 16, height - 194),
        name=(14, height - 190, room, 38),
        summary=(14, height - 154, room, 50),
        buttons=(14, height - 100, room, 48),
        type_size=17,
    )


def _cards(count: int) -> Iterator[tuple[Box, _Places]]:
    left, top, width, height = _CARDS
    columns, rows = (1, max(count, 2)) if count <= _MOST_ROWS else (math.ceil(count / 2), 2)
    across, down = (width + _GAP) / columns, (height + _GAP) / rows
    size = (across - _GAP, down - _GAP)
    for n in range(count):
        row, column = divmod(n, columns)
        indent = max(0, (row + 1) * columns - count) * across / 2  # a short row is centred
        corner = (left + indent + column * across, top + row * down)
        yield (*corner, *size), (_wide_card if columns == 1 else _tall_card)(*size)


class _CardForm(Form):
    def __init__(self, page: StationList, number: int, places: _Places) -> None:
        super().__init__()
        self._card: StationCard = page.view().stations[number - 1]
        self._reference = page.offered[number - 1].reference
        self._act = page.act
        self._number = number
        self._places = places

    def compose(self, sketch: Sketch) -> None:
        card, places = self._card, self._places
        sketch.text(card.name, places.name, round(places.type_size * 1.65), bold=True)
        sketch.text(card.summary, places.summary, places.type_size, theme.DIM)
        for n, (way, choice) in enumerate(zip(Ways._fields, card.choices, strict=True)):
            box = cell(places.buttons, n, 2, places.buttons[3])
            do = partial(self._act, choice.line) if choice.line else None
            key = str(self._number) if way == "desk" else ""
            if do and way == "desk":
                sketch.spot(places.picture, Action(choice.label, "", do), "picture")
            tag = (way, self._reference)
            sketch.button(choice.label, box, do, tag, chosen=choice.chosen, key=key)


class ChooserScreen(Screen):
    """`pictures` outlives it, so that a station is painted once for each size and language."""

    def __init__(
        self,
        page: StationList,
        settings: Settings,
        close: Callable[[], None],
        pictures: Pictures | None = None,
    ) -> None:
        super().__init__(settings)
        self._pictures = {} if pictures is None else pictures
        self._page = page
        self._close = close
        self._unpainted: list[tuple[pygame.Surface, Listing, pygame.Rect]] = []

    def chores(self) -> Iterator[object]:
        """The pictures that were not in the cache come after the first frame."""
        while self._unpainted and self._built:
            still, listing, area = self._unpainted.pop(0)
            keep_picture(self._key(listing, area), self._paint(still, listing, area))
            self._built[1].invalidate()
            yield listing

    def build(self, still: pygame.Surface) -> list[View]:
        """A card for each station, in up to three rows."""
        stage, language = Stage.fitting((WIDTH, HEIGHT), still.get_rect()), self.language
        shown, stations = self._page.view(), self._page.offered
        lines = (
            (shown.title, 56, theme.INK, 56),
            (shown.introduction, 25, theme.DIM, 114),
            (shown.note.words, 18, theme.TONES[shown.note.tone], 872),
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
        self.panes, self._unpainted = [], []
        cards = zip(stations, _cards(len(stations)), strict=True)
        for number, (station, (box, places)) in enumerate(cards, start=1):
            theme.rounded(still, stage.rect(box), theme.PANEL, stage.length(14))
            left, top, width, height = places.picture
            area = stage.rect((box[0] + left, box[1] + top, width, height))
            self._show_picture(still, station, area)
            card = _CardForm(self._page, number, places)
            self.panes.append(Pane(partial(_itself, card), stage, box, language, self.focused))
        actions = (self.language_action(), Action(msg("Quit"), "q", self._close))
        self.buttons = button_row(actions, stage, (WIDTH - 10, 7), language, from_right=True)
        return [*self.panes, *self.buttons, *self.rings(self.buttons, stage)]

    def _show_picture(self, still: pygame.Surface, station: Offered, area: pygame.Rect) -> None:
        picture, kept = None, self._pictures.get(station.reference)
        if kept and kept[0] is station and (kept[1], kept[2].size) == (self.language, area.size):
            picture = kept[2]
        elif isinstance(station, Listing):
            picture = fetch_picture(self._key(station, area))
        if picture:
            still.blit(picture, area)
        elif isinstance(station, Listing):
            self._unpainted.append((still, station, area))
        else:
            self._paint(still, station, area)

    def _paint(self, still: pygame.Surface, station: Offered, area: pygame.Rect) -> pygame.Surface:
        picture = pygame.Surface(area.size)
        picture.fill(theme.PANEL)
        _draw_picture(picture, loaded(station), picture.get_rect(), self.language)
        self._pictures[station.reference] = (station, self.language, picture)
        still.blit(picture, area)
        return picture

    def _key(self, listing: Listing, area: pygame.Rect) -> object:
        return "card", listing.stamp, area.size, self.language.code


def _itself(form: Form) -> Form:
    return form


def _draw_picture(
    still: pygame.Surface, station: Station, area: pygame.Rect, language: Language
) -> None:
    if station.is_worked_by_screen:
        from panel.ui.workstation.thumbnail import draw_portrait

        draw_portrait(still, station, area.scale_by(0.97, 0.95), language)
        return
    desk = Stage.fitting(station.board.size, area.scale_by(0.97, 0.95))
    still.set_clip(area)
    draw_desk(still, station, desk)
    for view in part_views(Indications.at_rest(station), desk):
        view.look(0)
        view.draw(still)
    still.set_clip(None)
