"""Pictures and sounds that are made once, and from then on read from the user's cache.

Drawing them anew doubles a desk's start-up.
"""

import importlib.util
import struct
from collections.abc import Callable
from functools import cache, lru_cache, wraps
from pathlib import Path
from typing import ParamSpec, cast

import pygame

from panel.files.cache import fetch, is_open, keep, stamp_of

P = ParamSpec("P")

_HEADER = struct.Struct("<3I")  # width, height, and whether it has alpha


def kept(maxsize: int) -> Callable[[Callable[P, pygame.Surface]], Callable[P, pygame.Surface]]:
    """For a picture that depends only on its arguments, whose `repr` must say all about them.

    The latest `maxsize` stay in memory.
    """

    def decorate(draw: Callable[P, pygame.Surface]) -> Callable[P, pygame.Surface]:
        @wraps(draw)
        def picture(*args: P.args, **named: P.kwargs) -> pygame.Surface:
            key = (draw.__module__, draw.__name__, args, named)
            found = fetch_picture(key)
            if found is None:
                keep_picture(key, found := draw(*args, **named))
            return found

        return cast("Callable[P, pygame.Surface]", lru_cache(maxsize)(picture))

    return decorate


def fetch_picture(key: object) -> pygame.Surface | None:
    data = fetch(_picture_key(key)) if is_open() else None
    if data is None:
        return None
    width, height, has_alpha = _HEADER.unpack_from(data)
    picture = _blank((width, height), has_alpha)
    memoryview(cast("bytes", picture.get_buffer())).cast("B")[:] = data[_HEADER.size :]
    return picture


def keep_picture(key: object, picture: pygame.Surface) -> None:
    has_alpha = bool(picture.get_masks()[3])
    if is_open() and _layout(picture) == _layout(_blank((1, 1), has_alpha)):
        header = _HEADER.pack(*picture.size, has_alpha)
        keep(_picture_key(key), header + picture.get_buffer().raw)


def kept_bytes(key: object, make: Callable[[], bytes]) -> bytes:
    whole_key = f"{_libraries()}{key!r}"
    if (found := fetch(whole_key)) is not None:
        return bytes(found)
    keep(whole_key, made := make())
    return made


def _blank(size: tuple[int, int], has_alpha: bool) -> pygame.Surface:
    return pygame.Surface(size, pygame.SRCALPHA if has_alpha else 0)


def _layout(picture: pygame.Surface) -> object:
    return picture.get_bitsize(), picture.get_masks()


def _picture_key(key: object) -> str:
    """A new surface takes its layout of pixels from the display."""
    layouts = [_layout(_blank((1, 1), has_alpha)) for has_alpha in (False, True)]
    return f"{_libraries()}{layouts}{key!r}"


@cache
def _libraries() -> str:
    """Those that draw, and the one that brings the typeface."""
    found = map(importlib.util.find_spec, ("numpy", "pygame", "pygame_gui"))
    return stamp_of(*(Path(spec.origin) for spec in found if spec and spec.origin))
