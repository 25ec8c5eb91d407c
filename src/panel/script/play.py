"""Running a script's statements against a run."""

from collections.abc import Iterator

from panel.frozen import frozen
from panel.layout import Station
from panel.layout.commands import arguments_of
from panel.script.parse import Script
from panel.script.statements import Expect, ExpectRefusal, Statement
from panel.training import Run
from panel.words import Words, joined, msg


@frozen
class Failure:
    """An expectation that did not hold: its line, and what was found."""

    line: int
    cause: Words


def play(script: Script, run: Run) -> list[Failure]:
    """Play the whole script on a run, usually `script.start()`.

    It gives the expectations that failed, in order. The script goes on after each.
    """
    return list(failures(script, run))


def failures(script: Script, run: Run) -> Iterator[Failure]:
    """Like `play`, but gives each failure as it happens."""
    for line, statement in script.statements:
        if cause := perform(statement, run):
            yield Failure(line, cause)


def perform(statement: Statement, run: Run) -> Words | None:
    """Carry out one statement. If it is an expectation that fails, say how."""
    engine = run.engine
    match statement:
        case Expect(device, word, negated) if engine.is_(device, word) == negated:
            return msg(
                "expected {name} {wanted}, but it is {value}.",
                name=device,
                wanted=f"not {word}" if negated else word,
                value=engine.value(device),
            )
        case ExpectRefusal(device):
            return _check_refusal(device, run)
        case Expect():
            pass
        case _:
            run.perform(statement)
    return None


def _standing_for(name: str, station: Station) -> list[str | None]:
    """A cause also answers to what it is about, and a route to its signals and points."""
    route = station.table.routes.get(name)
    ends = (route.signal, f"signal.{route.end}", *route.points) if route else ()
    given_for = arguments_of(name) if station.devices[name].kind == "command" else ()
    return [name, station.devices[name].about, *ends, *(f"signal.{each}" for each in given_for)]


def _check_refusal(device: str, run: Run) -> Words | None:
    engine = run.engine
    names = dict.fromkeys(name for refusal in engine.latest_refusals for name in refusal.names)
    if any(device in _standing_for(name, run.station) for name in names):
        return None
    if not engine.latest_refusals:
        return msg("expected a refusal because of {name}, but nothing was refused.", name=device)
    return msg(
        "expected a refusal because of {name}, but its causes were {causes}.",
        name=device,
        causes=joined(names),
    )
