"""The one place where a user's text file is decoded."""

import codecs
import unicodedata
from pathlib import Path

from panel.files.problems import InputError, reason
from panel.words import msg

MEGABYTE = 1_000_000

# UTF-32 comes first, since its little-endian mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_text(path: Path, most_megabytes: int) -> str:
    """`read_bytes` and then `decode`. Any trouble is an `InputError` that names the file."""
    return decode(read_bytes(path, most_megabytes), path)


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    """A file that is unreadable or too large is an `InputError`."""
    try:
        with path.open("rb") as file:
            data = file.read(most_megabytes * MEGABYTE + 1)
    except (OSError, ValueError) as error:
        raise InputError(msg("cannot be read: {reason}.", reason=reason(error)), path) from None
    if len(data) > most_megabytes * MEGABYTE:
        raise InputError(
            msg("the file is over the limit of {limit} MB.", limit=most_megabytes), path
        )
    return data


def decode(data: bytes, path: Path) -> str:
    """The text with plain line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = data[: error.start].decode(encoding, "ignore") + "\0"
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(msg("this is not text. Save the file as UTF-8."), path, line)
    # Joined files leave marks in mid-text, DOS ends on Ctrl-Z, and macOS may spell å in two parts.
    text = text.replace("\ufeff", "").replace("\xa0", " ").removesuffix("\x1a")
    return unicodedata.normalize("NFC", text)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head[1::2].count(0) > len(head) // 4:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) // 4:
        return "utf-16-be"
    # UTF-8 with a stray byte is reported at that byte, not read as something else.
    guess = data.decode("utf-8", "replace")
    strays = guess.count("\ufffd")
    letters = len(guess) - len(guess.encode("ascii", "ignore")) - strays
    return "cp1252" if strays >= max(letters, 1) else "utf-8"
