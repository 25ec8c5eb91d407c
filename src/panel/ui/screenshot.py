"""The board as a picture, with no window."""

import io
from pathlib import Path

import pygame

from panel.files.problems import InputError
from panel.files.saving import save
from panel.presenter import presenter_for
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training import Run
from panel.ui.app import screen_of
from panel.ui.workstation.workstation_screen import Workstation
from panel.words import Language, Words, msg


class Camera:
    """Set it up before the run is worked, so that it can show the latest refusal."""

    def __init__(self, run: Run, language: Language) -> None:
        # No time passes in the session, so nothing is recorded.
        session = TrainingSession(run, warn=lambda _: None)
        self._screen = screen_of(presenter_for(session, Settings(language=language.code)))

    def picture(self, size: tuple[int, int]) -> pygame.Surface:
        """The station as it is now, with flashing lamps lit."""
        picture = pygame.Surface(size)
        self._screen.scene(size).draw(picture, now=0)
        return picture

    def overlaps(self) -> list[Words]:
        """What lies over something else in a screen station's diagram."""
        if not isinstance(self._screen, Workstation):
            return []
        return [clash.words for clash in self._screen.drawing.labels.clashes()]

    def save(self, path: Path, size: tuple[int, int]) -> None:
        """Write the picture as a PNG file."""
        if path.suffix.casefold() != ".png":
            raise InputError(msg("the picture's name must end in .png."), path)
        data = io.BytesIO()
        pygame.image.save(self.picture(size), data, "png")
        save(path, data.getvalue())
