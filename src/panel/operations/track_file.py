"""track.toml into one plan for each period."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from panel.devices.spec import Name, Place, Written
from panel.devices.traits import Trait
from panel.files.problems import InputError, choose, quoted
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.logic.conditions import Condition
from panel.operations.track import USUAL_SIZE, XY, Edge, Stop, Switch, TrackPlan
from panel.operations.vocabulary import CLAIMS, NO_YES, PERMITTED, WANTED, Vocabulary
from panel.words import Text, msg

SIZE = USUAL_SIZE
LARGEST_SIZE = (8000, 4000)
POSITIONS = ("normal", "reverse")

_Point = tuple[Annotated[float, Meta(ge=0)], Annotated[float, Meta(ge=0)]]
_Size = tuple[
    Annotated[int, Meta(ge=100, le=LARGEST_SIZE[0])],
    Annotated[int, Meta(ge=100, le=LARGEST_SIZE[1])],
]
_WAYS = {"left": (-1,), "right": (1,), "both": (-1, 1)}


class _Track(Struct, frozen=True):
    ends: Annotated[tuple[Name, ...], Meta(min_length=2, max_length=2)]
    metres: Annotated[float, Meta(ge=5, le=100_000)]
    kmh: Annotated[float, Meta(ge=5, le=300)] = 40
    section: Name | None = None
    place: str | None = None
    area: str | None = None
    periods: tuple[int, ...] = ()
    closed_when: Written | None = None


class _Points(Struct, frozen=True):
    name: Name
    at: Name
    normal: Name
    reverse: Name
    secured_when: Written | None = None


class _Stop(Struct, frozen=True):
    name: str
    at: Name
    clear_when: Written
    facing: Literal["left", "right", "both"] = "both"
    kind: Literal["signal", "crossing", "derailer", "hand"] = "signal"


class _Caption(Struct, frozen=True):
    text: Text
    at: _Point


class _File(Struct, frozen=True):
    size: _Size = SIZE
    nodes: dict[str, _Point] = {}
    tracks: Annotated[tuple[_Track, ...], Meta(max_length=2000)] = ()
    periods: Annotated[tuple[Text, ...], Meta(min_length=1, max_length=4)] = (Text("", ""),)
    points: tuple[_Points, ...] = ()
    stops: tuple[_Stop, ...] = ()
    captions: tuple[_Caption, ...] = ()
    names: dict[str, Text] = {}


def read_track(document: Document, vocabulary: Vocabulary) -> tuple[TrackPlan, ...]:
    """One plan for each period. Hand points, areas and stops are declared as facts."""
    file = convert(document, (), document.tables, _File)
    return _Reader(document, file, vocabulary).plans()


class _Reader:
    def __init__(self, document: Document, file: _File, vocabulary: Vocabulary) -> None:
        self._document = document
        self._file = file
        self._vocabulary = vocabulary

    def plans(self) -> tuple[TrackPlan, ...]:
        file = self._file
        for name, at in file.nodes.items():
            self._check_inside(("nodes", name), at)
        for n, caption in enumerate(file.captions):
            self._check_inside(("captions", n, "at"), caption.at)
        edges = [(self._edge(track), track.periods) for track in file.tracks]
        switches = [self._switch(points, [edge for edge, _ in edges]) for points in file.points]
        stops = [self._stop(stop) for stop in file.stops]
        for device in self._vocabulary.devices.values():
            if device.kind == "hand_signal":
                self._vocabulary.declare(f"{WANTED}{device.name}", NO_YES)
        plans = []
        for period, label in enumerate(file.periods, start=1):
            in_use = [edge for edge, periods in edges if period in periods or not periods]
            whole = [each for each in switches if all(leg in in_use for leg in each.legs.values())]
            captions = ((caption.text, caption.at) for caption in file.captions)
            plans.append(
                TrackPlan(label, file.nodes, in_use, whole, stops, file.names, captions, file.size)
            )
            self._check_junctions(plans[-1])
        return tuple(plans)

    def _check_inside(self, place: Place, at: XY) -> None:
        width, height = self._file.size
        if not (at[0] <= width and at[1] <= height):
            cause = msg("this lies outside the drawing, whose size is {width} by {height}.")
            raise self._document.error(place, cause.about(width=width, height=height))

    def _node(self, name: Name) -> str:
        with self._document.at(name.place):
            complaint = msg("{word} is not under [nodes].", word=quoted(name.text))
            return choose(name.text, self._file.nodes, complaint)

    def _edge(self, track: _Track) -> Edge:
        left, right = map(self._node, track.ends)
        with self._document.at(track.ends[0].place):
            if self._file.nodes[left][0] >= self._file.nodes[right][0]:
                raise InputError(msg("a track must run from left to right."))
            section = track.section and self._vocabulary.devices.find(track.section.text, "section")
            if track.area and f"others.{track.area}" not in self._vocabulary.own:
                self._vocabulary.declare(f"others.{track.area}", CLAIMS, own=True)
        name = section.name if section else None
        speed, closed = track.kmh / 3.6, self._condition(track.closed_when)
        return Edge(left, right, track.metres, speed, name, track.place, track.area, closed)

    def _condition(self, written: Written | None) -> Condition | None:
        if written is None:
            return None
        with self._document.at(written.place):
            return self._vocabulary.shared_condition(written.text)

    def _switch(self, points: _Points, edges: list[Edge]) -> Switch:
        node, legs, ways = self._node(points.at), {}, set()
        for position, end in zip(POSITIONS, (points.normal, points.reverse), strict=True):
            ends = {node, self._node(end)}
            for edge in (each for each in edges if {each.left, each.right} == ends):
                legs[position] = edge
                ways.add(1 if edge.left == node else -1)
        name = points.name.text
        with self._document.at(points.name.place):
            if len(set(legs.values())) != 2 or len(ways) != 1:
                cause = msg(
                    "{name} needs two tracks that leave it on the same side.", name=quoted(name)
                )
                raise InputError(cause)
            if self._vocabulary.knows(name):
                name = self._vocabulary.devices.find(name, Trait.POINTS).name
            else:  # they are thrown by hand, and no relay knows how they lie
                self._vocabulary.declare(name, POSITIONS)
        device = self._vocabulary.devices.get(name)
        lost = device.chart.words.get("lost", ()) if device else ()
        lying = {state: lie for state in lost for lie in POSITIONS if state.endswith(lie)}
        return Switch(name, node, ways.pop(), legs, lying, self._condition(points.secured_when))

    def _stop(self, stop: _Stop) -> Stop:
        with self._document.at(stop.clear_when.place):
            clear_when = self._vocabulary.shared_condition(stop.clear_when.text)
            if f"passed.{stop.name}" not in self._vocabulary.own:
                self._vocabulary.declare(f"passed.{stop.name}", NO_YES, own=True)
            for fact, own in ((f"{WANTED}{stop.name}", False), (f"{PERMITTED}{stop.name}", True)):
                if not self._vocabulary.knows(fact):
                    self._vocabulary.declare(fact, NO_YES, own)
        devices = self._vocabulary.devices
        named = [devices[n] for n in clear_when.devices() if n in devices and stop.kind == "signal"]
        signals = [
            d for d in named if "proceed" in d.chart.words and not d.has(Trait.WARNING_SIGNAL)
        ]
        # A signal that the station has charted for itself is taken for a main signal.
        main = tuple(each.name for each in signals if not each.has(Trait.SHUNTING_SIGNAL))
        shunting = tuple(each.name for each in signals if each.has(Trait.SHUNTING_SIGNAL))
        is_dwarf = not main and any(each.has(Trait.DWARF) for each in signals)
        node, ways = self._node(stop.at), _WAYS[stop.facing]
        return Stop(stop.name, stop.kind, node, ways, clear_when, main, shunting, is_dwarf)

    def _check_junctions(self, plan: TrackPlan) -> None:
        for node in plan.nodes:
            for way in (1, -1):
                if len(plan.leaving(node, way)) > 1 + ((node, way) in plan.switches):
                    cause = msg(
                        "more tracks leave {name} than it has points for.", name=quoted(node)
                    )
                    raise self._document.error(("nodes", node), cause)
