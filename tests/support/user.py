"""Someone at the window, whose hands make pygame's own events."""

import re

import pygame
import pytest

from panel.operations.actions import Setup
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training import Run
from panel.ui.app import App
from support.scripted_station import built_in, operations_of

SIZE = (1024, 600)
MODIFIERS = {
    "shift": pygame.KMOD_SHIFT,
    "ctrl": pygame.KMOD_CTRL,
    "alt": pygame.KMOD_ALT,
    "cmd": pygame.KMOD_GUI,
}


def split_keys(name):
    return re.split(r"(?<=\w)\+", name)


class Ears:
    def __init__(self):
        self.heard = []
        self.ringing = set()

    def play(self, name):
        self.heard.append(name)

    def ring(self, ringing):
        self.ringing = ringing


class User:
    def __init__(self, station=None, size=SIZE, mode="guided", link=None, broker=None, **setup):
        pygame.display.init()
        self.ears = Ears()
        self.app = App(built_in, Settings(language="en"), self.ears, pytest.fail, link, broker)
        self.picture = pygame.Surface(size)
        if station:
            self.app.sit(
                TrainingSession(Run(operations_of(station), Setup(**setup)), pytest.fail, mode)
            )
        self.wait(0)

    @property
    def engine(self):
        return self.app.desk.run.engine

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
        *held, key = split_keys(name)
        self.send(pygame.KEYDOWN, key=pygame.key.key_code(key), mod=sum(map(MODIFIERS.get, held)))

    def key_up(self, name):
        self.send(pygame.KEYUP, key=pygame.key.key_code(split_keys(name)[-1]), mod=0)

    def type(self, *names):
        for name in names:
            self.key_down(name)
            self.key_up(name)

    def press(self, *tags):
        """Click these buttons of the panes, one after the other."""
        for tag in tags:
            self.click(self.hotspot(tag).hit.center)

    def hotspot(self, tag):
        spots = (spot for pane in self.app.screen.panes for spot in pane.hotspots)
        return next(spot for spot in spots if spot.tag == tag)

    def write(self, text):
        self.send(pygame.TEXTINPUT, text=text)

    def pixels(self, area=None):
        return pygame.image.tobytes(self.picture.subsurface(area or self.picture.get_rect()), "RGB")
