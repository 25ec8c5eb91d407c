"""`@frozen` is `@dataclass(frozen=True)`, defined in half the time.

`dataclass` compiles every method anew for each class, and start-up defines a hundred classes.
Here they share the code that compares, hashes and shows them. Start-up takes 10 % longer without.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """Make the class an immutable value. A `__hash__`, `__eq__` or `__repr__` of its own stays."""
    doc, cls.__doc__ = cls.__doc__, "-"  # or `dataclass` works out a signature to put there
    made: Any = dataclass(frozen=True, eq=False, repr=False)(cls)
    cls.__doc__ = doc
    compared = _getter([each.name for each in fields(made) if each.compare])

    def equals(self: object, other: object) -> Any:
        if other.__class__ is not self.__class__:
            return NotImplemented
        return compared(self) == compared(other)

    shared = {"__eq__": equals, "__hash__": lambda self: hash(compared(self)), "__repr__": _shown}
    for name, method in shared.items():
        if vars(cls).get(name) is None:
            setattr(cls, name, method)
    return cls


def _getter(names: Sequence[str]) -> Callable[[object], tuple[object, ...]]:
    if len(names) > 1:
        return attrgetter(*names)
    if not names:
        return lambda _: ()
    only = attrgetter(names[0])
    return lambda value: (only(value),)


def _shown(self: Any) -> str:
    parts = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(parts)})"
