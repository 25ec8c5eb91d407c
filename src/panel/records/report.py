"""The debrief of a run, in words and as one printable page that needs no other file."""

from pathlib import Path

from panel.files.saving import save
from panel.files.templates import render_template
from panel.layout.explain import source_words
from panel.railway.journal import Happening, Kind, time_of_day
from panel.records.book_tables import book_tables
from panel.training import Run
from panel.training.grading import Verdict, verdict
from panel.words import Language, Words, joined, msg

DISCLAIMER = msg(
    "An unofficial training aid with reconstructed tables. Never use it to control a real railway."
)
KINDS: dict[Kind, Words] = {
    "action": msg("Action"),
    "panel": msg("Panel"),
    "call": msg("Telephone"),
    "book": msg("Book"),
    "movement": msg("Movement"),
    "breach": msg("Breach"),
}


def heading_of(happening: Happening) -> Words:
    """The label beside a line of the timeline: its kind, or that the instructor did it."""
    return msg("Instructor") if happening.by_instructor else KINDS[happening.kind]


def title_of(run: Run) -> Words:
    """The station's name, with the lesson or the shift if there is one."""
    if run.lesson:
        return joined((run.station.name, run.lesson.title), ": ")
    if run.setup.seed is None:
        return run.station.name
    return msg(
        "{station}: free practice, shift {seed}", station=run.station.name, seed=run.setup.seed
    )


def outcome_of(run: Run, result: Verdict) -> Words:
    """Whether a lesson was passed, or else how many movements were completed."""
    count = len(result.breaches)
    if not run.lesson:
        done = run.watch.movements_completed
        return msg("Movements completed: {done}. Breaches: {count}.", done=done, count=count)
    if result.passed:
        return msg("Passed, with no breach.")
    if result.finished:
        return msg("Not passed. Breaches: {count}.", count=count)
    return msg("Not passed: the lesson was not brought to its end. Breaches: {count}.", count=count)


def timeline_of(run: Run, result: Verdict) -> list[Happening]:
    """All that happened, and last what was left undone."""
    return [*run.journal, *result.breaches[len(run.breaches) :]]


def report_page(run: Run, language: Language, trainee: str = "") -> str:
    """The outcome, the breaches and the timeline as HTML, with the run as it stands."""
    result = verdict(run)
    rows = [
        {
            "time": time_of_day(each.time, seconds=True),
            "kind": each.kind,
            "label": language(heading_of(each)),
            "text": language.capitalised(each.words),
            "source": language(source_words(each.source)),
        }
        for each in timeline_of(run, result)
    ]
    labels = {
        "title": title_of(run),
        "outcome": outcome_of(run, result),
        "trainee": msg("Trainee"),
        "breaches": msg("What should have been done"),
        "timeline": msg("Timeline"),
        "time": msg("Time"),
        "source": msg("Source"),
        "empty": msg("No entries."),
        "sources": msg("A § refers to {instruction}.", instruction=run.station.instruction),
        "disclaimer": DISCLAIMER,
    }
    return render_template(
        "report.html",
        language=language.code,
        say={key: language(words) for key, words in labels.items()},
        trainee=trainee,
        good=result.passed if run.lesson else not result.breaches,
        rows=rows,
        books=book_tables(run, language),
    )


def save_report(run: Run, language: Language, path: Path, trainee: str = "") -> None:
    """Write `report_page` to a file, and make its folder if that is missing."""
    save(path, report_page(run, language, trainee).encode(errors="replace"), make_folder=True)
