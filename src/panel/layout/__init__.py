"""Station files in, a checked and immutable `Station` out."""

from panel.layout.load import built_in_stations, load_station
from panel.layout.station import Station

__all__ = ["Station", "built_in_stations", "load_station"]
