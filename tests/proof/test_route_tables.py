"""The proof of a station that has only a route table to say how its tracks lie."""

import pytest

from support.scripted_station import Desk

LISTED = "route,from,to,points,sections,conflicts"


@pytest.fixture
def imported(panel, tmp_path):
    def run(table):
        (tmp_path / "table.csv").write_text(table.replace(";", "\n"), "utf-8")
        folder = tmp_path / "it"
        return panel("import", tmp_path / "table.csv", "-o", folder, "--force"), folder

    return run


def test_points_that_are_listed_for_the_overlap_are_not_put_in_the_platform_tracks(panel, imported):
    rows = "A1,A,L,1+ 2+,A 01 1;A2,A,N,1- 2-,A 01 2;B1,B,M,2+ 1+,B 02 1;B2,B,O,2- 1-,B 02 2"
    result, folder = imported(f"route,from,to,points,sections;{rows}")
    assert "only a guess: 1, 2." in result.stdout
    assert "lists under [under]" in panel("verify", folder).stdout
    desk = Desk(str(folder)).do("set section.01 occupied; press throw.1; expect points.1 normal")
    desk.do("set section.01 clear section.1 occupied; press button.A2; wait 9; expect signal.A 21")


def test_a_conflict_that_only_the_points_make_up_for_is_remarked_on(panel, imported):
    table = f"{LISTED};A1,A,L,1+,a b,B1;B1,B,N,1-,b c,"
    result = panel("verify", imported(table)[1])
    assert result.exit_code == 0
    assert "relies on the points: B1/A1." in result.stdout


@pytest.mark.slow
def test_points_that_are_released_behind_a_train_no_longer_make_up_for_a_conflict(panel, imported):
    table = LISTED + ";A1,A,L,1+,01 m X 1,A2 {};A2,A,N,1-,01 k,A1 B2;B2,B,W,1-,b X k 01,A2"
    assert panel("verify", imported(table.format("B2") + " A1")[1]).exit_code == 0
    folder = imported(table.format(""))[1]
    result = panel("verify", folder, "--counterexample", script := folder.parent / "bad.panel")
    assert "Signal B shows proceed into section X, which a train on another" in result.stdout
    assert "expect section.m occupied" in script.read_text("utf-8")
    assert (result.exit_code, panel("play", script).exit_code) == (1, 0)
    with (folder / "safety.toml").open("a", encoding="utf-8") as file:
        file.write('[[exception]]\nto = "conflict"\nwhy = "by hand"\nsource = "assumed"\n')
    assert panel("verify", folder).exit_code == 0


FORK = "route,from,to,points,sections;A1,A,L,1+,A 1;A2,A,N,{},A 2;M1,M,W,1+,A W;O2,O,W,{},A W"


@pytest.mark.slow
def test_a_route_that_lacks_the_points_where_it_leaves_its_sibling_is_violated(panel, imported):
    result = panel("verify", imported(FORK.format("1-", "1-"))[1])
    assert (result.exit_code, "part or join" in result.stdout) == (0, False)
    result = panel("verify", imported(FORK.format("", "1-"))[1])
    assert result.exit_code == 1
    assert "Points 1 start to move under train route A2" in result.stdout


@pytest.mark.parametrize(
    ("table", "pair"),
    [
        (FORK.format("1-", ""), "M1/O2"),
        ("route,from,to,points,sections;A1,A,L,,1;A2,A,N,,2", "A1/A2"),
    ],
)
def test_routes_that_join_or_part_with_no_points_are_remarked_on(panel, imported, table, pair):
    assert f"or have the wrong signal: {pair}." in panel("verify", imported(table)[1]).stdout


def test_points_beyond_the_fork_need_not_be_listed_by_the_other_branch(panel, imported):
    ladder = "A1,A,L,1+,A 01 1;A2,A,N,1- 3+,A 01 2;A3,A,P,1- 3-,A 01 3;A0,A,R,,A"
    result = panel("verify", imported(f"route,from,to,points,sections;{ladder}")[1])
    assert (result.exit_code, "part or join" in result.stdout) == (0, False)
