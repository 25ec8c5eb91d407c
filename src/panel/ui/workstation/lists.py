"""The lists under the diagram, and the drawer that shows the whole of one."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

from panel.presenter.workstation.lists import Line, ListName, ListView
from panel.presenter.workstation.workstation_presenter import WorkstationPresenter
from panel.ui.forms.drawer_form import Drawer
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action
from panel.ui.widgets.pane import Form, Sketch
from panel.ui.widgets.scaling import Box

_HEAD, _ROW = 31, 19.5
_DRAWER_ROW, _DRAWER_ROWS = 27, 18


def _write(sketch: Sketch, lines: Sequence[Line], box: Box, size: int) -> None:
    """`box` is that of the first line."""
    x, y, width, pitch = box
    stage, indent = sketch.stage, size * 4.7
    for n, line in enumerate(lines):
        left = indent * bool(line.lead)
        for text, start, room in ((line.lead, 0, indent), (line.words, left, width - left)):
            whole, pixels = sketch.language.capitalised(text), stage.length(size)
            picture = typeface.shortened(whole, pixels, stage.length(room), theme.TONES[line.tone])
            sketch.picture.blit(
                picture, picture.get_rect(midleft=stage.point((x + start, y + (n + 0.5) * pitch)))
            )


class ListForm(Form):
    """The first lines of one of some lists. A press on them pulls out the rest."""

    def __init__(
        self,
        presenter: WorkstationPresenter,
        names: Sequence[ListName],
        act: Callable[[str], None],
    ) -> None:
        super().__init__()
        self.shown = names[0]
        self._presenter = presenter
        self._names = names
        self._act = act

    def state(self) -> Hashable:
        """The rows that are shown, and whether alarms wait to be acknowledged."""
        return self._presenter.short_list(self.shown)

    def compose(self, sketch: Sketch) -> None:
        """A tab for each list, over the rows of the chosen one."""
        width, height = (side / sketch.stage.scale for side in sketch.picture.size)
        shown = self._presenter.short_list(self.shown)
        sketch.ground((0, 0, width, height), (58, 22, 22) if shown.acknowledge else theme.PANEL)
        x = 14.0
        for name in self._names:
            title = self._presenter.short_list(name).title
            ink = theme.INK if name == self.shown else (126, 134, 138)
            written = sketch.text(title, (x, 2, 200, _HEAD - 2), 16, ink, bold=True)
            wide = written.w / sketch.stage.scale
            if len(self._names) > 1:
                choose = Action(title, "", partial(setattr, self, "shown", name))
                sketch.spot((x - 10, 0, wide + 20, _HEAD), choose, ("list", name))
                if name == self.shown:
                    sketch.picture.fill(theme.AMBER, sketch.stage.rect((x, _HEAD - 4, wide, 2)))
            x += wide + 24
        if acknowledge := shown.acknowledge:
            box, do = (width - 196, 3, 192, _HEAD - 3), partial(self._act, acknowledge.line)
            sketch.button(acknowledge.label, box, do, "acknowledge", chosen=True, key="f6")
        else:
            corner = (width - 96, 2, 90, _HEAD - 2)
            sketch.text(shown.show_all.label, corner, 15, theme.DIM, centred=True)
        _write(sketch, shown.lines, (14, _HEAD, width - 24, _ROW), 15)
        whole = Action(shown.title, "", partial(self._act, shown.show_all.line))
        sketch.spot((0, 0, width, height), whole, ("all", self.shown))


class ListDrawer(Drawer[ListView]):
    """The whole of one list, a page at a time."""

    def lay_out(self, sketch: Sketch, shown: ListView) -> None:
        """The most pressing rows are on the first page."""
        self.frame(sketch, shown)
        lines = sketch.page("lines", shown.lines, _DRAWER_ROWS, (1120, 10, 290, 44))
        _write(sketch, lines, (24, 68, 1530, _DRAWER_ROW), 18)
