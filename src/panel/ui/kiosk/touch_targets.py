"""What a finger is aimed at, and how large that must be."""

import pygame

from panel.frozen import frozen

LEAST_TARGET = 48  # pixels


@frozen
class Aim:
    """The thing under a finger."""

    thing: str
    is_control: bool = False  # and not a lamp or the like, which can only be asked about
    side: str = ""  # the position that the finger points to, if it is clear

    def line(self, hand: str) -> str:
        """What tells the presenter of it."""
        return f"touch {self.thing} {hand} {self.side}" if self.is_control else f"ask {self.thing}"


def enlarged(rect: pygame.Rect) -> pygame.Rect:
    """Grown about its middle, until it is large enough each way."""
    return rect.inflate(max(0, LEAST_TARGET - rect.w), max(0, LEAST_TARGET - rect.h))
