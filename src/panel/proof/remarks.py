"""What an author should know about a proof, though it changes no outcome."""

from collections.abc import Iterator

from panel.devices.traits import Trait
from panel.layout import Station
from panel.operations import Operations
from panel.proof.approaches import routes_of
from panel.proof.geography import Geography
from panel.proof.movements import kinds_in, signals_of
from panel.words import Words, joined, msg

_MOST_NAMED = 12
_ON_THE_GROUND = ("section", Trait.DERAILER)


def remarks_on(operations: Operations, geography: Geography) -> Iterator[Words]:
    """Gaps in the plan and doubts about the table, a sentence for each sort."""
    station, safety = operations.station, geography.safety
    if safety.under:
        yield msg(
            "It takes the points to lie in the sections that safety.toml lists under [under]."
        )
    placed = {edge.section for plan in operations.plans for edge in plan.edges}
    placed.update(
        n for plan in operations.plans for s in plan.stops for n in s.clear_when.devices()
    )
    placed.update(section for movement in safety.movements for section in movement.sections)
    devices = (device for device in station.devices.values() if device.is_one_of(_ON_THE_GROUND))
    if unplaced := [device.name for device in devices if device.name not in placed]:
        yield msg(
            "These are not in the track plan, so they were not checked: {names}.",
            names=_few(unplaced),
        )
    stops = [stop for plan in operations.plans for stop in plan.stops]
    if distants := [s.name for s in stops if kinds_in(s, station.devices) == {"distant_signal"}]:
        cause = msg("A distant signal needs no stop, and trains will wait at these: {names}.")
        yield cause.about(names=_few(list(dict.fromkeys(distants))))
    if ends := list(dict.fromkeys(_unsignalled_ends(operations, geography))):
        cause = msg("Movements are taken to end at these stops, which name no signal: {names}.")
        yield cause.about(names=_few(ends))
    if disordered := list(dict.fromkeys(_disordered_routes(station, geography))):
        cause = msg(
            "These routes list their sections in another order than a train meets them, "
            "so it may not release them: {names}."
        )
        yield cause.about(names=_few(disordered))
    pairs = geography.omissions.doubtful_pairs()
    if unparted := list(dict.fromkeys(_pair(sorted(str(m.route) for m in p)) for p in pairs)):
        cause = msg(
            "These routes part or join, but no points lie differently for them. "
            "A row may lack its points, or have the wrong signal: {names}."
        )
        yield cause.about(names=_few(unparted))
    if unlisted := list(_unlisted_conflicts(station)):
        cause = msg("The table does not list these conflicts, and relies on the points: {names}.")
        yield cause.about(names=_few(unlisted))


def _unsignalled_ends(operations: Operations, geography: Geography) -> Iterator[str]:
    for plan in operations.plans:
        for movement in (each for each in geography.movements if each.edges and not each.ends_at):
            end = movement.nodes[-1], movement.way
            for stop in plan.stops_at(*end) if plan.leaving(*end) else ():
                if stop.kind == "signal" and not signals_of(stop, operations.station.devices):
                    yield stop.name


def _disordered_routes(station: Station, geography: Geography) -> Iterator[str]:
    for movement in (each for each in geography.movements if each.edges):
        for route in routes_of(movement, station.table):
            listed = [section for section in route.sections if section in movement.sections]
            met = [section for section in movement.sections if section in route.sections]
            if route.signal == movement.signal and listed != met:
                yield route.name


def _unlisted_conflicts(station: Station) -> Iterator[str]:
    for route in station.table.routes.values():
        listed = {route.name, *(route.conflicts or ()), *route.also_conflicts}
        sections = route.sections if route.conflicts is not None else ()
        users = (other for section in sections for other in station.table.routes_using(section))
        for other in {each.name: each for each in users if each.name not in listed}.values():
            if any(other.points.get(name, lie) != lie for name, lie in route.points.items()):
                yield _pair([route.name, other.name])


def _pair(routes: list[str]) -> str:
    return "/".join(route.partition(".")[2] for route in routes)


def _few(names: list[str]) -> Words:
    return joined([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])
