"""pygame's events as presses, drags and keys, with each finger a pointer of its own."""

from collections.abc import Hashable

import pygame

from panel.frozen import frozen

Pixel = tuple[int, int]

_MOUSE_AS_FINGER = -1  # SDL_MOUSE_TOUCHID
_US_KEYS = dict(enumerate("abcdefghijklmnopqrstuvwxyz1234567890", start=pygame.KSCAN_A))
_CLIPBOARD_KEYS = {"a": "select all", "c": "copy", "insert": "copy", "x": "cut", "v": "paste"}
_REACHING_KEYS = ("left", "right", "home", "end", "backspace", "delete")


@frozen
class Press:
    """A mouse button or a finger comes down."""

    pointer: Hashable
    at: Pixel
    leave_held: bool = False
    clicks: int = 1  # 2 for the second press of a double click
    shift: bool = False


@frozen
class Move:
    """A pointer moves. The mouse does so also with no button down."""

    pointer: Hashable
    at: Pixel


@frozen
class Lift:
    """A pointer or a key is let go."""

    pointer: Hashable


@frozen
class KeyPress:
    """A key goes down, or repeats, with nothing but Shift held."""

    pointer: Hashable
    name: str  # "a", "shift+1", "f1", "tab", "left"


@frozen
class EditChord:
    """A key with Ctrl, Alt or Cmd that edits text. Outside a text field it means nothing."""

    name: str  # "copy", "word left", "line backspace"
    selecting: bool = False


@frozen
class Typed:
    """What the keyboard layout made of the keys, dead keys and AltGr included."""

    text: str


@frozen
class Wheel:
    """The wheel turns, or two fingers scroll on a touchpad."""

    notches: float  # up the page, whichever way the user has set the wheel to scroll
    sideways: float = 0


@frozen
class FocusLost:
    """The window will not hear of the keys that are let go now."""


Gesture = Press | Move | Lift | KeyPress | EditChord | Typed | Wheel | FocusLost

MOUSE = "mouse"


def gesture_of(event: pygame.event.Event, size: Pixel) -> Gesture | None:
    """None for an event that is no gesture. `size` is that of the window, in pixels."""
    if event.type in (pygame.FINGERDOWN, pygame.FINGERMOTION, pygame.FINGERUP):
        return _from_finger(event, size)
    if event.type in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEMOTION, pygame.MOUSEBUTTONUP):
        # SDL sends every touch once more as a mouse event.
        return None if getattr(event, "touch", False) else _from_mouse(event)
    if event.type == pygame.KEYDOWN:
        held, name = getattr(event, "mod", 0), _key_name(event)
        if held & (pygame.KMOD_CTRL | pygame.KMOD_ALT | pygame.KMOD_GUI):
            return _chord(name, held)
        return KeyPress(("key", event.key), f"shift+{name}" if held & pygame.KMOD_SHIFT else name)
    if event.type == pygame.MOUSEWHEEL:
        return Wheel(getattr(event, "precise_y", event.y), getattr(event, "precise_x", event.x))
    if event.type == pygame.TEXTINPUT:
        return Typed(event.text)
    if event.type == pygame.KEYUP:
        return Lift(("key", event.key))
    return FocusLost() if event.type == pygame.WINDOWFOCUSLOST else None


def _chord(key: str, held: int) -> EditChord | None:
    """Ctrl and Option reach a word, and Cmd the line's end. Windows sends AltGr as Ctrl and Alt."""
    if key in _REACHING_KEYS:
        reach = "line" if held & pygame.KMOD_GUI else "word"
        return EditChord(f"{reach} {key}", selecting=bool(held & pygame.KMOD_SHIFT))
    if key in _CLIPBOARD_KEYS and not held & pygame.KMOD_ALT:
        return EditChord(_CLIPBOARD_KEYS[key])
    return None


def _key_name(event: pygame.event.Event) -> str:
    """By its place if the layout has no digit there (French), or no Latin letter (Ukrainian)."""
    name = pygame.key.name(event.key)
    place = _US_KEYS.get(getattr(event, "scancode", 0))
    if place and (not name or (place.isdigit() and not name.isalnum())):
        return place
    return name.strip("[]")  # "[1]" is on the number pad


def _from_finger(event: pygame.event.Event, size: Pixel) -> Gesture | None:
    device = getattr(event, "touch_id", 0)
    if device == _MOUSE_AS_FINGER:
        return None
    finger = ("finger", device, event.finger_id)
    at = (round(event.x * size[0]), round(event.y * size[1]))
    if event.type == pygame.FINGERUP:
        return Lift(finger)
    return Press(finger, at) if event.type == pygame.FINGERDOWN else Move(finger, at)


def _from_mouse(event: pygame.event.Event) -> Gesture | None:
    if event.type == pygame.MOUSEMOTION:
        return Move(MOUSE, event.pos)
    if event.button not in (pygame.BUTTON_LEFT, pygame.BUTTON_RIGHT):
        return None
    if event.type == pygame.MOUSEBUTTONUP:
        return Lift(MOUSE)
    return Press(
        MOUSE,
        event.pos,
        leave_held=event.button == pygame.BUTTON_RIGHT,
        clicks=getattr(event, "clicks", 1),
        shift=bool(pygame.key.get_mods() & pygame.KMOD_SHIFT),
    )
