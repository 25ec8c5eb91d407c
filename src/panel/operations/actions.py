"""Everything that a user can do. The window, a script and the automatic operator all do these."""

from collections.abc import Mapping, Sequence

from panel.frozen import frozen
from panel.layout.commands import IDLE, arguments_of, input_of

FLICK_MILLISECONDS = 1000
PRESS_MILLISECONDS = 200


@frozen
class Set:
    inputs: Mapping[str, str]


@frozen
class Command(Set):
    """Sets a command's input to its verb, and lets it go again in the same instant."""

    @classmethod
    def of(cls, words: Sequence[str]) -> "Command":
        """From spelled words with one set of arguments. `Commands.inputs` takes several."""
        return cls({input_of(words[1:]): words[0]})

    @property
    def words(self) -> tuple[str, ...]:
        verb = next(iter(self.inputs.values()))
        return verb, *(word for name in self.inputs for word in arguments_of(name))

    @property
    def letting_go(self) -> dict[str, str]:
        return dict.fromkeys(self.inputs, IDLE)


@frozen
class Unlisted:
    """A command whose words are all known, but which the station does not have. It is refused."""

    words: tuple[str, ...]
    devices: tuple[str, ...]  # that it names


@frozen
class Hold:
    """`flick` and `press`."""

    inputs: Mapping[str, str]
    milliseconds: int


@frozen
class Wait:
    milliseconds: int


@frozen
class Filled:
    """A phrase or a kind of book entry, with a value in each of its slots."""

    form: str
    values: Mapping[str, str]


@frozen
class Say:
    person: str
    message: Filled


@frozen
class Answer:
    person: str | None = None  # or whoever has waited longest


@frozen
class Reply:
    """To a read-back: `confirm` or `correct`."""

    accepted: bool


@frozen
class Write:
    entry: Filled
    remark: str = ""


@frozen
class Strike:
    number: int


@frozen
class Ring:
    """The instructor makes a call."""

    person: str
    message: Filled


@frozen
class Send:
    """The instructor sends a train."""

    service: str


Action = Set | Hold | Wait | Say | Answer | Reply | Write | Strike | Ring | Send | Unlisted


@frozen
class Setup:
    """What a run starts with. With no lesson and no seed, the station is at rest and empty."""

    period: int = 1
    lesson: str | None = None
    seed: int | None = None
    faults: bool = False
