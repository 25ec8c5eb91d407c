"""The statements of a script, with every name in the station's own spelling."""

from collections.abc import Mapping
from dataclasses import dataclass

FORMAT = 1
FORMAT_MARK = "# stillerapparat script, format"


@dataclass(frozen=True)
class Set:
    inputs: Mapping[str, str]


@dataclass(frozen=True)
class Hold:
    """`flick` and `press`."""

    inputs: Mapping[str, str]
    milliseconds: int


@dataclass(frozen=True)
class Wait:
    milliseconds: int


@dataclass(frozen=True)
class Expect:
    device: str
    word: str
    negated: bool


@dataclass(frozen=True)
class ExpectRefusal:
    device: str


Statement = Set | Hold | Wait | Expect | ExpectRefusal
