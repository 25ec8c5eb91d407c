"""What a line can name in each place where verbs are written: a script, a step or a job."""

from collections.abc import Collection, Mapping, Sequence

from panel.files.problems import InputError, quoted
from panel.layout.commands import Commands
from panel.layout.names import Devices, word_of
from panel.operations.actions import Filled
from panel.operations.speech import TIME, TRAIN, Form, Speech
from panel.operations.track import TrackPlan
from panel.operations.vocabulary import Vocabulary
from panel.words import msg


class Scope:
    """The names that every line can use."""

    def __init__(self, devices: Devices, commands: Commands, speech: Speech) -> None:
        self.devices = devices
        self.commands = commands
        self.speech = speech

    def setting(self, name: str, word: str | None) -> tuple[str, str]:
        """An input and its value, as the station spells them. `None` is a missing value."""
        device = self.devices.find_input(name)
        if word is None:
            raise _lacks_a_value(device.name, device.chart.states)
        return device.name, word_of(device, word)

    def pressed(self, name: str) -> tuple[str, str]:
        """What `press` sets at first."""
        return self.devices.find(name, "button").name, "down"

    def filled(self, form: Form, words: Sequence[str]) -> Filled:
        """The phrase or entry with these words in its slots."""
        return self.speech.fill(form, words)


class ScriptScope(Scope):
    """A user's line, which can also name the services that an instructor sends."""

    def __init__(
        self, devices: Devices, commands: Commands, speech: Speech, services: Collection[str]
    ) -> None:
        super().__init__(devices, commands, speech)
        self.services = services


class _VariantScope(Scope):
    def __init__(self, vocabulary: Vocabulary, speech: Speech, values: Mapping[str, str]) -> None:
        super().__init__(vocabulary.devices, vocabulary.commands, speech)
        self.vocabulary = vocabulary
        self.values = values

    def filled(self, form: Form, words: Sequence[str]) -> Filled:
        """With no words, the slots take the values of the job's variant."""
        if words:
            return super().filled(form, words)
        return form_for(form, self.values, self.speech)


class StepScope(_VariantScope):
    """The `do` of a step, as one variant of a job uses it."""


class JobScope(_VariantScope):
    """A line of a job's script, which can also name facts and the places on the track plan."""

    def __init__(
        self, vocabulary: Vocabulary, speech: Speech, plan: TrackPlan, values: Mapping[str, str]
    ) -> None:
        super().__init__(vocabulary, speech, values)
        self.plan = plan

    def setting(self, name: str, word: str | None) -> tuple[str, str]:
        """Of an input, or of a fact such as hand points."""
        known = self.vocabulary.spelling(name)
        if known in self.devices:
            return super().setting(known, word)
        if word is None:
            raise _lacks_a_value(known, self.vocabulary.values_of(known))
        (value,) = self.vocabulary.term(known, word).states
        return known, value

    def pressed(self, name: str) -> tuple[str, str]:
        """A job can press whatever goes `down` and `up`, be it a button or not."""
        try:
            self.setting(name, "up")
            return self.setting(name, "down")
        except InputError:
            return super().pressed(name)


def form_for(form: Form, values: Mapping[str, str], speech: Speech) -> Filled:
    """The form as one job would use it. The train and the time come when the job starts."""
    for slot in form.slots:
        if slot not in (TRAIN, TIME, *values):
            raise InputError(msg("the setting {key} is missing.", key=quoted(slot)))
    known = {s: "" if s in (TRAIN, TIME) else speech.value(s, values[s]) for s in form.slots}
    return Filled(form.name, known)


def _lacks_a_value(name: str, values: Sequence[str]) -> InputError:
    return InputError(msg("{name} lacks a value: {values}.", name=name, values=", ".join(values)))
