"""Someone at a kiosk in another process, who gets JSON and sends lines. Nothing here draws."""

import json
from functools import cache

from panel.exhibit.challenges import load_programme
from panel.exhibit.counts import Counts, kiosk_folder
from panel.exhibit.exhibit import Exhibit
from panel.exhibit.kiosk_presenter import KioskPresenter
from panel.exhibit.kiosk_settings import KioskSettings
from panel.exhibit.log import Log
from panel.files.languages import load_language
from panel.presenter.wire import as_json
from support.scripted_station import operations_of


@cache
def programme_of(station):
    return load_programme(operations_of(station))


class DistantVisitor:
    def __init__(self, station, folder=None, **settings):
        folder = folder or kiosk_folder()
        self.log = Log(folder)
        counts = Counts(folder, self.log.note)
        exhibit = Exhibit(programme_of(station), KioskSettings(**settings), counts, self.log)
        self.presenter = KioskPresenter(exhibit)
        self.act, self.wait = self.presenter.act, self.presenter.pass_time

    @property
    def sees(self):
        view = self.presenter.view()
        return json.loads(json.dumps(as_json(view, load_language(view.language))))

    def choose(self, label):
        (line,) = (each["line"] for each in self.sees["card"]["choices"] if each["label"] == label)
        self.act(line)

    def wait_until(self, condition):
        for _ in range(120):
            if condition(self.sees):
                return
            self.wait(1000)
        raise AssertionError(f"still waiting, at: {self.sees['card']}")

    def wait_for(self, *kinds):
        self.wait_until(lambda seen: seen["card"]["kind"] in kinds)

    def follow_the_rings(self):
        """To the end of the challenge."""
        for _ in range(40):
            self.wait_for("asking", "won")
            if (seen := self.sees)["card"]["kind"] == "won":
                return
            self.act(f"touch {seen['rings'][0]['thing']}")
        raise AssertionError(f"the rings lead nowhere, at: {self.sees['card']}")
