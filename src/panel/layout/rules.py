"""The language of a station's rules.

rule      = condition "[" source "]"
condition = term, joined by "and" and "or", with "not" and parentheses
term      = DEVICE ["not"] VALUE
"""

import re
from collections.abc import Callable

from panel.files.problems import InputError, quoted, with_nearest
from panel.logic.conditions import ASSUMED, Condition, all_of, any_of
from panel.words import msg

DEEPEST_PARENTHESES = 12
SHORTEST_SECONDS, LONGEST_SECONDS = 0.1, 86_400

Lookup = Callable[[str, str], Condition]


def parse_rule(text: str, lookup: Lookup) -> Condition:
    """A condition whose every term cites the source in the closing brackets."""
    condition, source = _split_source(text)
    return parse_condition(condition, lookup).citing(source)


def parse_condition(text: str, lookup: Lookup) -> Condition:
    """A rule with no source. `lookup` turns a device and a value into a term."""
    parser = _Parser(text, lookup)
    condition = parser.alternatives(depth=0)
    if parser.words:
        word = parser.words[-1]
        cause = msg("{word} cannot follow a finished condition.", word=quoted(word))
        raise InputError(with_nearest(cause, word, ("and", "or")))
    return condition


def parse_duration(text: str) -> int:
    """Milliseconds, from the likes of `20 s [assumed]`."""
    time, _ = _split_source(text)
    found = re.fullmatch(r"\s*([0-9]+(?:[.,][0-9]+)?)\s*s\s*", time, re.IGNORECASE)
    seconds = float(found[1].replace(",", ".")) if found else 0
    if not SHORTEST_SECONDS <= seconds <= LONGEST_SECONDS:
        cause = msg(
            "{text} is not a time from {least} s to {most} s.",
            text=quoted(time.strip()),
            least=str(SHORTEST_SECONDS),
            most=LONGEST_SECONDS,
        )
        raise InputError(cause)
    return round(seconds * 1000)


def parse_source(text: str) -> str:
    """References with commas between them, each numbered or `assumed`."""
    return ", ".join(_reference(" ".join(part.split())) for part in text.split(","))


def _reference(text: str) -> str:
    if text.casefold() in (ASSUMED, "antatt"):
        return ASSUMED
    if text.isprintable() and re.search(r"[0-9]", text):
        return text
    cause = msg(
        "{text} is neither a numbered reference, such as §5.1, nor 'assumed'.", text=quoted(text)
    )
    raise InputError(with_nearest(cause, text, (ASSUMED,)))


def _split_source(text: str) -> tuple[str, str]:
    body, bracket, source = text.strip().rpartition("[")
    if not bracket or not source.endswith("]"):
        cause = msg(
            "{text} must end with its source, such as [§5.1] or [assumed].", text=quoted(text)
        )
        raise InputError(cause)
    return body, parse_source(source[:-1])


class _Parser:
    def __init__(self, text: str, lookup: Lookup) -> None:
        self.words: list[str] = re.findall(r"[()]|[^\s()]+", text)[::-1]
        self._text = text
        self._lookup = lookup

    def alternatives(self, depth: int) -> Condition:
        """Parts joined by `or`, which binds less tightly than `and`."""
        parts = [self._requirements(depth)]
        while self._skip("or"):
            parts.append(self._requirements(depth))
        return any_of(parts)

    def _requirements(self, depth: int) -> Condition:
        parts = [self._term(depth)]
        while self._skip("and"):
            parts.append(self._term(depth))
        return all_of(parts)

    def _term(self, depth: int) -> Condition:
        if depth > DEEPEST_PARENTHESES:
            cause = msg(
                "this is nested deeper than the limit of {limit}.", limit=DEEPEST_PARENTHESES
            )
            raise InputError(cause)
        if self._skip("not"):
            return ~self._term(depth + 1)
        if self._skip("("):
            inner = self.alternatives(depth + 1)
            if not self._skip(")"):
                raise InputError(
                    msg("{text} lacks a closing parenthesis.", text=quoted(self._text))
                )
            return inner
        device = self._next()
        negated = self._skip("not")
        term = self._lookup(device, self._next())
        return ~term if negated else term

    def _skip(self, word: str) -> bool:
        return bool(self.words) and self.words[-1].casefold() == word and bool(self.words.pop())

    def _next(self) -> str:
        if not self.words:
            cause = msg(
                "{text} ends before a device and its value.", text=quoted(self._text.strip())
            )
            raise InputError(cause)
        return self.words.pop()
