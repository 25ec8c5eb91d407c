"""Which sounds the railway makes, by name. A front end makes the noise."""

from itertools import compress

from panel.layout import Station
from panel.logic.charts import Role
from panel.logic.engine import Instant
from panel.training import Run

_HEARD_WHEN_HANDLED = ("lever", "button", "key", "collar")


def sounds_of(instant: Instant, station: Station) -> set[str]:
    """The short sounds that these changes make. No relays are heard at a screen."""
    if station.is_worked_by_screen:
        return set()
    devices = [station.devices[change.device] for change in instant.changes]
    handled = {each.kind for each in devices if each.kind in _HEARD_WHEN_HANDLED}
    return handled | {"relay" for each in devices if each.chart.role is Role.MEMORY}


def ringing_in(run: Run) -> set[str]:
    """The sounds that go on for as long as their cause does."""
    devices = {} if run.station.is_worked_by_screen else run.station.devices
    bells = (name for name, device in devices.items() if device.kind == "bell")
    ringing = ("on" in map(run.engine.value, bells), run.world.telephone.is_ringing(run.now))
    return set(compress(("bell", "telephone"), ringing))
