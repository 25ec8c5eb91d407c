"""The clock with its controls, and the telephone."""

from panel.frozen import frozen
from panel.presenter.shown import Choice, Offer, Row
from panel.railway.journal import time_of_day
from panel.records.training_session import SPEEDS, TrainingSession
from panel.training import Run
from panel.words import Words, msg


@frozen
class ClockView:
    """`note` tells of the next train to come, or else names the lesson."""

    time: str
    pause: Choice
    speed: Choice
    skip: Choice
    note: Words


@frozen
class TelephoneView:
    """What was last said. While a read-back waits, `confirm` and `correct` stand for `call`."""

    lines: tuple[Row, ...]
    books: Choice
    answer: Choice | None = None
    call: Choice | None = None
    confirm: Choice | None = None
    correct: Choice | None = None


def clock_view(session: TrainingSession, offer: Offer) -> ClockView:
    """Faults to come are kept secret."""
    run, paused, speed = session.run, session.paused, session.speed
    faster = next((each for each in SPEEDS if each > speed), SPEEDS[0])
    note: Words = run.lesson.title if run.lesson else ""
    for due, service in run.world.timetable.coming():
        if not service.fault:
            note = msg("Next, at {time}: {service}", time=time_of_day(due), service=service.label)
            break
    return ClockView(
        time_of_day(run.now, seconds=True),
        offer(msg("Go on"), "continue", chosen=True) if paused else offer(msg("Pause"), "pause"),
        offer(msg("Speed ×{n}", n=speed), f"speed {faster}", chosen=speed > 1),
        offer(msg("Skip"), "skip"),
        note,
    )


def telephone_view(run: Run, offer: Offer) -> TelephoneView:
    """The caller who has waited longest is the one to be answered."""
    telephone, books = run.world.telephone, offer(msg("Books"), "open books")
    if telephone.conversation:
        *earlier, latest = telephone.conversation[-2:]
        lines = (*(Row(words, "faint") for words in earlier), Row(latest))
    elif telephone.waiting:
        lines = (Row(msg("The telephone is ringing."), "faint"),)
    else:
        lines = (Row(msg("The telephone is quiet."), "faint"),)
    if telephone.read_back:
        confirm, correct = offer(msg("Right"), "confirm"), offer(msg("Wrong, repeat"), "correct")
        return TelephoneView(lines, books, confirm=confirm, correct=correct)
    answer = None
    if telephone.waiting:
        caller = telephone.waiting[0].ring.person
        label = msg("Answer {person}", person=run.operations.speech.people[caller])
        answer = offer(label, f"answer {caller}", chosen=True)
    return TelephoneView(lines, books, answer, offer(msg("Call"), "open call"))
