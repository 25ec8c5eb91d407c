"""Plays a script slowly enough to be watched. The run's own clock keeps the script's times."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from panel.operations.actions import Hold, Set, Wait
from panel.script.parse import Script
from panel.script.play import perform
from panel.script.statements import Expect, ExpectRefusal, Statement
from panel.script.write import line_of
from panel.training import Run
from panel.words import Words, joined, msg

_PAUSE = 1500  # the least real milliseconds from one action to the next
_LONGEST_WAIT = 8000
_SLICE = 50


class SlowPlay:
    """Spaces the actions out and shortens long waits, with a caption for each."""

    def __init__(self, script: Script, run: Run, danger: str = "") -> None:
        """`danger` is what is unsafe about the state that the script ends in."""
        self.caption: Words = script.path.name
        self.is_trouble = False
        self.is_over = False
        self._run = run
        self._danger = danger
        self._checks: list[Words] = []
        self._since_action = self._due = 0
        statements = _with_waits_joined(statement for _, statement in script.statements)
        self._beats = (beat for statement in statements for beat in self._beats_of(statement))

    def pass_time(self, real_milliseconds: int) -> None:
        """Play as much as is due after this much more real time."""
        self._due -= real_milliseconds
        while self._due <= 0 and not self.is_over:
            if (pause := next(self._beats, None)) is None:
                self._end()
            else:
                self._due += pause
                self._since_action += pause

    def _end(self) -> None:
        self.is_over = True
        self.caption = msg("The script has ended. {state}", state=joined(self._checks[-6:], "; "))
        if self._danger and not self.is_trouble:
            self.caption, self.is_trouble = msg("Unsafe: {what}", what=self._danger), True

    def _beats_of(self, statement: Statement) -> Iterator[int]:
        """Carries it out, and gives each real pause that comes in between."""
        run = self._run
        if isinstance(statement, Wait):
            yield from self._waiting(statement.milliseconds)
        elif isinstance(statement, Expect | ExpectRefusal):
            if failure := perform(statement, run):
                self._checks.append(failure)
                self.is_trouble = True
            elif isinstance(statement, Expect):
                self._checks.append(f"{statement.device} {run.engine.value(statement.device)}")
        else:
            yield max(0, _PAUSE - self._since_action)
            self.caption, self._since_action = line_of(statement), 0
            self._checks = self._checks if self.is_trouble else []
            if isinstance(statement, Hold):
                letting_go = run.letting_go(statement)
                run.perform(Set(statement.inputs))
                yield from self._waiting(statement.milliseconds)
                statement = letting_go
            run.perform(statement)

    def _waiting(self, milliseconds: int) -> Iterator[int]:
        slices = max(1, min(milliseconds, _LONGEST_WAIT) // _SLICE)
        for n in range(slices):
            yield _SLICE
            self._run.advance(milliseconds * (n + 1) // slices - milliseconds * n // slices)


def _with_waits_joined(statements: Iterable[Statement]) -> Iterator[Statement]:
    """A recording notes the time every two seconds."""
    for are_waits, group in groupby(statements, key=lambda each: isinstance(each, Wait)):
        if are_waits:
            yield Wait(sum(each.milliseconds for each in group if isinstance(each, Wait)))
        else:
            yield from group
