"""The help, laid over a darkened desk."""

from collections.abc import Callable

import pygame

from panel.layout import Station
from panel.records.report import DISCLAIMER
from panel.records.user_settings import Settings
from panel.ui.art import levers
from panel.ui.art.materials import Material
from panel.ui.art.sheet import Sheet, union
from panel.ui.desk.still_picture import draw_desk
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action, button_row
from panel.ui.widgets.gestures import Gesture, KeyPress, Press
from panel.ui.widgets.scaling import XY, Stage, stamp
from panel.ui.widgets.screen import DESK, HEIGHT, WIDTH, Screen
from panel.ui.widgets.views import View
from panel.words import Words, msg

_WAYS = (
    (
        msg("Drag"),
        msg("Press one lever and drag through the other. Both go the way you drag."),
        (-1, -1),
    ),
    (
        msg("Leave one held"),
        msg("Right-click one lever, or press Hold first. Then work the other, either way."),
        (1, -1),
    ),
    (msg("Two keys"), msg("A lever stays over for as long as you hold its key. Hold two."), (1, 1)),
    (msg("Two fingers"), msg("On a touch screen, put one finger beside each lever."), (-1, -1)),
)
_GENERAL_KEYS: tuple[tuple[str, Words], ...] = (
    ("Tab", msg("go to the next control")),
    ("Enter", msg("work it, or use the arrow keys")),
    ("F11", msg("full screen")),
)
_COLUMNS, _ROWS = 4, 8
_MARGIN = 40
_PITCH = (WIDTH - 2 * _MARGIN + 16) / _COLUMNS


class HelpScreen(Screen):
    """The ways to hold two levers, and this station's keys."""

    def __init__(self, station: Station, settings: Settings, close: Callable[[], None]) -> None:
        super().__init__(settings)
        self._station = station
        self._close = close

    def build(self, still: pygame.Surface) -> list[View]:
        """Only its buttons can change."""
        stage = Stage.fitting((WIDTH, HEIGHT), still.get_rect())
        draw_desk(
            still,
            self._station,
            Stage.fitting(self._station.board.size, stage.rect(DESK)),
        )
        size = still.get_size()
        small = pygame.transform.smoothscale(still, (96, 54))
        still.blit(pygame.transform.smoothscale(pygame.transform.box_blur(small, 2), size))
        veil = pygame.Surface(size)
        veil.fill((14, 16, 17))
        veil.set_alpha(222)
        still.blit(veil)
        self._write(still, stage, msg("Two levers at once"), (_MARGIN, 24), 30, theme.AMBER)
        for n in range(len(_WAYS)):
            self._draw_way(still, stage, n)
        self._write(still, stage, msg("Keyboard"), (_MARGIN, 352), 30, theme.AMBER)
        self._draw_keys(still, stage)
        notes = msg(
            "Press a signal to see why it is at stop. In the field strip you are the trains "
            "and the neighbours. A § refers to {instruction}; “assumed” marks our guess.",
            instruction=self._station.instruction,
        )
        self._write(still, stage, notes, (_MARGIN, 752), 20, theme.INK)
        self._write(still, stage, DISCLAIMER, (_MARGIN, 840), 20, theme.DIM)
        actions = (self.language_action(), Action(msg("Close"), "f1", self._close))
        self.buttons = button_row(actions, stage, (WIDTH - 10, 7), self.language, True)
        return [*self.buttons, *self.rings(self.buttons, stage)]

    def handle(self, gesture: Gesture) -> bool:
        """Esc closes it, and so does a press anywhere."""
        leaving = isinstance(gesture, KeyPress) and gesture.name == "escape"
        if not super().handle(gesture) and (leaving or isinstance(gesture, Press)):
            self._close()
        return True

    def _write(
        self,
        still: pygame.Surface,
        stage: Stage,
        words: Words,
        at: XY,
        size: int,
        colour: typeface.Colour,
        width: float = WIDTH - 2 * _MARGIN,
    ) -> None:
        text = typeface.paragraph(
            self.language(words), stage.length(size), stage.length(width), colour, bold=size > 20
        )
        still.blit(text, stage.point(at))

    def _draw_way(self, still: pygame.Surface, stage: Stage, n: int) -> None:
        title, text, leans = _WAYS[n]
        x, width = _MARGIN + n * _PITCH, _PITCH - 16
        theme.rounded(still, stage.rect((x, 78, width, 256)), theme.TILE, stage.length(12))
        theme.rounded(
            still, stage.rect((x + 8, 86, width - 16, 124)), (84, 122, 102), stage.length(8)
        )
        for side, lean in zip((-1, 1), leans, strict=True):
            at = stage.point((x + width / 2 + side * 88, 136))
            stamp(still, levers.lever_base(stage.scale, ((-1, 0), (1, 0))), at)
            stamp(still, levers.lever_handle(stage.scale, "red", (lean, 0)), at)
        stamp(still, _cue(n, stage.scale), stage.point((x + width / 2, 146)))
        self._write(still, stage, title, (x + 16, 216), 22, theme.INK, width - 32)
        self._write(still, stage, text, (x + 16, 249), 18, theme.INK, width - 32)

    def _draw_keys(self, still: pygame.Surface, stage: Stage) -> None:
        entries = [*keys_of(self._station)[: _COLUMNS * _ROWS - len(_GENERAL_KEYS)], *_GENERAL_KEYS]
        rows = -(-len(entries) // _COLUMNS)
        for n, (keys, label) in enumerate(entries):
            x, y = stage.point((_MARGIN + n // rows * _PITCH, 422 + n % rows * 41))
            for key in keys.split():
                cap = theme.chip(key, stage.length(17))
                x = still.blit(cap, cap.get_rect(midleft=(x, y))).right + stage.length(7)
            room = stage.point((_MARGIN + (n // rows + 1) * _PITCH - 14, 0))[0] - x
            text = typeface.fitted(
                self.language.capitalised(label), stage.length(18), room, theme.INK
            )
            still.blit(text, text.get_rect(midleft=(x + stage.length(3), y)))


def keys_of(station: Station) -> list[tuple[str, Words]]:
    """Each control once, although a key has both a lock and a hook."""
    controls = dict.fromkeys((part.keys, part.device) for part in station.board.parts if part.keys)
    return [
        (" ".join(map(theme.key_name, keys)), station.devices[name].label)
        for keys, name in controls
    ]


def _cue(way: int, scale: float) -> pygame.Surface:
    """What the hand does: an arrow, a ring, two keys or two fingertips."""
    sheet = Sheet(340, 124, scale)
    keys = (sheet.box((30, 26), 5, (x, 42)) for x in (-88, 88))
    fingers = (sheet.stroke((x, 16), (x + 6, 46), 22) for x in (-132, 44))
    shapes = (
        union(
            sheet.stroke((92, 42), (-100, 42), 5), sheet.polygon((-120, 42), (-98, 31), (-98, 53))
        ),
        abs(sheet.box((130, 76), 12, (-84, -10))) - 2,
        union(*keys),
        union(*fingers),
    )
    sheet.shadow(shapes[way], 2)
    sheet.solid(shapes[way], Material((0.93, 0.9, 0.84), gloss=0.2), 4)
    for x in (-132, 44) if way == 3 else ():
        sheet.fill(sheet.stroke((x, 16), (x + 1.2, 22), 13), (0.86, 0.72, 0.68))  # a nail
    for x in (-88, 88) if way == 2 else ():
        sheet.fill(sheet.polygon((x + 7, 42), (x - 5, 48), (x - 5, 36)), (0.15, 0.15, 0.15))
    return sheet.sprite()
