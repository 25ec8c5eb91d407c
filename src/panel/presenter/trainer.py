"""The whole trainer for one user: which station or page is showing, and the sessions behind it."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING

from panel.files.languages import load_language
from panel.files.problems import InputError
from panel.frozen import frozen
from panel.layout.listing import Listing, Offered, loaded
from panel.logic.clock import FLASH_PERIOD, flash_is_lit
from panel.operations import Operations, load_operations
from panel.operations.actions import Setup
from panel.presenter import presenter_for
from panel.presenter.station_presenter import TRAIN_FRAME, Presenter, StationView
from panel.presenter.surroundings import Exits, Surroundings
from panel.records.folders import latest_recording
from panel.records.progress import Mode, Progress
from panel.records.training_session import TrainingSession, attempt_at
from panel.records.user_settings import Settings
from panel.training import Run
from panel.words import Words

# Pages are imported as they are opened, so that the first frame waits for none but its own.
if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink
    from panel.presenter.pages.page import Page, PageView


@frozen
class TrainerView:
    """`kind` is "desk", "workstation" or that of a page, and tells which fields `shown` has."""

    kind: str
    shown: StationView | PageView


class Trainer:
    """It begins at the list of `stations`. The latest session at each is kept, to be resumed."""

    def __init__(
        self,
        stations: Callable[[], Sequence[Offered]],
        settings: Settings,
        warn: Callable[[Words], None],
        link: PanelLink | None = None,
        broker: MqttLink | None = None,
    ) -> None:
        self.settings = settings
        self.link = link
        self.broker = broker
        self.latest: Presenter | None = None  # the station that is showing, or was last
        self._stations = cache(stations)
        self._warn = warn
        self._presenters: dict[str, Presenter] = {}
        self._operations: dict[str, Operations] = {}
        self._showing: Presenter | Page[PageView] | None = None
        self._trouble: Words = ""

    @property
    def showing(self) -> Presenter | Page[PageView]:
        """What takes the user's lines."""
        if self._showing is None:
            self._showing = self._station_list()
        return self._showing

    @property
    def at_station(self) -> Presenter | None:
        """Time passes only here."""
        return self.latest if self.latest is self._showing else None

    def view(self) -> TrainerView:
        """All that the user sees."""
        showing = self.showing
        if not isinstance(showing, Presenter):
            return TrainerView(showing.kind, showing.view())
        kind = "workstation" if showing.station.is_worked_by_screen else "desk"
        return TrainerView(kind, showing.view())

    def act(self, line: str) -> None:
        """Carry out a line, which may lead to another page. A bad one is an `InputError`."""
        self.showing.act(line)

    def sit(self, session: TrainingSession) -> None:
        """Show this session, and close the one before it at the same station."""
        run, link, broker = session.run, self.link, self.broker
        if earlier := self._presenters.get(run.station.reference):
            earlier.session.close()
        self._operations[run.station.reference] = run.operations
        exits = Exits(
            leave=partial(self._show, None),
            help=self._show_help,
            wiring_test=self._show_wiring_test,
            debrief=partial(self._show_debrief, session),
            again=partial(self._start, run.station, run.setup, session.mode),
            lessons=partial(self._show_lessons, run.station, session.mode),
        )
        surroundings = Surroundings(
            exits,
            link if link and link.serves(run) else None,
            broker if broker and broker.serves(run) else None,
        )
        presenter = presenter_for(session, self.settings, surroundings)
        presenter.show_brief()
        self._presenters[run.station.reference] = presenter
        self._show(presenter)

    def pass_time(self, real_milliseconds: int) -> None:
        """A real panel and a broker are served also while a page is showing."""
        if station := self.at_station:
            station.pass_time(real_milliseconds)
        listening, latest = bool(station and station.takes_input), self.latest
        run = latest.session.run if latest else None
        if self.link:
            if self.link.test:
                self.link.test.advance(real_milliseconds)
            self.link.exchange(run, listening, flash_is_lit(latest.now if latest else 0))
        if self.broker:
            self.broker.exchange(run, listening)

    def patience(self) -> int:
        """Real milliseconds until the view may change without a line."""
        if station := self.at_station:
            return station.patience()
        return TRAIN_FRAME if self.link and self.link.test else FLASH_PERIOD

    def close(self) -> None:
        """Finish every recording."""
        for presenter in self._presenters.values():
            presenter.session.close()

    def _show(self, showing: Presenter | Page[PageView] | None) -> None:
        if station := self.at_station:
            station.let_go()
            station.session.keep()
        if isinstance(showing, Presenter):
            self.latest = showing
        if self.link:
            self.link.test = None
        self._showing = showing

    def _show_page(self, page: Page[PageView], back_to: Presenter | None = None) -> None:
        page.verbs.add("back", partial(self._show, back_to))
        self._show(page)

    def _station_list(self) -> Page[PageView]:
        from panel.presenter.pages.station_list import StationList, Ways

        offered = {each.reference: each for each in self._stations()}
        for reference, presenter in self._presenters.items():
            if not isinstance(offered.get(reference), Listing):
                offered[reference] = presenter.station
        alone = partial(self._start, setup=Setup(), mode="guided")
        ways = Ways(self._show_lessons, self._show_practice, alone, self._resume)
        trouble, self._trouble = self._trouble, ""
        return StationList([*offered.values()], ways, self._can_resume, trouble)

    def _operations_of(self, station: Offered) -> Operations:
        if station.reference not in self._operations:
            self._operations[station.reference] = load_operations(loaded(station))
        return self._operations[station.reference]

    def _start(self, station: Offered, setup: Setup, mode: Mode) -> None:
        run = Run(self._operations_of(station), attempt_at(setup, mode))
        self.sit(TrainingSession(run, self._warn, mode, self.settings.trainee))

    def _can_resume(self, station: Offered) -> bool:
        return bool(station.reference in self._presenters or latest_recording(station))

    def _resume(self, station: Offered) -> None:
        if station.reference in self._presenters:
            self._show(self._presenters[station.reference])
        elif path := latest_recording(station):
            try:
                self.sit(TrainingSession.resumed(path, self._warn))
            except InputError as error:
                self._trouble = error.describe(load_language(self.settings.language))
                self._show(None)

    def _show_lessons(self, station: Offered, mode: Mode = "guided") -> None:
        from panel.presenter.pages.start_menus import LessonList

        operations, start = self._operations_of(station), partial(self._start, station)
        self._show_page(LessonList(operations, self.settings, Progress(self._warn), start, mode))

    def _show_practice(self, station: Offered) -> None:
        from panel.presenter.pages.start_menus import PracticeMenu

        operations, start = self._operations_of(station), partial(self._start, station)
        self._show_page(PracticeMenu(operations, random.randrange(1, 1000), start))

    def _show_debrief(self, session: TrainingSession) -> None:
        from panel.presenter.pages.debrief import Debrief

        page = Debrief(session, self.settings, lambda time: self.sit(session.from_before(time)))
        self._show_page(page, back_to=self.latest)

    def _show_wiring_test(self) -> None:
        from panel.presenter.pages.wiring_page import WiringPage

        if link := self.link:
            self._show_page(page := WiringPage(link), back_to=self.latest)
            link.test = page.test

    def _show_help(self) -> None:
        from panel.presenter.pages.page import Help

        self._show_page(Help(), back_to=self.latest)
