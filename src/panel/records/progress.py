"""Which lessons each trainee has passed, and in which mode."""

from collections.abc import Callable
from typing import Literal

import msgspec

from panel.files.store import Store, Stored
from panel.records.folders import data_folder
from panel.words import Words

Mode = Literal["watch", "guided", "unaided"]
MODES: tuple[Mode, ...] = ("watch", "guided", "unaided")  # easiest first


class Standing(msgspec.Struct):
    """How one trainee has done in one lesson."""

    attempts: int = 0
    best: Mode | None = None  # the hardest mode that was brought to a pass


class _File(Stored):
    trainees: dict[str, dict[str, Standing]] = msgspec.field(default_factory=dict)


class Progress:
    """progress.json, which is read afresh each time, since several windows may share it."""

    def __init__(self, warn: Callable[[Words], None]) -> None:
        self._store = Store(data_folder() / "progress.json", _File, warn)

    def of(self, trainee: str) -> dict[str, Standing]:
        """The trainee's standing in each lesson that they have tried."""
        return self._store.load().trainees.get(_key(trainee), {})

    def note(self, trainee: str, lesson: str, mode: Mode, passed: bool) -> None:
        """Count an attempt and save it. A pass never lowers the best mode."""
        content = self._store.load()  # afresh, in case another window has written
        standing = content.trainees.setdefault(_key(trainee), {}).setdefault(lesson, Standing())
        standing.attempts += 1
        if passed:
            standing.best = max(mode, standing.best or mode, key=MODES.index)
        self._store.save(content)


def _key(trainee: str) -> str:
    return " ".join(trainee.casefold().split())
