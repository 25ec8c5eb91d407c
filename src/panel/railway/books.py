"""The books. An entry can be struck through, but never changed or erased."""

from dataclasses import replace

from panel.frozen import frozen
from panel.operations.actions import Filled, Write
from panel.operations.speech import Speech
from panel.railway.journal import Journal
from panel.words import Words, joined, msg


@frozen
class Entry:
    """One line in a book, both as values and in words."""

    number: int  # counted through all the books
    time: int
    book: str
    content: Filled
    subject: Words
    text: Words
    remark: str
    struck_at: int | None = None


class Books:
    """The entries of all the books, in the order of writing."""

    def __init__(self, speech: Speech, journal: Journal) -> None:
        self.entries: list[Entry] = []
        self._speech = speech
        self._journal = journal

    def of(self, book: str) -> list[Entry]:
        """One book's entries, with those that are struck through."""
        return [entry for entry in self.entries if entry.book == book]

    def write(self, write: Write, now: int) -> Entry:
        """Add an entry under the next number, and note it in the journal."""
        form = self._speech.entries[write.entry.form]
        subject, text = (
            self._speech.wording(t, write.entry.values) for t in (form.subject, form.text)
        )
        entry = Entry(
            len(self.entries) + 1, now, form.book, write.entry, subject, text, write.remark
        )
        self.entries.append(entry)
        self._journal.witness("write", form.name, dict(write.entry.values), write.remark)
        parts = joined((part for part in (subject, text, write.remark) if part), " – ")
        self._journal.note("book", joined((self._speech.books[form.book].label, parts), ": "))
        return entry

    def strike(self, number: int, now: int) -> Entry | None:
        """The entry as it then stands, or None if it is missing or already struck through."""
        if not 0 < number <= len(self.entries) or self.entries[number - 1].struck_at is not None:
            return None
        self.entries[number - 1] = replace(self.entries[number - 1], struck_at=now)
        self._journal.witness("strike", number)
        self._journal.note("book", msg("entry {number} is struck through", number=number))
        return self.entries[number - 1]
