"""Looking up devices and their values as a user spells them."""

from collections.abc import Iterable, Iterator, Mapping

from panel.devices.spec import Device
from panel.devices.traits import Kind
from panel.files.problems import InputError, choose, quoted, spelled, with_nearest
from panel.logic.conditions import Is
from panel.words import msg


class Devices(Mapping[str, Device]):
    """A station's devices by name. Its methods forgive letter case, and suggest what was meant."""

    def __init__(self, devices: Iterable[Device]) -> None:
        self._by_name = {device.name: device for device in devices}
        self._by_folded = {name.casefold(): device for name, device in self._by_name.items()}

    def __getitem__(self, name: str) -> Device:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def find(self, name: str, *kinds: Kind) -> Device:
        """The device of this name in any letter case, which must be of one of `kinds` if given."""
        device = self._by_folded.get(name.strip().casefold())
        if device and device.is_one_of(kinds):
            return device
        cause = msg("there is no device {name}.", name=quoted(name))
        if device:
            cause = msg("{name} is the wrong kind of device here.", name=quoted(name))
        fitting = (d.name for d in self.values() if not d.chart.auxiliary and d.is_one_of(kinds))
        raise InputError(with_nearest(cause, name, fitting))

    def find_input(self, name: str) -> Device:
        """As `find`, but it must be something that can be set."""
        device = self.find(name)
        if not device.chart.is_input:
            cause = msg("{name} is worked by the relays and cannot be set.", name=device.name)
            inputs = (each.name for each in self.values() if each.chart.is_input)
            raise InputError(with_nearest(cause, name, inputs))
        return device

    def term(self, name: str, word: str) -> Is:
        """The condition that a rule writes as `name word`."""
        device = self.find(name)
        return Is(device.name, device.chart.words[word_of(device, word)])


def word_of(device: Device, word: str) -> str:
    """The device's own spelling of a value, a state or a group of states."""
    if found := spelled(word, device.chart.words):
        return found
    complaint = msg("{name} has no value {word}.", name=device.name, word=quoted(word))
    return choose(word, device.chart.words, complaint)
