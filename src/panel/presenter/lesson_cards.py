"""The cards that open and close a lesson."""

from panel.frozen import frozen
from panel.layout.explain import source_words
from panel.presenter.shown import Choice, Offer, Row
from panel.records.progress import Mode
from panel.records.report import outcome_of
from panel.records.training_session import TrainingSession
from panel.words import Words, joined, msg

MODE_NAMES: dict[Mode, Words] = {
    "watch": msg("Watch"),
    "guided": msg("Guided"),
    "unaided": msg("Unaided"),
}
MODE_NOTES: dict[Mode, Words] = {
    "watch": msg("The desk is worked for you, with the reason for each step."),
    "guided": msg("A green ring marks what to press next, and the line under the desk says why."),
    "unaided": msg(
        "There are no hints, and each attempt can differ. The lesson ends when all is done, "
        "or when you hand it in."
    ),
}


@frozen
class CardView:
    """The brief while `passed` is None, and then the result. The first choice is the usual one."""

    heading: Words
    text: Row
    notes: tuple[Words, ...]  # on the mode, or on each breach
    choices: tuple[Choice, ...]
    passed: bool | None = None


def card_view(session: TrainingSession, offer: Offer) -> CardView:
    """Of a session that is a lesson."""
    lesson, result = session.run.lesson, session.result
    assert lesson
    heading = joined((lesson.title, source_words(lesson.source)), "  ·  ")
    if result is None:
        start = offer(msg("Start"), "start", chosen=True)
        return CardView(heading, Row(lesson.brief), (MODE_NOTES[session.mode],), (start,))
    outcome = outcome_of(session.run, result)
    if session.mode == "watch":
        outcome = msg("That is how it is done. Now try it yourself.")
    breaches = tuple(
        msg("{cause} [{source}]", cause=breach.words, source=source_words(breach.source))
        for breach in result.breaches
    )
    choices = (
        offer(msg("Lessons"), "show lessons", chosen=True),
        offer(msg("Debrief"), "show debrief"),
        offer(msg("Again"), "again"),
    )
    text = Row(outcome, "guide" if result.passed else "breach")
    return CardView(heading, text, breaches, choices, result.passed)
