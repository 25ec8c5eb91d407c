"""Guards as values, so that one guard can be run, explained, proved and drawn.

Negation is pushed down to the leaves as a condition is built. Every reader of a guard
therefore meets only three shapes: `Is`, `AllOf` and `AnyOf`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from panel.frozen import frozen

ASSUMED = "assumed"

States = Mapping[str, str]


class Condition(ABC):
    """A statement about devices' states. Build one with `is_`, `&`, `|` and `~`."""

    @abstractmethod
    def holds(self, states: States) -> bool:
        """`states` must have every device that it names."""

    @abstractmethod
    def terms(self) -> Iterator[Is]:
        """Every leaf, in reading order."""

    @abstractmethod
    def citing(self, source: str) -> Condition:
        """The same condition, with each leaf marked by the § or assumption behind it."""

    @abstractmethod
    def given(self, known: States) -> Condition:
        """What is left to decide when some devices' states are known."""

    @abstractmethod
    def __invert__(self) -> Condition: ...

    def __and__(self, other: Condition) -> Condition:
        return all_of((self, other))

    def __or__(self, other: Condition) -> Condition:
        return any_of((self, other))

    @abstractmethod
    def devices(self) -> tuple[str, ...]:
        """Each once, in reading order."""


@frozen
class Is(Condition):
    """True while a device is in one of `states`, or in none of them if `negated`."""

    device: str
    states: frozenset[str]
    negated: bool = False
    source: str = ""
    aside: bool = False  # an alternative that an explanation leaves out

    def accepts(self, state: str) -> bool:
        """Whether it would hold with its device in this state."""
        return (state in self.states) != self.negated

    def holds(self, states: States) -> bool:
        """It reads its own device alone."""
        return (states[self.device] in self.states) != self.negated

    def terms(self) -> Iterator[Is]:
        """A leaf is its own only term."""
        yield self

    def devices(self) -> tuple[str, ...]:
        """Its own alone."""
        return (self.device,)

    def citing(self, source: str) -> Is:
        """A copy with this source."""
        return Is(self.device, self.states, self.negated, source, self.aside)

    def given(self, known: States) -> Condition:
        """`ALWAYS` or `NEVER` if its device is known, and else itself."""
        if self.device not in known:
            return self
        return ALWAYS if self.holds(known) else NEVER

    def __invert__(self) -> Is:
        return Is(self.device, self.states, not self.negated, self.source, self.aside)


# A leaf's device, states and negation, and the part that it stands for. It is a plain tuple,
# since a named one takes several times as long to unpack.
_Test = tuple[str, frozenset[str], bool, Condition | None]


@frozen
class _Compound(Condition):
    parts: tuple[Condition, ...]

    def terms(self) -> Iterator[Is]:
        for part in self.parts:
            yield from part.terms()

    def devices(self) -> tuple[str, ...]:
        return self._devices

    @cached_property
    def _devices(self) -> tuple[str, ...]:
        names: list[str] = []
        for part in self.parts:
            names += (part.device,) if type(part) is Is else part.devices()
        return tuple(dict.fromkeys(names))

    @cached_property
    def _tests(self) -> list[_Test]:
        """For each part a leaf to try in place, and the part too if that leaf may not settle it.

        The parts of an `AllOf` are leaves or an `AnyOf`, which one true leaf settles, and so the
        other way round. Most guards thus need no call, which saves 6 % at a large station.
        """
        tests: list[_Test] = []
        for part in sorted(self.parts, key=lambda part: not isinstance(part, Is)):
            inner = (
                part.parts if isinstance(part, _Compound) and type(part) is not type(self) else ()
            )
            leaf = next((each for each in (part, *inner) if isinstance(each, Is)), None)
            if leaf:
                tests.append(
                    (leaf.device, leaf.states, leaf.negated, None if leaf is part else part)
                )
            else:
                tests.append(("", frozenset(), False, part))
        return tests

    def citing(self, source: str) -> Condition:
        return replace(self, parts=tuple(part.citing(source) for part in self.parts))


class AllOf(_Compound):
    """True while every part is, and so with no parts always. Build it with `all_of`."""

    def holds(self, states: States) -> bool:
        """It stops at the first false part, trying the leaves first."""
        for device, asked, negated, part in self._tests:
            if device and (states[device] in asked) != negated:
                continue
            if part is None or not part.holds(states):
                return False
        return True

    def given(self, known: States) -> Condition:
        """The parts that are known to hold drop out."""
        return all_of(part.given(known) for part in self.parts)

    def __invert__(self) -> Condition:
        return any_of(~part for part in self.parts)


class AnyOf(_Compound):
    """True while some part is, and so with no parts never. Build it with `any_of`."""

    def holds(self, states: States) -> bool:
        """It stops at the first true part, trying the leaves first."""
        for device, asked, negated, part in self._tests:
            if device and (states[device] in asked) == negated:
                continue
            if part is None or part.holds(states):
                return True
        return False

    def given(self, known: States) -> Condition:
        """The parts that are known to fail drop out."""
        return any_of(part.given(known) for part in self.parts)

    def __invert__(self) -> Condition:
        return all_of(~part for part in self.parts)


ALWAYS: Condition = AllOf(())
NEVER: Condition = AnyOf(())


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    """The parts that must each hold."""
    return condition.parts if isinstance(condition, AllOf) else (condition,)


def gated_terms(condition: Condition, gate: Is | None = None) -> Iterator[tuple[Is, Is | None]]:
    """Each leaf, with the first leaf of the nearest `AllOf` around it, which must hold as well."""
    if isinstance(condition, AllOf):
        gate = next((part for part in condition.parts if type(part) is Is), gate)
    for part in condition.parts if isinstance(condition, _Compound) else (condition,):
        if type(part) is Is:
            yield part, None if part is gate else gate
        else:
            yield from gated_terms(part, gate)


def is_(device: str, *states: str) -> Is:
    """True while the device is in any of these states."""
    return Is(device, frozenset(states))


def all_of(conditions: Iterable[Condition]) -> Condition:
    """Their conjunction, flattened. A single condition comes back as it is."""
    return _join(AllOf, conditions, decisive=NEVER)


def any_of(conditions: Iterable[Condition]) -> Condition:
    """Their disjunction, flattened. A single condition comes back as it is."""
    return _join(AnyOf, conditions, decisive=ALWAYS)


def _join(
    shape: type[AllOf | AnyOf], conditions: Iterable[Condition], decisive: Condition
) -> Condition:
    parts: list[Condition] = []
    for condition in conditions:
        if type(condition) is Is:
            parts.append(condition)
        elif type(condition) is shape:
            parts += condition.parts
        elif condition == decisive:
            return decisive
        else:
            parts.append(condition)
    return parts[0] if len(parts) == 1 else shape(tuple(parts))
