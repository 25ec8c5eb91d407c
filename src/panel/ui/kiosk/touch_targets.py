"""How large something must be for a finger."""

import pygame

LEAST_TARGET = 48  # pixels


def enlarged(rect: pygame.Rect) -> pygame.Rect:
    return rect.inflate(max(0, LEAST_TARGET - rect.w), max(0, LEAST_TARGET - rect.h))
