"""screen.toml into a checked plan. A station may do without the file."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from panel.devices.routing.notation import words_in
from panel.files.problems import quoted
from panel.layout import Station
from panel.layout.document import Document
from panel.layout.load import file_in
from panel.logic.conditions import is_
from panel.operations.speech import read_speech
from panel.operations.track import XY, Edge, TrackPlan
from panel.operations.track_file import read_track
from panel.operations.vocabulary import Vocabulary
from panel.schematic import screen_file as settings
from panel.schematic import trackside
from panel.schematic.lookup import Lookup
from panel.schematic.plan import (
    Alarm,
    Caption,
    Case,
    Platform,
    ScreenPlan,
    StationBox,
    Thing,
)
from panel.words import Words, msg

SCREEN_FILE = "screen.toml"

_FAILURES = {"points": ("lost", "trailed", "unsynchronised"), "signal": ("dark",)}


def first_track(station: Station) -> TrackPlan:
    """The plan of the first period, without the time that reading all the traffic takes."""
    people, track = (
        Document(file_in(station.folder, f"{n}.toml"), optional=True) for n in ("people", "track")
    )
    vocabulary = Vocabulary(station.devices, station.commands)
    read_speech(people, vocabulary)
    return read_track(track, vocabulary)[0]


def load_screen(station: Station, track: TrackPlan) -> ScreenPlan:
    """A mistake in screen.toml is an `InputError` that names its line."""
    context = Lookup(Document(file_in(station.folder, SCREEN_FILE), optional=True), station, track)
    file, lines = context.file, _lines(context)
    things = [
        *trackside.sections(context, lines),
        *trackside.points(context),
        *trackside.obstacles(context),
        *trackside.signals(context, lines),
    ]
    things += trackside.ends(context, things)
    for thing in things:
        context.places.setdefault(
            f"end.{thing.name}" if thing.kind == "end" else thing.name, thing.at
        )
    titles = {
        name.text: box.title or name.text for name, box in context.tables("box", settings.Box)
    }
    titles = titles or {station.name: station.name}
    markers = list(_markers(context, titles))
    if not any(marker.box for marker in markers):
        markers += _usual_buttons(station, next(iter(titles)))
    things = list(_identified((*things, *markers)))
    shown = file.overlaps.shown
    return ScreenPlan(
        track=track,
        lines=lines,
        buffers=frozenset(context.one_of(node, track.nodes) for node in words_in(file.buffers)),
        things=tuple(thing for thing in things if not thing.box),
        captions=tuple(_captions(context)),
        platforms=tuple(_platform(context, platform) for platform in file.platforms),
        boxes=tuple(
            StationBox(title, tuple(each for each in things if each.box == name), f"box:{n}")
            for n, (name, title) in enumerate(titles.items(), start=1)
        ),
        alarms=tuple(_alarms(context)),
        note=file.note or "",
        overlaps=frozenset(
            station.table.overlaps
            if shown is None
            else (context.device(word, "overlap") for word in words_in(shown))
        ),
        overlap_stroke=file.overlaps.stroke,
    )


def _identified(things: Iterable[Thing]) -> Iterator[Thing]:
    """Keys can repeat: a crossover is drawn at both its nodes, and an end point on each track."""
    counts = Counter[str]()
    for thing in things:
        word = re.sub(r'[\s"#~]', "_", thing.key)
        counts[word] += 1
        yield replace(thing, id=word if counts[word] == 1 else f"{word}~{counts[word]}")


def _lines(context: Lookup) -> dict[Edge, tuple[tuple[XY, ...], ...]]:
    nodes, bends = context.track.nodes, {}
    for bend in context.file.bends:
        left, right = sorted(
            (context.one_of(end, nodes) for end in bend.ends), key=nodes.__getitem__
        )
        if not any(edge.right == right for edge in context.track.leaving(left, 1)):
            cause = msg("no track joins {a} and {b}.", a=quoted(left), b=quoted(right))
            raise context.document.error(bend.ends[0].place, cause)
        bends[left, right] = sorted(bend.via)
        if any(not nodes[left][0] < x < nodes[right][0] for x, _ in bend.via):
            cause = msg("a track must run from left to right.")
            raise context.document.error(bend.ends[0].place, cause)
    return {
        edge: context.rows.lines(
            (nodes[edge.left], *bends.get((edge.left, edge.right), ()), nodes[edge.right])
        )
        for edge in context.track.edges
    }


def _captions(context: Lookup) -> Iterator[Caption]:
    """Those of screen.toml take the place of the track plan's."""
    for each in context.file.captions:
        yield Caption(each.text, context.rows.point(each.at), each.size, each.colour)
    if not context.file.captions:
        yield from (Caption(text, context.rows.point(at)) for text, at in context.track.captions)


def _platform(context: Lookup, platform: settings.Platform) -> Platform:
    (left, right), (top, bottom) = map(sorted, zip(*platform.corners, strict=True))
    x, y = context.rows.point((left, top))
    return Platform(((x, y), (x + right - left, y + bottom - top)), platform.text or "")


def _markers(context: Lookup, boxes: Mapping[str, Words]) -> Iterator[Thing]:
    for name, given in context.tables("marker", settings.Marker):
        if given.at is None and given.box is None:
            cause = msg("a marker needs 'at' or 'box'.")
            raise context.document.error(name.place, cause)
        device = context.device(given.device) if given.device else None
        label = context.station.devices[device].label if device else None
        thing = Thing(
            kind="marker",
            name=f"marker.{name.text}",
            at=(0, 0),
            title=label or given.label or given.text or name.text,
            symbol=given.symbol,
            device=device,
            text=given.text or "",
            colour=given.colour,
            area=tuple(context.position(each, (*name.place, "area")) for each in given.area),
            box=context.one_of(given.box, boxes) if given.box else None,
        )
        if not given.hidden:
            yield context.adjusted(thing, given, name.place)


def _usual_buttons(station: Station, box: str) -> Iterator[Thing]:
    """One for each command that needs no argument. The first is red during a signal stop."""
    assert station.interlocking
    cases: tuple[Case, ...] = (Case(station.interlocking.signal_stop, "red", False, None),)
    for word, verb in station.commands.verbs.items():
        if verb.default and tuple(verb.default.split()) in station.commands.arguments[word]:
            command = (word, *verb.default.split())
            button = Thing(kind="marker", name=word, at=(0, 0), title=verb.label, symbol="button")
            yield replace(button, text=word, commands=(command,), box=box, cases=cases)
            cases = ()


def _alarms(context: Lookup) -> Iterator[Alarm]:
    """Failed points and signals raise one by themselves, unless the power is what has failed."""
    station = context.station
    assert station.interlocking
    for _, given in context.tables("alarm", settings.Alarm):
        about = context.device(given.about) if given.about else None
        yield Alarm(context.condition(given.when), given.text, given.sound, about)
    powered = station.interlocking.resolver.powered
    yield Alarm(~powered, msg("the interlocking has lost its power"))
    for name, device in station.devices.items():
        for word in _FAILURES.get(name.partition(".")[0], ()):
            if states := device.chart.words.get(word):
                yield Alarm(is_(name, *states) & powered, device.says[min(states)], about=name)
