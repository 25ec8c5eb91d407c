"""What all screens have in common: a scene, buttons, panes and the keyboard's focus."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import Protocol

import pygame

from panel.files.languages import load_language
from panel.records.user_settings import Settings
from panel.ui.art.plates import surface
from panel.ui.sprite_cache import kept
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.buttons import Action, FlatButton, Ring, button_row
from panel.ui.widgets.gestures import (
    EditChord,
    FocusLost,
    Gesture,
    KeyPress,
    Lift,
    Move,
    Pixel,
    Press,
    Typed,
)
from panel.ui.widgets.pane import Form, Hotspot, Pane
from panel.ui.widgets.scaling import Stage
from panel.ui.widgets.text_field import TextField, TextLine
from panel.ui.widgets.views import Scene, View
from panel.words import LANGUAGES, Language, Words, msg

WIDTH, HEIGHT = 1600, 900
DESK = (0, 56, WIDTH, 570)

ENTER_KEYS = ("return", "enter", "space")


def wall(size: Pixel) -> pygame.Surface:
    """The plaster behind everything, with a grain that follows the height."""
    return surface("wall", size, max(size[1] / HEIGHT, 0.2))


_kept_wall = kept(maxsize=0)(wall)


class Target(Protocol):
    """What the keyboard's focus can rest on."""

    hit: pygame.Rect


class Screen(ABC):
    """Its scene is built anew whenever its `recipe` or the window's size changes."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.buttons: list[FlatButton] = []
        self.panes: list[Pane] = []
        self._focus: int | None = None
        self._selecting: tuple[Hashable, TextLine] | None = None  # the pointer that drags in it
        self._built: tuple[object, Scene] | None = None

    @property
    def language(self) -> Language:
        """The one that the settings name now."""
        return load_language(self.settings.language)

    @property
    def recipe(self) -> object:
        """All that the still picture depends on, besides its size."""
        return self.settings.language

    @property
    def pressable(self) -> list[Hotspot | FlatButton]:
        """The panes' hotspots, which lie on top, and then the buttons."""
        return [*(spot for pane in self.panes for spot in pane.hotspots), *self.buttons]

    @property
    def targets(self) -> Sequence[Target]:
        """In Tab order."""
        return self.pressable

    @property
    def editing(self) -> Form | None:
        """The form that is taking typed text."""
        return next((form for pane in self.panes if (form := pane.form()) and form.editing), None)

    @property
    def takes_text(self) -> bool:
        """Whether the window should deliver typed text, and repeat held keys."""
        return bool(self.editing)

    def focused(self) -> Target | None:
        """None until Tab is pressed, and again after a click."""
        targets = () if self._focus is None else self.targets
        return targets[self._focus % len(targets)] if targets and self._focus is not None else None

    @abstractmethod
    def build(self, still: pygame.Surface) -> list[View]:
        """Draw what never moves, set `buttons` and `panes`, and give all that can change."""

    def backdrop(self, size: Pixel) -> pygame.Surface:
        """A new picture for `build` to draw on."""
        return _kept_wall(size)

    def chores(self) -> Iterator[object]:
        """What is left of the work on the scene that was built last. Each step is short."""
        return self._built[1].chores if self._built else iter(())

    def scene(self, size: Pixel) -> Scene:
        """The one that was built last, if it still suits."""
        if self._built is None or self._built[0] != (size, self.recipe):
            self.forget_scene()  # a 4K picture is large, so the old one goes first
            still = self.backdrop(size)
            self._built = ((size, self.recipe), Scene(still, self.build(still)))
        return self._built[1]

    def forget_scene(self) -> None:
        """Free its pictures. It is built again when it is next wanted."""
        self._built = None

    def handle(self, gesture: Gesture) -> bool:
        """Tell whether the gesture was for a text field, a button or the keyboard's focus."""
        if self.edit(gesture):
            return True
        chosen = None
        match gesture:
            case Press(at=at):
                self._focus = None
                chosen = next((b for b in self.pressable if b.hit.collidepoint(at)), None)
            case KeyPress(name="tab" | "shift+tab" as name):
                self.move_focus(1 if name == "tab" else -1)
                if isinstance(spot := self.focused(), Hotspot) and spot.text_line:
                    spot.action.do()
                    spot.text_line.field.select_all()
                return True
            case KeyPress(name=name) if name in ENTER_KEYS and self.focused():
                chosen = next((b for b in self.pressable if b is self.focused()), None)
            case KeyPress(name=name) if name:
                chosen = next((b for b in self.pressable if b.action.key == name), None)
        if chosen:
            chosen.action.do()
        if isinstance(gesture, Press) and isinstance(chosen, Hotspot) and chosen.text_line:
            chosen.text_line.press(gesture)
            self._selecting = (gesture.pointer, chosen.text_line) if gesture.clicks == 1 else None
        return chosen is not None

    def edit(self, gesture: Gesture) -> bool:
        """Tell whether a text field took the gesture. One that is being edited takes every key."""
        match gesture, self._selecting:
            case Move(pointer, (x, _)), (dragging, line) if pointer == dragging:
                line.drag_to(x)
                return True
            case Lift(pointer), (dragging, _) if pointer == dragging:
                self._selecting = None
            case Press() | FocusLost(), _:
                self._selecting = None
        form = self.editing
        if form is None or form.editing is None:
            return False
        match gesture:
            case KeyPress(name="return" | "enter" | "escape"):
                form.editing = None
                return True
            case KeyPress(name="tab" | "shift+tab"):
                self._focus_on(form.editing)
                form.editing = None
            case Press():
                form.editing = None
            case Typed() | KeyPress() | EditChord():
                form.editing.take(gesture)
                return True
        return False

    def move_focus(self, step: int) -> None:
        """Along the Tab order, and round from its end to its start."""
        self._focus = (self._focus if self._focus is not None else -(step > 0)) + step

    def reset_focus(self) -> None:
        """To the first target, for someone who is using the keyboard."""
        self._focus = None if self._focus is None else 0

    def rings(self, targets: Sequence[Target], stage: Stage) -> list[View]:
        """A ring for each target, seen while `ring_colour` gives it a colour."""
        return [Ring(each.hit, stage, partial(self.ring_colour, each)) for each in targets]

    def ring_colour(self, target: Target) -> typeface.Colour | None:
        """None for no ring."""
        return theme.FOCUS if target is self.focused() else None

    def language_action(self) -> Action:
        """Switches to the other language, whose name is its label."""
        other = next(code for code in LANGUAGES if code != self.settings.language)
        return Action(LANGUAGES[other], "f2", partial(setattr, self.settings, "language", other))

    def top_bar(
        self,
        still: pygame.Surface,
        stage: Stage,
        back: Action,
        title: Words,
        actions: Sequence[Action],
    ) -> None:
        """Draw the title, and make `buttons` of the way back and the actions."""
        first = button_row([back], stage, (10, 7), self.language)
        rest = button_row(actions, stage, (WIDTH - 10, 7), self.language, from_right=True)
        self.buttons = first + rest
        left = first[0].hit.right + stage.length(18)
        name = typeface.fitted(
            self.language(title), stage.length(24), rest[0].hit.x - left, theme.INK, True
        )
        still.blit(name, name.get_rect(midleft=(left, first[0].hit.centery)))

    def _focus_on(self, field: TextField) -> None:
        for n, target in enumerate(self.targets):
            if isinstance(target, Hotspot) and target.text_line and target.text_line.field is field:
                self._focus = n


class FormScreen(Screen):
    """One form that has the window to itself."""

    def __init__(
        self, form: Form, title: Words, settings: Settings, back: Callable[[], None]
    ) -> None:
        super().__init__(settings)
        self._form = form
        self._title = title
        self._back = Action(msg("Back"), "escape", back)

    def build(self, still: pygame.Surface) -> list[View]:
        """The form fills all that is under the top bar."""
        stage = Stage.fitting((WIDTH, HEIGHT), still.get_rect())
        self.top_bar(still, stage, self._back, self._title, [self.language_action()])
        theme.rounded(still, stage.rect((10, 58, WIDTH - 20, 834)), theme.PANEL, stage.length(10))
        self.panes = [
            Pane(lambda: self._form, stage, (40, 78, 1524, 812), self.language, self.focused)
        ]
        return [*self.panes, *self.buttons, *self.rings(self.buttons, stage)]
