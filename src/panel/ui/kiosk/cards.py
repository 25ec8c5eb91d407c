"""Where everything goes in the bar above the station, and in the card below it."""

from panel.exhibit.kiosk_view import Bar, Card
from panel.ui.kiosk.kiosk_form import KioskForm
from panel.ui.widgets import theme
from panel.ui.widgets.icons import symbol
from panel.ui.widgets.pane import Sketch
from panel.ui.widgets.scaling import Box

# One unit is one pixel on the smallest screen.
SIZE = (1024, 600)
BAR: Box = (0, 0, 1024, 58)
FACE: Box = (0, 58, 1024, 352)
FOOT: Box = (0, 410, 1024, 190)
LINESIDE: Box = (616, 414, 400, 124)

_CARD: Box = (8, 414, 600, 180)
_SLOT: Box = (616, 544, 400, 50)


class BarForm(KioskForm[Bar]):
    """The museum's title, the caption of the sounds, and the languages."""

    box = BAR

    def lay_out(self, sketch: Sketch, shown: Bar) -> None:
        """The title makes room for the way back."""
        left = 158 if shown.back else 14
        if shown.back:
            self.offer(sketch, shown.back, (8, 4, 136, 50), icon="left")
        sketch.text(shown.title, (left, 4, 456 - left, 50), 25, bold=True, verbatim=True)
        if shown.sounds:
            sketch.ground((464, 6, 260, 46))
            sketch.text(shown.sounds, (474, 6, 242, 46), 16, icon="sound")
        for n, choice in enumerate(shown.languages):
            self.offer(sketch, choice, (732 + 145 * n, 4, 139, 50), 22, "tick" * choice.chosen)


class CardForm(KioskForm[Card]):
    """What there is to read, and what can be chosen."""

    box = FOOT

    def lay_out(self, sketch: Sketch, shown: Card) -> None:
        """All but the menu leave room for the picture of the train."""
        match shown.kind:
            case "menu":
                self._menu(sketch, shown)
            case "won":
                self._ending(sketch, shown)
            case "welcome":
                sketch.ground(_CARD)
                sketch.text(shown.heading, (26, 420, 564, 46), 30, theme.AMBER, bold=True)
                sketch.text(shown.text, (26, 464, 564, 122), 25, verbatim=True)
                self.offer(sketch, shown.choices[0], _SLOT, 22, "hand")
            case "demonstration":
                self._step(sketch, shown)
                self.offer(sketch, shown.choices[0], _SLOT, 22, "hand")
            case "asking":
                self._step(sketch, shown, urgent=True)
                self.offer(sketch, shown.choices[0], _SLOT)
            case "watching":
                self._step(sketch, shown)
                sketch.text(shown.choices[0].label, _SLOT, 20, theme.DIM, centred=True)

    def _step(self, sketch: Sketch, card: Card, urgent: bool = False) -> None:
        sketch.ground(_CARD, edge=theme.GUIDE if urgent else None)
        colour, icon = (theme.GUIDE, "hand") if urgent else (theme.AMBER, "")
        sketch.text(card.heading, (26, 420, 564, 28), 17, colour, bold=True, icon=icon)
        sketch.text(card.text, (26, 446, 564, 114), 28, bold=True)
        sketch.text(card.caption, (26, 558, 564, 32), 18, theme.DIM)

    def _ending(self, sketch: Sketch, card: Card) -> None:
        sketch.ground(_CARD, edge=theme.AMBER)
        star = sketch.stage.rect((28, 448, 108, 108))
        sketch.picture.blit(symbol("star", min(star.size), theme.AMBER), star)
        sketch.text(card.heading, (156, 422, 436, 52), 36, theme.AMBER, bold=True)
        sketch.text(card.text, (156, 472, 436, 112), 24, verbatim=True)
        again, more = card.choices
        self.offer(sketch, again, (616, 544, 170, 50))
        self.offer(sketch, more, (792, 544, 224, 50))

    def _menu(self, sketch: Sketch, card: Card) -> None:
        width, size = (340, 22) if card.choices else (1008, 28)
        sketch.ground((8, 414, width, 180))
        sketch.text(card.heading, (26, 422, width - 36, 46), 29, theme.AMBER, bold=True)
        sketch.text(card.text, (26, 468, width - 36, 118), size)
        columns = 1 if len(card.choices) < 4 else 2
        rows = -(-len(card.choices) // columns)
        for n, choice in enumerate(card.choices):
            across, down = 668 / columns, 188 / rows
            box = (356 + n % columns * across, 414 + n // columns * down, across - 8, down - 8)
            self.offer(sketch, choice, box, 24, "star" * choice.chosen)
