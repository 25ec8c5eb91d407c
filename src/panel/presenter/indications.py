"""What each part of a desk shows: its position, its light, and what hangs on it."""

from collections import Counter
from collections.abc import Collection
from typing import Literal

from panel.devices.controls.lever import collar_of, padlock_of
from panel.devices.spec import Device
from panel.frozen import frozen
from panel.layout import Station
from panel.layout.board_plan import Part, Tile
from panel.layout.signal_heads import HEADS, TURNING_BOXES
from panel.logic.engine import Engine, Instant
from panel.presenter.why import describe
from panel.words import Words

# A legend key has the last three: for a signal, and for points that lie neither way.
Light = Literal["off", "on", "flash", "proceed", "stop", "moving"]

# The word at which the thing is there to be seen, unless the part has its own `lit`.
_PRESENT_AT = {"hook": "out", "lock": "in", "reminder": "on"}


@frozen
class Indication:
    """One part or tile of the board plan, as it is now."""

    device: str
    drawn_as: str  # "lever", "lamp", "repeater", "lock", "tile" and so on
    workable: bool
    words: Words  # its state, as a sentence
    value: str  # its position, or its aspect
    at_rest: bool
    present: bool  # a key or a collar is in this place, or a sign is turned out
    light: Light
    lies: str  # "normal" or "reverse", on a legend key that shows points
    collared: bool
    padlocked: bool
    # When `taps` rises it has been at `tapped`, perhaps too briefly for any view to show it.
    tapped: str
    taps: int


class Indications:
    """Of each place in `station.board.placed`, by number. Each is kept until its devices move."""

    def __init__(self, station: Station, engine: Engine) -> None:
        self.station = station
        self.placed = station.board.placed
        self._engine = engine
        self._flags = [engine.flag(_watched(each)) for each in self.placed]
        self._known: dict[int, Indication] = {}
        self._tapped: dict[str, str] = {}
        self._taps: Counter[str] = Counter()
        engine.subscribe(self._count_taps)

    @classmethod
    def at_rest(cls, station: Station) -> "Indications":
        """For a picture of a desk that nobody works."""
        return cls(station, station.start())

    def number_of(self, place: Part | Tile) -> int:
        """Where in `placed` this part or tile is."""
        return self.placed.index(place)

    def of(self, number: int) -> Indication:
        """Cheap enough to be asked for in every frame."""
        if (flag := self._flags[number]).is_raised:
            flag.is_raised, self._known[number] = False, self._read(self.placed[number])
        return self._known[number]

    def places_to_work(self, controls: Collection[str]) -> list[int]:
        """The numbers of the places at which these are worked. A key has two."""
        places = enumerate(self.placed if controls else ())
        return [n for n, place in places if place.device in controls and self.of(n).workable]

    def stands_for(self, number: int) -> set[str | None]:
        """The devices that this place is ringed for, when they are in the way."""
        place, shown = self.placed[number], self.of(number)
        if isinstance(place, Tile):
            return {place.device}
        match shown.drawn_as:
            case "lever" if shown.collared:
                return {place.device, collar_of(place.device)}
            case "button":
                return {place.device, place.lamp}
            case "legend":
                return {place.device, place.shows or place.lamp}
            case "lamp" if place.lit:
                return set()
        return {place.device}

    def _read(self, place: Part | Tile) -> Indication:
        engine, name = self._engine, place.device
        device, lit = self.station.devices[name], place.lit if isinstance(place, Part) else None
        kind = _drawn_as(place, device)
        at_rest = engine.states[name] == device.chart.rest
        light, lies = self._light(place, kind) if isinstance(place, Part) else ("off", "")
        return Indication(
            name,
            kind,
            workable=device.chart.is_input and (lit is None or kind in ("hook", "lock")),
            words=describe(self.station, engine, name, place.keys),
            value=engine.value(name),
            at_rest=at_rest,
            present=engine.is_(name, lit or _PRESENT_AT[kind]) if kind in _PRESENT_AT else at_rest,
            light=light,
            lies=lies,
            collared=engine.states.get(collar_of(name)) == "on",
            padlocked=engine.states.get(padlock_of(name)) == "on",
            tapped=self._tapped.get(name, ""),
            taps=self._taps[name],
        )

    def _light(self, part: Part, kind: str) -> tuple[Light, str]:
        if kind == "legend":
            return self._legend(part)
        if kind == "lamp" and (word := "occupied" if part.is_outside else part.lit):
            return "on" if self._engine.is_(part.device, word) else "off", ""
        lamp = part.device if kind in ("lamp", "bell") else part.lamp
        value = self._engine.value(lamp) if lamp else "off"
        return "on" if value == "on" else "flash" if value == "flash" else "off", ""

    def _legend(self, part: Part) -> tuple[Light, str]:
        engine, name = self._engine, part.shows or part.lamp or part.device
        chart, value = engine.charts[name], engine.value(name)
        if part.lit and name == part.device:
            return "on" if engine.is_(name, part.lit) else "off", ""
        if "proceed" in chart.words:
            aspect: Light = "proceed" if engine.is_(name, "proceed") else "stop"
            return "off" if value == "dark" else aspect, ""
        if "reverse" in chart.words:
            return ("on", value) if value in ("normal", "reverse") else ("moving", "")
        if value == "flash" or ("releasing" in chart.words and engine.is_(name, "releasing")):
            return "flash", ""
        return "off" if engine.states[name] == chart.rest else "on", ""

    def _count_taps(self, instant: Instant) -> None:
        for change in instant.changes:
            if change.after != self._engine.charts[change.device].rest:
                self._tapped[change.device] = change.after
                self._taps[change.device] += 1


def _watched(place: Part | Tile) -> list[str]:
    others = (place.lamp, place.shows) if isinstance(place, Part) else ()
    return [place.device, collar_of(place.device), padlock_of(place.device), *filter(None, others)]


def _drawn_as(place: Part | Tile, device: Device) -> str:
    if isinstance(place, Tile):
        return "tile"
    if place.holds_a_key or place.shape == "legend":
        return place.shape
    if place.lit or device.kind == "section":
        return "lamp"
    if device.kind in HEADS:
        return "repeater"
    if device.chart.states == ("out", "in"):
        return "lock"
    if device.chart.states == ("normal", "reverse"):
        return "hand_lever"
    return "turning_box" if device.kind in TURNING_BOXES else device.kind
