"""How many came each day, and what they tried. Nothing else is kept about a visit."""

from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path

from msgspec import Struct, field

from panel.files.saving import save
from panel.files.store import Store, Stored
from panel.records.book_tables import as_csv
from panel.records.folders import data_folder
from panel.words import Language, Words, msg

_MOST_DAYS = 3660

Titles = Mapping[str, Mapping[str, Words]]  # by station and challenge


class _Day(Struct):
    visits: int = 0
    started: dict[str, int] = {}  # by challenge
    finished: dict[str, int] = {}


class _File(Stored):
    days: dict[date, dict[str, _Day]] = field(default_factory=dict)  # and by station


def kiosk_folder() -> Path:
    """Where the counts and the log are kept."""
    return data_folder() / "kiosk"


class Counts:
    """Saved at each count, since kiosks are switched off at the wall."""

    def __init__(self, folder: Path, warn: Callable[[Words], None]) -> None:
        self._store = Store(folder / "counts.json", _File, warn)
        self._file = self._store.load()

    def add_visit(self, day: date, station: str) -> None:
        """A visit lasts from a first touch to the reset."""
        self._of(day, station).visits += 1
        self._store.save(self._file)

    def add_challenge(self, day: date, station: str, challenge: str, finished: bool) -> None:
        """Count it as started, or else as `finished`."""
        counted = self._of(day, station)
        tally = counted.finished if finished else counted.started
        tally[challenge] = tally.get(challenge, 0) + 1
        self._store.save(self._file)

    def export(self, path: Path, language: Language, titles: Titles | None = None) -> None:
        """One row for each day, and two columns for each challenge, by its title if known."""

        def column(station: str, name: str) -> tuple[str, str]:
            return name, language((titles or {}).get(station, {}).get(name, name))

        days = [
            (day, station, counted)
            for day, stations in sorted(self._file.days.items())
            for station, counted in stations.items()
        ]
        columns = sorted(
            {column(at, name) for _, at, day in days for name in (*day.started, *day.finished)}
        )
        headings = [msg("Date"), msg("Station"), msg("Visits")]
        headings += [msg("Challenges started"), msg("Challenges finished")]
        for _, name in columns:
            headings += [msg("{name}: started", name=name), msg("{name}: finished", name=name)]
        rows = [list(map(language, headings))]
        for day, station, counted in days:
            tallies = (counted.started, counted.finished)
            numbers = [counted.visits, *(sum(tally.values()) for tally in tallies)]
            numbers += [
                tally.get(name, 0) if column(station, name) == (name, title) else 0
                for name, title in columns
                for tally in tallies
            ]
            rows.append([day.isoformat(), station, *map(str, numbers)])
        save(path, as_csv(rows, language))

    def _of(self, day: date, station: str) -> _Day:
        days = self._file.days
        if day not in days and len(days) >= _MOST_DAYS:
            del days[min(days)]
        return days.setdefault(day, {}).setdefault(station, _Day())
