"""Whether something at the station can keep a sound main signal from clearing."""

from panel.devices.failure import failure_of
from panel.logic.conditions import States
from panel.railway.yard import Yard


def is_impaired(yard: Yard, states: States) -> bool:
    """A failed device, an occupation that no movement explains, or a movement held on points.

    Overlaps and flank protection reach far from a route, so the place makes no difference.
    """
    plan, switches = yard.plan, yard.plan.switches.values()
    sections = {edge.section for edge in plan.edges if edge.section}
    dwarfs = {signal for stop in plan.stops for signal in stop.shunting}
    devices = (*sections, *dwarfs, *(switch.name for switch in switches))
    under_points = {leg.section for switch in switches for leg in switch.legs.values()} - {None}
    held = (each for each in yard.movements.values() if each.goal and not each.moving)
    return (
        any(_is(states, failure_of(name), "on") for name in devices)
        or any(_is(states, name, "occupied") for name in sections - yard.occupied_sections())
        or any(edge.section in under_points for movement in held for edge in movement.edges)
    )


def _is(states: States, name: str, value: str) -> bool:
    return name in states and states[name] == value
