"""What a lamp or a lever is, in a visitor's words."""

from panel.exhibit.challenges import Programme
from panel.exhibit.diagram_objects import objects_of
from panel.frozen import frozen
from panel.training import Run
from panel.words import Words, joined, msg

_SIGNAL = msg("A signal tells the driver to stop or go. The panel shows what the driver sees.")
_SHUNTING = msg("This signal is for shunting: moving engines and wagons slowly about the station.")
_POINTS = msg("Points are movable rails that lead a train from one track to another.")
_DERAILER = msg("A derailer stops runaway wagons before they reach the main track.")
_END = msg("A route can end here. Touch a signal first, and then this.")
_MARKER = msg("This tells the operator about something out by the track.")
_BY_KIND = {
    "lever": msg("A lever asks the relays to change a signal or something else out by the track."),
    "button": msg("A button gives an order to the relays behind the panel."),
    "lamp": msg("A lamp reports what is happening out by the track."),
    "key": msg("Keys unlock things out by the track, so it matters where each key is."),
    "collar": msg("A collar is put on a lever so that nobody can move it by mistake."),
    "padlock": msg("A padlock keeps a lever from being moved by anyone who has no key."),
    "bell": msg("The bell calls for attention, as when a train is on its way."),
    "section": msg("This shows whether a train is on one piece of the track."),
    "points": _POINTS,
    "hand_points": _POINTS,
    "point_indicator": msg("This indicator shows the driver which way the points lie."),
    "derailer": _DERAILER,
    "hand_derailer": _DERAILER,
    "derailer_indicator": msg("This indicator shows whether the derailer is on the rail."),
    "crossing_signal": msg("This signal tells the driver whether the road ahead is closed."),
    "crossing_distant": msg("This signal gives the driver early word of the level crossing."),
    "hand_signal": msg("The station master gives this signal to the driver by hand."),
    "reminder": msg("A reminder helps the station master to keep something in mind."),
    "crossing": msg("A road crosses the railway here. It must be closed before a train comes."),
    "route": msg("A route is a way through the station that is kept for one train."),
    "block": msg("The line block lets only one train at a time onto the line."),
    "lock": msg("A lock holds its key until it is safe to take it out."),
    "dwarf_signal": _SHUNTING,
    "shunting_signal": _SHUNTING,
    "waiting_signal": _SHUNTING,
    "route_dwarf": _SHUNTING,
    "distant_signal": msg("A distant signal tells the driver early what the next signal shows."),
    "overlap": msg("An overlap is spare track beyond a signal, kept clear in case a train slides."),
    "restriction": msg("While this is on, the signalling keeps trains away from something."),
}


@frozen
class Description:
    name: Words
    purpose: Words
    state: Words


def describe(programme: Programme, run: Run, name: str) -> Description:
    devices, states = run.station.devices, run.engine.states
    if run.station.is_worked_by_screen and name not in devices:
        thing = objects_of(run).things[name]
        if thing.device is None:
            return Description(thing.title, _END if thing.kind == "end" else _MARKER, "")
        name = thing.device
    device = devices[name]
    other = _MARKER if run.station.is_worked_by_screen else ""
    usual = _BY_KIND.get(device.kind, _SIGNAL if "proceed" in device.chart.words else other)
    lamps = (part.lamp for part in run.station.board.parts if part.device == name and part.lamp)
    said = joined((devices[each].says[states[each]] for each in (name, *lamps)), "; ")
    return Description(
        device.label, programme.about.get(name, usual), msg("{sentence}.", sentence=said)
    )
