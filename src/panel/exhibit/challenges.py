"""visitors.toml: a station's challenges, and its own words about its lamps and levers."""

from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct

from panel.devices.spec import Name, Place
from panel.exhibit.challenge_play import Ask, Challenge, ChallengePlay, Stock, inputs_of
from panel.exhibit.kiosk_settings import check_length
from panel.exhibit.rehearsal import rehearse
from panel.files.problems import InputError, choose, quoted
from panel.frozen import frozen
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.load import file_in
from panel.operations import Operations
from panel.operations.services import lesson_titles
from panel.operations.speech import check_word
from panel.training.operator import Move
from panel.words import Text, msg

VISITORS_FILE = "visitors.toml"
MOST_CHALLENGES = 6
TIME_LIMIT = 120_000

_LONGEST_TITLE, _LONGEST_TEXT = 50, 160
_FROM_LESSONS, _MOST_ASKS = 4, 8


class _Ask(Struct, frozen=True):
    step: Name
    say: Text
    then: Text | None = None


class _Challenge(Struct, frozen=True):
    lesson: Name
    title: Text
    brief: Text
    ending: Text
    ask: Annotated[tuple[_Ask, ...], Meta(min_length=1, max_length=_MOST_ASKS)]
    train: Stock = "goods"


class _File(Struct, frozen=True):
    challenge: Annotated[dict[str, _Challenge], Meta(max_length=MOST_CHALLENGES)] = {}
    about: dict[str, Text] = {}


@frozen
class Programme:
    """What a station offers its visitors."""

    operations: Operations
    challenges: tuple[Challenge, ...]
    about: Mapping[str, Text]  # by device


def load_programme(operations: Operations) -> Programme:
    """A station with no challenges of its own gets some from its lessons, if it has any."""
    station = operations.station
    document = Document(file_in(station.folder, VISITORS_FILE), optional=True)
    file = convert(document, (), document.tables, _File)
    about = {}
    for name, text in file.about.items():
        check_length(document, ("about", name), text, _LONGEST_TEXT)
        with document.at(("about", name)):
            about[station.devices.find(name).name] = text
    own = tuple(_read(document, operations, *entry) for entry in file.challenge.items())
    challenges = own or tuple(islice(_from_lessons(operations), _FROM_LESSONS))
    return Programme(operations, challenges, about)


def challenge_titles(folder: Path) -> dict[str, Text]:
    """Of all that the station in this folder may have offered. Nothing is rehearsed."""
    document = Document(file_in(folder, VISITORS_FILE), optional=True)
    own = convert(document, (), document.tables, _File).challenge
    return lesson_titles(folder) | {name: each.title for name, each in own.items()}


def check_challenges(operations: Operations) -> None:
    """Raise `InputError` for a mistake in the station's visitors.toml, if it has one."""
    if file_in(operations.station.folder, VISITORS_FILE).exists():
        load_programme(operations)


def _read(document: Document, operations: Operations, name: str, written: _Challenge) -> Challenge:
    place: Place = ("challenge", name)
    check_word(document, place, name)
    check_length(document, (*place, "title"), written.title, _LONGEST_TITLE)
    for key in ("brief", "ending"):
        check_length(document, (*place, key), getattr(written, key), _LONGEST_TEXT)
    with document.at(written.lesson.place):
        given = written.lesson.text
        complaint = msg("there is no lesson {name}.", name=quoted(given))
        lesson = choose(given, operations.lessons, complaint)
        if not (rehearsal := rehearse(operations, lesson)):
            raise InputError(msg("the automatic operator cannot finish this lesson."))
    steps = [move.step.name for move in rehearsal.moves if move.step and inputs_of(move)]
    asks = []
    for ask in written.ask:
        for key in ("say", "then"):
            check_length(document, (*ask.step.place[:-1], key), getattr(ask, key), _LONGEST_TEXT)
        with document.at(ask.step.place):
            complaint = msg(
                "the lesson has no further step {name} at the panel.", name=quoted(ask.step.text)
            )
            step = choose(ask.step.text, steps, complaint)
        steps.remove(step)
        asks.append(Ask(step, ask.say, ask.then))
    texts = (written.title, written.brief, written.ending)
    challenge = Challenge(name, lesson, *texts, tuple(asks), rehearsal.pace, written.train)
    if not _is_short(operations, challenge):
        raise document.error(place, msg("this challenge does not end within two minutes."))
    return challenge


def _from_lessons(operations: Operations) -> Iterator[Challenge]:
    def ask(move: Move) -> Ask:
        assert move.step
        assert move.task
        return Ask(move.step.name, operations.speech.wording(move.step.why, move.task.values))

    field = operations.station.board.in_the_field
    for name, lesson in operations.lessons.items():
        rehearsal = rehearse(operations, name)
        if rehearsal is None or not rehearsal.has_train:
            continue
        moves = [m for m in rehearsal.moves if inputs_of(m) and field.isdisjoint(inputs_of(m))]
        brief = msg("{title}. Watch the panel, and do as it says here.", title=lesson.title)
        texts = (lesson.title, brief, msg("You worked the panel, and the train got through."))
        challenge = Challenge(name, name, *texts, tuple(map(ask, moves)), rehearsal.pace)
        if 0 < len(moves) <= _MOST_ASKS and _is_short(operations, challenge):
            yield challenge


def _is_short(operations: Operations, challenge: Challenge) -> bool:
    play = ChallengePlay(operations, challenge, by_itself=True)
    play.advance(TIME_LIMIT)
    return play.is_won
