"""Actions back into the lines that parse to them."""

import json
from collections.abc import Iterator

from panel.layout.explain import source_words
from panel.operations import Operations
from panel.operations.actions import (
    PRESS_MILLISECONDS,
    Action,
    Answer,
    Command,
    Filled,
    HandIn,
    Hold,
    Reply,
    Ring,
    Say,
    Send,
    Set,
    Setup,
    Strike,
    Unlisted,
    Wait,
    Write,
)
from panel.script.statements import FORMAT, SCRIPT_MARK
from panel.training.grading import Solution, model_solution
from panel.words import Language


def station_line(reference: str) -> str:
    """A script's first statement, with a path in quotation marks."""
    plain = reference.replace("-", "").isalnum()
    quote = "" if plain else "'" if '"' in reference else '"'
    return f"station {quote}{reference}{quote}"


def opening_lines(mark: str, operations: Operations, setup: Setup) -> Iterator[str]:
    """The format's mark, the station, and whatever of the setup is not the default."""
    yield f"{mark} {FORMAT}"
    yield station_line(operations.station.reference)
    if setup.lesson:
        seed = "" if setup.lesson_seed is None else f" {setup.lesson_seed}"
        yield f"lesson {setup.lesson}{seed}"
    elif setup.period != 1:
        yield f"period {setup.period}"
    if setup.seed is not None:
        yield f"traffic {setup.seed}" + " faults" * setup.faults


def line_of(action: Action) -> str:
    """The script line that parses to this action. A `Hold` becomes `press` or `flick`."""
    match action:
        case Wait(milliseconds):
            return f"wait {milliseconds // 1000}.{milliseconds % 1000:03}".rstrip("0").rstrip(".")
        case Command() | Unlisted():
            return f"command {' '.join(action.words)}"
        case Hold(inputs, milliseconds) if milliseconds == PRESS_MILLISECONDS:
            return f"press {' '.join(inputs)}"
        case Set(inputs) | Hold(inputs):
            pairs = " ".join(f"{name} {state}" for name, state in inputs.items())
            return f"{'set' if isinstance(action, Set) else 'flick'} {pairs}"
        case Say(person, message):
            return f"say {person} {_filled(message)}"
        case Ring(person, message):
            return f"ring {person} {_filled(message)}"
        case Answer(person):
            return f"answer {person or ''}".strip()
        case Reply(accepted):
            return "confirm" if accepted else "correct"
        case Write(entry, remark):
            return f"write {_filled(entry)} {json.dumps(remark) if remark else ''}".strip()
        case Strike(number):
            return f"strike {number}"
        case HandIn():
            return "hand_in"
        case Send(service):
            return f"send {service}"


def solution_lines(
    operations: Operations,
    lesson: str,
    language: Language,
    solution: Solution | None = None,
    seed: int | None = None,
) -> Iterator[str]:
    """The model solution, with the reason for each step as a comment."""
    yield from opening_lines(SCRIPT_MARK, operations, Setup(lesson=lesson, lesson_seed=seed))
    moves, end = solution or model_solution(operations, lesson, seed)
    time = 0
    for moment, move in moves:
        yield line_of(Wait(moment - time))
        if move.step and move.task:
            why = language(operations.speech.wording(move.step.why, move.task.values))
            yield f"# {' '.join(why.split())} [{language(source_words(move.step.source))}]"
        yield line_of(move.action)
        time = moment + (move.action.milliseconds if isinstance(move.action, Hold) else 0)
    if end > time:
        yield line_of(Wait(end - time))


def _filled(filled: Filled) -> str:
    return " ".join((filled.form, *filled.values.values()))
