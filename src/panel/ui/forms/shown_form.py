"""A form that draws one part of a presenter's view, and sends back the lines that it finds."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Generic, TypeVar

from panel.presenter.shown import Choice
from panel.ui.widgets.pane import Form, Sketch
from panel.ui.widgets.scaling import Box

Shown = TypeVar("Shown")


class ShownForm(Form, Generic[Shown]):
    """It is laid out afresh whenever `read` gives something else."""

    def __init__(self, read: Callable[[], Shown | None], act: Callable[[str], None]) -> None:
        super().__init__()
        self.read = read
        self.act = act

    def state(self) -> Hashable:
        """The view itself."""
        return self.read()

    def compose(self, sketch: Sketch) -> None:
        """Nothing, if the view has gone."""
        if (shown := self.read()) is not None:
            self.lay_out(sketch, shown)

    @abstractmethod
    def lay_out(self, sketch: Sketch, shown: Shown) -> None:
        """Draw the view."""

    def button(
        self,
        sketch: Sketch,
        choice: Choice,
        box: Box,
        tag: Hashable = None,
        key: str = "",
        centred: bool = True,
    ) -> None:
        """Ringed if it is advised. With no `tag`, it is known by what follows its line's verb."""
        tag = tag or _tag_of(choice)
        if choice.advised:
            sketch.wanted = {*sketch.wanted, tag}
        do = partial(self.act, choice.line) if choice.line else None
        sketch.button(choice.label, box, do, tag, chosen=choice.chosen, key=key, centred=centred)

    def page(
        self, sketch: Sketch, name: str, choices: Sequence[Choice], room: int, turner: Box
    ) -> Sequence[Choice]:
        """As many as there is room for. The way to an advised one on another page is ringed."""
        sketch.wanted = {*sketch.wanted, *(_tag_of(each) for each in choices if each.advised)}
        return sketch.page(name, choices, room, turner, tag_of=_tag_of)


def _tag_of(choice: Choice) -> Hashable:
    return tuple(choice.line.split()[1:])
