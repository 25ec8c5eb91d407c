import datetime
import io
import tomllib
import zipfile

import openpyxl
import pytest
from generated import write_table, yard

from panel.authoring.tables.inference import sections_under
from panel.authoring.tables.route_table import read_table
from panel.files.problems import InputError
from support.scripted_station import Desk
from support.user import User

CLEAN = """\
route,from,to,points,sections,conflicts
A1,A,L,1+,A 01,A2 B1 Ø1
A2,A,N,1-,A 02,A1 Ø1
B1,B,M,2+,B 01,A1 L1
L1,L,øst,2+,B 1,B1
Ø1,Ø,vest,1- 3+,A 2,A1 A2
"""
ROWS = [line.split(",") for line in CLEAN.splitlines()]
EXCEL = """\
sep=;
"Forriglingstabell "Lia" 1963;;;
;;;;;;;
;Merknad; SPORFELTER ;Togvei;Fra:;Til;Sporveksler;Fiendtlige;
;sjekket; "A, 01" ;A1;A;L;'1+;"a2,b1
ø1";
;;a\xa002;A2 ;a;N;1÷;A1  ø1 A2;
;;;;;;;
;Merknad;Sporfelter;Togvei;Fra;Til;Sporveksler;Fiendtlige;
;;B 01;B1;B;M;2 +;a1 l1;
;;b 1;L1;L;øst;2+;="B1";
;;A 2;Ø1;Ø;vest;1– 3+;A1 A2;
"""


@pytest.fixture
def table(tmp_path):
    def write(content):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def imported(panel, table, tmp_path):
    def run(content=CLEAN, name="lia"):
        result = panel("import", table(content), "-o", tmp_path / name)
        assert result.exit_code == 0, result.stderr
        return tmp_path / name

    return run


def workbook(rows=ROWS, merged=None, **cells):
    """With a cover sheet. A cell is a value, or a value and its number format."""
    book = openpyxl.Workbook()
    book.active.append(["Togvei og fra", "route"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    for name, cell in cells.items():
        sheet[name], form = cell if isinstance(cell, tuple) else (cell, None)
        if form:
            sheet[name].number_format = form
    if merged:
        sheet.merge_cells(merged)
    book.save(data := io.BytesIO())
    return data.getvalue()


def patched(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(result := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        for name, part in parts.items():
            target.writestr(name, part.replace(old, new))
    return result.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        EXCEL.encode("cp1252"),
        EXCEL.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
        EXCEL.removeprefix("sep=;\n").encode("utf-8-sig"),
        CLEAN.replace("1-", "1\u2212").replace("A 01", "A\u202f01\u200b"),
        CLEAN.replace("\n", ",\n"),
        workbook(),
        workbook(merged="B2:B3"),
    ],
    ids=["windows", "unicode text", "marked", "typeset", "trailing", "workbook", "merged"],
)
def test_a_table_as_excel_saves_it_reads_as_a_clean_one(table, content):
    assert read_table(table(content)).routes == read_table(table(CLEAN)).routes


def test_a_second_sheet_with_a_table_is_named_as_unread(panel, tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Nord")):
        for row in ROWS:
            sheet.append(row)
    book.save(tmp_path / "two.xlsx")
    assert "not read: 'Nord'" in panel("import", tmp_path / "two.xlsx", "-o", tmp_path / "s").stdout


def test_a_formula_gives_its_stored_result(table):
    data = patched(workbook(A2='="A"&1'), b'<c r="A2">', b'<c r="A2" t="str">')
    data = patched(data, b"</f><v />", b"</f><v>A1</v>")
    assert read_table(table(data)).routes == read_table(table(CLEAN)).routes


def test_a_number_is_read_as_it_is_shown(table):
    routes = read_table(table(workbook(E2=(1, "00"), E3=7, C2=47001.0))).routes
    assert (routes[0].sections, routes[1].sections, routes[0].end) == (("01",), ("7",), "47001")


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ("B1,B,", "a1,B,", "row 4, column A (route)", "duplicate of the route in row 2"),
        ("A1 L1", "A1 L2", "row 4, column F (conflicts)", "Did you mean 'L1'?"),
        ("1- 3+", "1 3+", "row 6, column D (points)", "needs + for normal"),
        ("1- 3+", "-1", "row 6, column D", "needs + for normal"),
        ("1- 3+", "1+-", "row 6, column D", "more than one sign"),
        ("1- 3+", "1+ 1-", "row 6, column D", "more than one sign"),
        ("1- 3+", "1-3+", "row 6, column D", "may be several points"),
        ("A 02", "A 02 a", "row 3, column E", "listed twice"),
        ("A 02", "", "row 3, column E", "from 1 to 60"),
        ("A 02", "01.feb", "row 3, column E", "Format the cell as text"),
        ("A 02", "A.2", "row 3, column E", "only have letters"),
        ("A2,A,N", "A2,,N", "row 3, column B", "must not be empty"),
        ("A2,A,N", "A2,A,#NAVN?", "row 3, column C", "is not a name"),
        ("1- 3+", "1-,3+", "row 6, column G", "no heading"),
        ("A 02", '"A 02', "row 3", "quotation mark"),
        ("to,points", "Togvei,points", "row 1, column C (Togvei)", "column A has this heading"),
        ("to,points", "x,points", "row 1", "'to' or 'til' is missing"),
        ("conflicts", "fiendlige", "row 1, column F", "correct its heading"),
    ],
)
def test_what_is_ambiguous_names_its_row_and_column(panel, table, tmp_path, old, new, place, cause):
    result = panel("import", table(CLEAN.replace(old, new)), "-o", tmp_path / "new" / "lia")
    assert result.exit_code == 2
    assert all(text in result.stderr for text in ("table.csv:", place, cause))
    assert not (tmp_path / "new").exists()


def test_points_that_may_be_a_crossover_or_two_sets_are_read_and_named(panel, table, tmp_path):
    result = panel("import", table(CLEAN.replace("1- 3+", "V1-V3+")), "-o", tmp_path / "it")
    assert result.exit_code == 0
    assert "row 6, column D (points): 'V1-V3' is read as one set of points" in result.stderr


def test_a_list_that_spills_into_the_notes_is_refused(table):
    text = "route,from,to,points,sections,note\nA1,A,L,1+,A,\nA2,A,N,1-,A,02,\n"
    with pytest.raises(InputError, match="row 3, column G"):
        read_table(table(text))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (datetime.date(2024, 2, 1), "become a date"),
        (1.2, "'1.2' is not a name"),
        (1, "may have been typed as 01"),
        ("=B2", "no stored result"),
        ("#REF!", "is not a name"),
        (True, "is not a name"),
    ],
)
def test_what_excel_has_mangled_is_refused(table, value, cause):
    with pytest.raises(InputError, match=rf"row 3, column E \(sections\): .*{cause}"):
        read_table(table(workbook(E3=value)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "no row has the headings"),
        (lambda: CLEAN.splitlines()[0], "no routes"),
        (lambda: workbook()[:900], "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(99), "Save it as XLSX"),
        (lambda: b"a" * 8_000_001, "limit of 8 MB"),
        (
            lambda: patched(workbook(), b"<sheetData>", b" " * 16_000_000 + b"<sheetData>"),
            "unpacks",
        ),
        (lambda: CLEAN + "".join(f"R{n},A,L,,A,\n" for n in range(1000)), "over 1000 names"),
    ],
)
def test_an_unusable_file_is_refused(table, make, cause):
    with pytest.raises(InputError, match=cause):
        read_table(table(make()))


def test_nothing_is_overwritten_unasked_and_force_keeps_other_files(panel, imported, table):
    folder = imported()
    for name in ("station.toml", "notes.txt"):
        (folder / name).write_text("mine")
    assert panel("import", table(CLEAN), "-o", folder).exit_code == 2
    assert panel("import", table("nonsense"), "-o", folder, "--force").exit_code == 2
    assert panel("import", table(CLEAN), "-o", folder / "notes.txt", "--force").exit_code == 2
    assert (folder / "station.toml").read_text() == "mine"
    assert panel("import", table(CLEAN), "-o", folder, "--force").exit_code == 0
    assert panel("check", folder).exit_code == 0
    assert (folder / "notes.txt").read_text() == "mine"
    assert len(list(folder.iterdir())) == 4


def test_an_empty_folder_will_do_and_text_stays_text(imported, tmp_path):
    (tmp_path / "Lia's {id} #1").mkdir()
    folder = imported(CLEAN.replace("øst", '"x"" \\ [lever.y]"'), "Lia's {id} #1")
    written = tomllib.loads((folder / "station.toml").read_text("utf-8"))
    assert written["route"]["L1"]["end"] == 'x" \\ [lever.y]'
    assert written["station"]["name"] == "Lia's {id} #1"


def test_the_tables_names_cannot_collide_with_the_desks(imported):
    text = "route,from,to,points,sections\nstop,stop,x,stop+,stop\nlike,each,x,kind-,each\n"
    desk = Desk(imported(text)).do("press button.stop; press button.like; wait 4")
    assert desk["signal.stop signal.each"] == "22 21"


def test_the_station_sets_locks_stops_and_releases(imported):
    desk = Desk(imported()).do("press button.A2; wait 3; press throw.1; press button.A1")
    assert desk["signal.A points.1 route.A1"] == "21 reverse free"
    assert desk.do("press desk.stop")["signal.A"] == "20B"
    assert desk.do("press desk.stop; press cancel.A; wait 89")["route.A2"] == "locked"
    assert desk.do("wait 1; press button.A1; wait 3")["signal.A"] == "22"
    assert desk.run_over("A", "01")["signal.A route.A1"] == "20B free"


@pytest.mark.slow
def test_verify_finds_a_conflict_that_the_table_lacks_one_way(panel, imported, tmp_path):
    assert panel("verify", imported()).exit_code == 0
    folder, script = imported(CLEAN.replace("A1 L1", "L1"), "lacking"), tmp_path / "c.panel"
    assert panel("verify", folder, "--counterexample", script).exit_code == 1
    assert panel("play", script).exit_code == 0
    assert Desk(folder).do("press button.A1; press button.B1")["signal.A signal.B"] == "22 22"
    assert Desk(folder).do("press button.B1; press button.A1")["signal.A signal.B"] == "20B 22"


@pytest.mark.slow
def test_conflicts_are_derived_only_without_the_column(panel, imported):
    bare = [line.rpartition(",")[0] for line in CLEAN.splitlines()]
    assert panel("verify", imported("\n".join(bare))).exit_code == 0
    empty = imported("\n".join([f"{bare[0]},conflicts", *bare[1:]]), "empty")
    assert panel("verify", empty).exit_code == 1


def test_points_lie_in_the_sections_that_their_routes_share(table):
    flanked = CLEAN + "S1,S,x,4-,S 9,\nS2,S,y,4+,S 8,\nB2,B,z,4+,B 02,\n"
    under = sections_under(read_table(table(flanked)))
    assert (under["1"].sections, under["1"].is_doubtful) == (("A",), False)
    assert under["2"].sections == ("B", "01", "1")  # no route reverses them
    assert (under["4"].sections, under["4"].is_doubtful) == (("S",), True)


def test_points_are_not_put_in_a_track_of_two_sections_that_routes_enter_from_both_ends(table):
    rows = "route,from,to,points,sections\nA1,A,L,2+,A 1a 1b\nC1,C,M,2-,C 02 1b 1a\n"
    under = sections_under(read_table(table(rows)))["2"]
    assert under.is_doubtful
    assert "02" in under.sections


@pytest.mark.slow
@pytest.mark.parametrize(("tracks", "lines"), [(2, 2), (6, 3)], ids=["buttons", "legend keys"])
def test_the_board_works_by_mouse_and_nothing_overlaps(imported, tmp_path, tracks, lines):
    write_table(tmp_path / "yard.csv", yard(tracks, lines))
    user = User(imported((tmp_path / "yard.csv").read_bytes()), size=(1600, 900))
    hits = [view.hit.inflate(-2, -2) for view in user.app.desk.views if view.workable]
    assert len(hits) > tracks
    assert all(len(hit.collidelistall(hits)) == 1 for hit in hits)
    before = user.pixels(user.view("button.W1-1").hit)
    user.click(user.spot("button.W1-1"))
    for _ in range(20):
        user.wait(200)
    assert user.engine.is_("signal.W1", "proceed")
    assert user.pixels(user.view("button.W1-1").hit) != before
    user.click(user.spot("section.T1"))
    assert user["section.T1 signal.W1"] == "occupied 20B"
    user.click(user.spot("cancel.W1"))
    assert user.engine.is_("route.W1-1", "releasing")
