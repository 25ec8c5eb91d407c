"""Charts as state diagrams, in Markdown with Mermaid."""

import re
from collections.abc import Iterable, Iterator

from panel.devices import KINDS
from panel.devices.spec import Device
from panel.layout import Station
from panel.logic.charts import Chart, Role, Transition
from panel.logic.conditions import ALWAYS, NEVER, AllOf, AnyOf, Condition, Is

_MOST_TERMS = 2  # of a guard, before the rest are only counted

_INTRODUCTION = """\
# State diagrams

One device of each kind that has a memory, drawn from the chart that runs it. `panel diagram`
writes this page, and `panel diagram STATION DEVICE` draws any other.
`on` marks a request, which counts as it turns true, and `if` a guard.
Long guards are cut short; `panel table` has the rules in full.
"""


def diagram_page(stations: Iterable[Station]) -> str:
    """A diagram for each kind that has memory, from the first device of that kind."""
    examples: dict[str, tuple[Station, Device]] = {}
    for station in stations:
        for device in station.devices.values():
            if device.chart.role is Role.MEMORY:
                examples.setdefault(device.written_kind, (station, device))
    return "\n".join([_INTRODUCTION, *(diagram_of(*examples[k]) for k in KINDS if k in examples)])


def diagram_of(station: Station, device: Device) -> str:
    """A heading and a Mermaid block for one device."""
    heading = f"## `{device.written_kind or device.kind}`: `{device.name}` at {station.name}"
    return "\n".join([heading, "", "```mermaid", *_mermaid(device.chart, station), "```", ""])


def _mermaid(chart: Chart, station: Station) -> Iterator[str]:
    ids = {state: f"s{n}" for n, state in enumerate(chart.states)}
    yield "stateDiagram-v2"
    yield from (f'  state "{state}" as {number}' for state, number in ids.items())
    yield f"  [*] --> {ids[chart.rest]}"
    arrows: dict[tuple[str, str], list[str]] = {}
    for row in (each for each in chart.transitions if each.guard != NEVER):
        from_all = len(row.sources) > 2 and {*row.sources, row.dest} == set(chart.states)
        for source in ["any"] if from_all else (ids[state] for state in row.sources):
            arrows.setdefault((source, ids[row.dest]), []).append(_label(row, station))
    if any(source == "any" for source, _ in arrows):
        yield '  state "(any state)" as any'
    for (source, dest), labels in arrows.items():
        label = "<br>or ".join(filter(None, labels))
        yield f"  {source} --> {dest}" + f": {label}" * bool(label)


def _label(row: Transition, station: Station) -> str:
    parts = [f"after {row.after / 1000:g} s"] if row.after else []
    parts += [f"on {_short(row.on.condition, station)}"] if row.on else []
    parts += [f"if {_short(row.when, station)}"] if row.when != ALWAYS else []
    return "<br>".join(parts)


def _short(condition: Condition, station: Station) -> str:
    if isinstance(condition, Is):
        return _term(condition, station.devices[condition.device].chart)
    assert isinstance(condition, AllOf | AnyOf)
    joint = " and " if isinstance(condition, AllOf) else " or "
    terms = [_short(part, station) for part in condition.parts if isinstance(part, Is)]
    shown = terms[: _MOST_TERMS if len(condition.parts) <= _MOST_TERMS else 1]
    more = len(condition.parts) - len(shown)
    return joint.join([*shown, *[f"{more} more" if shown else f"{more} terms"] * bool(more)])


def _term(term: Is, chart: Chart) -> str:
    accepted = frozenset(filter(term.accepts, chart.states))
    refused = frozenset(chart.states) - accepted
    words = [word for word, states in chart.words.items() if states == accepted]
    words += [f"not {word}" for word, states in chart.words.items() if states == refused]
    word = words[0] if words else "not holding" if term.negated else "holding"
    return re.sub(r"[:;]", " ", f"{term.device} {word}")  # they end a label in Mermaid
