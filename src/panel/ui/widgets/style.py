"""The two styles in which a pane's boxes, text and buttons can be drawn. Lengths are in units."""

from panel.frozen import frozen
from panel.ui.widgets import theme
from panel.ui.widgets.typeface import Colour


@frozen
class Style:
    """All that differs between a form beside the desk and a card in the kiosk."""

    radius: float
    button: Colour
    chosen_ink: Colour
    button_text: float
    depth: float  # of the darker edge under a button
    smallest_text: float | None  # or else three quarters of the size that is asked for
    aligns_ink: bool  # large letters have wide margins of their own, which are then cut off


FLAT = Style(
    radius=8,
    button=theme.TILE,
    chosen_ink=theme.PANEL,
    button_text=18,
    depth=0,
    smallest_text=None,
    aligns_ink=False,
)

# For fingers, and for reading from a step away.
RAISED = Style(
    radius=12,
    button=(70, 78, 82),
    chosen_ink=theme.DARK,
    button_text=21,
    depth=4,
    smallest_text=11,
    aligns_ink=True,
)
