"""Direct calls to the SDL that pygame has loaded, for what pygame does not offer."""

import ctypes
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import pygame


@cache
def function(name: str, result: Any = ctypes.c_int) -> Callable[..., Any] | None:
    """One of SDL 2 or its mixer, if it can be found. Other threads run during a call to it."""
    if pygame.get_sdl_version()[0] != 2:
        return None
    in_mixer = name.startswith("Mix_")
    try:
        if sys.platform == "win32":
            library = "SDL2_mixer.dll" if in_mixer else "SDL2.dll"
        else:  # a look-up in a module goes on to the libraries that it is linked with
            library = (pygame.mixer if in_mixer else pygame.display).__file__
        found = ctypes.CDLL(library)[name]
    except (OSError, AttributeError, NotImplementedError):
        return None
    found.restype = result
    return found
