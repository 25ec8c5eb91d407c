"""The flat buttons around the desk, and the rings that point at things."""

from collections.abc import Callable, Hashable, Sequence

import pygame

from panel.frozen import frozen
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.scaling import Stage
from panel.ui.widgets.views import View
from panel.words import Language, Words

HEIGHT = 42


@frozen
class Action:
    """What a button says and does. One with `is_on` has a lamp."""

    label: Words
    key: str
    do: Callable[[], object]
    is_on: Callable[[], bool] | None = None
    tip: Words = ""


class FlatButton(View):
    """A button of the top bar, as wide as its label and its key need."""

    def __init__(
        self, action: Action, stage: Stage, at: tuple[float, float], language: Language
    ) -> None:
        self.action = action
        self._stage = stage
        self._label = typeface.render(
            language(action.label), stage.length(18), theme.INK, bold=True
        )
        self._key = typeface.render(theme.key_name(action.key), stage.length(14), theme.DIM)
        self.width = (self._label.get_width() + self._key.get_width()) / stage.scale + 30
        self.width += 21 if action.is_on else 0
        self.bounds = self.hit = stage.rect((*at, self.width, HEIGHT))

    def look(self, now: int) -> Hashable:
        """Whether its lamp is lit."""
        return self.action.is_on and self.action.is_on()

    def draw(self, target: pygame.Surface) -> None:
        """The lamp is a filled dot when lit, and a ring when not."""
        unit, area = self._stage.length, self.bounds
        theme.rounded(target, area, theme.PANEL, unit(8))
        x = area.x + unit(12)
        if self.action.is_on:
            on = self.action.is_on()
            dot = pygame.Rect(x, area.centery - unit(7), 2 * unit(7), 2 * unit(7))
            theme.rounded(
                target, dot, theme.AMBER if on else theme.DIM, unit(7), 0 if on else unit(2)
            )
            x += unit(21)
        target.blit(self._label, self._label.get_rect(midleft=(x, area.centery)))
        target.blit(
            self._key, self._key.get_rect(midright=(area.right - unit(12), area.centery + unit(1)))
        )


def button_row(
    actions: Sequence[Action],
    stage: Stage,
    at: tuple[float, float],
    language: Language,
    from_right: bool = False,
) -> list[FlatButton]:
    """Side by side, beginning at `at`, or ending there if `from_right`."""
    buttons, x = [], at[0]
    for action in actions:
        buttons.append(FlatButton(action, stage, (x, at[1]), language))
        x += buttons[-1].width + 6
    for button in buttons if from_right else ():
        button.bounds.move_ip(-stage.length(x - 6 - at[0]), 0)
    return buttons


class Ring(View):
    """A line around something, in whichever colour `colour` gives now, if any."""

    def __init__(
        self, around: pygame.Rect, stage: Stage, colour: Callable[[], typeface.Colour | None]
    ) -> None:
        self.bounds = around.inflate(2 * stage.length(3), 2 * stage.length(3))
        self._stage = stage
        self._colour = colour

    def look(self, now: int) -> Hashable:
        """Its colour, or None."""
        return self._colour()

    def draw(self, target: pygame.Surface) -> None:
        """With a dark edge, so that it shows on any ground."""
        if colour := self._colour():
            unit = self._stage.length
            theme.ring(target, self.bounds, colour, unit(13), unit(3.6), unit(1.4), (20, 16, 8))
