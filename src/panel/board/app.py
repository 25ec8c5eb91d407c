"""Which screen is showing, and the station that is running behind it."""

from collections.abc import Callable, Sequence

import pygame

from panel.board.chooser import ChooserScreen
from panel.board.desk import DeskScreen
from panel.board.gestures import Pixel, gesture_of
from panel.board.help import HelpScreen
from panel.board.screen import Screen
from panel.board.settings import Settings
from panel.board.sound import Speaker, sounds_of
from panel.board.views import Scene
from panel.layout import Station
from panel.logic.engine import Engine, Instant


class App:
    """Knows nothing of the wall clock or the display, so tests drive it just as the window does."""

    def __init__(
        self, stations: Callable[[], Sequence[Station]], settings: Settings, speaker: Speaker
    ) -> None:
        self.settings = settings
        self.running = True
        self.desk: DeskScreen | None = None
        self._stations = stations
        self._speaker = speaker
        self._desks: dict[str, DeskScreen] = {}  # a station is as it was left when one comes back
        self._screen: Screen | None = None
        self._drawn: Scene | None = None

    @property
    def screen(self) -> Screen:
        if self._screen is None:
            own = [desk.station for desk in self._desks.values()]
            offered = {station.reference: station for station in (*self._stations(), *own)}
            self._screen = ChooserScreen(
                list(offered.values()), self.settings, self.open, self.quit
            )
        return self._screen

    def open(self, station: Station, engine: Engine | None = None) -> None:
        if station.reference not in self._desks:
            engine = engine or station.start()
            engine.subscribe(self._make_sounds)
            desk = DeskScreen(station, engine, self.settings, self._leave, self._show_help)
            self._desks[station.reference] = desk
        self._screen = self.desk = self._desks[station.reference]

    def quit(self) -> None:
        self.running = False

    def handle(self, event: pygame.event.Event, size: Pixel) -> None:
        if event.type == pygame.QUIT:
            self.quit()
        elif event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED):
            self._drawn = None
        elif gesture := gesture_of(event, size):
            self.screen.scene(size)  # so that a press finds things where they will be drawn
            self.screen.handle(gesture)

    def advance(self, milliseconds: int) -> None:
        if self.desk:
            self.desk.engine.advance(milliseconds)

    def draw(self, target: pygame.Surface) -> list[pygame.Rect]:
        scene = self.screen.scene(target.get_size())
        if scene is not self._drawn:
            scene.invalidate()
            self._drawn = scene
        self._speaker.ring(self.settings.sound and self._bell_is_on())
        return scene.draw(target, self.desk.engine.now if self.desk else 0)

    @property
    def animating(self) -> bool:
        return self._drawn is None or self._drawn.animating

    def _bell_is_on(self) -> bool:
        if self.desk is None:
            return False
        bells = (
            name for name, device in self.desk.station.devices.items() if device.kind == "bell"
        )
        return "on" in map(self.desk.engine.value, bells)

    def _make_sounds(self, instant: Instant) -> None:
        if self.desk and self.settings.sound:
            for name in sounds_of(instant, self.desk.station):
                self._speaker.play(name)

    def _leave(self) -> None:
        if self.desk:
            self.desk.let_go()
        self._screen = self.desk = None

    def _show_help(self) -> None:
        if desk := self.desk:
            desk.let_go()
            self._screen = HelpScreen(desk.station, self.settings, lambda: self.open(desk.station))
