"""What the people and trains of a job do, one line at a time."""

from collections.abc import Mapping

from panel.files.problems import InputError, quoted
from panel.frozen import frozen
from panel.layout.names import word_of
from panel.logic.conditions import Condition
from panel.operations.actions import Filled, Ring
from panel.operations.duties import form_for
from panel.operations.speech import Speech
from panel.operations.track import TrackPlan
from panel.operations.vocabulary import CLAIMS, Vocabulary, pick, spelling
from panel.words import msg


@frozen
class Pause:
    milliseconds: int


@frozen
class Await:
    condition: Condition
    reminder: Ring | None


@frozen
class Put:
    """Sets inputs or facts. Hand points wait until nothing is on them."""

    values: Mapping[str, str]


@frozen
class Claim:
    area: str
    state: str


@frozen
class Appear:
    place: str


@frozen
class Go:
    place: str


@frozen
class Arrive:
    """Waits until the movement stands where it was sent, or is `within` a place on its way."""

    within: str | None = None


@frozen
class Vanish:
    """The movement goes beyond what is simulated."""


@frozen
class Pass:
    """The movement may pass this signal at stop while the condition holds."""

    stop: str
    condition: Condition


@frozen
class Notice:
    """Something that the operator sees or hears for themself, with no telephone."""

    message: Filled
    from_movement: bool  # its whistle


Cue = Pause | Await | Put | Claim | Ring | Appear | Go | Arrive | Vanish | Pass | Notice

_VERBS = (
    "wait await set press mark call claim line_up appear go arrive drive vanish pass"
    " see whistle"
    " reach"
)


@frozen
class CueReader:
    vocabulary: Vocabulary
    speech: Speech
    plan: TrackPlan
    values: Mapping[str, str]

    def read(self, line: str) -> list[Cue]:
        verb, *words = line.split() or [""]
        match spelling(verb, _VERBS.split()), words:
            case "wait", [seconds] if seconds.isdecimal() and len(seconds) < 6:
                return [Pause(int(seconds) * 1000)]
            case "await", _:
                condition, _, reminder = " ".join(words).partition("|")
                call = self._call(reminder.split()) if reminder else None
                return [Await(self.vocabulary.condition(condition), call)]
            case "set", [name, value]:
                return [self._put(name, value)]
            case "press", [name]:
                return [self._put(name, "down"), Pause(200), self._put(name, "up")]
            case "mark", [name]:
                return [self._put(f"mark.{name}", "yes")]
            case "call", _:
                return [self._call(words)]
            case ("see" | "whistle") as how, [name]:
                message = form_for(pick(name, self.speech.phrases), self.values, self.speech)
                return [Notice(message, from_movement=how == "whistle")]
            case "claim", [area, state]:
                return [Claim(spelling(area, self.plan.areas), spelling(state, CLAIMS))]
            case "line_up", [start, goal]:
                ends = (pick(place, self.plan.places) for place in (start, goal))
                positions = self.plan.positions_between(*ends).items()
                return [Put({n: lie for n, lie in positions if n in self.vocabulary.shared})]
            case "appear", [place]:
                return [Appear(spelling(place, self.plan.places))]
            case ("go" | "drive") as going, [place]:
                go = Go(spelling(place, self.plan.places))
                return [go, Arrive()] if going == "drive" else [go]
            case "arrive", []:
                return [Arrive()]
            case "reach", [place]:
                return [Arrive(spelling(place, self.plan.places))]
            case "vanish", []:
                return [Vanish()]
            case "pass", [stop, "when", *rest]:
                name = spelling(stop, (each.name for each in self.plan.stops))
                return [Pass(name, self.vocabulary.condition(" ".join(rest)))]
        raise InputError(msg("{text} has the wrong number of words.", text=quoted(line)))

    def _put(self, name: str, value: str) -> Put:
        term = self.vocabulary.term(name, value)
        if term.device in self.vocabulary.devices:
            return Put({term.device: word_of(self.vocabulary.devices.find_input(name), value)})
        return Put({term.device: next(iter(term.states))})

    def _call(self, words: list[str]) -> Ring:
        if len(words) != 2:
            raise InputError(msg("write this statement as: {form}", form="call PERSON PHRASE"))
        person = spelling(words[0], self.speech.people)
        phrase = pick(words[1], self.speech.phrases_by(person))
        return Ring(person, form_for(phrase, self.values, self.speech))
