"""The wiring test on screen."""

from collections.abc import Hashable
from functools import partial

from panel.link.panel_link import PanelLink
from panel.link.wiring import Line
from panel.link.wiring_test import Finding, WiringTest
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Form, Sketch, cell
from panel.ui.widgets.typeface import Colour
from panel.words import Words, msg

_ROWS, _PITCH = 12, 52
_FINDINGS: dict[Finding, tuple[Words, Colour]] = {
    "untried": (msg("Not tried"), theme.DIM),
    "closed": (msg("Closed"), theme.AMBER),
    "works": (msg("Works"), theme.GUIDE),
    "stuck": (msg("Stuck?"), theme.BREACH),
    "contradictory": (msg("Both ways!"), theme.BREACH),
}


class WiringTestForm(Form):
    def __init__(self, link: PanelLink, test: WiringTest) -> None:
        super().__init__()
        self._link = link
        self._test = test

    def state(self) -> Hashable:
        test = self._test
        return self._link.status, test.lit, *map(test.finding, test.contacts)

    def compose(self, sketch: Sketch) -> None:
        test = self._test
        colour = theme.GUIDE if self._link.is_connected else theme.BREACH
        sketch.text(self._link.status, (0, 0, 1520, 50), 23, colour, bold=True)
        sketch.text(
            msg("Contacts: work each control and let it back."), (0, 60, 800, 40), 20, bold=True
        )
        for n, line in enumerate(
            sketch.page("contacts", test.contacts, 2 * _ROWS, (0, 744, 300, 44))
        ):
            x, y, width, height = box = cell((0, 108, 850, 0), n, 2, _PITCH, downwards=_ROWS)
            words, colour = _FINDINGS[test.finding(line)]
            sketch.ground(
                box, theme.ACTIVE if colour in (theme.AMBER, theme.BREACH) else theme.TILE
            )
            sketch.text(_named(line), (x + 10, y, width - 150, height), 18)
            sketch.text(words, (x + width - 130, y, 124, height), 17, colour, bold=True)
        sketch.text(
            msg("Lamps: each is lit in turn. Press one to keep it lit."),
            (880, 60, 640, 40),
            20,
            bold=True,
        )
        for n, (index, (_, line)) in enumerate(
            sketch.page("lamps", list(enumerate(test.lamps)), 2 * _ROWS, (880, 744, 300, 44))
        ):
            keep = partial(setattr, test, "kept_lit", None if test.kept_lit == index else index)
            box = cell((880, 108, 640, 0), n, 2, _PITCH, downwards=_ROWS)
            sketch.button(
                _named(line), box, keep, ("lamp", index), chosen=index == test.lit, centred=False
            )


def _named(line: Line) -> str:
    return f"{line.bit}   {line.name} {line.value}"
