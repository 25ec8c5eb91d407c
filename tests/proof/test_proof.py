import json
import shutil

import pytest
from click.testing import CliRunner

from panel.cli import main
from panel.files.shipped import LAYOUTS
from panel.layout import load_station
from panel.operations import load_operations
from panel.proof import Outcome, verify
from panel.proof.engine_driver import EngineDriver
from panel.proof.goals import Goal
from panel.proof.search import Search
from panel.script import read_script
from support.files import LOOP
from support.scripted_station import operations_of, stations_with

BUILT_IN = stations_with("station.toml")


def panel(*arguments):
    return CliRunner().invoke(main, [*map(str, arguments), "--lang", "en"], catch_exceptions=False)


def edited(tmp_path, original, *changes):
    """A copy of a station. Each change is a file, a text in it, and what to put there."""
    folder = shutil.copytree(original, tmp_path / "station")
    for name, old, new in changes:
        text = (folder / name).read_text("utf-8")
        assert old in text
        (folder / name).write_text(text.replace(old, new, 1), "utf-8")
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN)
def test_every_built_in_station_is_proved_and_every_route_can_be_set(name):
    report = verify(operations_of(name))
    assert report.outcome is Outcome.PROVED
    assert sum(verdict.cases for verdict in report.verdicts) > 0
    assert report.never_set == report.perhaps_never_set == ()


@pytest.mark.slow
def test_what_is_left_to_the_operator_is_listed_and_must_be_declared(tmp_path):
    result = panel("verify", "narvik")
    assert result.exit_code == 0
    assert "Left to the operator:\n  - signal.Z3, signal.Z5, signal.Z7" in result.stdout
    undeclared = edited(tmp_path, LAYOUTS / "narvik", ("safety.toml", '"Z3 Z5 Z7"', '"Z3 Z5"'))
    result = panel("verify", undeclared)
    assert result.exit_code == 1
    assert "Signal Z5 and signal Z7 permit movements that conflict" in result.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("original", "old", "new", "finding", "unsafe"),
    [
        (
            LAYOUTS / "narvik",
            '"lever.Z5 normal [assumed]",',
            "",
            "Entry signal B and signal Z5 permit",
            "signal.B proceed; signal.Z5 proceed",
        ),
        (
            LAYOUTS / "follum",
            '"section.2 clear and section.3 clear [§2.1]",',
            "",
            "Points 86 start to move with section 2 occupied",
            "points.86 moving; section.2 occupied",
        ),
        (
            LOOP,
            '"1- 3+"',
            '"1-"',
            "move under train route A2",
            "signal.A proceed; points.3 not normal",
        ),
        (LOOP, '"L B 01"', '"L B"', "B shows proceed with section 01", "section.01 occupied"),
        (LOOP, ' overlap = "L",', "", "Signal A shows proceed with section B", "signal.A proceed"),
    ],
)
def test_a_violation_gives_a_script_that_ends_in_it(tmp_path, original, old, new, finding, unsafe):
    folder, script = edited(tmp_path, original, ("station.toml", old, new)), tmp_path / "bad.panel"
    result = panel("verify", folder, "--counterexample", script)
    assert result.exit_code == 1
    assert finding in result.stdout
    text = script.read_text("utf-8")
    assert text.count("\n") <= 12
    assert f"- {read_script(script).danger}".casefold() in result.stdout.casefold()
    assert read_script(script).danger
    script.write_text(text + "".join(f"expect {each}\n" for each in unsafe.split(";")), "utf-8")
    assert panel("play", script).exit_code == 0


@pytest.mark.slow
def test_conflicts_come_from_the_plan_and_not_from_the_table(tmp_path):
    """Tracks 1 and 2 turn out to share a section, which the table knows nothing of."""
    change = (
        "track.toml",
        'metres = 100, section = "section.02"',
        'metres = 100, section = "section.01"',
    )
    result = panel("verify", edited(tmp_path, LOOP, change))
    assert "Signal A shows proceed with section 01 occupied" in result.stdout


def test_signal_stop_must_hold_every_signal(tmp_path):
    added = '[signal.X]\nkind = "crossing_signal"\nsource = "assumed"\ncrossing = "crossing.X"\n'
    added += '[crossing.X]\nsource = "assumed"\nsection = "section.L"\n'
    added += 'closed_by = "switch.trail on [assumed]"\n'
    added += 'closing_time = "9 s [assumed]"\nopening_time = "9 s [assumed]"\n[chart.alarm]'
    result = panel("verify", edited(tmp_path, LOOP, ("station.toml", "[chart.alarm]", added)))
    assert result.exit_code == 1
    assert "Signal stop does not hold signal X" in result.stdout


@pytest.mark.slow
def test_a_cause_of_signal_stop_that_is_not_wired_is_a_violation(tmp_path):
    change = ("station.toml", '"togleder.stop on [§3.5]",\n', "")
    result = panel("verify", edited(tmp_path, LAYOUTS / "narvik", change))
    assert result.exit_code == 1
    assert "expect togleder.stop on" in result.stdout


@pytest.mark.slow
@pytest.mark.parametrize("clear_when", ["signal.Ad proceed", "derailer.I on"])
def test_a_movement_does_not_end_at_a_stop_that_only_warns_or_guards(tmp_path, clear_when):
    stop = f'stops = [\n{{ name = "X", at = "m", facing = "right", clear_when = "{clear_when}" }},'
    derailer = '[derailer.I]\nsource = "assumed"\npoints = "3"\n[chart.alarm]'
    changes = [("track.toml", "stops = [", stop), ("station.toml", "[chart.alarm]", derailer)]
    folder = edited(tmp_path, LOOP, *changes, ("station.toml", '"M A 01"', '"M A"'))
    result = panel("verify", folder)
    assert "Signal A shows proceed with section 01 occupied" in result.stdout
    assert ("trains will wait at these: X." in result.stdout) == ("Ad" in clear_when)


@pytest.mark.slow
def test_a_stop_with_no_signal_that_ends_a_movement_is_remarked_on():
    assert "which name no signal: R304, R302." in panel("verify", "narvik").stdout


def test_sections_in_the_wrong_order_are_remarked_on(tmp_path):
    assert "another order" not in panel("verify", LOOP).stdout
    folder = edited(tmp_path, LOOP, ("station.toml", '"L B 01"', '"L 01 B"'))
    assert "may not release them: route.B1." in panel("verify", folder).stdout


def test_a_section_that_the_plan_leaves_out_is_remarked_on(tmp_path):
    folder = edited(tmp_path, LOOP, ("track.toml", 'section = "section.01", ', ""))
    assert "were not checked: section.01." in panel("verify", folder).stdout


def test_a_counterexample_does_not_replace_a_stations_file(tmp_path):
    folder = edited(tmp_path, LOOP, ("station.toml", '"1- 3+"', '"1-"'))
    before = (folder / "station.toml").read_bytes()
    assert panel("verify", folder, "--counterexample", folder / "station.toml").exit_code == 2
    assert (folder / "station.toml").read_bytes() == before


def own_property(tmp_path, rule, *changes):
    added = f'[property.own]\nlabel = "mine"\nalways = "{rule} [assumed]"\n[property.local]'
    return edited(tmp_path, LOOP, ("safety.toml", "[property.local]", added), *changes)


LOCKED_POINTS = """[property."locked_{id}"]
each = "1 2"
label = "locked points stay"
starting = "{id}"
always = "restriction.locked_{id} off [assumed]"
[property.local]"""


@pytest.mark.slow
def test_a_property_may_hold_only_as_points_start_to_move(tmp_path):
    """Points that are locked while they run go on running, so `always` alone would not do."""
    stated = ("safety.toml", "[property.local]", LOCKED_POINTS)
    result = panel("verify", edited(tmp_path / "sound", LOOP, stated))
    assert (result.exit_code, result.stdout.count("Locked points stay")) == (0, 1)
    miswired = ("station.toml", '\npoints = "{id}"', '\npoints = "1"')
    folder, script = edited(tmp_path, LOOP, stated, miswired), tmp_path / "bad.panel"
    result = panel("verify", folder, "--counterexample", script)
    assert "Points 2 start to move, and this does not hold: locked points stay" in result.stdout
    assert "Points 1" not in result.stdout
    assert "expect points.2 moving\nexpect restriction.locked_2 on" in script.read_text("utf-8")
    assert panel("play", script).exit_code == 0


def test_only_points_can_be_starting(tmp_path):
    stated = LOCKED_POINTS.replace('starting = "{id}"', 'starting = "signal.A"')
    result = panel("verify", edited(tmp_path, LOOP, ("safety.toml", "[property.local]", stated)))
    assert result.exit_code == 2
    assert "safety.toml:13: 'signal.A' is the wrong kind of device" in result.stderr


def test_what_hangs_on_the_length_of_a_timer_is_neither_proved_nor_called_violated(tmp_path):
    race = "".join(
        f'[chart.{name}]\nsource = "assumed"\nstates = ["a", "b"]\n'
        f'rows = [{{ from = "a", to = "b", after = "{seconds} s [assumed]" }}]\n'
        for name, seconds in (("quick", 1), ("slow", 9))
    )
    change = ("station.toml", "[chart.alarm]", f"{race}[chart.alarm]")
    folder = own_property(tmp_path, "chart.slow a or chart.quick b", change)
    result = panel("verify", folder, "--counterexample", tmp_path / "none.panel")
    assert result.exit_code == 1
    assert result.stdout.endswith("Loop: not proved.\n")
    assert not (tmp_path / "none.panel").exists()


@pytest.mark.slow
def test_running_out_of_effort_is_no_proof():
    assert verify(operations_of("follum"), effort=0).outcome is not Outcome.VIOLATED
    assert verify(operations_of("narvik"), effort=0).outcome is Outcome.NOT_PROVED


@pytest.mark.slow
def test_a_violation_deep_in_a_passage_is_found(tmp_path):
    folder = own_property(tmp_path, "route.A2 not passing_3 or signal.M stop")
    report = json.loads(panel("verify", folder, "--json").stdout)
    assert report["outcome"] == "violated"
    assert [p["findings"] for p in report["properties"] if p["findings"]] == [
        ["this does not hold: mine"]
    ]
    (tmp_path / "deep.panel").write_text(report["counterexample"], "utf-8")
    assert panel("play", tmp_path / "deep.panel").exit_code == 0


def test_the_search_waits_for_a_long_ladder_of_points():
    station = operations_of("drammen").station
    route, signal = "route.47025-47003", "signal.47025"
    goal = Goal(station.devices.term(route, "cleared") & station.devices.term(signal, "proceed"))
    way = Search(EngineDriver(station)).way_to(goal, tries=30)
    assert way
    assert EngineDriver(station).until_goal(goal, way) == way


def test_a_route_that_can_never_be_set_is_reported(tmp_path):
    never = 'start = "M", needs = "section.A occupied [assumed]",'
    folder = edited(tmp_path, LOOP, ("station.toml", 'start = "M",', never))
    report = verify(load_operations(load_station(folder)))
    assert (report.outcome, report.never_set) == (Outcome.PROVED, ("route.M", "signal.M"))


def test_a_station_with_no_plan_is_not_proved(tmp_path):
    folder = edited(tmp_path, LOOP)
    (folder / "track.toml").unlink()
    result = panel("verify", folder)
    assert result.exit_code == 1
    assert "No track plan" in result.stdout


def test_a_signal_that_the_plan_leaves_out_is_not_proved(tmp_path):
    folder = edited(tmp_path, LOOP, ("track.toml", '"signal.R3 proceed"', '"section.03 occupied"'))
    result = panel("verify", folder)
    assert result.exit_code == 1
    assert "The track plan leaves out signal.R3" in result.stdout


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('beyond = "N"', 'beyond = "Q"', "safety.toml:5: there is no device 'signal.Q'"),
        ("restriction.local off", "restriction.local of", "safety.toml:12: restriction.local has"),
    ],
)
def test_a_mistake_in_the_safety_file_names_its_line(tmp_path, old, new, complaint):
    for command in ("verify", "check"):
        result = panel(command, edited(tmp_path / command, LOOP, ("safety.toml", old, new)))
        assert result.exit_code == 2
        assert complaint in result.stderr
