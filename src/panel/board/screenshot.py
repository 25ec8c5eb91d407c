"""The board as a picture, with no window."""

from pathlib import Path

import pygame

from panel.board.desk import DeskScreen
from panel.board.settings import Settings
from panel.files.problems import InputError, reason
from panel.layout import Station
from panel.logic.engine import Engine
from panel.words import Language, msg


class Camera:
    """Set it up before the engine is worked, so that it can show the latest refusal."""

    def __init__(self, station: Station, engine: Engine, language: Language) -> None:
        self._screen = DeskScreen(station, engine, Settings(language=language.code))

    def picture(self, size: tuple[int, int]) -> pygame.Surface:
        picture = pygame.Surface(size)
        self._screen.scene(size).draw(picture, now=0)  # when flashing lamps are lit
        return picture

    def save(self, path: Path, size: tuple[int, int]) -> None:
        if path.suffix.casefold() != ".png":
            raise InputError(msg("the picture's name must end in .png."), path)
        picture = self.picture(size)
        try:
            with path.open("wb") as file:
                pygame.image.save(picture, file, "png")
        except (OSError, ValueError) as error:
            raise InputError(
                msg("cannot be written: {reason}.", reason=reason(error)), path
            ) from None
