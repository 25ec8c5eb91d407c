"""The first page: the stations, and the ways to begin at each."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from panel.frozen import frozen
from panel.layout.listing import Offered
from panel.layout.load import file_in
from panel.presenter.pages.page import Page, PageView
from panel.presenter.shown import Choice, Row
from panel.presenter.verbs import NOT_HERE, NotNowError, number_in
from panel.records.report import DISCLAIMER
from panel.words import Words, msg


class Ways(NamedTuple):
    """What is called for each way to begin. Each field's name is the verb of its line."""

    lessons: Callable[[Offered], None]
    practice: Callable[[Offered], None]
    desk: Callable[[Offered], None]
    resume: Callable[[Offered], None]


@frozen
class StationCard:
    """Its choices are in the order of `Ways`. A line gives the station's number, never a path."""

    name: str
    summary: Words
    choices: tuple[Choice, ...]


@frozen
class StationsView(PageView):
    """`note` is the disclaimer, or why a run could not be resumed."""

    introduction: Words
    stations: tuple[StationCard, ...]
    note: Row


class StationList(Page[StationsView]):
    """No station is loaded for it."""

    def __init__(
        self,
        offered: Sequence[Offered],
        ways: Ways,
        can_resume: Callable[[Offered], object],
        trouble: Words = "",
    ) -> None:
        super().__init__("stations", "Stillerapparat")
        self.offered = offered
        self._ways = ways
        self._can_resume = can_resume
        self._trouble = trouble
        for way in Ways._fields:
            self.verbs.add(f"{way} NUMBER", partial(self._begin, way))

    def _compose(self) -> StationsView:
        return StationsView(
            self.title,
            None,
            msg("Choose a panel. If you are new, begin with the first lesson."),
            tuple(self._card(n, station) for n, station in enumerate(self.offered, start=1)),
            Row(self._trouble, "breach") if self._trouble else Row(DISCLAIMER, "faint"),
        )

    def _card(self, number: int, station: Offered) -> StationCard:
        alone = msg("The screen alone") if station.is_worked_by_screen else msg("The desk alone")
        labels, choices = (msg("Lessons"), msg("Free practice"), alone, msg("Resume")), []
        for way, label in zip(Ways._fields, labels, strict=True):
            line = f"{way} {number}" if self._is_open(way, station) else ""
            choices.append(Choice(label, line, chosen=bool(line) and way == "lessons"))
        return StationCard(station.name, station.summary, tuple(choices))

    def _is_open(self, way: str, station: Offered) -> bool:
        if needed := {"lessons": "lessons.toml", "practice": "traffic.toml"}.get(way):
            return file_in(station.folder, needed).exists()
        return way == "desk" or bool(self._can_resume(station))

    def _begin(self, way: str, number: str) -> None:
        station = self.offered[number_in(number, 1, len(self.offered)) - 1]
        if not self._is_open(way, station):
            raise NotNowError(NOT_HERE)
        getattr(self._ways, way)(station)
