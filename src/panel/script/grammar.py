"""The lines of a script: its opening, and the verbs that `operations.verbs` allows in it."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast

from panel.files.problems import InputError, choose, quoted
from panel.operations import Operations
from panel.operations.actions import Setup
from panel.operations.scopes import ScriptScope
from panel.operations.verbs import read_words, usage, verbs_in, words_of
from panel.operations.vocabulary import spelling
from panel.script.statements import Statement
from panel.words import msg

__all__ = ["PARSERS", "SETUP_WORDS", "keyword_of", "set_up", "station_in", "words_of"]

SETUP_WORDS = ("period", "lesson", "traffic")

_SEED = re.compile(r"-?[0-9]{1,40}")
_STATION = re.compile(r"""\s*\S+\s+(?:"([^"]+)"|'([^']+)'|([^#]*[^#\s]))\s*(?:#.*)?""")


def _statement(verb: str, operations: Operations, words: list[str]) -> Statement:
    return cast(Statement, read_words(operations.scope, [verb, *words]))


PARSERS: dict[str, Callable[[Operations, list[str]], Statement]] = {
    verb: partial(_statement, verb) for verb in verbs_in(ScriptScope)
}


def keyword_of(word: str) -> str:
    """The verb or opening word that a line begins with, in any letter case."""
    if word in PARSERS:
        return word
    complaint = msg("there is no statement {word}.", word=quoted(word))
    return choose(word, ("station", *SETUP_WORDS, *PARSERS), complaint)


def station_in(keyword: str, line: str) -> str:
    """The name or path on a script's first line, without its quotation marks."""
    if keyword != "station":
        raise InputError(msg("a script must begin with 'station NAME'."))
    found = _STATION.fullmatch(line[:5000])
    if not found:
        raise usage("station STATION")
    return found[1] or found[2] or found[3]


def set_up(setup: Setup, operations: Operations, keyword: str, words: list[str]) -> Setup:
    """`setup`, with one more of the lines that follow `station`."""
    if keyword != "period" and (setup.lesson or setup.seed is not None):
        raise InputError(msg("a run has one lesson, or traffic, but not more."))
    match keyword, words:
        case "period", [word]:
            return replace(setup, period=operations.period_named(word))
        case "lesson", [name]:
            return replace(setup, lesson=spelling(name, operations.lessons))
        case "lesson", [name, seed] if _SEED.fullmatch(seed):
            return replace(setup, lesson=spelling(name, operations.lessons), lesson_seed=int(seed))
        case "traffic", [seed, *rest] if _SEED.fullmatch(seed) and len(rest) < 2:
            return replace(setup, seed=int(seed), faults=any(spelling(w, ["faults"]) for w in rest))
    forms = {"period": "period NUMBER", "lesson": "lesson ID [SEED]"}
    raise usage(forms.get(keyword, "traffic SEED [faults]"))
