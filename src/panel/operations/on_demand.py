"""A table whose values are worked out as they are asked for.

Reading every job at once adds a third to a desk's start-up.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

T = TypeVar("T")


class _OnDemand(Mapping[str, T]):
    def __init__(self, names: Iterable[str], read: Callable[[str], T]) -> None:
        self._values: dict[str, T | None] = dict.fromkeys(names)
        self._read = read

    def __getitem__(self, name: str) -> T:
        if (value := self._values[name]) is None:
            value = self._values[name] = self._read(name)
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


def table_of(names: Iterable[str], read: Callable[[str], T], on_demand: bool) -> Mapping[str, T]:
    """Each name with what `read` gives for it, either now or when it is first looked up."""
    return _OnDemand(names, read) if on_demand else {name: read(name) for name in names}
