"""The workstation as a dispatcher meets it, mostly at the small test station."""

import random

import pygame
import pytest

from panel.training.operator import Operator
from panel.ui.widgets import theme
from panel.words import ENGLISH
from support.dispatcher import SCREEN_STATIONS, Dispatcher
from support.scripted_station import operations_of

TRACK_1, TRACK_2, BEYOND_L, OVER_POINTS_1 = (400, 100), (350, 60), (785, 100), (175, 100)
LESSONS = [(name, each) for name in SCREEN_STATIONS for each in operations_of(name).lessons]


@pytest.fixture
def user():
    return Dispatcher()


def rows_of(user, name):
    return [ENGLISH(line.words) for line in user.desk.presenter.short_list(name).lines]


def test_two_clicks_set_a_train_route_that_is_green_with_an_orange_overlap(user):
    assert (user.colour_at(*TRACK_1), user.colour_of("signal.A")) == ("track", "grey")
    user.pick("signal.A")
    assert user.ringed() == {"signal.A", "signal.L", "signal.N", "end:east"}
    user.pick("signal.L")
    assert user.commands == ["HTV A L"]
    tracks = [user.colour_at(*at) for at in (TRACK_1, TRACK_2, BEYOND_L)]
    assert tracks == ["green", "track", "orange"]
    assert (user.colour_of("signal.A"), user.colour_of("signal.L")) == ("green", "red")


def test_a_dwarf_begins_a_shunting_route_which_is_yellow(user):
    user.pick("signal.R2", "signal.N")
    assert (user.commands, user.colour_at(600, 60)) == (["DTV R2 N"], "yellow")


def test_the_band_goes_out_behind_a_train_that_is_moved_from_the_menus(user):
    user.pick("signal.A", "signal.L")
    for move in ("M occupied", "A occupied", "M clear"):
        user.choose("section." + move.split()[0], "section." + move)
    tracks = [user.colour_at(*at) for at in ((135, 100), OVER_POINTS_1, TRACK_1)]
    assert tracks == ["track", "red", "green"]
    assert user.colour_at(230, 76) == "track", "the leg that is not set"


def test_the_end_point_flashes_until_the_time_release_has_run(user):
    user.pick("signal.L", "end:east")
    user.choose("end:east", "NUH east")
    assert len({(user.wait(500), user.colour_of("end:east"))[1] for _ in range(4)}) == 2
    user.wait(90_000)
    assert user["route.L"] == "free"
    assert user.wait(500) == []


def test_a_refusal_is_explained_with_the_command_that_removes_it(user):
    user.pick("signal.A", "signal.L", "signal.B", "signal.M")
    assert user.reads.startswith("HTV B M was refused. | train route A1 is set (see NUH L)")
    assert user.ringed("blamed") == {"signal.A"}
    assert rows_of(user, "log")[:2] == ["HTV B M was refused", "the command HTV B M"]
    user.type("f3")
    assert ("refused" in user.reads, user.ringed()) == (False, set())


def test_a_refused_route_can_be_stored_and_is_then_set_by_itself(user):
    user.choose("signal.A", "SIS A")
    user.pick("signal.A", "end:east")
    user.take("MAG A east")
    user.choose("signal.A", "OSIS A")
    assert user["signal.A signal.L"] == "22 22"


def test_storing_can_be_chosen_first(user):
    user.pick("signal.A", "signal.A")
    user.take("begin MAG")
    assert user.ringed() == {"signal.A", "end:east"}
    user.pick("end:east")
    assert user.commands == ["MAG A east"]


@pytest.mark.slow
def test_a_via_point_is_clicked_on_the_way_and_a_plain_route_needs_no_menu():
    user = Dispatcher("drammen", size=(1600, 900))
    user.pick("signal.47001", "signal.R5", "signal.47035")
    user.pick("signal.47011", "signal.47005")
    assert user.commands == ["HTV 47001 R5 47035", "HTV 47011 47005"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("commands", "key", "told"),
    [
        ("", "signal.B", "no route is set from it"),
        ("SIS B", "signal.B", "blocked_B is on (see OSIS B)"),
        ("HTV B O", "signal.B", "points 2 must lie reverse"),
        ("HTV B M", "points.2", "train route B1 is set (see NUH M)"),
        ("HTV B M", "section.A", "the overlap beyond M is locked"),
        ("HTV L east", "end:east", "train route L is set"),
        ("LOK yard", "marker.yard", "restriction local is on"),
    ],
)
def test_why_tells_what_holds_an_object(user, commands, key, told):
    user.enter(commands)
    user.choose(key, "why")
    assert told in user.reads


def test_points_and_a_section_with_one_name_have_their_own_commands(user):
    user.pick("section.A")
    assert user.menu == ["why section.A", "set section.A occupied", "set fault.section.A on"]
    user.type("escape", "f4")
    user.pick("points.1")
    assert user.menu == ["command VXO 1", "command VLAT 1", "command VLAF 1", "why points.1"]


@pytest.mark.parametrize(("answer", "left"), [("confirm", "off"), ("cancel", "on")])
def test_a_critical_command_waits_for_confirmation(user, answer, left):
    user.choose("marker.stop", "SSS Loop")
    user.choose("marker.stop", "ASS Loop")
    user.pick("signal.B")
    assert (user["restriction.stop"], user.menu) == ("on", ["confirm ASS Loop", "cancel"])
    user.take(answer)
    assert (user["restriction.stop"], user.menu) == (left, None)


def test_holding_enter_does_not_confirm(user):
    user.enter("sss")
    user.write("ass")
    for _ in range(3):
        user.key_down("return")
    assert user.commands == ["SSS Loop"]
    user.key_up("return")
    user.type("return")
    assert user.commands == ["SSS Loop", "ASS Loop"]


def test_the_command_line_completes_remembers_and_keeps_a_mistake(user):
    line = user.desk.line
    user.write("h")
    user.type("tab")
    user.write("b ")
    assert (line.text, [each.word for each in line.prompt().completions]) == ("HTV b ", ["M", "O"])
    user.type("tab", "tab", "return")
    user.enter("sis q")
    assert ("SIS cannot be followed by 'q'" in user.reads, line.text) == (True, "sis q")
    user.type("up", "return")
    assert user.commands == ["HTV B O", "HTV B O"]
    assert not user.desk.session.paused


@pytest.mark.slow
def test_one_escape_too_many_does_not_leave_the_station(user):
    user.pick("signal.A")
    user.type("escape", "escape")
    assert (user.app.at_desk, user.ringed()) == (user.desk, set())
    user.wait(2000)
    user.type("escape")
    assert user.app.at_desk is None


def test_an_alarm_sounds_until_acknowledged_and_is_listed_until_it_ends(user):
    user.choose("points.1", "fault.points.1 on")
    assert user.ears.ringing == {"alarm"}
    assert "Alarm: points 1 are out of control" in rows_of(user, "log")
    user.press("acknowledge")
    assert (user.ears.ringing, rows_of(user, "alarms")) == (set(), ["points 1 are out of control"])
    user.choose("points.1", "fault.points.1 off")
    assert rows_of(user, "alarms") == ["No alarms."]


def test_an_alarm_that_has_ended_must_still_be_acknowledged_and_a_power_cut_is_one_alarm(user):
    user.choose("marker.power", "fault.power on")
    user.choose("marker.power", "fault.power off")
    assert rows_of(user, "alarms") == ["the interlocking has lost its power (ended)"]
    user.type("f6")
    assert rows_of(user, "alarms") == ["No alarms."]


def test_after_a_power_cut_only_routes_whose_points_lie_right_have_a_band(user):
    user.choose("marker.power", "fault.power on")
    user.choose("marker.power", "fault.power off")
    assert (user.colour_at(*TRACK_1), user.colour_at(*TRACK_2)) == ("green", "track")
    assert user.colour_of("signal.O") == "red"


def test_dwarfs_stay_light_blue_while_a_local_area_is_taken_back(user):
    user.choose("marker.yard", "LOK yard")
    user.choose("marker.yard", "LOF yard")
    assert (user["signal.R2"], user.colour_of("signal.R2")) == ("43", "light_blue")
    user.wait(12_000)
    assert user.colour_of("signal.R2") == "grey"


def test_a_drag_pans_without_clicking_and_the_station_box_stays(user):
    box, (x, y) = user.pixels(user.desk.boxes.bounds), user.spot("signal.A")
    user.drag((x, y), (x + 80, y))
    assert (user.spot("signal.A"), user.ringed() - {"signal.A"}) == ((x + 80, y), set())
    user.press("zoom in", "zoom in")
    user.type(*["right"] * 60)
    assert user.desk.viewport.area.collidepoint(user.spot("signal.B"))
    assert user.pixels(user.desk.boxes.bounds) == box
    user.type("home")
    assert user.spot("signal.A") == (x, y)


def test_the_wheel_and_a_pinch_zoom_about_their_place(user):
    at = user.spot("points.3")
    user.move(at)
    user.send(pygame.MOUSEWHEEL, x=0, y=4)
    assert user.desk.viewport.zoom > 2
    assert pygame.Vector2(at).distance_to(user.spot("points.3")) < 3
    user.type("home")
    user.finger(pygame.FINGERDOWN, 0, (400, 250))
    user.finger(pygame.FINGERDOWN, 1, (500, 250))
    user.finger(pygame.FINGERMOTION, 1, (600, 250))
    for finger in 0, 1:
        user.finger(pygame.FINGERUP, finger, (0, 0))
    assert (user.desk.viewport.zoom, user.menu) == (pytest.approx(2), None)


def test_at_rest_only_the_clock_is_drawn(user):
    drawn = user.wait(1000)
    assert [area.colliderect(user.desk.viewport.area) for area in drawn] == [False]
    assert (user.wait(100), user.app.patience() > 100) == ([], True)


@pytest.mark.slow
def test_redrawing_what_changed_gives_the_same_picture_as_drawing_afresh(user):
    chance = random.Random(3)
    things = [thing for thing in user.desk.plan.things if thing.kind != "section"]
    for _ in range(25):
        for _ in range(4):
            spots = [spot.hit.center for spot in user.desk.panes[0].hotspots]
            user.click(chance.choice(spots or [user.spot(thing) for thing in things]))
            user.wait(chance.choice((40, 500, 3000)))
        patched = user.pixels(user.desk.viewport.area)
        user.desk.forget_scene()
        user.wait(0)
        assert patched == user.pixels(user.desk.viewport.area)


@pytest.mark.slow
@pytest.mark.parametrize("size", [(40, 3), (1280, 1024), (3840, 2160)])
def test_it_works_in_any_window_and_both_languages(size):
    user = Dispatcher(size=size)
    user.type("f2", "f1", "f1", "f8", "escape")
    user.enter("htv a l")
    assert user["signal.A"] == "22"
    areas = [each.hit for each in user.desk.targets]
    assert size[1] < 600 or all(map(user.picture.get_rect().contains, areas))


@pytest.mark.slow
@pytest.mark.parametrize("station", SCREEN_STATIONS)
def test_a_train_has_its_number_in_the_diagram_and_the_list(station):
    user = Dispatcher(station, seed=1)
    run = user.desk.run
    Operator(run)
    run.advance(3_600_000, until=lambda: run.world.yard.movements)
    user.wait(0)
    number, train = next(iter(run.world.yard.movements)), user.desk.presenter.diagram().trains[0]
    x, y = user.desk.diagram.berth(train)
    assert user.colour_at(x, y - 7.7) == "white"
    assert number in [line.lead for line in user.desk.presenter.short_list("trains").lines]


@pytest.mark.slow
@pytest.mark.parametrize(("station", "lesson"), LESSONS, ids=[lesson for _, lesson in LESSONS])
def test_following_the_rings_passes_every_lesson(station, lesson):
    user = Dispatcher(station, lesson=lesson)
    user.follow_the_rings()
    assert user.desk.session.result.passed


@pytest.mark.slow
def test_the_guide_rings_the_cross_of_a_menu_that_leads_nowhere():
    user = Dispatcher("drammen", lesson="drammen-first")
    user.press("start")
    user.pick("points.126")
    cross = next(spot.hit for spot in user.desk.panes[0].hotspots if spot.tag == "cancel")
    assert user.picture.get_at(cross.midtop)[:3] == theme.GUIDE


def test_a_lesson_that_is_watched_takes_no_command():
    station, lesson = LESSONS[0]
    user = Dispatcher(station, lesson=lesson, mode="watch")
    user.press("start")
    user.enter("sss")
    user.pick(next(thing for thing in user.desk.plan.things if thing.kind == "points"))
    assert (user.menu, user.desk.line.text) == (None, "")
    user.wait(3_600_000)
    assert user.desk.session.result.passed
