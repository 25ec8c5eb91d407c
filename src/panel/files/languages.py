"""Translation catalogues, and the language that the system asks for."""

import locale
import os
from functools import cache

from panel.files.shipped import ASSETS
from panel.words import ENGLISH, Language


@cache
def load_language(code: str) -> Language:
    """All the catalogues of one language, read once."""
    if code == ENGLISH.code:
        return ENGLISH
    import polib

    files = sorted((ASSETS / "locale" / code).glob("*.po"))  # one for each part of the product
    entries = (entry for file in files for entry in polib.pofile(str(file)).translated_entries())
    return Language(code, {entry.msgid: entry.msgstr for entry in entries})


def system_language() -> str:
    """ "nb" for any kind of Norwegian, and else "en"."""
    asked = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, asked), None) or locale.setlocale(locale.LC_CTYPE)
    return "nb" if name.casefold().startswith(("nb", "nn", "no")) else "en"
