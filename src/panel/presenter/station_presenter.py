"""One user at one station: lines come in, and plain data goes out."""

from collections.abc import Callable

from panel.files.problems import InputError, quoted
from panel.presenter.coach import Coach
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.script.grammar import words_of
from panel.script.parse import parse_statement
from panel.script.statements import Expect, ExpectRefusal
from panel.words import msg


class Presenter:
    """What a desk and a workstation have in common."""

    def __init__(self, session: TrainingSession, settings: Settings, coach: Coach) -> None:
        self._session = session
        self._settings = settings
        self._coach = coach
        self._run = session.run
        # Lines that change only what this user sees, such as picking. They are not recorded.
        self._verbs: dict[str, Callable[[list[str]], None]] = {}

    def act(self, line: str) -> None:
        """Carry out a script line, or one that a view has offered. Any other is an `InputError`."""
        verb, *words = words_of(line) or [""]
        if verb in self._verbs:
            self._verbs[verb](words)
            return
        action = parse_statement(self._run.operations, line)
        if isinstance(action, Expect | ExpectRefusal):
            raise InputError(msg("there is no statement {word}.", word=quoted(verb)))
        self._run.perform(action)

    def pass_time(self, real_milliseconds: int) -> None:
        """The front end owns the wall clock."""
        self._session.pass_time(real_milliseconds)
