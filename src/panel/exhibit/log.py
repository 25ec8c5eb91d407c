"""The kiosk's log. It cannot outgrow its bounds, and a full disk only loses lines."""

import contextlib
import logging
from logging.handlers import RotatingFileHandler
from pathlib import Path

from panel.words import ENGLISH, Words

MOST_BYTES, OLD_FILES = 250_000, 3


class _QuietHandler(RotatingFileHandler):
    def emit(self, record: logging.LogRecord) -> None:
        with contextlib.suppress(OSError):
            Path(self.baseFilename).parent.mkdir(parents=True, exist_ok=True)
        super().emit(record)
        with contextlib.suppress(OSError):
            stream, self.stream = self.stream, None  # opened anew, in case the file is removed
            if stream:
                stream.close()

    def handleError(self, record: logging.LogRecord) -> None:  # noqa: N802
        pass


class Log:
    """In English. `errors` counts those since the start."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / "kiosk.log"
        self.errors = 0
        handler = _QuietHandler(self.path, "a", MOST_BYTES, OLD_FILES, "utf-8", delay=True)
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        self._logger = logging.Logger("kiosk")
        self._logger.addHandler(handler)
        self._latest: Words = ""

    def note(self, words: Words) -> None:
        """The same note twice in a row is written once."""
        if words != self._latest:
            self._latest = words
            self._logger.info(ENGLISH(words))

    def error(self, text: str, cause: BaseException | None = None) -> None:
        """With the traceback of its cause, if it has one."""
        self.errors += 1
        self._logger.error(text, exc_info=cause)
