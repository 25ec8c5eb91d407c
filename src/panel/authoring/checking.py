"""Reading every file of a station, so that no mistake waits for the day when it is used."""

from pathlib import Path

from panel.exhibit.challenges import check_challenges
from panel.layout import load_station
from panel.layout.load import file_in
from panel.link.wiring import WIRING_FILE, load_wiring
from panel.operations import Operations, load_operations
from panel.proof.safety_file import load_safety
from panel.schematic import load_screen
from panel.training import Run


def load_whole(reference: str | Path) -> Operations:
    """Load the station, start it once, and check its screen, safety, kiosk and wiring files."""
    station = load_station(reference)
    operations = load_operations(station)
    Run(operations)
    for track in operations.plans if station.is_worked_by_screen else ():
        load_screen(station, track)
    load_safety(station)
    check_challenges(operations)
    if file_in(station.folder, WIRING_FILE).exists():
        load_wiring(station)
    return operations
