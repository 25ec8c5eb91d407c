"""Building a call or a book entry: choose a form, then a value for each of its slots."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping

from panel.frozen import frozen
from panel.operations.actions import Action, Filled, Ring, Say, Strike, Write
from panel.operations.speech import SIGNAL, TIME, TRAIN, Form
from panel.operations.standard_phrases import ANSWERS
from panel.operations.vocabulary import pick, spelling
from panel.presenter.drawer import Drawer, DrawerView
from panel.presenter.shown import Choice, Offer
from panel.railway.books import Entry
from panel.railway.journal import quarter_hour, time_of_day
from panel.railway.journeys import signals_ahead
from panel.script.write import line_of
from panel.training import Run
from panel.words import Words, joined, msg


@frozen
class SlotView:
    """A gap in the chosen form. Only that for a train can have no choices."""

    name: str
    label: Words
    choices: tuple[Choice, ...]


@frozen
class ComposerView(DrawerView):
    """`send` has the script line of what is composed, and is greyed until that is whole."""

    forms: tuple[Choice, ...]
    slots: tuple[SlotView, ...]
    send: Choice


@frozen
class CallView(ComposerView):
    """There are no forms until one of the people is chosen."""

    people: tuple[Choice, ...]
    draft: Words | None


@frozen
class EntryView:
    """One line of a book. One that is struck through has no `strike`."""

    number: int
    time: str
    subject: Words
    text: Words
    strike: Choice | None


@frozen
class BooksView(ComposerView):
    """The open book. A remark may be added to the line of `send`, as a JSON string."""

    books: tuple[Choice, ...]
    columns: tuple[Words, Words, Words]
    entries: tuple[EntryView, ...]


class Composer(Drawer):
    """What a call and an entry have in common."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._speech = run.operations.speech
        self._form: Form | None = None
        self._values: dict[str, str] = {}
        self.verbs.add("choose form FORM", self._choose_form)
        self.verbs.add("fill SLOT VALUE", self._fill)

    @property
    @abstractmethod
    def action(self) -> Action | None:
        """What is composed, once it is whole."""

    @abstractmethod
    def _forms(self) -> Mapping[str, Form]: ...

    def _filled(self) -> Filled | None:
        if self._form is None or any(slot not in self._values for slot in self._form.slots):
            return None
        return Filled(self._form.name, {slot: self._values[slot] for slot in self._form.slots})

    def _lines_towards(self, action: Action, first: set[str], content: Filled) -> set[str]:
        if self.action == action:
            return {line_of(action)}
        lines = {f"fill {s} {v}" for s, v in content.values.items() if self._values.get(s) != v}
        if self._form is None or self._form.name != content.form:
            lines.add(f"choose form {content.form}")
        return first | lines

    def _parts(
        self, offer: Offer, send: Words
    ) -> tuple[tuple[Choice, ...], tuple[SlotView, ...], Choice]:
        forms = tuple(
            offer(self._draft(form), f"choose form {name}", form is self._form)
            for name, form in self._forms().items()
        )
        slots = tuple(self._slot(slot, offer) for slot in (self._form.slots if self._form else ()))
        return forms, slots, offer(send, line_of(self.action) if self.action else "")

    def _slot(self, slot: str, offer: Offer) -> SlotView:
        speech, chosen = self._speech, self._values.get(slot)
        label = {TRAIN: msg("Train"), TIME: msg("Time")}.get(slot) or speech.slots[slot].label
        choices = (
            offer(speech.shown(slot, value), f"fill {slot} {value}", value == chosen)
            for value in self._choices(slot)
        )
        return SlotView(slot, label, tuple(choices))

    def _draft(self, form: Form) -> Words:
        """With dots for what is still to be chosen."""
        known = self._values if form is self._form else {}
        return self._speech.wording(form.text, {slot: known.get(slot, "…") for slot in form.slots})

    def _choose_form(self, name: str) -> None:
        self._form = form = pick(name, self._forms())
        self._values = {s: only[0] for s in form.slots if len(only := self._choices(s)) == 1}

    def _fill(self, slot: str, value: str) -> None:
        slot = spelling(slot, self._form.slots if self._form else ())
        self._values[slot] = self._speech.value(slot, value)

    def _choices(self, slot: str) -> list[str]:
        world = self._run.world
        if slot == TRAIN:
            spoken_of = (task.values[TRAIN] for task in world.tasks if task.job.names_a_train)
            return sorted({*spoken_of, *world.yard.movements}, key=int)
        if slot == TIME:
            quarters = (quarter_hour(self._run.now, n) for n in range(1, 6))
            return sorted({*quarters, *(task.values[TIME] for task in world.tasks)})
        choices = self._speech.slots[slot].choices
        ahead = (name for name in self._signals_ahead() if name in choices)
        return list(dict.fromkeys((*(ahead if slot == SIGNAL else ()), *choices)))

    def _signals_ahead(self) -> Iterator[str]:
        """Those of the chosen train come first, and each train's nearest before its others."""
        world, train = self._run.world, self._values.get(TRAIN)
        for task in sorted(world.tasks, key=lambda each: each.values[TRAIN] != train):
            yield from (stop.name for stop in signals_ahead(task, world.yard))


class CallDrawer(Composer):
    """The operator's call or, if `incoming`, one that the instructor makes to the operator."""

    def __init__(self, run: Run, incoming: bool = False) -> None:
        super().__init__(run)
        self._incoming = incoming
        self._phrases = self._speech.phrases_by if incoming else self._speech.phrases_to
        self._people = [person for person in self._speech.people if self._phrases(person)]
        self._person: str | None = None
        self.verbs.add("choose person PERSON", self._choose_person)

    @property
    def action(self) -> Say | Ring | None:
        """The call, once it has a person and a whole message."""
        message, kind = self._filled(), Ring if self._incoming else Say
        return kind(self._person, message) if self._person and message else None

    def view(self, offer: Offer) -> CallView:
        """Only people who have something to hear, or to say, are listed."""
        people = tuple(
            offer(self._speech.people[person], f"choose person {person}", person == self._person)
            for person in self._people
        )
        title = msg("Ring the operator") if self._incoming else msg("Make a call")
        draft = msg("“{text}”", text=self._draft(self._form)) if self._form else None
        parts = self._parts(offer, msg("Say it"))
        return CallView("call", title, self._close(offer), *parts, people, draft)

    def lines_towards(self, action: Action | None) -> set[str]:
        """All that is still to be chosen, and then the call itself."""
        if not isinstance(action, Say):
            return super().lines_towards(action)
        first = set() if action.person == self._person else {f"choose person {action.person}"}
        return self._lines_towards(action, first, action.message)

    def stays_after(self, action: Action) -> bool:
        """It closes once the call is made."""
        return not isinstance(action, Say | Ring)

    def _forms(self) -> Mapping[str, Form]:
        """Wait and No come first, where no long list can push them to another page."""
        phrases = self._phrases(self._person) if self._person else {}
        answers = {name: each for name, each in phrases.items() if each.purpose in ANSWERS}
        return {**answers, **phrases}

    def _choose_person(self, person: str) -> None:
        self._person, self._form = spelling(person, self._people), None


class BooksDrawer(Composer):
    """A book to read and strike in, and its next entry."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._book = next(iter(self._speech.books))
        self.verbs.add("choose book BOOK", self._turn_to)

    @property
    def action(self) -> Write | None:
        """The entry, with no remark, once its slots are filled."""
        return Write(entry) if (entry := self._filled()) else None

    def view(self, offer: Offer) -> BooksView:
        """With every entry of the open book, oldest first."""
        book, written = self._speech.books[self._book], self._run.world.books.of(self._book)
        return BooksView(
            "books",
            msg("The books"),
            self._close(offer),
            *self._parts(offer, msg("Write it")),
            books=tuple(
                offer(each.label, f"choose book {name}", name == self._book)
                for name, each in self._speech.books.items()
            ),
            columns=(msg("Time"), book.subject, book.message),
            entries=tuple(_entry_view(entry, offer) for entry in written),
        )

    def lines_towards(self, action: Action | None) -> set[str]:
        """All that is still to be chosen, and then the entry itself."""
        if not isinstance(action, Write):
            return super().lines_towards(action)
        book = self._speech.entries[action.entry.form].book
        first = set() if book == self._book else {f"choose book {book}"}
        return self._lines_towards(action, first, action.entry)

    def stays_after(self, action: Action) -> bool:
        """It stays open, and is ready for another entry."""
        if isinstance(action, Write):
            self._form = None
        return True

    def _forms(self) -> Mapping[str, Form]:
        return {n: form for n, form in self._speech.entries.items() if form.book == self._book}

    def _turn_to(self, book: str) -> None:
        self._book, self._form = spelling(book, self._speech.books), None


def _entry_view(entry: Entry, offer: Offer) -> EntryView:
    text = joined((part for part in (entry.text, entry.remark) if part), ": ")
    stands = entry.struck_at is None
    strike = offer(msg("Strike"), line_of(Strike(entry.number))) if stands else None
    return EntryView(entry.number, time_of_day(entry.time), entry.subject, text, strike)
