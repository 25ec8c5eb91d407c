"""Small files that would grow without bounds are refused, with their file and line."""

import shutil
import zipfile

import openpyxl
import pytest

from support.files import LOOP


@pytest.fixture
def loop(tmp_path):
    return shutil.copytree(LOOP, tmp_path / "loop")


def append(path, text):
    """Gives the line on which the text begins."""
    before = path.read_text("utf-8")
    path.write_text(before + text, "utf-8")
    return before.count("\n") + 1


def each(count):
    return "each = [\n" + "".join(f'"x{n}",\n' for n in range(count)) + "]\n"


def assert_refused(result, *parts):
    assert result.exit_code == 2
    assert all(part in result.stderr for part in parts), result.stderr


@pytest.mark.parametrize(
    ("file", "group"),
    [("station.toml", "lamp"), ("screen.toml", "marker"), ("safety.toml", "property")],
)
def test_fields_that_multiply(panel, loop, file, group):
    table = f'[{group}."{{id}}"]\neach = [{{ id = "q", b = "{"x" * 1900}" }}]\n'
    line = append(loop / file, table + f'a = "{"{b}" * 600}"\nlabel = "{"{a}" * 600}"\n')
    assert_refused(panel("check", loop), f"{file}:{line + 1}:", "written out", "8 MB")


def test_all_tables_of_a_file_share_one_allowance(panel, loop):
    template = f'[station.templates.t]\nlabel = "{"x" * 1900}"\n[lamp]\n'
    append(loop / "station.toml", template + "".join(f'l{n}.like = "t"\n' for n in range(3000)))
    assert_refused(panel("check", loop), "station.toml:", "written out")


def test_routes_that_all_share_their_sections(panel, loop):
    route = 'like = "train"\nstart = "A"\nend = "L"\nsections = "M A 01 02 04 B L"\n'
    line = append(loop / "station.toml", f'[route."{{id}}"]\n{route}{each(600)}')
    assert_refused(panel("check", loop), f"station.toml:{line}:", "meet each other", "section.")


def test_a_table_of_routes_that_all_share_their_sections(panel, tmp_path):
    sections = " ".join(f"s{n}" for n in range(60))
    rows = "".join(f"R{n},S{n},L,,{sections}\n" for n in range(200))
    (tmp_path / "t.csv").write_text("route,from,to,points,sections\n" + rows)
    result = panel("import", tmp_path / "t.csv", "-o", tmp_path / "new")
    assert_refused(result, "t.csv:185:", "meet each other")


def test_a_plan_whose_ways_double_at_every_loop(panel, loop):
    tracks, points, nodes, last = "", "", "", "e"
    for n in range(30):
        fork, up, down, join = (f"{letter}{n}" for letter in "fudg")
        for ends in ((last, fork), (fork, up), (fork, down), (up, join), (down, join)):
            tracks += f"{{ ends = {list(ends)}, metres = 50 }},\n"
        for at in (fork, join):
            points += f'{{ name = "{at}", at = "{at}", normal = "{down}", reverse = "{up}" }},\n'
        for name, x, y in ((fork, 0, 100), (up, 10, 80), (down, 10, 100), (join, 20, 100)):
            nodes += f"{name} = [{1000 + 30 * n + x}, {y}]\n"
        last = join
    tracks += f'{{ ends = ["{last}", "far"], metres = 50 }},\n'
    plan = (loop / "track.toml").read_text() + nodes + "far = [1990, 100]\n"
    plan = plan.replace("tracks = [\n", "size = [2000, 200]\ntracks = [\n" + tracks)
    points = points.replace('name = "', 'name = "points.')
    (loop / "track.toml").write_text(plan.replace("points = [\n", "points = [\n" + points))
    assert_refused(panel("verify", loop), "track.toml:", "meet over", "signal.")


def test_too_many_properties(panel, loop):
    rule = 'label = "x"\nalways = "route.A1 free [assumed]"\n'
    line = append(loop / "safety.toml", f'[property."{{id}}"]\n{rule}{each(2000)}')
    assert_refused(panel("verify", loop), f"safety.toml:{line}:", "2000 properties")


def test_more_conflicts_than_a_proof_takes(panel, monkeypatch):
    monkeypatch.setattr("panel.proof.geography.MOST_CONFLICTS", 3)
    assert_refused(panel("verify", LOOP), "track.toml:", "meet over 3 times")


def test_a_workbook_with_endless_styles(panel, tmp_path):
    openpyxl.Workbook().save(tmp_path / "plain.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
        zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as bloated,
    ):
        for name in plain.namelist():
            styles = b"<xf/>" * 400_000 + b"</cellXfs>"
            bloated.writestr(name, plain.read(name).replace(b"</cellXfs>", styles))
    result = panel("import", tmp_path / "t.xlsx", "-o", tmp_path / "new")
    assert_refused(result, "t.xlsx", "styles.xml", "new workbook")


@pytest.mark.slow
def test_dotted_keys_that_make_endless_tables(panel, loop):
    append(loop / "station.toml", "".join(f"[a{n}.b.c.d.e.f.g.h.i.j]\n" for n in range(60_000)))
    assert_refused(panel("check", loop), "station.toml:", "tables and values")


@pytest.mark.slow
def test_lamps_that_each_name_every_route(panel, loop):
    route = 'like = "train"\nstart = "A"\nend = "L"\nsections = "M"\n'
    append(loop / "station.toml", f'[route."{{id}}"]\n{route}{each(300)}')
    lamp = 'on_when = "locking.section.M locked [assumed]"\n'
    line = append(loop / "station.toml", f'[lamp."{{id}}"]\n{lamp}{each(2000)}')
    assert_refused(panel("check", loop), f"station.toml:{line + 1}:", "name devices over")
