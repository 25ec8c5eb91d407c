"""A plan and its commands are worked out once for all the runs on one track plan."""

from dataclasses import field
from functools import lru_cache

from panel.frozen import frozen
from panel.layout import Station
from panel.operations.track import TrackPlan
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import ScreenPlan
from panel.schematic.reader import load_screen


@frozen
class _ByTrack:
    track: TrackPlan
    station: Station = field(compare=False)


def screen_of(station: Station, track: TrackPlan) -> tuple[ScreenPlan, ObjectCommands]:
    """The same two values for as long as the track plan is the same."""
    return _screen(_ByTrack(track, station))


@lru_cache(maxsize=4)  # saves 0.3 s on each new run at a large station
def _screen(key: _ByTrack) -> tuple[ScreenPlan, ObjectCommands]:
    plan = load_screen(key.station, key.track)
    return plan, ObjectCommands(key.station, plan)
