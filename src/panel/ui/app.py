"""Which screen is showing, and the session that is going on behind it."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from typing import TYPE_CHECKING

import pygame

from panel.files.languages import load_language
from panel.files.problems import InputError
from panel.layout.listing import Listing, Offered, loaded
from panel.layout.load import file_in
from panel.logic.clock import FLASH_PERIOD, flash_is_lit
from panel.operations import Operations, load_operations
from panel.operations.actions import Setup
from panel.presenter import presenter_for
from panel.presenter.desk_presenter import DeskPresenter
from panel.presenter.station_presenter import Presenter
from panel.presenter.surroundings import Exits, Surroundings
from panel.records.folders import latest_recording
from panel.records.progress import Mode, Progress
from panel.records.report import title_of
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training import Run
from panel.ui.desk.desk_screen import DeskScreen
from panel.ui.sound import Speaker
from panel.ui.station_screen import StationScreen
from panel.ui.widgets.gestures import Pixel, gesture_of
from panel.ui.widgets.pane import Form
from panel.ui.widgets.screen import FormScreen, Screen
from panel.ui.widgets.views import Scene
from panel.words import Words, joined, msg

# Screens are imported as they are opened, so that the first frame waits for none but its own.
if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink
    from panel.ui.chooser import Pictures, Ways

_FRAME, _TRAIN_FRAME = 16, 50  # milliseconds


def screen_for(
    session: TrainingSession, settings: Settings, exits: Exits, link: PanelLink | None = None
) -> StationScreen:
    return _screen_of(presenter_for(session, settings, Surroundings(exits, link)))


def _screen_of(presenter: Presenter) -> StationScreen:
    if isinstance(presenter, DeskPresenter):
        return DeskScreen(presenter)
    from panel.ui.workstation.workstation_screen import Workstation

    return Workstation(presenter)  # type: ignore[arg-type]


class App:
    """Reads no clock and has no display, so tests drive it just as the window does."""

    def __init__(
        self,
        stations: Callable[[], Sequence[Offered]],
        settings: Settings,
        speaker: Speaker,
        warn: Callable[[Words], None],
        link: PanelLink | None = None,
        broker: MqttLink | None = None,
    ) -> None:
        self.link = link
        self.broker = broker
        self.settings = settings
        self.running = True
        self.desk: StationScreen | None = None  # the one that is showing, or was last
        self._stations = cache(stations)
        self._pictures: Pictures = {}
        self._speaker = speaker
        self._chores: Iterator[object] = iter(())
        self._warn = warn
        self._desks: dict[str, StationScreen] = {}  # the latest at each station
        self._operations: dict[str, Operations] = {}
        self._screen: Screen | None = None
        self._drawn: Scene | None = None
        self._note: Words = ""
        self._played: tuple[object, dict[str, int]] = (None, {})

    @property
    def screen(self) -> Screen:
        if self._screen is None:
            from panel.ui.chooser import ChooserScreen

            offered = {each.reference: each for each in self._stations()}
            for reference, desk in self._desks.items():
                if not isinstance(offered.get(reference), Listing):
                    offered[reference] = desk.run.station
            self._screen = ChooserScreen(
                [*offered.values()],
                self.settings,
                self._ways,
                self.quit,
                self._note,
                self._pictures,
            )
            self._note = ""
        return self._screen

    @property
    def at_desk(self) -> StationScreen | None:
        """Time passes only here."""
        return self.desk if self.desk is self._screen else None

    def sit(self, session: TrainingSession) -> None:
        run = session.run
        if earlier := self._desks.get(run.station.reference):
            earlier.session.close()
        self._operations[run.station.reference] = run.operations
        exits = Exits(
            leave=partial(self._show, None),
            help=self._show_help,
            wiring_test=self._show_wiring_test,
            debrief=self._show_debrief,
            again=partial(self._start, run.station, run.setup, session.mode),
            lessons=partial(self._show_lessons, run.station, session.mode),
        )
        link = self.link if self.link and self.link.serves(run) else None
        broker = self.broker if self.broker and self.broker.serves(run) else None
        presenter = presenter_for(session, self.settings, Surroundings(exits, link, broker))
        presenter.show_brief()
        desk = self._desks[run.station.reference] = _screen_of(presenter)
        self._show(desk)

    def quit(self) -> None:
        self.running = False

    def close(self) -> None:
        for desk in self._desks.values():
            desk.session.close()

    def handle(self, event: pygame.event.Event, size: Pixel) -> None:
        if event.type == pygame.QUIT:
            self.quit()
        elif event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED):
            self._drawn = None
        elif gesture := gesture_of(event, size):
            self.screen.scene(size)  # so that a press finds things where they will be drawn
            self.screen.handle(gesture)

    def advance(self, milliseconds: int) -> None:
        if desk := self.at_desk:
            desk.presenter.pass_time(milliseconds)
        listening, last = bool(desk and desk.takes_input), self.desk
        if self.link:
            if self.link.test:
                self.link.test.advance(milliseconds)
            self.link.exchange(
                last.run if last else None, listening, flash_is_lit(last.now if last else 0)
            )
        if self.broker:
            self.broker.exchange(last.run if last else None, listening)

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        scene, desk = self.screen.scene(target.get_size()), self.at_desk
        if scene is not self._drawn:
            scene.invalidate()
            self._drawn = scene
        self._play_sounds()
        return scene.draw(target, desk.now if desk else 0)

    def put_off(self, chores: Iterator[object]) -> None:
        self._chores = chain(self._chores, chores)

    def do_chore(self) -> bool:
        """Take one step of the work that no frame has needed yet. False if none is left."""
        return any(True for _ in chain(self.screen.chores(), self._chores))

    def patience(self) -> int:
        """Milliseconds until the picture may change without an event."""
        if self._drawn is None or self._drawn.animating:
            return _FRAME
        if desk := self.at_desk:
            return desk.presenter.patience()
        return _TRAIN_FRAME if self.link and self.link.test else FLASH_PERIOD

    def _ways(self, station: Offered) -> Ways:
        def offer(file: str, do: Callable[[], None]) -> Callable[[], None] | None:
            return do if file_in(station.folder, file).exists() else None

        can_resume = station.reference in self._desks or latest_recording(station)
        return (
            (
                msg("Lessons"),
                "lessons",
                offer("lessons.toml", partial(self._show_lessons, station, "guided")),
            ),
            (
                msg("Free practice"),
                "practice",
                offer("traffic.toml", partial(self._show_practice, station)),
            ),
            (
                msg("The screen alone") if station.is_worked_by_screen else msg("The desk alone"),
                "desk",
                partial(self._start, station, Setup(), "guided"),
            ),
            (msg("Resume"), "resume", partial(self._resume, station) if can_resume else None),
        )

    def _operations_of(self, station: Offered) -> Operations:
        if station.reference not in self._operations:
            self._operations[station.reference] = load_operations(loaded(station))
        return self._operations[station.reference]

    def _start(self, station: Offered, setup: Setup, mode: Mode) -> None:
        run = Run(self._operations_of(station), setup)
        self.sit(TrainingSession(run, self._warn, mode, self.settings.trainee))

    def _resume(self, station: Offered) -> None:
        if station.reference in self._desks:
            self._show(self._desks[station.reference])
        elif path := latest_recording(station):
            try:
                self.sit(TrainingSession.resumed(path, self._warn))
            except InputError as error:
                self._note = error.describe(load_language(self.settings.language))
                self._show(None)

    def _show(self, screen: Screen | None) -> None:
        if desk := self.at_desk:
            desk.let_go()
            desk.presenter.let_go()
            desk.session.keep()
        if isinstance(screen, StationScreen):
            if self.desk and self.desk is not screen:
                self.desk.forget_scene()
            self.desk = screen
        if self.link:
            self.link.test = None
        self._screen = screen

    def _show_form(self, form: Form, title: Words, back_to: Screen | None = None) -> None:
        self._show(FormScreen(form, title, self.settings, partial(self._show, back_to)))

    def _show_lessons(self, station: Offered, mode: Mode) -> None:
        from panel.ui.forms.start_menus import LessonsForm

        start, progress = partial(self._start, station), Progress(self._warn)
        form = LessonsForm(self._operations_of(station), self.settings, progress, start, mode)
        self._show_form(form, joined((station.name, msg("Lessons")), ": "))

    def _show_practice(self, station: Offered) -> None:
        from panel.ui.forms.start_menus import PracticeForm

        form = PracticeForm(
            self._operations_of(station), random.randrange(1, 1000), partial(self._start, station)
        )
        self._show_form(form, joined((station.name, msg("Free practice")), ": "))

    def _show_debrief(self) -> None:
        from panel.ui.forms.debrief import DebriefForm

        if desk := self.desk:
            session = desk.session
            form = DebriefForm(session, lambda time: self.sit(session.from_before(time)))
            self._show_form(form, title_of(session.run), back_to=desk)

    def _show_wiring_test(self) -> None:
        from panel.link.wiring_test import WiringTest
        from panel.ui.forms.wiring_test_form import WiringTestForm

        if link := self.link:
            test = WiringTest(link.mirror)
            self._show_form(WiringTestForm(link, test), msg("Wiring test"), back_to=self.desk)
            link.test = test

    def _show_help(self) -> None:
        from panel.ui.desk.desk_help import HelpScreen
        from panel.ui.workstation.workstation_help import WorkstationHelp

        if desk := self.desk:
            screen = WorkstationHelp if desk.run.station.is_worked_by_screen else HelpScreen
            self._show(screen(desk.run.station, self.settings, partial(self._show, desk)))

    def _play_sounds(self) -> None:
        self._speaker.ring(set(self.at_desk.presenter.ringing() if self.at_desk else ()))
        if self.desk:
            (earlier, played), sounds = self._played, self.desk.presenter.sounds()
            for name, count in sounds.items():
                if earlier is self.desk and count > played.get(name, 0):
                    self._speaker.play(name)
            self._played = (self.desk, sounds)
