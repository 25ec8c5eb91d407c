"""pygame's events as presses, drags and keys, with each finger a pointer of its own."""

from collections.abc import Hashable

import pygame

from panel.frozen import frozen

Pixel = tuple[int, int]

_MOUSE_AS_FINGER = -1  # SDL_MOUSE_TOUCHID
_US_KEYS = dict(enumerate("abcdefghijklmnopqrstuvwxyz1234567890", start=pygame.KSCAN_A))


@frozen
class Press:
    pointer: Hashable
    at: Pixel
    leave_held: bool = False


@frozen
class Move:
    pointer: Hashable
    at: Pixel


@frozen
class Lift:
    """A pointer or a key is let go."""

    pointer: Hashable


@frozen
class KeyPress:
    pointer: Hashable
    name: str  # "a", "shift+1", "f1", "tab", "left"


@frozen
class Typed:
    text: str


@frozen
class Wheel:
    notches: float  # up the page, whichever way the user has set the wheel to scroll
    sideways: float = 0


@frozen
class FocusLost:
    """The window will not hear of the keys that are let go now."""


Gesture = Press | Move | Lift | KeyPress | Typed | Wheel | FocusLost

MOUSE = "mouse"


def gesture_of(event: pygame.event.Event, size: Pixel) -> Gesture | None:
    if event.type in (pygame.FINGERDOWN, pygame.FINGERMOTION, pygame.FINGERUP):
        return _from_finger(event, size)
    if event.type in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEMOTION, pygame.MOUSEBUTTONUP):
        # SDL sends every touch once more as a mouse event.
        return None if getattr(event, "touch", False) else _from_mouse(event)
    if event.type == pygame.KEYDOWN:
        shift = getattr(event, "mod", 0) & pygame.KMOD_SHIFT
        if getattr(event, "mod", 0) & (pygame.KMOD_CTRL | pygame.KMOD_ALT | pygame.KMOD_GUI):
            return None
        name = _key_name(event)
        return KeyPress(("key", event.key), f"shift+{name}" if shift else name)
    if event.type == pygame.MOUSEWHEEL:
        return Wheel(getattr(event, "precise_y", event.y), getattr(event, "precise_x", event.x))
    if event.type == pygame.TEXTINPUT:
        return Typed(event.text)
    if event.type == pygame.KEYUP:
        return Lift(("key", event.key))
    return FocusLost() if event.type == pygame.WINDOWFOCUSLOST else None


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
    return Press(MOUSE, event.pos, leave_held=event.button == pygame.BUTTON_RIGHT)
