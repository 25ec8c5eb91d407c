"""What happened, as lines of text."""

from collections.abc import Iterator

from panel.layout import Station
from panel.layout.explain import explain_refusals
from panel.logic.engine import Instant
from panel.words import Language


def transcribe(instant: Instant, station: Station, language: Language) -> Iterator[str]:
    time = f"{instant.time / 1000:8.1f}"
    for change in instant.changes:
        yield f"{time}  {change.device:<26} {change.before} -> {change.after}"
    if instant.refusals:
        explanation = explain_refusals(station.devices, instant.refusals)
        yield f"{time}  {language.capitalised(explanation.heading)}:"
        for reason in explanation.reasons:
            yield f"{'':10}  {language.capitalised(reason.sentence)} [{language(reason.source)}]"
