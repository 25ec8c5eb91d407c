"""What every kind of device must declare. A new kind is held to this too."""

import re

import pytest

from panel.devices import KINDS
from panel.devices.signals import Signal
from panel.devices.traits import Trait
from panel.layout.signal_heads import HEADS
from panel.logic.charts import Chart, Role, Transition
from support.files import ROOT

SIGNALS = {kind: spec for kind, spec in KINDS.items() if issubclass(spec, Signal)}
SORTS = (Trait.MAIN_SIGNAL, Trait.SHUNTING_SIGNAL, Trait.WARNING_SIGNAL)


@pytest.mark.parametrize("kind", KINDS)
def test_a_signal_says_what_it_permits_and_nothing_else_does(kind):
    """The proof would take a signal that says nothing for a shunting signal, and ask too little."""
    assert sum(sort in KINDS[kind].traits for sort in SORTS) == (kind in SIGNALS)


def test_each_signal_on_the_desk_has_a_head_to_draw():
    assert {kind for kind, spec in SIGNALS.items() if Trait.ON_THE_DESK in spec.traits} == set(
        HEADS
    )


@pytest.mark.parametrize(
    ("trait", "kinds"),
    [
        (Trait.MAIN_SIGNAL, "main_signal route_signal entry_signal"),
        (Trait.DWARF, "dwarf_signal route_dwarf"),
        (Trait.WARNING_SIGNAL, "distant_signal crossing_signal crossing_distant"),
        (Trait.POINTS, "points point_machine hand_points"),
        (Trait.DERAILER, "derailer hand_derailer"),
    ],
)
def test_no_kind_loses_a_trait_that_the_proof_rests_on(trait, kinds):
    assert [kind for kind in kinds.split() if trait not in KINDS[kind].traits] == []


def test_every_kind_is_in_the_manual():
    pages = (ROOT / "docs" / name for name in ("station-files.md", "route-interlocking.md"))
    named = re.findall(r"`(\w+)`", "".join(page.read_text("utf-8") for page in pages))
    assert set(KINDS) - set(named) == set(), "give each a row in docs/station-files.md"


@pytest.mark.parametrize("row", [Transition("off", "on"), Transition(("off",), "lit")])
def test_a_row_must_name_states_of_its_chart(row):
    chart = Chart("switch.S", Role.MEMORY, ("off", "on"), (row,))
    with pytest.raises(ValueError, match=r"switch\.S has a row from"):
        KINDS["switch"]().device(chart)
