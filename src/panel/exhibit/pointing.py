"""The things that a visitor can touch, and the rings and notes that point at them."""

from collections.abc import Iterable
from functools import cached_property

from panel.exhibit.descriptions import describe
from panel.exhibit.diagram_objects import BOX, objects_of
from panel.exhibit.exhibit import Exhibit
from panel.exhibit.kiosk_view import Badge, Note, Ring
from panel.files.problems import choose, quoted
from panel.logic.charts import Role
from panel.presenter.held_controls import THROWS
from panel.presenter.indications import Indications
from panel.words import msg

_ARROWS: dict[tuple[float, float], Badge] = {(0, 1): "down", (-1, 0): "left", (1, 0): "right"}
_BY_HAND = (Role.SPRUNG, Role.LATCHING)


class Things:
    """Activities know a thing by its key. Views and lines use a word, as a rule the same."""

    def __init__(self, exhibit: Exhibit) -> None:
        self._exhibit = exhibit
        station = exhibit.station
        if station.is_worked_by_screen:
            objects = objects_of(exhibit.act.run)
            things = objects.plan.everything
            self._words = {key: thing.id for key, thing in objects.things.items()}
            if objects.plan.boxes:
                self._words[BOX] = objects.plan.boxes[0].id
            self._keys = {word: key for key, word in self._words.items()}
            self._keys |= {thing.id: thing.key for thing in things}
            self.controls = frozenset(each.id for each in things if objects.is_control(each))
        else:
            self._words = self._keys = {name: name for name in station.devices}
            shown = map(Indications.at_rest(station).of, range(len(station.board.parts)))
            self.controls = frozenset(each.device for each in shown if each.workable)

    def find(self, word: str) -> str:
        """The word as the view spells it. An unknown one is an `InputError`."""
        return choose(word, self._keys, msg("there is no device {name}.", name=quoted(word)))

    def key_of(self, word: str) -> str:
        """For a word that `find` has given."""
        return self._keys[word]

    def words_of(self, keys: Iterable[str]) -> tuple[str, ...]:
        """What the picture does not show is left out."""
        return tuple(self._words[key] for key in keys if key in self._words)

    def rings(self) -> tuple[Ring, ...]:
        """A hand invites a touch, so a demonstration shows none where nothing is to move."""
        exhibit = self._exhibit
        return tuple(
            Ring(word, self._badge(key, state) if state or exhibit.has_visitor else "")
            for key, state in exhibit.act.pointing.items()
            for word in self.words_of([key])
        )

    def note(self) -> Note | None:
        """It keeps clear of what is asked for, of partners, and of the signals that answer."""
        exhibit, run = self._exhibit, self._exhibit.act.run
        if (key := exhibit.told_about) is None:
            return None
        answering = (name for name in self._signals if key in run.engine.charts[name].watches)
        next_ones = (key, *exhibit.act.pointing, *sorted(run.engine.partners(key)), *answering)
        told = describe(exhibit.programme, run, key)
        word = self._words.get(key, key)  # a real control may have no place in the picture
        return Note(word, told, self.words_of(next_ones), self._worth_seeing)

    @cached_property
    def _signals(self) -> list[str]:
        devices = self._exhibit.station.devices
        return [name for name, device in devices.items() if "proceed" in device.chart.words]

    @cached_property
    def _worth_seeing(self) -> tuple[str, ...]:
        devices = self._exhibit.station.devices
        by_hand = (name for name, device in devices.items() if device.chart.role in _BY_HAND)
        return self.words_of(dict.fromkeys((*by_hand, *self._signals)))

    def _badge(self, key: str, state: str) -> Badge:
        device = self._exhibit.station.devices.get(key)
        if device is None or device.kind != "lever":
            return "hand"
        if state == device.chart.rest and self._exhibit.act.run.engine.states[key] == "down":
            return "up"
        return _ARROWS.get(THROWS.get(state, (0, 0)), "hand")
