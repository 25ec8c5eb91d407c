"""What is shown on a dark screen: the staff's keypad, or that the museum is closed."""

from panel.exhibit.kiosk_view import Keypad
from panel.ui.kiosk.cards import SIZE
from panel.ui.kiosk.kiosk_form import KioskForm
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch
from panel.words import Words


class KeypadForm(KioskForm[Keypad]):
    """Laid out as a telephone's, with a dot for each digit that has been typed."""

    box = (0, 0, *SIZE)

    def lay_out(self, sketch: Sketch, shown: Keypad) -> None:
        """In the middle of the screen."""
        sketch.ground((342, 50, 340, 500), edge=theme.DIM)
        sketch.text(shown.heading, (360, 62, 304, 44), 23, bold=True, centred=True)
        sketch.text("•" * shown.typed, (360, 106, 304, 52), 38, theme.AMBER, centred=True)
        for n, key in enumerate((*shown.digits[1:], shown.rub_out, shown.digits[0], shown.enter)):
            box = (362 + n % 3 * 103, 168 + n // 3 * 76, 94, 68)
            if key is shown.rub_out:
                self.offer(sketch, key, box, icon="left")
            else:
                self.offer(sketch, key, box, 24 if key is shown.enter else 28)
        self.offer(sketch, shown.back, (362, 478, 300, 54))


class ClosedForm(KioskForm[tuple[Words, int]]):
    """Shows a few dim words. It is also given the minute."""

    box = (0, 0, *SIZE)

    def lay_out(self, sketch: Sketch, shown: tuple[Words, int]) -> None:
        """The words wander, so that they do not burn in."""
        words, minute = shown
        box = (20 + minute * 131 % 480, 20 + minute * 197 % 480, 500, 80)
        sketch.text(words, box, 24, theme.DIM)
