"""Someone at the kiosk, whose fingers make pygame's own events."""

from datetime import datetime, timedelta

import pygame

from panel.exhibit.counts import Counts, kiosk_folder
from panel.exhibit.exhibit import Exhibit
from panel.exhibit.kiosk_settings import KioskSettings
from panel.exhibit.log import Log
from panel.ui.kiosk.kiosk_app import KioskApp
from panel.ui.widgets.pane import Sketch
from support.distant_visitor import programme_of
from support.user import SIZE, Ears


class _Transcript(Sketch):
    """Notes each text in place of drawing it."""

    def __init__(self, form, language):
        super().__init__(form, (1, 1), 1, language, ())
        self.texts = []
        form.compose(self)

    def _write(self, text, *_):
        self.texts.append(text)


class Visitor:
    def __init__(self, station="narvik", size=SIZE, link=None, broker=None, **settings):
        pygame.display.init()
        self.time = datetime(2027, 6, 7, 12)  # a Monday
        self.ears, self.log = Ears(), Log(kiosk_folder())
        programme = programme_of(station) if isinstance(station, str) else station
        counts = Counts(kiosk_folder(), self.log.note)
        self.exhibit = Exhibit(
            programme, KioskSettings(**settings), counts, self.log, lambda: self.time
        )
        self.app = KioskApp(self.exhibit, self.ears, link, broker)
        self.picture = pygame.Surface(size)
        self.wait(0)

    @property
    def act(self):
        return self.exhibit.act

    def __getitem__(self, names):
        return " ".join(map(self.act.run.engine.value, names.split()))

    @property
    def reads(self):
        screen = self.app.screen
        transcripts = (_Transcript(pane.form(), screen.language) for pane in screen.panes)
        return " | ".join(text for each in transcripts for text in each.texts)

    @property
    def ringed(self):
        return [ring.thing for ring in self.app.screen.shown.rings]

    def wait(self, milliseconds):
        self.time += timedelta(milliseconds=milliseconds)
        self.app.advance(milliseconds)
        self.app.draw(self.picture)

    def wait_until(self, condition, most=120_000, step=500):
        for _ in range(most // step):
            if condition():
                return
            self.wait(step)
        raise AssertionError(f"still waiting, at: {self.reads}")

    def send(self, kind, **details):
        self.app.handle(pygame.event.Event(kind, details), self.picture.get_size())
        self.wait(16)

    def finger(self, kind, at):
        width, height = self.picture.get_size()
        self.send(kind, touch_id=1, finger_id=0, x=at[0] / width, y=at[1] / height)

    def tap(self, at):
        self.finger(pygame.FINGERDOWN, at)
        self.finger(pygame.FINGERUP, at)

    def spot(self, device, side=0):
        rect = self.app.screen.face.rect_of(device)
        return rect.centerx + side * rect.w // 3, rect.centery

    def touch(self, device, side=0):
        self.tap(self.spot(device, side))

    def press(self, text):
        self.wait(500)
        screen = self.app.screen
        self.tap(
            next(r.center for b, r in screen.buttons() if screen.language(b.action.label) == text)
        )

    def type(self, *names, mod=0):
        for name in names:
            self.send(pygame.KEYDOWN, key=pygame.key.key_code(name), mod=mod)

    def arrive(self):
        self.tap((300, 20))
        return self
