"""Sprung controls that are worked without the partner they need."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from panel.logic.causes import Explainer, Refusal
from panel.logic.charts import Chart, Role, Trigger
from panel.logic.conditions import States


class PairedControls:
    """Follows each sprung control from when it is taken hold of until it asks for something."""

    def __init__(self, charts: Mapping[str, Chart], states: States, explainer: Explainer) -> None:
        self._charts = charts
        self._states = states
        self._explainer = explainer
        self._unanswered: dict[str, None] = {}
        self._uses: dict[str, list[tuple[Chart, Trigger]]] = defaultdict(list)
        for chart in charts.values():
            for trigger in (each for each in chart.triggers if not each.quiet):
                for name in trigger.condition.devices():
                    if charts[name].role is Role.SPRUNG:
                        self._uses[name].append((chart, trigger))

    def partners(self, control: str) -> set[str]:
        """The other sprung controls that this one is ever held together with."""
        uses = self._uses.get(control, ())
        together = {name for _, trigger in uses for name in trigger.condition.devices()}
        return {name for name in together if name in self._uses and name != control}

    def moved(self, control: str, state: str) -> None:
        """Start following a control that is taken hold of, or stop when it is let go."""
        if state == self._charts[control].rest:
            self._unanswered.pop(control, None)
        elif control in self._uses:
            self._unanswered[control] = None

    def answered(self, controls: Iterable[str]) -> None:
        """These have asked for something, so they lack no partner."""
        for control in controls:
            self._unanswered.pop(control, None)

    def lacking(self, controls: Iterable[str] | None = None) -> list[Refusal]:
        """What each of these held controls, or of all, still needs before it does anything."""
        if not self._unanswered:
            return []
        held = self._unanswered if controls is None else controls
        found = (self._lack(control) for control in held if control in self._unanswered)
        return [refusal for refusal in found if refusal]

    def _lack(self, control: str) -> Refusal | None:
        def untimely(use: tuple[Chart, Trigger]) -> bool:
            chart, trigger = use
            return not any(self._states[chart.name] in r.sources for r in chart.triggers[trigger])

        for chart, trigger in sorted(self._uses[control], key=untimely):
            own = (term for term in trigger.condition.terms() if term.device == control)
            if any(term.holds(self._states) for term in own):
                causes = self._explainer.causes(trigger.condition)
                if causes:
                    return Refusal(chart.name, causes, trigger, incomplete=True)
        return None
