"""Redrawing only what has changed."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain

import pygame


class View(ABC):
    """Something that is drawn over the still picture, inside `bounds`."""

    bounds: pygame.Rect
    animating = False
    is_opaque = False  # it covers all of its bounds

    @abstractmethod
    def look(self, now: int) -> Hashable:
        """Catch up with the time, and give a value that changes whenever the picture does."""

    @abstractmethod
    def draw(self, target: pygame.Surface) -> None: ...

    def changed(self) -> Sequence[pygame.Rect]:
        """Where the latest look differs from the one before it."""
        return [self.bounds]

    def chores(self) -> Iterable[object]:
        """Each step makes a picture that may be wanted later, so that no frame need wait for it."""
        return ()


class Scene:
    def __init__(self, still: pygame.Surface, views: Sequence[View]) -> None:
        self._still = still
        self._views = views
        self._looks: list[Hashable] | None = None
        self.chores: Iterator[object] = chain.from_iterable(view.chores() for view in views)

    @property
    def animating(self) -> bool:
        return any(view.animating for view in self._views)

    def invalidate(self) -> None:
        self._looks = None

    def draw(self, target: pygame.Surface, now: int) -> list[pygame.Rect]:
        """Give the areas that were drawn."""
        looks = [view.look(now) for view in self._views]
        if self._looks is None:
            dirty = [target.get_rect()]
        else:
            changes = zip(self._views, self._looks, looks, strict=True)
            dirty = [area for view, old, new in changes if old != new for area in view.changed()]
        self._looks = looks
        for area in dirty:
            touched = [view for view in self._views if view.bounds.colliderect(area)]
            if not any(view.is_opaque and view.bounds.contains(area) for view in touched):
                target.set_clip(area)
                target.blit(self._still, area, area)
            for view in touched:
                target.set_clip(area.clip(view.bounds))
                view.draw(target)
        target.set_clip(None)
        return dirty
