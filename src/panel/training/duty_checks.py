"""Tells when each duty has just been breached."""

from collections.abc import Callable, Iterable, Mapping

from panel.logic.conditions import States
from panel.logic.engine import Engine
from panel.operations.duties import Duty
from panel.operations.vocabulary import IMPAIRED, WANTED
from panel.railway.change_detection import Reading, reading
from panel.railway.task import Facts


class DutyCheck:
    """One duty of one job, or of the station."""

    def __init__(self, duty: Duty, facts: States, wanted: Callable[[], Mapping[str, str]]) -> None:
        self.duty = duty
        self.deadline: int | None = None  # when a lasting duty's time runs out
        self._facts = facts
        self._wanted = wanted
        self._armed = False

    @property
    def facts(self) -> States:
        """All that its requirement can ask about."""
        if any(name.startswith((WANTED, IMPAIRED)) for name in self.duty.require.devices()):
            return Facts(self._wanted(), self._facts)
        return self._facts

    def is_breached(self, now: int) -> bool:
        """True once for each time that it is."""
        duty, facts = self.duty, self._facts
        if not duty.on.holds(facts):
            self._armed, self.deadline = duty.during.holds(facts), None
            return False
        if not duty.lasts:
            armed, self._armed = self._armed, False
            return armed and not duty.require.holds(self.facts)
        if duty.require.holds(self.facts):
            self._armed, self.deadline = True, None
        elif self._armed:
            self._armed, self.deadline = False, now + duty.within
        if self.deadline is None or now < self.deadline:
            return False
        self.deadline = None
        return True


class DutyChecks:
    """The duties of one job, or of the station, tried only when their facts have changed."""

    def __init__(
        self,
        duties: Iterable[Duty],
        facts: States,
        wanted: Callable[[], Mapping[str, str]],
        engine: Engine | None = None,
    ) -> None:
        self._checks = [DutyCheck(duty, facts, wanted) for duty in duties]
        self.deadlines: list[int] = []
        watched = {check: _watched_by(check.duty) for check in self._checks}
        names = dict.fromkeys(name for each in watched.values() for name in each)
        devices = {name for name in names if engine and name in engine.states}
        self._facts = Reading((name for name in names if name not in devices), facts)
        # Devices move far more often than facts change, and most duties watch none.
        self._devices = reading(devices, facts, engine)
        self._on_devices = [check for check in self._checks if devices.intersection(watched[check])]

    def breached(self, now: int) -> list[DutyCheck]:
        """Those that have been since it was last asked."""
        have_moved = bool(self._on_devices) and self._devices.has_changed()
        if self._facts.has_changed() or self.deadlines:
            tried = self._checks
        elif have_moved:
            tried = self._on_devices
        else:
            return []
        found = [check for check in tried if check.is_breached(now)]
        self.deadlines = [check.deadline for check in self._checks if check.deadline is not None]
        return found


def _watched_by(duty: Duty) -> tuple[str, ...]:
    return duty.on.devices() + (duty.require if duty.lasts else duty.during).devices()
