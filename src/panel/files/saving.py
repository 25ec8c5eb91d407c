"""Writing a file whole or not at all."""

import contextlib
import os
from pathlib import Path

from panel.files.interrupts import uninterrupted
from panel.files.problems import InputError, reason
from panel.words import msg


def unwritable(path: Path, error: OSError | ValueError) -> InputError:
    """The error to raise, with the system's reason in the user's words."""
    return InputError(msg("cannot be written: {reason}.", reason=reason(error)), path)


@uninterrupted()
def save(path: Path, data: bytes, make_folder: bool = False) -> None:
    """What was there before stays if the disk is full or the power fails."""
    draft = path.parent / f".{path.name}.{os.getpid()}"
    try:
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except BaseException as error:
        with contextlib.suppress(OSError, ValueError):
            draft.unlink()
        if isinstance(error, OSError | ValueError):
            raise unwritable(path, error) from None
        raise
