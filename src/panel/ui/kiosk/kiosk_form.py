"""A part of the kiosk's view, laid out on a pane."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from panel.presenter.shown import Choice
from panel.ui.forms.shown_form import ShownForm
from panel.ui.widgets.pane import Sketch
from panel.ui.widgets.scaling import Box, Stage

Shown = TypeVar("Shown")


class KioskForm(ShownForm[Shown], Generic[Shown]):
    """Its boxes count from the corner of the whole picture, and not from that of its own `box`."""

    box: Box

    def __init__(
        self, stage: Stage, read: Callable[[], Shown | None], act: Callable[[str], None]
    ) -> None:
        super().__init__(read, act)
        self.stage = stage

    def compose(self, sketch: Sketch) -> None:
        """Move the sketch's origin, and then lay the view out."""
        (x, y), corner = self.stage.origin, self.stage.rect(self.box)
        sketch.stage = Stage(self.stage.scale, (x - corner.x, y - corner.y))
        super().compose(sketch)

    def offer(
        self, sketch: Sketch, choice: Choice, box: Box, size: float | None = None, icon: str = ""
    ) -> None:
        """A button, whose tag is its line. It is bright if it is chosen or advised."""
        do, bright = partial(self.act, choice.line), choice.chosen or choice.advised
        sketch.button(choice.label, box, do, choice.line, chosen=bright, size=size, icon=icon)
