"""What to tell the user now: why something did not happen, or what they are pointing at."""

from panel.layout import Station
from panel.layout.explain import Explanation, explain, explain_refusals
from panel.logic.causes import Hindrance, Refusal
from panel.logic.charts import Role
from panel.logic.engine import Engine, Instant
from panel.words import Words, joined, msg


class Why:
    """Follows an engine, and keeps the `explanation` of the latest refusal or question."""

    def __init__(self, station: Station, engine: Engine) -> None:
        self._station = station
        self._engine = engine
        self._refused: Explanation | None = None
        self._refused_outright = False
        self._in_the_way: set[str] = set()  # the devices that caused the refusal
        self._asked_about: str | None = None
        self.explanation: Explanation | None = None
        engine.subscribe(self._follow)

    @property
    def is_refusal(self) -> bool:
        """Not just a request that waits, or half of a pair."""
        return self._refused_outright and self.explanation is self._refused

    @property
    def refusal(self) -> Explanation | None:
        """The latest, until its cause goes or the user does something else."""
        return self._refused

    def drop_refusal(self) -> None:
        """Stop explaining it. A question that was asked still stands."""
        self._refused = None
        self._refresh()

    def ask_about(self, device: str) -> None:
        """Explain this device's state, afresh at each change, until the next action."""
        self._refused, self._asked_about = None, device
        self._refresh()

    def forget(self) -> None:
        """Drop both the refusal and the question. Requests that wait are still explained."""
        self._refused = self._asked_about = None
        self._refresh()

    def _follow(self, instant: Instant) -> None:
        if not instant.by_hand:
            if any(change.device in self._in_the_way for change in instant.changes):
                self._refused = None
            self._refresh()
            return
        # A request that waits is explained afresh each time, so it is not kept here.
        refusals = [r for r in instant.refusals if not (r.trigger and r.trigger.waits)]
        if refusals:
            self._refused = self._refusal(instant, refusals)
            self._in_the_way = {o.device for r in refusals for c in r.causes for o in c.obstacles}
            self._refused_outright = any(
                c.hindrance is Hindrance.RULE
                for r in refusals
                if not r.incomplete
                for c in r.causes
            )
        if any(not self._is_let_go(name, state) for name, state in instant.inputs.items()):
            self._asked_about = None
            if not refusals:
                self._refused = None
        self._refresh()

    def _refusal(self, instant: Instant, refusals: list[Refusal]) -> Explanation:
        return explain_refusals(self._station.devices, refusals)

    def _about(self, name: str) -> Explanation:
        device, engine = self._station.devices[name], self._engine
        causes = engine.why_not(name, "proceed") if "proceed" in device.chart.words else ()
        heading = device.says.get(engine.value(name)) or device.says[engine.states[name]]
        return explain(self._station.devices, heading, causes)

    def _is_let_go(self, name: str, state: str) -> bool:
        chart = self._engine.charts[name]
        return chart.role is Role.SPRUNG and state == chart.rest

    def _refresh(self) -> None:
        devices, engine = self._station.devices, self._engine
        if self._asked_about:
            self.explanation = self._about(self._asked_about)
        elif self._refused:
            self.explanation = self._refused
        elif pending := engine.incomplete or engine.waiting:
            self.explanation = explain_refusals(devices, pending)
        else:
            self.explanation = None


def describe(station: Station, engine: Engine, device: str, keys: tuple[str, ...]) -> Words:
    """A sentence on the device's state, with the keys that work it."""
    state = station.devices[device].says[engine.states[device]]
    if not keys:
        return msg("{sentence}.", sentence=state)
    return msg(
        "{sentence}. Keyboard: {keys}.", sentence=state, keys=joined(map(str.title, keys), " / ")
    )


def opening_tip(station: Station, engine: Engine) -> Words:
    """How to work the first pair of controls that go together."""
    parts = {part.device: part for part in station.board.parts if part.lit is None}
    for first in parts:
        for second in (name for name in parts if name in engine.partners(first)):
            return msg(
                "Two at once: press {first} and drag through {second}, either way round. "
                "Or right-click one to leave it held, or use two fingers or two keys. See Help.",
                first=station.devices[first].label,
                second=station.devices[second].label,
            )
    return msg("Press a control to work it, or a signal to see why it is at stop.")
