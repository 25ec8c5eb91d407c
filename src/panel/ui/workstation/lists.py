"""The lists under the diagram, and the drawer that shows the whole of one."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

from panel.presenter.drawer import DrawerView
from panel.presenter.workstation.alarms import Events
from panel.presenter.workstation.lists import TITLES, Line, ListName, lines_of
from panel.training import Run
from panel.ui.forms.drawer_form import Drawer
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action
from panel.ui.widgets.pane import Form, Sketch
from panel.ui.widgets.scaling import Box
from panel.words import Words, joined, msg

_EMPTY: dict[ListName, Words] = {
    "alarms": msg("No alarms."),
    "trains": msg("There are no trains."),
    "log": msg("Nothing has happened yet."),
}
_INKS = {
    "breach": theme.BREACH,
    "caution": theme.AMBER,
    "picking": theme.FOCUS,
    "plain": theme.INK,
    "faint": theme.DIM,
}
_HEAD, _ROW, _ROWS = 31, 19.5, 4
_DRAWER_ROW, _DRAWER_ROWS = 27, 18


def _write(sketch: Sketch, lines: Sequence[Line], box: Box, size: int, empty: Words) -> None:
    """`box` is that of the first line."""
    x, y, width, pitch = box
    stage, indent = sketch.stage, size * 4.7
    for n, line in enumerate(lines or [Line("", empty, "faint")]):
        left = indent * bool(line.lead)
        for text, start, room in ((line.lead, 0, indent), (line.words, left, width - left)):
            whole, pixels = sketch.language.capitalised(text), stage.length(size)
            picture = typeface.shortened(whole, pixels, stage.length(room), _INKS[line.tone])
            sketch.picture.blit(
                picture, picture.get_rect(midleft=stage.point((x + start, y + (n + 0.5) * pitch)))
            )


class ListForm(Form):
    """The first lines of one of some lists. A press on them pulls out the rest."""

    def __init__(
        self,
        run: Run,
        events: Events,
        names: Sequence[ListName],
        pull_out: Callable[[ListName], None],
    ) -> None:
        super().__init__()
        self.shown = names[0]
        self._run = run
        self._events = events
        self._names = names
        self._pull_out = pull_out
        self._known: tuple[object, tuple[Line, ...]] = (None, ())

    def state(self) -> Hashable:
        run = self._run
        moment = (self.shown, self._events.revision, len(run.journal), run.now // 1000)
        if self._known[0] != moment:
            self._known = (moment, tuple(lines_of(self.shown, run, self._events, _ROWS)))
        return self._known[1], self.shown == "alarms" and self._events.revision

    def compose(self, sketch: Sketch) -> None:
        width, height = (side / sketch.stage.scale for side in sketch.picture.size)
        pressing = len(self._events.unacknowledged) if self.shown == "alarms" else 0
        sketch.ground((0, 0, width, height), (58, 22, 22) if pressing else theme.PANEL)
        x = 14.0
        for name in self._names:
            count = len(self._events.alarms) * (name == "alarms")
            title = joined((TITLES[name], f"({count})"), " ") if count else TITLES[name]
            ink = theme.INK if name == self.shown else (126, 134, 138)
            wide = (
                sketch.text(title, (x, 2, 200, _HEAD - 2), 16, ink, bold=True).w
                / sketch.stage.scale
            )
            if len(self._names) > 1:
                choose = Action(title, "", partial(setattr, self, "shown", name))
                sketch.spot((x - 10, 0, wide + 20, _HEAD), choose, ("list", name))
                if name == self.shown:
                    sketch.picture.fill(theme.AMBER, sketch.stage.rect((x, _HEAD - 4, wide, 2)))
            x += wide + 24
        if pressing:
            box = (width - 196, 3, 192, _HEAD - 3)
            sketch.button(
                msg("Acknowledge"),
                box,
                self._events.acknowledge,
                "acknowledge",
                chosen=True,
                key="f6",
            )
        else:
            sketch.text(
                msg("Show all"), (width - 96, 2, 90, _HEAD - 2), 15, theme.DIM, centred=True
            )
        _write(sketch, self._known[1], (14, _HEAD, width - 24, _ROW), 15, _EMPTY[self.shown])
        whole = Action(TITLES[self.shown], "", partial(self._pull_out, self.shown))
        sketch.spot((0, 0, width, height), whole, ("all", self.shown))


class ListDrawer(Drawer[DrawerView]):
    def __init__(
        self,
        read: Callable[[], DrawerView],
        act: Callable[[str], None],
        run: Run,
        events: Events,
        name: ListName,
    ) -> None:
        super().__init__(read, act)
        self.run = run
        self._events = events
        self._name = name

    def state(self) -> Hashable:
        return (
            super().state(),
            len(self.run.journal),
            len(self.run.world.tasks),
            self._events.revision,
        )

    def lay_out(self, sketch: Sketch, view: DrawerView) -> None:
        self.frame(sketch, view)
        lines = lines_of(self._name, self.run, self._events)
        shown = sketch.page("lines", lines, _DRAWER_ROWS, (1120, 10, 290, 44))
        _write(sketch, shown, (24, 68, 1530, _DRAWER_ROW), 18, _EMPTY[self._name])
