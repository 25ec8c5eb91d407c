from dataclasses import FrozenInstanceError, dataclass, field, replace

import pytest

from panel.frozen import frozen


def define(decorate):
    @decorate
    class One:
        first: int

    @decorate
    class Three(One):
        second: str = "b"
        aside: list = field(default_factory=list, compare=False, repr=False)

    return One, Three


def facts(one, three):
    values = [one(1), one(1), one(2), three(1), three(1, aside=[0]), replace(three(1), second="c")]
    return [(repr(a), hash(a), [a == b for b in (*values, (1,))]) for a in values]


def test_frozen_gives_what_dataclass_does():
    one, three = define(frozen)
    assert facts(one, three) == facts(*define(dataclass(frozen=True)))
    with pytest.raises(FrozenInstanceError):
        one(1).first = 2
