"""The outcome of a proof."""

from enum import Enum

from panel.frozen import frozen
from panel.proof.engine_driver import Move
from panel.proof.goals import Goal
from panel.proof.safety_file import Exemption
from panel.words import Words


class Outcome(Enum):
    """How a proof came out.

    `VIOLATED` means that the real engine was brought to something unsafe. `NOT_PROVED` means that
    it was neither ruled out nor shown, and must never be taken for safe.
    """

    PROVED = "proved"
    VIOLATED = "violated"
    NOT_PROVED = "not proved"


@frozen
class Finding:
    """Something unsafe that could not be ruled out."""

    words: Words
    goal: Goal | None = None
    way: tuple[Move, ...] | None = None  # if the real engine was brought there


@frozen
class Verdict:
    """What came of one property, which has so many `cases` that would break it."""

    name: str
    title: Words
    cases: int
    findings: tuple[Finding, ...]

    @property
    def outcome(self) -> Outcome:
        """Proved only if nothing at all was found."""
        if any(finding.way is not None for finding in self.findings):
            return Outcome.VIOLATED
        return Outcome.NOT_PROVED if self.findings else Outcome.PROVED


@frozen
class Report:
    """All that `verify` found: a verdict for each property, and what the proof rests on.

    `never_set` names the routes, and the signals without routes, that can never be set.
    """

    verdicts: tuple[Verdict, ...]
    exemptions: tuple[Exemption, ...]
    unknown_points: tuple[str, ...]  # hand points that no relay knows of
    never_set: tuple[str, ...]  # routes, and signals that have none
    perhaps_never_set: tuple[str, ...]
    remarks: tuple[Words, ...]  # what the proof rests on, or leaves alone

    @property
    def outcome(self) -> Outcome:
        """The worst of the verdicts' outcomes.

        It is `PROVED` only if every one of them is.
        """
        outcomes = {verdict.outcome for verdict in self.verdicts}
        worst_first = (Outcome.VIOLATED, Outcome.NOT_PROVED)
        return next((each for each in worst_first if each in outcomes), Outcome.PROVED)

    @property
    def counterexample(self) -> Finding | None:
        """The first finding that the real engine was brought to."""
        findings = (finding for verdict in self.verdicts for finding in verdict.findings)
        return next((finding for finding in findings if finding.way is not None), None)
