"""Tells the relays what the field is doing to their inputs."""

from panel.devices.failure import failure_of
from panel.layout.names import Devices
from panel.logic.engine import Engine
from panel.railway.change_detection import reading
from panel.railway.yard import Yard


class Detection:
    """Occupies the sections that have a movement or a fault, and takes away a missing key."""

    def __init__(self, devices: Devices, engine: Engine, yard: Yard) -> None:
        self._engine = engine
        self._yard = yard
        self._imposed: dict[str, str] = {}
        self._can_fail = {
            failure_of(device.name): (device.name, device.chart.states[1])
            for device in devices.values()
            if device.kind in ("section", "key") and failure_of(device.name) in engine.states
        }
        self._faults = reading(self._can_fail, engine.states, engine)
        self._failed: list[tuple[str, str]] = []
        self._yard_revision = 0

    def update(self) -> bool:
        """Set the inputs that have changed, and tell whether any had."""
        states = self._engine.states
        if self._faults.has_changed():
            self._failed = [each for fault, each in self._can_fail.items() if states[fault] == "on"]
        elif not self._failed and self._yard_revision == self._yard.revision:
            return False
        self._yard_revision = self._yard.revision
        imposed = dict.fromkeys(self._yard.occupied_sections(), "occupied")
        for name, state in self._failed:
            # A key that someone has in hand cannot go missing from its hook.
            if name in self._imposed or states[name] != state:
                imposed[name] = state
        if imposed == self._imposed:
            return False
        lifted = {name: self._engine.charts[name].rest for name in self._imposed.keys() - imposed}
        added = {name: imposed[name] for name in imposed.keys() - self._imposed}
        self._imposed = imposed
        self._engine.set(dict(sorted((lifted | added).items())), by_hand=False)
        return True
