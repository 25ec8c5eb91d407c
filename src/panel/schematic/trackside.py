"""The things that the track plan places by itself, as screen.toml adjusts them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from panel.devices.spec import Name
from panel.operations.track import XY, Edge
from panel.schematic import screen_file as settings
from panel.schematic.lookup import Lookup
from panel.schematic.paths import paths_of, stops_by_signal
from panel.schematic.plan import SIGNAL_LENGTH, Thing
from panel.words import msg

Lines = Mapping[Edge, tuple[tuple[XY, ...], ...]]

_SYMBOLS = {
    "route_dwarf": "dwarf",
    "dwarf_signal": "dwarf",
    "distant_signal": "distant",
    "route_signal": "main",
    "main_signal": "main",
}
_WAYS = {"left": -1, "right": 1}


def id_of(device: str) -> str:
    """A device's name without its kind."""
    return device.partition(".")[2] or device


def signals(context: Lookup, lines: Lines) -> Iterator[Thing]:
    """Each stands in the track just before its node, and a dwarf behind its main signal."""
    devices, stops = context.station.devices, stops_by_signal(context.track)
    given = {
        context.device(name, "signal"): (name, table)
        for name, table in context.tables("signal", settings.Signal)
    }
    masts: dict[tuple[str, int], list[str]] = defaultdict(list)
    taken: dict[tuple[str, int], float] = defaultdict(lambda: 2.0)
    usual = {d: _SYMBOLS.get(devices[d].kind, "high") for d in (*stops, *given) if d in devices}
    for device in sorted(usual, key=lambda each: usual[each] != "main"):
        name, table = given.get(device) or (Name(device, ()), settings.Signal())
        if table.hidden:
            continue
        stop, symbol = stops.get(device), table.symbol or usual[device]
        node = stop.node if stop else None
        way = _WAYS[table.facing] if table.facing else stop.ways[-1] if stop else 1
        if isinstance(table.at, str) and "." not in table.at:
            node = context.one_of(Name(table.at, (*name.place, "at")), context.track.nodes)
            table = settings.without_place(table)
        elif table.at is not None:
            node = None
        elif node is None:
            cause = msg("the setting {key} is missing.", key="'at'")
            raise context.document.error(name.place, cause)
        at, label = (0.0, 0.0), id_of(device)
        if node:
            length = SIGNAL_LENGTH[symbol]
            at = _before(context, lines, node, way, taken[node, way] + length / 2)
            label = "" if any(main in label for main in masts[node, way]) else label
            taken[node, way] += length + 1
            masts[node, way].append(id_of(device))
        thing = Thing(
            kind="signal",
            name=device,
            at=at,
            title=devices[device].label,
            symbol=symbol,
            way=way,
            node=node,
            device=device,
            words=(id_of(device),),
            label=label,
            flashes=table.flashes,
        )
        yield context.adjusted(thing, table, name.place)


def _before(context: Lookup, lines: Lines, node: str, way: int, distance: float) -> XY:
    """Back along the track from a node, the straightest way."""
    x, y = context.places[node]
    slopes = []
    for edge in context.track.leaving(node, -way):
        (x0, y0), (x1, y1) = lines[edge][-1][-2:] if way > 0 else lines[edge][0][:2]
        slopes.append((y1 - y0) / (x1 - x0) if x1 != x0 else 0)
    slope = min(slopes, key=abs, default=0)
    across = -way * distance / (1 + slope**2) ** 0.5
    return x + across, y + across * slope


def points(context: Lookup) -> Iterator[Thing]:
    """A table is named for the points, or for one node of points that have two."""
    devices, switches = context.station.devices, context.track.switches.values()
    names = [name for switch in switches for name in (id_of(switch.name), switch.node)]
    given = {
        context.one_of(name, names): (name, table)
        for name, table in context.tables("points", settings.Common)
    }
    for switch in switches:
        number, device = id_of(switch.name), devices.get(switch.name)
        usual = (Name(number, ()), settings.Common())
        name, table = given.get(switch.node) or given.get(number) or usual
        thing = Thing(
            kind="points",
            name=switch.name,
            at=context.places[switch.node],
            title=device.label if device else msg("points {id}", id=number),
            way=switch.way,
            node=switch.node,
            device=device.name if device else None,
            switch=switch,
            words=(number,),
            label=number,
        )
        if not table.hidden:
            yield context.adjusted(thing, table, name.place)


def sections(context: Lookup, lines: Lines) -> Iterator[Thing]:
    """Each has its label, if it is given one, at the middle of its longest stretch."""
    stretches: dict[str, list[tuple[XY, XY]]] = defaultdict(list)
    for edge, pieces in lines.items():
        if edge.section:
            stretches[edge.section] += (pair for piece in pieces for pair in pairwise(piece))
    names = {id_of(section): section for section in stretches}
    given = {
        names[context.one_of(name, names)]: (name, table)
        for name, table in context.tables("section", settings.Common)
    }
    for section, pairs in stretches.items():
        name, table = given.get(section) or (Name(section, ()), settings.Common())
        (x0, y0), (x1, y1) = max(pairs, key=lambda pair: pair[1][0] - pair[0][0])
        thing = Thing(
            kind="section",
            name=section,
            at=((x0 + x1) / 2, (y0 + y1) / 2),
            title=context.station.devices[section].label,
            device=section,
            words=(id_of(section),),
        )
        if not table.hidden:
            yield context.adjusted(thing, table, name.place)


def obstacles(context: Lookup) -> Iterator[Thing]:
    """Derailers and level crossings. A crossing over several tracks has a stop on each."""
    stops = [stop for stop in context.track.stops if stop.kind in ("derailer", "crossing")]
    given = {
        context.one_of(name, [stop.name for stop in stops]): (name, table)
        for name, table in context.tables("stop", settings.Placed)
    }
    devices = context.station.devices
    for stop in stops:
        name, table = given.get(stop.name) or (Name(stop.name, ()), settings.Placed())
        device = next((each for each in stop.clear_when.devices() if each in devices), None)
        is_derailer = stop.kind == "derailer"
        thing = Thing(
            kind="derailer" if is_derailer else "crossing",
            name=stop.name,
            at=context.places[stop.node],
            title=devices[device].label if device else stop.name,
            way=stop.ways[-1],
            node=stop.node,
            device=device,
            words=(id_of(device or stop.name),),
            label=id_of(device or stop.name) if is_derailer else "",
        )
        if not table.hidden:
            yield context.adjusted(thing, table, name.place)


def ends(context: Lookup, placed: list[Thing]) -> Iterator[Thing]:
    """An end point that is no signal lies where its routes' last section ends."""
    table, found = context.station.table, defaultdict[str, dict[XY, int]](dict)
    known = {word.casefold() for thing in placed if thing.kind == "signal" for word in thing.words}
    for route, path in paths_of(table, context.track).items():
        word = table.routes[route].end
        if path.edges and word.casefold() not in known:
            x, y = context.places[path.edges[-1].end(path.way)]
            while any(
                t.kind == "signal" and abs(t.at[0] - x) + abs(t.at[1] - y) < 16 for t in placed
            ):
                x -= 6 * path.way
            found[word][x, y] = path.way
    settled = set()
    for name, given in context.tables("end", settings.End):
        unplaced = Thing(kind="end", name=name.text, at=(0, 0), title="", words=(name.text,))
        word = context.adjusted(unplaced, given, name.place).words[0]
        if given.at is None:
            word = context.one_of(Name(word, name.place), found)
        settled.add(word.casefold())
        for at, way in found[word].items() if given.at is None else [(unplaced.at, 1)]:
            if not given.hidden:
                thing = replace(_end(word, at, way), flashes=given.flashes)
                yield context.adjusted(thing, given, name.place)
    for word, places in found.items():
        if word.casefold() not in settled:
            yield from (_end(word, at, way) for at, way in places.items())


def _end(word: str, at: XY, way: int) -> Thing:
    title = msg("end point {id}", id=word)
    return Thing(kind="end", name=word, at=at, way=way, title=title, words=(word,), label=word)
