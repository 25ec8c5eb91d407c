"""What happens in a run, as lines of text."""

from collections.abc import Callable, Iterator

from panel.layout import Station
from panel.layout.commands import IDLE, arguments_of
from panel.layout.explain import explain_refusals, source_words
from panel.logic.engine import Instant
from panel.railway.journal import Happening
from panel.training import Run
from panel.words import Language, Words, msg


class Transcript:
    """Listens to a run, and hands each line to `show` as it happens."""

    def __init__(self, run: Run, language: Language, show: Callable[[str], None]) -> None:
        self._run = run
        self._language = language
        self._show = show
        self._told = 0
        run.engine.subscribe(self._tell_instant)

    def catch_up(self) -> None:
        """Tell of the calls, entries, movements and breaches since the relays last moved."""
        told = ("call", "book", "movement", *["breach"] * self._run.has_traffic)
        for happening in self._run.journal[self._told :]:
            if happening.kind in told:
                self._show(
                    _stamped(happening.time, self._language.capitalised(in_words(happening)))
                )
        self._told = len(self._run.journal)

    def _tell_instant(self, instant: Instant) -> None:
        self.catch_up()
        for line in transcribe(instant, self._run.station, self._language):
            self._show(line)


def in_words(happening: Happening) -> Words:
    """A happening's own words, with the source and the duty in front if it is a breach."""
    if happening.kind != "breach":
        return happening.words
    source = source_words(happening.source)
    return msg(
        "breach [{source}] ({duty}): {should}",
        source=source,
        duty=happening.duty,
        should=happening.words,
    )


def transcribe(instant: Instant, station: Station, language: Language) -> Iterator[str]:
    """A line with the time for each change, and then the reasons for any refusal."""
    for change in instant.changes:
        if station.devices[change.device].kind != "command":
            yield _stamped(instant.time, f"{change.device:<26} {change.before} -> {change.after}")
        elif change.after != IDLE:
            yield _stamped(instant.time, " ".join((change.after, *arguments_of(change.device))))
    if instant.refusals:
        explanation = explain_refusals(station.devices, instant.refusals)
        yield _stamped(instant.time, f"{language.capitalised(explanation.heading)}:")
        for reason in explanation.reasons:
            yield f"{'':12}{language.capitalised(reason.sentence)} [{language(reason.source)}]"


def _stamped(time: int, text: str) -> str:
    return f"{time / 1000:8.1f}  {text}"
