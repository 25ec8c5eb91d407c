"""What the windows, reports and drawings tell a newcomer is current, and is said once."""

import csv
import warnings
from datetime import date
from xml.etree import ElementTree

import pygame
import pytest

from panel.exhibit.counts import Counts, kiosk_folder
from panel.operations.actions import Hold, Setup
from panel.records.report import heading_of
from panel.records.training_session import TrainingSession
from panel.training import Run
from panel.training.guide import advice
from panel.ui import window
from panel.ui.desk.desk_help import keys_of
from panel.ui.widgets import theme
from panel.words import ENGLISH
from support.dispatcher import LOOP, Dispatcher
from support.scripted_station import operations_of, station_named
from support.user import User
from support.visitor import Visitor

PRESS_BLUE = Hold({"button.route": "down"}, 200)


@pytest.fixture
def recording(tmp_path):
    run = Run(operations_of("narvik"), Setup(lesson="narvik-entry"))
    session = TrainingSession(run, pytest.fail, "guided", "Åse <Lie>")
    session.record_to(tmp_path / "run.panel")
    run.perform(PRESS_BLUE)
    session.close()
    return tmp_path / "run.panel"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "unheeded"),
    [
        ("", None),
        ("--lesson narvik-entry", None),
        ("--lesson narvik-exit", "--lesson"),
        ("--seed 4 --faults", "--seed, --faults"),
        ("--mode unaided", "--mode"),
    ],
)
def test_a_recording_is_resumed_with_a_warning_if_another_run_was_asked_for(
    panel, recording, monkeypatch, options, unheeded
):
    opened = []
    monkeypatch.setattr(window.Window, "run", lambda _, __, session, *___: opened.append(session))
    result = panel("run", "narvik", "--record", recording, "--lang", "en", *options.split())
    (session,) = opened
    session.close()
    assert session.run.lesson.name == "narvik-entry"
    if unheeded:
        assert f"without {unheeded}." in result.stderr
        assert f"without {unheeded}." in ENGLISH(session.warning)
    else:
        assert (result.stderr, session.warning) == ("", None)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "name"), [((), "Åse &lt;Lie&gt;"), (("--trainee", "Bo"), "Bo")]
)
def test_the_report_names_the_recorded_trainee(panel, recording, tmp_path, options, name):
    panel("report", recording, "-o", tmp_path / "r.html", *options)
    assert f"{name}<" in (tmp_path / "r.html").read_text("utf-8")


def test_what_is_coming_up_is_what_comes():
    run = Run(operations_of("narvik"), Setup(lesson="narvik-first"))
    promised = ENGLISH(advice(run).words)
    run.advance(120_000, until=lambda: advice(run).action)
    assert promised == f"Coming up: {ENGLISH(advice(run).words)}"


def test_a_refusal_goes_when_its_cause_does():
    desk = User("narvik", lesson="narvik-first").app.desk
    desk.run.perform(PRESS_BLUE)
    desk.run.advance(1000)
    assert desk.coach.notice().reasons
    desk.run.advance(120_000, until=lambda: not desk.run.engine.is_("bell.arrival", "off"))
    assert desk.coach.why.explanation is None


def test_a_refusal_goes_when_the_step_does():
    desk = User("narvik", lesson="narvik-first").app.desk
    desk.run.perform(Hold({"lever.St": "left"}, 200))
    desk.run.advance(1000)
    assert desk.coach.notice().reasons
    desk.run.advance(120_000, until=lambda: advice(desk.run).action)
    assert desk.coach.notice().reasons == ()


@pytest.mark.slow
def test_the_desks_own_switches_are_not_the_instructors():
    user = User("museum")
    user.type("f8")
    tags = {spot.tag for pane in user.app.screen.panes for spot in pane.hotspots}
    assert tags & {"fault.power", "switch.staffed", "switch.one_train"} == {"fault.power"}
    user.press("fault.power")
    run = user.app.desk.run
    run.set({"switch.one_train": "on"})
    headings = [ENGLISH(heading_of(each)) for each in run.journal if each.kind == "action"]
    assert headings == ["Instructor", "Action"]


def test_the_help_lists_each_key_once():
    keys = [keys for keys, _ in keys_of(station_named("museum"))]
    assert [keys.count(key) for key in "QWER"] == [1, 1, 1, 1]


def test_the_touch_that_wakes_a_screen_kiosk_starts_no_route():
    visitor = Visitor(LOOP)
    spot = Visitor(LOOP).arrive().spot("signal.A")
    visitor.tap(spot)
    assert visitor.exhibit.has_visitor
    assert "signal.L" not in visitor.act.pointing
    visitor.tap(spot)
    assert "signal.L" in visitor.act.pointing


def test_counts_are_headed_by_each_stations_own_titles_as_text(tmp_path):
    counts = Counts(kiosk_folder(), pytest.fail)
    for station in ("Here", "There"):
        counts.add_challenge(date(2027, 6, 7), station, "first", finished=False)
    counts.export(tmp_path / "out.csv", ENGLISH, {"Here": {"first": "=1+1"}})
    rows = csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    expected = [["'=1+1: started", "first: started"], ["1", "0"], ["0", "1"]]
    assert [row[5::2] for row in rows] == expected


def test_the_faceplate_names_its_holes_in_words(panel, tmp_path):
    panel("wiring", "museum", "--kit", tmp_path, "--lang", "nb")
    texts = {*ElementTree.parse(tmp_path / "faceplate.svg").getroot().itertext()}
    assert {"Nøkkel 1", "Hengelås", "Sporvekselsignal 3", "Innkoblingsfeltet"} <= texts
    assert not any("section." in text for text in texts)


@pytest.mark.slow
def test_the_guide_rings_the_name_as_it_is_shown_and_names_it_once():
    user = Dispatcher("drammen", lesson=next(iter(operations_of("drammen").lessons)))
    user.type("return")
    user.wait(2000)
    desk = user.desk
    (ringed,) = user.ringed("guide")
    label = desk.diagram.drawing.label_at(user.thing(ringed), desk.viewport.scale)
    ring = pygame.mask.from_threshold(user.picture, theme.GUIDE, (2, 2, 2)).get_bounding_rects()
    assert any(rect.contains(desk.viewport.pixels(label.rect)) for rect in ring)
    assert user.reads.endswith("or type HTV 47001 47045")


@pytest.mark.slow
def test_nothing_of_the_diagram_shows_round_a_drawer():
    user = Dispatcher("drammen")
    area = user.desk.viewport.area
    user.type("f8")
    foot = user.picture.subsurface((0, area.bottom - 20, area.w, 20))
    assert pygame.mask.from_threshold(foot, theme.PANEL, (1, 1, 1)).count() == area.w * 20
    user.type("escape")
    assert user.pixels(area) == Dispatcher("drammen").pixels(area)


def test_a_window_that_the_system_resizes_is_no_cause_for_a_warning(monkeypatch, recwarn):
    def resized(*_):
        warnings.warn("Requested window was forcibly resized by the OS.", RuntimeWarning, 1)

    monkeypatch.setattr(pygame.display, "set_mode", resized)
    window.Window("en", pytest.fail)
    assert not recwarn
