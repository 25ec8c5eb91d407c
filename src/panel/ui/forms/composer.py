"""Building a message or an entry: choose a form, then a value for each of its slots."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial

from panel.operations import speech
from panel.operations.actions import Filled, Ring, Say
from panel.operations.speech import TIME, TRAIN
from panel.railway.journal import quarter_hour
from panel.training import Run
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Form, Sketch, cell
from panel.ui.widgets.scaling import Box
from panel.words import Words, msg


class Drawer(Form):
    """A form that is pulled out over the desk."""

    def __init__(self, run: Run, close: Callable[[], None]) -> None:
        super().__init__()
        self.run = run
        self.speech = run.operations.speech
        self.close = close

    def state(self) -> Hashable:
        return len(self.run.journal), len(self.run.world.tasks)

    def frame(self, sketch: Sketch, title: Words) -> None:
        sketch.picture.fill(theme.PANEL)
        sketch.text(title, (24, 8, 1200, 48), 26, theme.AMBER, bold=True)
        sketch.button(msg("Close"), (1420, 10, 146, 44), self.close, "close", key="escape")


class Composer(Drawer):
    def __init__(self, run: Run, close: Callable[[], None]) -> None:
        super().__init__(run, close)
        self.form: speech.Form | None = None
        self._values: dict[str, str] = {}

    @property
    def filled(self) -> Filled | None:
        if self.form is None or any(slot not in self._values for slot in self.form.slots):
            return None
        return Filled(self.form.name, {slot: self._values[slot] for slot in self.form.slots})

    def draft(self, form: speech.Form) -> Words:
        """With dots for what is still to be chosen."""
        known = self._values if form is self.form else {}
        return self.speech.wording(form.text, {slot: known.get(slot, "…") for slot in form.slots})

    def list_forms(self, sketch: Sketch, forms: Mapping[str, speech.Form], box: Box) -> None:
        x, y, width, height = box
        room = int(height // 50)
        shown = sketch.page(
            "forms",
            list(forms.values()),
            room,
            (x + width - 260, y - 38, 266, 34),
            tag_of=lambda form: None if form is self.form else ("form", form.name),
        )
        for n, form in enumerate(shown):
            choose, tag = partial(self._choose, form), ("form", form.name)
            sketch.button(
                self.draft(form),
                cell(box, n, 1, 50),
                choose,
                tag,
                chosen=form is self.form,
                centred=False,
            )

    def list_slots(self, sketch: Sketch, box: Box) -> None:
        x, y, width, _ = box
        for slot in self.form.slots if self.form else ():
            label = {TRAIN: msg("Train"), TIME: msg("Time")}.get(slot) or self.speech.slots[
                slot
            ].label
            sketch.heading(label, x, y, width)
            choices = self._choices(slot)
            shown = sketch.page(
                slot,
                choices,
                8,
                (x + width - 220, y - 2, 226, 30),
                tag_of=partial(self._unchosen, slot),
            )
            rows = [shown[start : start + 4] for start in range(0, len(shown), 4)]
            for n, row in enumerate(rows):
                self._choice_row(sketch, slot, row, (x, y + 32 + 50 * n, width, 44))
            if not choices:
                sketch.text(msg("There are no trains."), (x, y + 32, width, 44), colour=theme.DIM)
            y += 38 + 50 * max(1, len(rows))

    def _unchosen(self, slot: str, value: str) -> Hashable:
        return None if self._values.get(slot) == value else (slot, value)

    def _choice_row(self, sketch: Sketch, slot: str, values: Sequence[str], box: Box) -> None:
        """A long name gets a wider button."""
        x, y, width, height = box
        labels = [self.speech.shown(slot, value) for value in values]
        shares = [max(6, len(sketch.language(label))) + 2 for label in labels]
        unit = (width + 6) / max(sum(shares), 32)
        for value, label, share in zip(values, labels, shares, strict=True):
            choose, chosen = (
                partial(self._values.__setitem__, slot, value),
                self._values.get(slot) == value,
            )
            sketch.button(
                label, (x, y, share * unit - 6, height), choose, (slot, value), chosen=chosen
            )
            x += share * unit

    def _choose(self, form: speech.Form) -> None:
        self.form = form
        self._values = {s: only[0] for s in form.slots if len(only := self._choices(s)) == 1}

    def _choices(self, slot: str) -> list[str]:
        world = self.run.world
        if slot == TRAIN:
            spoken_of = (task.values[TRAIN] for task in world.tasks if task.job.names_a_train)
            return sorted({*spoken_of, *world.yard.movements}, key=int)
        if slot == TIME:
            quarters = (quarter_hour(self.run.now, n) for n in range(1, 6))
            return sorted({*quarters, *(task.values[TIME] for task in world.tasks)})
        return list(self.speech.slots[slot].choices)


class CallForm(Composer):
    """The operator's call or, if `incoming`, one that the instructor makes to the operator."""

    def __init__(self, run: Run, close: Callable[[], None], incoming: bool = False) -> None:
        super().__init__(run, close)
        self._incoming = incoming
        self._person: str | None = None

    @property
    def action(self) -> Say | Ring | None:
        message, kind = self.filled, Ring if self._incoming else Say
        return kind(self._person, message) if self._person and message else None

    def compose(self, sketch: Sketch) -> None:
        self.frame(sketch, msg("Ring the operator") if self._incoming else msg("Make a call"))
        phrases = self.speech.phrases_by if self._incoming else self.speech.phrases_to
        sketch.heading(msg("Who"), 24, 64, 230)
        people = [person for person in self.speech.people if phrases(person)]
        for n, person in enumerate(sketch.page("people", people, 7, (24, 452, 236, 40))):
            place, choose = cell((24, 100, 230, 0), n, 1, 50), partial(self._choose_person, person)
            sketch.button(
                self.speech.people[person],
                place,
                choose,
                ("person", person),
                chosen=person == self._person,
            )
        if self._person:
            sketch.heading(msg("Message"), 280, 64, 400)
            self.list_forms(sketch, phrases(self._person), (280, 100, 690, 400))
        self.list_slots(sketch, (996, 64, 570, 0))
        if self.form:
            sketch.text(msg("“{text}”", text=self.draft(self.form)), (24, 504, 1270, 56), 22)
        send = self._send if self.action else None
        sketch.button(msg("Say it"), (1316, 504, 250, 54), send, "send")

    def _choose_person(self, person: str) -> None:
        self._person, self.form = person, None

    def _send(self) -> None:
        if action := self.action:
            self.run.perform(action)
            self.close()
