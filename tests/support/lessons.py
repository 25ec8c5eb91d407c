"""Model solutions, and ways to spoil and grade them."""

from functools import cache

from panel.operations.actions import Setup
from panel.script.parse import parse_statement
from panel.script.play import perform
from panel.training import Run
from panel.training.grading import final_verdict, model_solution
from support.scripted_station import operations_of, stations_with

LESSONS = [
    (name, lesson)
    for name in stations_with("lessons.toml")
    for lesson in operations_of(name).lessons
]


@cache
def solution(station, lesson, seed=None):
    return model_solution(operations_of(station), lesson, seed)[0]


def grade(station, lesson, moves, seed=None):
    run = Run(operations_of(station), Setup(lesson=lesson, lesson_seed=seed))
    for time, move in moves:
        run.advance(max(0, time - run.now))
        run.perform(move.action)
    return final_verdict(run)


def inserted(station, lesson, after, script):
    """The verdict on the model solution, with a script put in after the first step of that name."""
    run, moves = Run(operations_of(station), Setup(lesson=lesson)), solution(station, lesson)
    place = 1 + next(
        n for n, (_, move) in enumerate(moves) if move.step and move.step.name == after
    )
    while place < len(moves) and type(moves[place][1].action).__name__ == "Reply":
        place += 1
    delay = 0
    for n, (time, move) in enumerate(moves, start=1):
        run.advance(max(0, time + delay - run.now))
        run.perform(move.action)
        if n == place:
            for line in script.split(";"):
                assert perform(parse_statement(run.operations, line), run) is None, line
            delay = run.now - time
    return final_verdict(run)


def named(result):
    return [name for breach in result.breaches for name in (breach.duty, *breach.includes)]


def moved(moves, step, after):
    """The moves with one step, and the replies that belong to it, put off until after another."""
    start = next(n for n, (_, move) in enumerate(moves) if move.step and move.step.name == step)
    end = start + 1
    while end < len(moves) and type(moves[end][1].action).__name__ == "Reply":
        end += 1
    rest = moves[:start] + moves[end:]
    place = 1 + next(n for n, (_, move) in enumerate(rest) if move.step and move.step.name == after)
    while place < len(rest) and type(rest[place][1].action).__name__ == "Reply":
        place += 1
    # Whatever waited for the step now comes later, so all that follows gets more time.
    delayed = [(time + 200_000 * n, move) for n, (time, move) in enumerate(rest[place:], start=1)]
    return rest[:place] + [(rest[place - 1][0], move) for _, move in moves[start:end]] + delayed
