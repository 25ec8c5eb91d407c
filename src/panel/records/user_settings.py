"""What the user has chosen in the window, kept between runs."""

from collections.abc import Callable

import msgspec
import platformdirs

from panel.files.languages import system_language
from panel.files.store import Store, Stored
from panel.words import LANGUAGES, Words


class Settings(Stored):
    """The content of settings.json. An unknown language is a `ValueError`."""

    language: str = msgspec.field(default_factory=system_language)
    why: bool = True
    field: bool = True
    sound: bool = True
    trainee: str = ""

    def __post_init__(self) -> None:
        self.language = self.language.casefold()
        if self.language not in LANGUAGES:
            raise ValueError(f"the language must be {' or '.join(LANGUAGES)}")


def settings_store(warn: Callable[[Words], None]) -> Store[Settings]:
    """settings.json in the user's configuration folder. Faults go to `warn`."""
    folder = platformdirs.user_config_path("stillerapparat", appauthor=False)
    return Store(folder / "settings.json", Settings, warn)
