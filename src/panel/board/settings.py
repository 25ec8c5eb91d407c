"""What the user has chosen in the window, kept between runs."""

from collections.abc import Callable
from pathlib import Path

import msgspec
import platformdirs

from panel.files.languages import system_language
from panel.files.problems import InputError, reason
from panel.files.text import read_text
from panel.words import LANGUAGES, Words, msg

FORMAT = 1


class Settings(msgspec.Struct):
    format: int = FORMAT
    language: str = msgspec.field(default_factory=system_language)
    why: bool = True
    field: bool = True
    sound: bool = True


class SettingsFile:
    """A file that cannot be understood is reported and left as it is."""

    def __init__(self, warn: Callable[[Words], None]) -> None:
        self._path: Path = (
            platformdirs.user_config_path("stillerapparat", appauthor=False) / "settings.json"
        )
        self._warn = warn
        self._writable = True

    def load(self) -> Settings:
        problem: Words
        try:
            if not self._path.exists():
                return Settings()
            settings = msgspec.json.decode(read_text(self._path, 1), type=Settings)
            settings.language = settings.language.casefold()
            if settings.format > FORMAT:
                problem = msg(
                    "this is format {n}, which needs a newer Stillerapparat.", n=settings.format
                )
            elif settings.language not in LANGUAGES:
                problem = msg("the language must be nb or en.")
            else:
                return settings
        except InputError as error:
            problem = error.cause
        except (msgspec.DecodeError, RecursionError, OSError) as error:
            problem = str(error)
        self._give_up(problem)
        return Settings()

    def save(self, settings: Settings) -> None:
        if not self._writable:
            return
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            draft = self._path.with_suffix(".new")
            draft.write_bytes(msgspec.json.format(msgspec.json.encode(settings)) + b"\n")
            draft.replace(self._path)
        except OSError as error:
            self._give_up(msg("cannot be written: {reason}.", reason=reason(error)))

    def _give_up(self, problem: Words) -> None:
        self._writable = False
        self._warn(
            msg("settings are not kept. {file}: {problem}", file=str(self._path), problem=problem)
        )
