"""A new station to start from: the template, or a copy of another station."""

import re
from pathlib import Path

from panel.authoring import toml_text
from panel.authoring.station_folder import refuse_if_taken, title_of, write_folder
from panel.files.shipped import ASSETS
from panel.files.templates import render_template
from panel.files.text import read_bytes
from panel.layout import load_station
from panel.layout.document import MOST_MEGABYTES
from panel.words import msg

_TEMPLATE = "new"


def new_station(folder: Path, original: str | None = None) -> list[str]:
    """Gives the names of the files."""
    refuse_if_taken(folder, msg("Choose another folder."))
    files = _from_template(title_of(folder)) if original is None else _copy_of(original)
    write_folder(folder, files)
    return list(files)


def _from_template(title: str) -> dict[str, bytes]:
    names = sorted(path.name for path in (ASSETS / "templates" / _TEMPLATE).glob("*.*"))
    return {
        name: render_template(f"{_TEMPLATE}/{name}", title=title, toml=toml_text).encode()
        for name in names
    }


def _copy_of(original: str) -> dict[str, bytes]:
    """Its scripts are made to play the copy."""
    files = {}
    for path in sorted(load_station(original).folder.iterdir()):
        if path.is_file() and path.suffix.casefold() in (".toml", ".panel"):
            data = read_bytes(path, MOST_MEGABYTES)
            if path.suffix.casefold() == ".panel":
                data = re.sub(rb"(?im)^station [^\r\n]*", b"station .", data, count=1)
            files[path.name] = data
    return files
