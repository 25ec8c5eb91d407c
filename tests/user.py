"""Someone at the window, whose hands make pygame's own events."""

import pygame
from desk import station_named

from panel.board.app import App
from panel.board.settings import Settings
from panel.layout import built_in_stations

SIZE = (1024, 600)


class Ears:
    def __init__(self):
        self.heard = []
        self.ringing = False

    def play(self, name):
        self.heard.append(name)

    def ring(self, ringing):
        self.ringing = ringing


class User:
    def __init__(self, station=None, size=SIZE):
        pygame.display.init()
        self.ears = Ears()
        self.app = App(built_in_stations, Settings(language="en"), self.ears)
        self.picture = pygame.Surface(size)
        if station:
            self.app.open(station_named(station))
        self.wait(0)

    @property
    def engine(self):
        return self.app.desk.engine

    def __getitem__(self, names):
        return " ".join(map(self.engine.value, names.split()))

    def view(self, device):
        views = (view for view in self.app.desk.views if view.device == device)
        return max(views, key=lambda view: view.workable)

    def spot(self, device, side=0):
        hit = self.view(device).hit
        return hit.centerx + side * hit.w // 3, hit.centery

    def wait(self, milliseconds):
        self.app.advance(milliseconds)
        return self.app.draw(self.picture)

    def send(self, kind, **details):
        self.app.handle(pygame.event.Event(kind, details), self.picture.get_size())
        self.wait(16)

    def down(self, at, button=1, touch=False):
        self.send(pygame.MOUSEBUTTONDOWN, pos=at, button=button, touch=touch)

    def move(self, at):
        self.send(pygame.MOUSEMOTION, pos=at, touch=False)

    def up(self, button=1, touch=False):
        self.send(pygame.MOUSEBUTTONUP, pos=(0, 0), button=button, touch=touch)

    def click(self, at, button=1):
        self.down(at, button)
        self.up(button)

    def drag(self, start, end):
        self.down(start)
        self.move(end)
        self.up()

    def finger(self, kind, number, at):
        width, height = self.picture.get_size()
        self.send(kind, touch_id=1, finger_id=number, x=at[0] / width, y=at[1] / height)

    def key_down(self, name):
        mod = pygame.KMOD_SHIFT if name.startswith("shift+") else 0
        self.send(pygame.KEYDOWN, key=pygame.key.key_code(name.removeprefix("shift+")), mod=mod)

    def key_up(self, name):
        self.send(pygame.KEYUP, key=pygame.key.key_code(name.removeprefix("shift+")), mod=0)

    def type(self, *names):
        for name in names:
            self.key_down(name)
            self.key_up(name)

    def pixels(self, area=None):
        return pygame.image.tobytes(self.picture.subsurface(area or self.picture.get_rect()), "RGB")
