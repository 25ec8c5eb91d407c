"""A report as lines of text, and as JSON."""

from collections.abc import Iterator

from panel.layout import Station
from panel.layout.explain import source_words
from panel.proof.findings import Outcome, Report
from panel.proof.safety_file import Exemption
from panel.words import Language, Words, joined, msg

_OUTCOMES = {
    Outcome.PROVED: msg("proved"),
    Outcome.VIOLATED: msg("violated"),
    Outcome.NOT_PROVED: msg("not proved"),
}


def report_lines(station: Station, report: Report, language: Language) -> Iterator[str]:
    """What `panel verify` prints."""
    width = max(len(language(word)) for word in _OUTCOMES.values())
    for verdict in report.verdicts:
        outcome, title = language(_OUTCOMES[verdict.outcome]), language.capitalised(verdict.title)
        if not verdict.cases and not verdict.findings:
            outcome, title = "-", language(msg("{title}: nothing to check here", title=title))
        elif verdict.name not in ("own", "solver"):
            title = language(msg("{title} (cases: {count})", title=title, count=verdict.cases))
        yield f"{outcome:<{width}}  {title}"
        for finding in verdict.findings:
            words = finding.words
            if finding.goal and finding.way is None:
                words = msg("neither ruled out nor reproduced: {what}", what=words)
            yield f"{'':<{width}}  - {language.capitalised(words)}."
    left = [_exemption(each) for each in report.exemptions]
    if report.unknown_points:
        left.append(
            msg("{names}: no relay knows how they lie.", names=joined(report.unknown_points))
        )
    for heading, items in (
        (msg("Left to the operator:"), left),
        (msg("About this proof:"), report.remarks),
        (msg("Can never be set:"), report.never_set),
        (msg("No way was found to set these, though there may be one:"), report.perhaps_never_set),
    ):
        if items:
            yield language(heading)
            yield from (f"  - {language(item)}" for item in items)
    yield f"{station.name}: {language(_OUTCOMES[report.outcome])}."


def report_json(report: Report, language: Language) -> dict[str, object]:
    """What `panel verify --json` prints, less the counterexample."""
    return {
        "outcome": report.outcome.value,
        "properties": [
            {
                "name": verdict.name,
                "title": language(verdict.title),
                "outcome": verdict.outcome.value,
                "cases": verdict.cases,
                "findings": [language(finding.words) for finding in verdict.findings],
            }
            for verdict in report.verdicts
        ],
        "left_to_operator": [language(_exemption(each)) for each in report.exemptions],
        "unknown_points": report.unknown_points,
        "remarks": list(map(language, report.remarks)),
        "never_set": report.never_set,
        "perhaps_never_set": report.perhaps_never_set,
    }


def _exemption(exemption: Exemption) -> Words:
    names = joined((*exemption.signals, *exemption.points, *exemption.sections))
    words = joined((names, exemption.why), ": ") if names.parts else exemption.why
    return joined((words, " [", source_words(exemption.source), "]"), "")
