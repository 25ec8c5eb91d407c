"""What the message bar says and what is ringed, in each mode."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from panel.layout.explain import Explanation, Reason, source_words
from panel.operations.actions import Hold, Set
from panel.presenter.shown import Notice
from panel.presenter.why import Why
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training.guide import Advice, advice
from panel.words import msg

if TYPE_CHECKING:
    from panel.link.mqtt_link import MqttLink
    from panel.link.panel_link import PanelLink

_BREACH_SHOWN_FOR = 15_000


class Coach:
    """Weighs the guide, "Why?", breaches and the link against the mode and the settings."""

    def __init__(
        self,
        session: TrainingSession,
        settings: Settings,
        link: PanelLink | None,
        why: Why | None = None,
    ) -> None:
        self.broker: MqttLink | None = None
        self._link = link
        self._session = session
        self._settings = settings
        self._run = session.run
        self.why = why or Why(self._run.station, self._run.engine)
        self._advice: tuple[object, Advice] | None = None
        self._refusal: Explanation | None = None  # as it stood when that advice was given

    @property
    def gives_hints(self) -> bool:
        """Whether causes and breaches may be shown."""
        return self._settings.why and not self._session.is_in("unaided")

    @property
    def advice(self) -> Advice | None:
        """The guide's next step, in a lesson that is under way and not taken unaided."""
        run = self._run
        if not run.lesson or self._session.is_in("unaided") or self._session.result:
            return None
        moment = (run.now, len(run.history))
        if self._advice is None or self._advice[0] != moment:
            latest = advice(run)
            if self._advice and self._advice[1] != latest and self.why.refusal is self._refusal:
                self.why.drop_refusal()  # it belongs to the step before
            self._advice, self._refusal = (moment, latest), self.why.refusal
        return self._advice[1]

    @property
    def blocking(self) -> set[str]:
        """The devices that the notice's reasons point at."""
        reasons = self.why.explanation.reasons if self.why.explanation and self.gives_hints else ()
        return {
            device for reason in (*reasons, *self._about_the_link()) for device in reason.devices
        }

    @property
    def next_controls(self) -> Mapping[str, str]:
        """The controls that the guide wants worked now, each with its position."""
        action = self.advice and self.advice.action
        return action.inputs if isinstance(action, Set | Hold) else {}

    def notice(self) -> Notice | None:
        """Trouble with the real panel is told in every mode."""
        notice, trouble = self._teaching(), self._about_the_link()
        if notice:
            return replace(notice, reasons=(*trouble, *notice.reasons))
        return Notice(msg("Link"), "caution", "", None, trouble) if trouble else None

    def _about_the_link(self) -> tuple[Reason, ...]:
        found = []
        if self.broker and not self.broker.status.is_online:
            found.append(Reason(self.broker.status.words, "", ()))
        if link := self._link:
            found += [] if link.is_connected else [Reason(link.status, "", ())]
            disagreements = link.mirror.disagreements(self._run)
            found += [Reason(words, "", (name,)) for name, words in disagreements.items()]
        return tuple(found)

    def _teaching(self) -> Notice | None:
        next_step = self.advice  # which may drop a refusal
        explanation = self.why.explanation if self.gives_hints else None
        if breach := self._fresh_breach():
            return breach
        if next_step:
            reasons = explanation.reasons if explanation else ()
            refused = bool(explanation and self.why.is_refusal and next_step.action)
            words = msg("That did nothing. Put this right first:") if refused else next_step.words
            source = (
                source_words(next_step.source)
                if next_step.source and words is next_step.words
                else None
            )
            if next_step.action:
                return Notice(msg("Now"), "guide", words, source, reasons)
            return Notice(msg("Wait"), "faint", words, source, reasons)
        if explanation:
            heading = msg("{sentence}.", sentence=explanation.heading)
            return Notice(
                msg("Why?") if explanation.reasons else None,
                "caution",
                heading,
                None,
                explanation.reasons,
            )
        return None

    def _fresh_breach(self) -> Notice | None:
        run = self._run
        if self.gives_hints and run.has_traffic:
            for happening in reversed(run.journal):
                if run.now - happening.time > _BREACH_SHOWN_FOR:
                    break
                if happening.kind == "breach":
                    return Notice(
                        msg("Breach"), "breach", happening.words, source_words(happening.source)
                    )
        return None
