"""A station's interlocking table as a page to print, with the source of every rule."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import msgspec

from panel.devices.custom import Row
from panel.devices.routing.rows import RouteRow
from panel.devices.routing.table import RouteTable
from panel.devices.spec import Duration, Rule, Source, Spec, Written
from panel.files.templates import render_template
from panel.layout import Station
from panel.layout.explain import source_words
from panel.layout.rules import parse_source
from panel.records.report import DISCLAIMER
from panel.words import Language, msg

_IN_THE_ROUTE_TABLE = ("start", "end", "sections", "points", "flank", "overlap", "conflicts")
_SIGNS = {"normal": "+", "reverse": "−"}


class _Line(NamedTuple):
    setting: str
    text: str
    source: str


def table_page(station: Station, language: Language) -> str:
    """The routes and each device's rules, as HTML."""
    labels = {
        "title": msg("Interlocking table for {station}", station=station.name),
        "routes": msg("Routes"),
        "rules": msg("Rules"),
        "device": msg("Device"),
        "setting": msg("Setting"),
        "rule": msg("Rule"),
        "source": msg("Source"),
        "disclaimer": DISCLAIMER,
    }
    if language(station.instruction):
        labels["sources"] = msg("A § refers to {instruction}.", instruction=station.instruction)
    headings = (
        *(msg("Route"), msg("From"), msg("To"), msg("Points"), msg("Flank protection")),
        *(msg("Sections"), msg("Overlap"), msg("Conflicting routes"), msg("Source")),
    )
    table = station.table
    return render_template(
        "table.html",
        language=language.code,
        say={key: language(words) for key, words in labels.items()},
        headings=list(map(language, headings)),
        routes=[
            [*_route_cells(route, table), language(source_words(route.source))]
            for route in table.routes.values()
        ],
        devices=[
            (
                name,
                label,
                [line._replace(source=language(source_words(line.source))) for line in lines],
            )
            for name, label, lines in _rules(station, language)
            if lines
        ],
    )


def _route_cells(route: RouteRow, table: RouteTable) -> list[str]:
    overlap = table.overlap_of(route)
    beyond = f"{_ids(overlap.sections)} {_lies(overlap.points)}" if overlap else ""
    conflicts = table.conflicts_of(route)
    return [
        *(_ids([route.name]), _ids([route.signal]), route.end),
        *(_lies(route.points), _lies(route.flank), _ids(route.sections), beyond),
        _ids(name for name in table.routes if name in conflicts),
    ]


def _ids(names: Iterable[str]) -> str:
    return " ".join(name.partition(".")[2] for name in names)


def _lies(points: Mapping[str, str]) -> str:
    return " ".join(_ids([name]) + _SIGNS[lie] for name, lie in points.items())


def _rules(station: Station, language: Language) -> Iterator[tuple[str, str, list[_Line]]]:
    if interlocking := station.interlocking:
        supply = interlocking.supply
        general = (
            *_lines("powered_when", supply.power, ""),
            *_lines("signal_stop_when", supply.signal_stop, ""),
        )
        yield station.name, "", list(general)
        for entry in interlocking.entries:
            left_out = _IN_THE_ROUTE_TABLE if entry.name in station.table.routes else ()
            label = language.capitalised(station.devices[entry.name].label)
            yield entry.name, label, list(_settings(entry.spec, left_out))


def _settings(spec: Spec, left_out: tuple[str, ...]) -> Iterator[_Line]:
    settings = msgspec.structs.asdict(spec)
    written = settings.pop("source", None)
    source = parse_source(written.text) if written else ""
    for key, value in settings.items():
        if key not in left_out:
            yield from _lines(key, value, source)


def _lines(setting: str, value: object, usual_source: str) -> Iterator[_Line]:
    """What has no source of its own has its device's."""
    match value:
        case Rule() | Duration():
            text, _, source = value.text.strip().removesuffix("]").rpartition("[")
            yield _Line(setting, " ".join(text.split()), parse_source(source))
        case Source():
            yield _Line(setting, "", parse_source(value.text))
        case Written():
            yield _Line(setting, value.text, usual_source)
        case Row():
            move = f"{', '.join(each.text for each in value.sources)} → {value.to.text}"
            parts = {"by": value.by, "when": value.when, "after": value.after}
            lines = [
                line for key, part in parts.items() for line in _lines(f"{move}: {key}", part, "")
            ]
            yield from lines or [_Line(move, "", usual_source)]
        case tuple():
            for item in value:
                yield from _lines(setting, item, usual_source)
        case dict():
            for key, item in value.items():
                yield from _lines(f"{setting}.{key}", item, usual_source)
