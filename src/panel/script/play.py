"""Running a script's statements against an engine."""

from collections.abc import Iterator
from dataclasses import dataclass

from panel.logic.charts import Role
from panel.logic.engine import Engine
from panel.script.parse import Script
from panel.script.statements import Expect, ExpectRefusal, Hold, Set, Statement, Wait
from panel.words import Words, joined, msg


@dataclass(frozen=True)
class Failure:
    line: int
    cause: Words


def play(script: Script, engine: Engine) -> list[Failure]:
    """Run the whole script, and give the expectations that failed."""
    return list(failures(script, engine))


def failures(script: Script, engine: Engine) -> Iterator[Failure]:
    """Like `play`, but gives each failure as it happens."""
    for line, statement in script.statements:
        if cause := perform(statement, engine):
            yield Failure(line, cause)


def perform(statement: Statement, engine: Engine) -> Words | None:
    """Carry out one statement. If it is an expectation that fails, say how."""
    match statement:
        case Set(inputs):
            engine.set(inputs)
        case Hold(inputs, milliseconds):
            let_go = {name: back for name in inputs if (back := _when_let_go(engine, name))}
            engine.set(inputs)
            engine.advance(milliseconds)
            engine.set(let_go)
        case Wait(milliseconds):
            engine.advance(milliseconds)
        case Expect(device, word, negated) if engine.is_(device, word) == negated:
            return msg(
                "expected {name} {wanted}, but it is {value}.",
                name=device,
                wanted=f"not {word}" if negated else word,
                value=engine.value(device),
            )
        case ExpectRefusal(device):
            return _check_refusal(device, engine)
    return None


def _when_let_go(engine: Engine, name: str) -> str | None:
    chart = engine.charts[name]
    return {Role.SPRUNG: chart.rest, Role.FIELD: engine.states[name]}.get(chart.role)


def _check_refusal(device: str, engine: Engine) -> Words | None:
    names = dict.fromkeys(name for refusal in engine.latest_refusals for name in refusal.names)
    if device in names:
        return None
    if not engine.latest_refusals:
        return msg("expected a refusal because of {name}, but nothing was refused.", name=device)
    return msg(
        "expected a refusal because of {name}, but its causes were {causes}.",
        name=device,
        causes=joined(names),
    )
