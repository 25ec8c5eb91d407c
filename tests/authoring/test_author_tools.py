import json
import re
import tomllib

import jsonschema
import pytest
from click.testing import CliRunner

from panel.authoring.printed_table import table_page
from panel.authoring.schema import schemas
from panel.cli import main
from panel.files.shipped import LAYOUTS
from panel.layout import load_station
from panel.layout.interlocking import rules_in
from panel.words import ENGLISH
from support.files import LOOP
from support.scripted_station import station_named, stations_with


def panel(*arguments):
    return CliRunner().invoke(main, [*map(str, arguments), "--lang", "en"])


@pytest.fixture(scope="module")
def validators(tmp_path_factory):
    folder = tmp_path_factory.mktemp("schemas")
    assert panel("schema", folder).exit_code == 0
    written = {name: json.loads((folder / f"{name}.schema.json").read_text()) for name in schemas()}
    for schema in written.values():
        jsonschema.Draft7Validator.check_schema(schema)
    return {name: jsonschema.Draft7Validator(schema) for name, schema in written.items()}


@pytest.mark.slow
@pytest.mark.parametrize("name", stations_with("station.toml"))
def test_every_built_in_file_fits_its_schema(validators, name):
    for path in (LAYOUTS / name).glob("*.toml"):
        errors = validators[path.stem].iter_errors(tomllib.loads(path.read_text("utf-8")))
        assert [f"{path.name} {each.json_path}" for each in errors] == []


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("station", "sprung = true", "sprang = true"),
        ("station", 'kind = "dwarf_signal"', 'kind = "dwarf"'),
        ("station", '"4 s [assumed]"', '"4 s"'),
        ("station", 'throw_time = "4 s [assumed]"', ""),
        ("station", "[section.R]", "[sektion.R]"),
        ("board", '"enamel"', '"emalje"'),
        ("track", "metres = 160", "metres = 0"),
        ("safety", 'to = "moving"', 'to = "running"'),
    ],
)
def test_a_schema_catches_a_slip(validators, file, old, new):
    text = (LAYOUTS / "follum" / f"{file}.toml").read_text("utf-8")
    assert not validators[file].is_valid(tomllib.loads(text.replace(old, new, 1)))


def cells_of(page):
    rows = re.findall(r"<tr>(.*?)</tr>", page, re.S)
    return [
        [re.sub("<.*?>", "", cell) for cell in re.findall(r"<td.*?>(.*?)</td>", r)] for r in rows
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", stations_with("station.toml"))
def test_the_printed_table_has_every_rule_with_its_source(name):
    station = station_named(name)
    printed = {" ".join(row[-2:]) for row in cells_of(table_page(station, ENGLISH))}
    rules = [
        " ".join(rule.text.split())
        for entry in station.interlocking.entries
        for rule in rules_in(entry.spec)
    ]
    assert rules
    assert {rule.replace(" [", " ").removesuffix("]") for rule in rules} - printed == set()


def test_the_printed_table_shows_derived_conflicts():
    (row,) = (r for r in cells_of(table_page(load_station(LOOP), ENGLISH)) if r[:1] == ["A1"])
    assert row == ["A1", "A", "L", "1+", "3+", "M A 01", "B 2+", "A2 B1 B2 N M O R3", "assumed"]


def test_a_users_text_stays_text_in_the_printed_table(tmp_path):
    text = (LOOP / "station.toml").read_text("utf-8").replace('"Loop"', '"<script>x</script>"', 1)
    (tmp_path / "station.toml").write_text(text, "utf-8")
    assert panel("table", tmp_path, "-o", tmp_path / "table.html").exit_code == 0
    assert "&lt;script&gt;x" in (page := (tmp_path / "table.html").read_text("utf-8"))
    assert "<script" not in page


@pytest.mark.slow
def test_the_state_diagrams_in_the_docs_are_those_of_the_charts():
    """Renew them with `panel diagram > docs/state-diagrams.md`."""
    page = LAYOUTS.parent / "docs" / "state-diagrams.md"
    assert panel("diagram").stdout == page.read_text("utf-8")


def test_a_diagram_of_one_device():
    lines = panel("diagram", "narvik", "Toggle.stop").stdout.splitlines()
    assert "  s0 --> s1: on button.stop down" in lines
    assert panel("diagram", "narvik", "toggle.stopp").exit_code == 2
