"""How a station's diagram might look at work, for a picture of it that has no run behind it."""

from panel.layout import Station
from panel.schematic.indications import Indications, Looks
from panel.schematic.plan import ScreenPlan

_ROUTES = 3


def sample_looks(station: Station, plan: ScreenPlan) -> Looks:
    """With a few of its longest routes that keep clear of each other shown as if they were set."""
    states = {name: device.chart.rest for name, device in station.devices.items()}
    taken: set[str] = set()
    routes = sorted(
        station.table.routes.values(), key=lambda r: (r.purpose != "train", -len(r.sections))
    )
    shown = 0
    for route in routes:
        needed = {*route.sections, *route.points}
        if shown < _ROUTES and taken.isdisjoint(needed):
            taken, shown = taken | needed, shown + 1
            states |= {route.name: "cleared", route.signal: route.aspect, **route.points}
    return Indications(station, plan).looks(states)
