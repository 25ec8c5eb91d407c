"""Writing a station's folder: only files that load, and never over what was not asked for."""

import contextlib
import tempfile
from collections.abc import Mapping
from pathlib import Path

from panel.files.interrupts import uninterrupted
from panel.files.problems import InputError
from panel.files.saving import save, unwritable
from panel.layout import load_station
from panel.words import Words, msg


def refuse_if_taken(folder: Path, advice: Words) -> None:
    """Raise an `InputError` with this advice, unless the folder is empty or missing."""
    try:
        taken = folder.exists() and (not folder.is_dir() or any(folder.iterdir()))
    except (OSError, ValueError) as error:
        raise unwritable(folder, error) from None
    if taken:
        raise InputError(msg("this exists already. {advice}", advice=advice), folder)


def check_loads(files: Mapping[str, bytes], origin: Path) -> None:
    """Try the files in a temporary folder. A mistake in them is blamed on `origin`."""
    with tempfile.TemporaryDirectory() as draft:
        write_folder(Path(draft), files)
        try:
            load_station(Path(draft))
        except InputError as error:
            cause = msg("the station would not load: {cause}", cause=error.cause)
            raise InputError(cause, origin) from None


@uninterrupted()
def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """All of the files or none. Others in the folder are left alone."""
    made: list[Path] = []
    drafts = {folder / f".{name}.new": name for name in files}
    try:
        made = [each for each in (folder, *folder.parents) if not each.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        for draft, name in drafts.items():
            if (folder / name).is_dir():
                raise unwritable(folder / name, IsADirectoryError())
            save(draft, files[name])
        for draft, name in drafts.items():
            draft.replace(folder / name)
    except BaseException as error:
        for undo in (*(draft.unlink for draft in drafts), *(each.rmdir for each in made)):
            with contextlib.suppress(OSError, ValueError):
                undo()
        if isinstance(error, OSError | ValueError):
            raise unwritable(folder, error) from None
        raise


def title_of(folder: Path) -> str:
    """A station's name, from that of its folder."""
    name = "".join(each for each in folder.absolute().name if each.isprintable())
    name = name.replace("_", " ").strip(" .")[:40] or "Station"
    return name[0].upper() + name[1:]
