"""A front end that knows only the JSON of what a presenter shows, as a browser does."""

import json

import pytest

from panel.files.problems import InputError
from panel.operations.actions import Setup
from panel.presenter import presenter_for
from panel.presenter.wire import as_json
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training import Run
from panel.words import ENGLISH
from support.scripted_station import operations_of


def dictionaries_in(value):
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    for each in value if isinstance(value, list) else ():
        yield from dictionaries_in(each)


class Client:
    """Of one station's presenter, or of a whole `Trainer`."""

    def __init__(self, presenter):
        self.presenter = presenter
        self.wait(0)

    @classmethod
    def at(cls, station, mode="guided", **setup):
        session = TrainingSession(Run(operations_of(station), Setup(**setup)), pytest.fail, mode)
        presenter = presenter_for(session, Settings(language="en"))
        presenter.show_brief()
        return cls(presenter)

    def wait(self, milliseconds):
        self.presenter.pass_time(milliseconds)
        self.view = json.loads(json.dumps(as_json(self.presenter.view(), ENGLISH)))

    def send(self, *lines):
        for line in lines:
            self.presenter.act(line)
            self.wait(16)

    def offers(self):
        return [each for each in dictionaries_in(self.view) if each.get("line")]

    def advised(self):
        return [each["line"] for each in self.offers() if each.get("advised")]

    def press(self, *labels):
        """The first thing on offer that has each label."""
        for label in labels:
            self.send(next(each["line"] for each in self.offers() if each["label"] == label))

    def follow_the_advice(self, pick=lambda lines: lines[0]):
        """Until there is none. Gives the lines that were sent."""
        sent = []
        while (lines := self.advised()) and len(sent) < 500:
            sent.append(pick(lines))
            self.send(sent[-1])
        return sent

    def refusal_of(self, line):
        """The error, if the line is refused. It must then have left no trace in the view."""
        self.wait(0)
        before = self.view
        try:
            self.presenter.act(line)
        except InputError as error:
            self.wait(0)
            assert self.view == before, line
            return str(error)
        self.wait(16)
        return None
