"""Where the user's records are kept."""

import re
from datetime import datetime
from itertools import count
from pathlib import Path

import platformdirs

from panel.layout.listing import Offered


def data_folder() -> Path:
    """The system's place for this user's application data. It may not exist yet."""
    return platformdirs.user_data_path("stillerapparat", appauthor=False)


def reports_folder() -> Path:
    """Among the user's documents, where a report is easy to find."""
    return platformdirs.user_documents_path() / "Stillerapparat"


def runs_folder(station: Offered) -> Path:
    """Where a station's recordings go. It is named after the station's name or path."""
    return data_folder() / "runs" / re.sub(r"\W+", "-", station.reference)[-100:].strip("-")


def unused_path(folder: Path, suffix: str = "") -> Path:
    """Named after the present moment."""
    stamp = datetime.now().strftime("%Y-%m-%d-%H%M%S")
    names = (f"{stamp}{f'_{n}' if n > 1 else ''}{suffix}" for n in count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def latest_recording(station: Offered) -> Path | None:
    """The newest that is not empty, or None if there is none that can be found."""
    try:
        found = (path for path in runs_folder(station).glob("*.panel") if path.stat().st_size)
        return max(found, key=lambda path: (path.stat().st_mtime_ns, path.name), default=None)
    except OSError:
        return None
