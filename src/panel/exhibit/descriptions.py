"""What a lamp or a lever is, in a visitor's words."""

from panel.devices.signals import Signal
from panel.exhibit.challenges import Programme
from panel.exhibit.diagram_objects import objects_of
from panel.frozen import frozen
from panel.training import Run
from panel.words import Words, joined, msg

_END = msg("A route can end here. Touch a signal first, and then this.")
_MARKER = msg("This tells the operator about something out by the track.")


@frozen
class Description:
    """The three parts of a note. The purpose or the state may be empty."""

    name: Words
    purpose: Words
    state: Words


def describe(programme: Programme, run: Run, name: str) -> Description:
    """`name` is a device's, or at a screen station the key of any thing."""
    devices, states = run.station.devices, run.engine.states
    if run.station.is_worked_by_screen and name not in devices:
        thing = objects_of(run).things[name]
        if thing.device is None:
            return Description(thing.title, _END if thing.kind == "end" else _MARKER, "")
        name = thing.device
    device = devices[name]
    other = _MARKER if run.station.is_worked_by_screen else ""
    usual = device.description or (Signal.description if "proceed" in device.chart.words else other)
    lamps = (part.lamp for part in run.station.board.parts if part.device == name and part.lamp)
    said = joined((devices[each].says[states[each]] for each in (name, *lamps)), "; ")
    return Description(
        device.label, programme.about.get(name, usual), msg("{sentence}.", sentence=said)
    )
