"""Everything that a user can do. The window, a script and the automatic operator all do these."""

from collections.abc import Mapping, Sequence

from panel.frozen import frozen
from panel.layout.commands import IDLE, arguments_of, input_of

FLICK_MILLISECONDS = 1000
PRESS_MILLISECONDS = 200


@frozen
class Set:
    """Moves inputs in one instant, such as `Set({"lever.X": "left"})`.

    A sprung control stays held until it is set back.
    """

    inputs: Mapping[str, str]


@frozen
class Command(Set):
    """A command at a screen station, already confirmed. It takes no time.

    It sets the command's input to its verb, and lets it go again in the same instant.
    """

    @classmethod
    def of(cls, words: Sequence[str]) -> "Command":
        """From spelled words with one set of arguments. `Commands.inputs` takes several."""
        return cls({input_of(words[1:]): words[0]})

    @property
    def words(self) -> tuple[str, ...]:
        """As it is typed: the verb, and then every argument."""
        verb = next(iter(self.inputs.values()))
        return verb, *(word for name in self.inputs for word in arguments_of(name))

    @property
    def letting_go(self) -> dict[str, str]:
        """The inputs that take the command away again."""
        return dict.fromkeys(self.inputs, IDLE)


@frozen
class Unlisted:
    """A command whose words are all known, but which the station does not have.

    It is refused, in the name of the devices that it mentions.
    """

    words: tuple[str, ...]
    devices: tuple[str, ...]  # that it names


@frozen
class Hold:
    """Sets inputs, and lets them go after a time: a script's `flick` and `press`.

    Sprung controls and field inputs then go back. Other levers, keys and collars stay.
    """

    inputs: Mapping[str, str]
    milliseconds: int


@frozen
class Wait:
    """Lets simulated time pass.

    Timers run out, trains move and people ring, each at its own moment.
    """

    milliseconds: int


@frozen
class Filled:
    """A phrase or a kind of book entry, with a value in each of its slots.

    The form, the slots and their choices are named in the station's `people.toml`.
    """

    form: str
    values: Mapping[str, str]


@frozen
class Say:
    """The operator rings a person, and says one of the phrases that go to them.

    A phrase that must be read back counts only after a `Reply` that accepts it.
    """

    person: str
    message: Filled


@frozen
class Answer:
    """Takes a waiting call, and hears its message.

    If there is no such call, nothing happens.
    """

    person: str | None = None  # or whoever has waited longest


@frozen
class Reply:
    """Accepts or rejects a read-back: a script's `confirm` and `correct`.

    A rejected message is said and read back again. With no read-back, nothing happens.
    """

    accepted: bool


@frozen
class Write:
    """Makes an entry in the book that its form belongs to.

    The remark is free text of at most 500 characters.
    """

    entry: Filled
    remark: str = ""


@frozen
class Strike:
    """Strikes an entry through. It stays in its book, but counts for no job.

    Entries are numbered from 1, across all the books. If none has the number, nothing happens.
    """

    number: int


@frozen
class Ring:
    """The instructor rings the operator, as one of the people.

    The call waits until it is answered. In a lesson this is a breach.
    """

    person: str
    message: Filled


@frozen
class Send:
    """The instructor sends one of the services in `traffic.toml`.

    It starts once there is room for it. In a lesson this is a breach.
    """

    service: str


@frozen
class HandIn:
    """Ends a lesson as it stands.

    Nothing that is done afterwards counts. Outside a lesson it does nothing.
    """


Action = Set | Hold | Wait | Say | Answer | Reply | Write | Strike | Ring | Send | Unlisted | HandIn


@frozen
class Setup:
    """What a run starts with. With no lesson and no seed, the station is at rest and empty.

    A seed starts the timetable and decides all chance, and `faults` adds the services that are
    faults. A lesson brings its own period, and `lesson_seed` varies its situation.
    """

    period: int = 1
    lesson: str | None = None
    seed: int | None = None
    faults: bool = False
    lesson_seed: int | None = None
