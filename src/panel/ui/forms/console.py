"""What stands beside the track view: the clock with its controls, and the telephone."""

from collections.abc import Callable, Hashable
from functools import partial

from panel.operations.actions import Answer, Reply
from panel.railway.journal import time_of_day
from panel.records.training_session import SPEEDS, TrainingSession
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Form, Sketch
from panel.words import Words, msg


class ClockForm(Form):
    def __init__(self, session: TrainingSession, tells_what_comes: bool = True) -> None:
        super().__init__()
        self._tells_what_comes = tells_what_comes
        self._session = session

    def state(self) -> Hashable:
        return self._session.run.now // 1000, self._session.paused, self._session.speed

    def compose(self, sketch: Sketch) -> None:
        session, run = self._session, self._session.run
        sketch.text(time_of_day(run.now, seconds=True), (8, 0, 130, 46), 27, bold=True)
        pause = partial(setattr, session, "paused", not session.paused)
        label = msg("Go on") if session.paused else msg("Pause")
        sketch.button(label, (140, 0, 164, 46), pause, "pause", chosen=session.paused, key="space")
        faster = partial(
            setattr, session, "speed", SPEEDS[(SPEEDS.index(session.speed) + 1) % len(SPEEDS)]
        )
        sketch.button(
            msg("Speed ×{n}", n=session.speed),
            (310, 0, 176, 46),
            faster,
            "speed",
            chosen=session.speed > 1,
            key="page up",
        )
        sketch.button(msg("Skip"), (492, 0, 140, 46), run.skip, "skip", key="end")
        if not self._tells_what_comes:
            return
        coming = [
            (due, service) for due, service in run.world.timetable.coming() if not service.fault
        ]
        note: Words = run.lesson.title if run.lesson else ""
        if coming:
            note = msg(
                "Next, at {time}: {service}",
                time=time_of_day(coming[0][0]),
                service=coming[0][1].label,
            )
        sketch.text(note, (648, 0, 356, 46), 17, theme.DIM)


class TelephoneForm(Form):
    def __init__(
        self,
        session: TrainingSession,
        make_call: Callable[[], None],
        open_books: Callable[[], None],
        height: float = 236,
    ) -> None:
        super().__init__()
        self._height = height
        self._session = session
        self._make_call = make_call
        self._open_books = open_books

    def state(self) -> Hashable:
        telephone = self._session.run.world.telephone
        return *telephone.waiting, *telephone.conversation, bool(telephone.read_back)

    def compose(self, sketch: Sketch) -> None:
        run = self._session.run
        telephone, speech = run.world.telephone, run.operations.speech
        sketch.ground((0, 0, 554, self._height))
        is_low = self._height < 200
        tall = 42 if is_low else 50
        y = self._height - tall - 8
        lines = telephone.conversation[-2:]
        if not lines:
            lines = [
                msg("The telephone is ringing.")
                if telephone.waiting
                else msg("The telephone is quiet.")
            ]
        pitch = (y - 10) / (len(lines) if is_low else 2)
        for n, words in enumerate(lines):
            colour = theme.INK if n == len(lines) - 1 and telephone.conversation else theme.DIM
            sketch.text(words, (16, 6 + n * pitch, 524, pitch - 2), 17 if is_low else 19, colour)

        def unless_watching(do: Callable[[], object]) -> Callable[[], object] | None:
            return None if self._session.is_in("watch") else do

        if telephone.read_back:
            for x, words, tag, accepted in (
                (8, msg("Right"), "confirm", True),
                (210, msg("Wrong, repeat"), "correct", False),
            ):
                sketch.button(
                    words,
                    (x, y, 196, tall),
                    unless_watching(partial(run.perform, Reply(accepted))),
                    tag,
                )
        else:
            caller = telephone.waiting[0].ring.person if telephone.waiting else None
            if caller:
                answer = unless_watching(partial(run.perform, Answer(caller)))
                words = msg("Answer {person}", person=speech.people[caller])
                sketch.button(words, (8, y, 270, tall), answer, "answer", chosen=True, key="f10")
            call = unless_watching(self._make_call) if speech.people else None
            sketch.button(msg("Call"), (284, y, 122, tall), call, "call")
        books = unless_watching(self._open_books) if speech.books else None
        sketch.button(msg("Books"), (412, y, 134, tall), books, "books")
