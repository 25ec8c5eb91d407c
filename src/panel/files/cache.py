"""Work that need not be done twice, kept in the user's cache folder.

Nothing is kept until `open_cache` is called. An entry is named by a hash of its key and of the
program that made it, so it cannot go stale. One that is missing or damaged is made again.
"""

import contextlib
import hashlib
import os
import re
import stat
import sys
import zlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import platformdirs

MOST_BYTES = 64_000_000
_BLOCK = 4096  # the least that a file takes up
_OURS = re.compile(r"[0-9a-f]{40}(\.[0-9]+)?")


class _Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._used: int | None = None

    def make_room(self, size: int) -> None:
        """Those that were used longest ago go first."""
        if self._used is None or self._used + size > MOST_BYTES:
            self.path.mkdir(parents=True, exist_ok=True)
            with os.scandir(self.path) as found:
                entries = [(e.stat(), e.path) for e in found if _OURS.fullmatch(e.name)]
            entries.sort(key=lambda entry: entry[0].st_mtime_ns, reverse=True)
            self._used = sum(status.st_size + _BLOCK for status, _ in entries)
            while entries and self._used + size > MOST_BYTES * 3 // 4:
                status, name = entries.pop()
                Path(name).unlink(missing_ok=True)
                self._used -= status.st_size + _BLOCK
        self._used += size + _BLOCK


_folder: _Folder | None = None


def open_cache() -> None:
    """From here on, `keep` writes and `fetch` reads. The folder is made when first needed."""
    global _folder
    _folder = _Folder(platformdirs.user_cache_path("stillerapparat", appauthor=False) / "1")
    _program()  # as it is now, should it be upgraded while it runs


def close_cache() -> None:
    """Stop using the folder. Its entries stay."""
    global _folder
    _folder = None


def is_open() -> bool:
    """For a caller to whom making a key or an entry is work in itself."""
    return _folder is not None


def fetch(key: str) -> memoryview | None:
    """What was kept under this key, or None if it is missing or damaged."""
    if _folder is None:
        return None
    path = _folder.path / _name(key)
    try:
        with path.open("rb") as file:
            data = memoryview(file.read(min(os.fstat(file.fileno()).st_size, MOST_BYTES)))
    except OSError:
        return None
    with contextlib.suppress(OSError):
        os.utime(path)
    return data[4:] if data[:4] == _check(path.name, data[4:]) else None


def keep(key: str, data: bytes) -> None:
    """Write an entry if it can be done. A full disk or a read-only folder is no error."""
    if _folder is None or len(data) > MOST_BYTES * 5 // 8:
        return
    path = _folder.path / _name(key)
    draft = path.with_suffix(f".{os.getpid()}")
    with contextlib.suppress(OSError):
        _folder.make_room(len(data))
        try:
            with draft.open("wb") as file:
                file.writelines((_check(path.name, data), data))
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def stamp_of(*paths: Path) -> str:
    """Changes whenever one of these files does, or any file in these folders."""
    return repr([sorted(_stamps(str(path))) for path in paths])


def _stamps(path: str) -> Iterator[tuple[str, int, int, int]]:
    with contextlib.suppress(OSError):
        status = os.stat(path)  # noqa: PTH116
        if not stat.S_ISDIR(status.st_mode):
            yield path, status.st_size, status.st_mtime_ns, status.st_ctime_ns
            return
        for name in os.listdir(path):  # noqa: PTH208
            if name != "__pycache__":
                yield from _stamps(f"{path}{os.sep}{name}")


@cache
def _program() -> bytes:
    return hashlib.sha256(
        f"{sys.version}{stamp_of(Path(__file__).parent.parent)}".encode()
    ).digest()


def _name(key: str) -> str:
    return hashlib.sha256(_program() + key.encode(errors="backslashreplace")).hexdigest()[:40]


def _check(name: str, data: bytes | memoryview) -> bytes:
    return zlib.crc32(data, zlib.crc32(name.encode())).to_bytes(4)
