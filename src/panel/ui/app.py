"""The trainer on screen: a screen for whatever its presenter is showing, and the sounds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import pygame

from panel.layout.listing import Offered
from panel.presenter import presenter_for
from panel.presenter.desk_presenter import DeskPresenter
from panel.presenter.station_presenter import Presenter
from panel.presenter.surroundings import Exits, Surroundings
from panel.presenter.trainer import Trainer
from panel.records.user_settings import Settings
from panel.ui.desk.desk_screen import DeskScreen
from panel.ui.sound import Speaker
from panel.ui.station_screen import StationScreen
from panel.ui.widgets.gestures import Pixel, gesture_of
from panel.ui.widgets.pane import Form
from panel.ui.widgets.screen import FormScreen, Screen
from panel.ui.widgets.views import Scene
from panel.words import Words

# Screens are imported as they are opened, since importing them all adds 10 % to start-up.
if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink
    from panel.presenter.pages.page import Page, PageView
    from panel.records.training_session import TrainingSession
    from panel.ui.chooser import Pictures

_FRAME = 16  # milliseconds


def screen_for(
    session: TrainingSession, settings: Settings, exits: Exits, link: PanelLink | None = None
) -> StationScreen:
    """A desk or a workstation by itself, with no `App` round it."""
    return screen_of(presenter_for(session, settings, Surroundings(exits, link)))


def screen_of(presenter: Presenter) -> StationScreen:
    """What draws this presenter."""
    if isinstance(presenter, DeskPresenter):
        return DeskScreen(presenter)
    from panel.presenter.workstation.workstation_presenter import WorkstationPresenter
    from panel.ui.workstation.workstation_screen import Workstation

    assert isinstance(presenter, WorkstationPresenter)
    return Workstation(presenter)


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
        self.trainer = Trainer(stations, settings, warn, link, broker)
        self._pictures: Pictures = {}
        self._speaker = speaker
        self._chores: Iterator[object] = iter(())
        self._desks: dict[str, StationScreen] = {}  # the latest at each station
        self._page: tuple[Page[PageView], Screen] | None = None
        self._drawn: Scene | None = None
        self._played: tuple[Presenter | None, dict[str, int]] = (None, {})

    @property
    def screen(self) -> Screen:
        """The one that is showing."""
        showing = self.trainer.showing
        if isinstance(showing, Presenter):
            self._page = None
            return self._desk_of(showing)
        if self._page is None or self._page[0] is not showing:
            self._page = (showing, self._screen_of(showing))
        return self._page[1]

    @property
    def desk(self) -> StationScreen | None:
        """That of the station that is showing, or was last."""
        return self._desk_of(self.trainer.latest) if self.trainer.latest else None

    @property
    def at_desk(self) -> StationScreen | None:
        """That of the station that is showing, if one is."""
        return self.desk if self.trainer.at_station else None

    def sit(self, session: TrainingSession) -> None:
        """Show this session in place of any other at its station."""
        self.trainer.sit(session)

    def quit(self) -> None:
        """Ask the window to close."""
        self.running = False

    def close(self) -> None:
        """Finish every recording."""
        self.trainer.close()

    def handle(self, event: pygame.event.Event, size: Pixel) -> None:
        """Take one of pygame's events, from a window of this size."""
        if event.type == pygame.QUIT:
            self.quit()
        elif event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED):
            self._drawn = None
        elif gesture := gesture_of(event, size):
            screen = self.screen
            screen.scene(size)  # so that a press finds things where they will be drawn
            screen.handle(gesture)
            if isinstance(screen, StationScreen) and screen is not self.at_desk:
                screen.let_go()

    def advance(self, milliseconds: int) -> None:
        """Let real time pass."""
        self.trainer.pass_time(milliseconds)

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        """Bring the picture and the sounds up to date. Give the areas that were drawn."""
        screen, station = self.screen, self.trainer.at_station
        scene = screen.scene(target.get_size())
        if scene is not self._drawn:
            scene.invalidate()
            self._drawn = scene
        self._play_sounds()
        return scene.draw(target, station.now if station else 0)

    def put_off(self, chores: Iterator[object]) -> None:
        """Add work for `do_chore`, after what there is."""
        self._chores = chain(self._chores, chores)

    def do_chore(self) -> bool:
        """Take one step of the work that no frame has needed yet. False if none is left."""
        # Doing it all before the first frame adds a third to start-up.
        return any(True for _ in chain(self.screen.chores(), self._chores))

    def patience(self) -> int:
        """Milliseconds until the picture may change without an event."""
        return _FRAME if self._drawn is None or self._drawn.animating else self.trainer.patience()

    def _desk_of(self, presenter: Presenter) -> StationScreen:
        desk = self._desks.get(presenter.station.reference)
        if desk is None or desk.presenter is not presenter:
            desk = self._desks[presenter.station.reference] = screen_of(presenter)
        for other in self._desks.values():
            if other is not desk:
                other.forget_scene()  # a scene's pictures are large
        return desk

    def _screen_of(self, page: Page[PageView]) -> Screen:
        from panel.presenter.pages.station_list import StationList

        if isinstance(page, StationList):
            from panel.ui.chooser import ChooserScreen

            return ChooserScreen(page, self.settings, self.quit, self._pictures)
        back = partial(page.act, "back")
        if page.kind == "help" and self.trainer.latest:
            from panel.ui.desk.desk_help import HelpScreen
            from panel.ui.workstation.workstation_help import WorkstationHelp

            station = self.trainer.latest.station
            screen = WorkstationHelp if station.is_worked_by_screen else HelpScreen
            return screen(station, self.settings, back)
        return FormScreen(
            _form_for(page.kind)(page.view, page.act), page.title, self.settings, back
        )

    def _play_sounds(self) -> None:
        station, latest = self.trainer.at_station, self.trainer.latest
        self._speaker.ring(set(station.ringing() if station else ()))
        (before, played), sounds = self._played, latest.sounds() if latest else {}
        self._played = (latest, sounds)
        for name, count in sounds.items():
            if latest is before and count > played.get(name, 0):
                self._speaker.play(name)


def _form_for(kind: str) -> Callable[..., Form]:
    if kind == "wiring":
        from panel.ui.forms.wiring_test_form import WiringTestForm

        return WiringTestForm
    if kind == "debrief":
        from panel.ui.forms.debrief import DebriefForm

        return DebriefForm
    from panel.ui.forms.start_menus import LessonsForm, PracticeForm

    return LessonsForm if kind == "lessons" else PracticeForm
