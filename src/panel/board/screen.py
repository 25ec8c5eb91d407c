"""What the chooser, the desk and the help have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial
from typing import Protocol

import pygame

from panel.board import theme
from panel.board.art.plates import surface
from panel.board.buttons import Action, FlatButton, Ring
from panel.board.gestures import Gesture, KeyPress, Pixel, Press
from panel.board.settings import Settings
from panel.board.stage import Stage
from panel.board.typeface import Colour
from panel.board.views import Scene, View
from panel.files.languages import load_language
from panel.words import LANGUAGES, Language, msg

WIDTH, HEIGHT = 1600, 900

DISCLAIMER = msg(
    "An unofficial training aid with reconstructed tables. Never use it to control a real railway."
)


class Target(Protocol):
    hit: pygame.Rect


class Screen(ABC):
    """A scene that is built anew whenever the window's size or the settings change."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.buttons: list[FlatButton] = []
        self.targets: Sequence[Target] = ()  # in Tab order
        self._focus: int | None = None
        self._built: tuple[object, Scene] | None = None

    @property
    def language(self) -> Language:
        return load_language(self.settings.language)

    @property
    def focused(self) -> Target | None:
        if self._focus is None or self._focus >= len(self.targets):
            return None
        return self.targets[self._focus]

    @abstractmethod
    def build(self, still: pygame.Surface) -> list[View]:
        """Draw what never moves, set `buttons` and `targets`, and give the rest."""

    def scene(self, size: Pixel) -> Scene:
        recipe = (size, self.settings.language, self.settings.field)
        if self._built is None or self._built[0] != recipe:
            self._built = None  # a 4K picture is large, so the old one goes first
            still = surface("wall", size, max(size[1] / HEIGHT, 0.2))
            self._built = (recipe, Scene(still, self.build(still)))
        return self._built[1]

    def handle(self, gesture: Gesture) -> bool:
        """Tell whether the gesture was for a button or for the keyboard's focus."""
        chosen = None
        match gesture:
            case Press(at=at):
                self._focus = None
                chosen = next((b for b in self.buttons if b.hit.collidepoint(at)), None)
            case KeyPress(name="tab" | "shift+tab" as name) if self.targets:
                self.move_focus(1 if name == "tab" else -1)
                return True
            case KeyPress(name="return" | "enter" | "space"):
                chosen = next((b for b in self.buttons if b is self.focused), None)
            case KeyPress(name=name):
                chosen = next((b for b in self.buttons if b.action.key == name), None)
        if chosen:
            chosen.action.do()
        return chosen is not None

    def move_focus(self, step: int) -> None:
        start = self._focus if self._focus is not None else -(step > 0)
        self._focus = (start + step) % len(self.targets)

    def rings(self, stage: Stage) -> list[View]:
        return [Ring(each.hit, stage, partial(self.ring_colour, each)) for each in self.targets]

    def ring_colour(self, target: Target) -> Colour | None:
        return theme.FOCUS if target is self.focused else None

    def language_action(self) -> Action:
        other = next(code for code in LANGUAGES if code != self.settings.language)
        return Action(LANGUAGES[other], "f2", partial(setattr, self.settings, "language", other))
