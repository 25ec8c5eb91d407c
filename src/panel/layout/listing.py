"""The built-in stations as they are offered, each loaded only when more is wanted of it.

Loading them all makes the chooser take five times as long to open.
"""

from functools import cached_property

from panel.files.cache import stamp_of
from panel.files.shipped import ASSETS, LAYOUTS
from panel.layout.document import Document
from panel.layout.load import STATION_FILE, built_in_names, load_station, take_heading
from panel.layout.station import Station


class Listing:
    """A built-in station's heading, which is quick to read."""

    def __init__(self, reference: str) -> None:
        self.reference = reference
        self.folder = LAYOUTS / reference
        self.stamp = stamp_of(self.folder, ASSETS / "locale")  # of all that its picture shows
        heading = take_heading(Document(self.folder / STATION_FILE))
        self.name = heading.name
        self.summary = heading.summary
        self.order = heading.order
        self.is_worked_by_screen = bool(heading.commands)

    @cached_property
    def station(self) -> Station:
        """Loaded when it is first asked for."""
        return load_station(self.reference)


Offered = Station | Listing


def built_in_listings() -> list[Listing]:
    """In the order in which they are offered."""
    return sorted(map(Listing, built_in_names()), key=lambda listing: listing.order)


def loaded(offered: Offered) -> Station:
    """The station itself, which a listing must load."""
    return offered.station if isinstance(offered, Listing) else offered
