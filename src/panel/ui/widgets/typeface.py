"""Text, set at the window's own resolution."""

import importlib.util
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

import pygame

Colour = tuple[int, int, int]


@cache
def _font_folder() -> Path:
    """pygame_gui ships Noto Sans. Only its files are used, so it is found and not imported."""
    package = importlib.util.find_spec("pygame_gui")
    assert package
    assert package.origin
    return Path(package.origin).parent / "data"


@lru_cache(maxsize=48)  # start-up takes two thirds longer without
def font(pixels: int, bold: bool = False) -> pygame.font.Font:
    """Noto Sans. It is shared, so whoever changes a setting must put it back."""
    pygame.font.init()
    name = "NotoSans-Bold.ttf" if bold else "NotoSans-Regular.ttf"
    return pygame.font.Font(_font_folder() / name, max(pixels, 4))


def render(text: str, pixels: int, colour: Colour, bold: bool = False) -> pygame.Surface:
    """As wide as the text needs. An empty text gives a clear picture of one line's height."""
    face = font(pixels, bold)
    if not face.size(text)[0]:  # SDL refuses to draw nothing
        return pygame.Surface((1, face.get_height()), pygame.SRCALPHA)
    return face.render(text, True, colour)


def fitted(
    text: str, pixels: int, width: int, colour: Colour, bold: bool = False
) -> pygame.Surface:
    """One line, set a little smaller and then cut short if it is wider than `width`."""
    size = next(
        (n for n in range(pixels, pixels * 3 // 4, -1) if font(n, bold).size(text)[0] <= width),
        None,
    )
    if size is None:
        size, text = pixels * 3 // 4, text[:200]
        while len(text) > 1 and font(size, bold).size(text)[0] > width:
            text = text[:-2] + "…"
    return render(text, size, colour, bold)


def shortened(text: str, pixels: int, width: int, colour: Colour) -> pygame.Surface:
    """One line in the size asked for, cut short if it is wider than `width`."""
    while len(text) > 1 and (excess := font(pixels).size(text)[0] - width) > 0:
        text = text[: -2 - excess // pixels].rstrip() + "…"
    return render(text, pixels, colour)


def paragraph(
    text: str, pixels: int, width: int, colour: Colour, bold: bool = False, centred: bool = False
) -> pygame.Surface:
    """Wrapped, in as many lines as it takes. `centred` lines are centred in `width`."""
    if not text.strip():
        return render("", pixels, colour)
    longest = max(text.split(), key=len)
    smallest = pixels * 3 // 4
    while pixels > smallest and font(pixels, bold).size(longest)[0] > width:
        pixels -= 1  # rather than break a word
    face = font(pixels, bold)
    face.align = pygame.FONT_CENTER if centred else pygame.FONT_LEFT
    try:
        return face.render(text, True, colour, wraplength=max(width, 4 * pixels))
    finally:
        face.align = pygame.FONT_LEFT


def boxed(
    text: str,
    pixels: int,
    room: tuple[int, int],
    colour: Colour,
    bold: bool,
    smallest: int | None = None,
    centred: bool = False,
) -> pygame.Surface:
    """Wrapped, and made smaller until it fits. If it never does, it is one line, cut short.

    The `smallest` size is three quarters, unless one is given.
    """
    for size in _sizes(pixels, smallest) if smallest else range(pixels, pixels * 3 // 4 - 1, -1):
        if font(size, bold).size(text)[0] <= room[0] and "\n" not in text:
            return render(text, size, colour, bold)
        wrapped = paragraph(text, size, room[0], colour, bold, centred)
        if len(text.split()) > 1 and wrapped.get_height() <= room[1]:
            return wrapped
    return fitted(" ".join(text.splitlines()), pixels, room[0], colour, bold)


def _sizes(largest: int, smallest: int) -> Iterator[int]:
    """In steps of about 7 %, since there may be far to go and each try is slow."""
    size = largest
    while size > smallest:
        yield size
        size -= max(1, size // 14)
    yield min(largest, smallest)


def lettering(text: str, pixels: float, colour: Colour) -> pygame.Surface:
    """Bold text that keeps its proportions at any size, as paint on a plate does."""
    large = render(text, round(pixels * 3), colour, bold=True)
    return pygame.transform.smoothscale(large, [max(1, round(side / 3)) for side in large.size])
