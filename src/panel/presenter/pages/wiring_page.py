"""The wiring test of a real panel: what each contact has done, and which lamp is lit."""

from panel.frozen import frozen
from panel.link.panel_link import PanelLink
from panel.link.wiring import Line
from panel.link.wiring_test import Finding, WiringTest
from panel.presenter.pages.page import BACK, Page, PageView
from panel.presenter.shown import Choice, Row
from panel.presenter.verbs import number_in
from panel.words import msg

_FINDINGS: dict[Finding, Row] = {
    "untried": Row(msg("Not tried"), "faint"),
    "closed": Row(msg("Closed"), "caution"),
    "works": Row(msg("Works"), "guide"),
    "stuck": Row(msg("Stuck?"), "breach"),
    "contradictory": Row(msg("Both ways!"), "breach"),
}


@frozen
class WiringView(PageView):
    """The lamp that is lit is `chosen`. Its line keeps it lit, or lets the others have a turn."""

    status: Row
    contacts: tuple[tuple[str, Row], ...]
    lamps: tuple[Choice, ...]


class WiringPage(Page[WiringView]):
    """The link must be given `test` for as long as this page is showing."""

    def __init__(self, link: PanelLink) -> None:
        super().__init__("wiring", msg("Wiring test"))
        self.test = WiringTest(link.mirror)
        self._link = link
        self.verbs.add("keep NUMBER", self._keep)

    def view(self) -> WiringView:
        """Never kept, since the contacts change it."""
        return self._compose()

    def _compose(self) -> WiringView:
        link, test = self._link, self.test
        return WiringView(
            self.title,
            BACK,
            Row(link.status, "guide" if link.is_connected else "breach"),
            tuple((_named(line), _FINDINGS[test.finding(line)]) for line in test.contacts),
            tuple(
                Choice(_named(line), f"keep {n}", n == test.lit)
                for n, (_, line) in enumerate(test.lamps)
            ),
        )

    def _keep(self, number: str) -> None:
        lamp = number_in(number, 0, len(self.test.lamps) - 1)
        self.test.kept_lit = None if self.test.kept_lit == lamp else lamp


def _named(line: Line) -> str:
    return f"{line.bit}   {line.name} {line.value}"
