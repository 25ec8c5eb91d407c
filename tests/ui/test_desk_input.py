import pygame
import pytest

from support.scripted_station import stations_with
from support.user import User


@pytest.fixture
def user():
    return User("narvik")


def by_mouse(user, view, side, _):
    user.down(user.spot(view.device, side))
    yield
    user.up()


def by_touch(user, view, side, _):
    at = user.spot(view.device, side)
    user.finger(pygame.FINGERDOWN, 0, at)
    user.down(at, touch=True)  # SDL's echo of the same touch
    yield
    user.finger(pygame.FINGERUP, 0, at)
    user.up(touch=True)


def by_shortcut(user, view, _, position):
    user.key_down(view.keys[position])
    yield
    user.key_up(view.keys[position])


def by_tab(user, view, side, _):
    while user.app.desk.focused() is not view:
        user.type("tab")
    key = {-1: "left", 0: "space", 1: "right"}[side]
    user.key_down(key)
    yield
    user.key_up(key)


FREED_BY = {
    "key.slock": {"lever.slock": "down"},
    "hand.1": {"key.1": "in"},
    "hand.2": {"key.2": "in"},
    "hand.I": {"key.I": "in"},
    "key.3": {"key.I": "in", "hand.I": "reverse"},
    "hand.3": {"key.I": "in", "hand.I": "reverse", "key.3": "in"},
}


@pytest.mark.slow
@pytest.mark.parametrize("method", [by_mouse, by_touch, by_shortcut, by_tab])
@pytest.mark.parametrize("station", stations_with("board.toml"))
def test_every_control_works_once_each_time(station, method):
    user, worked = User(station), set()
    for view in (view for view in user.app.desk.views if view.workable):
        chart = user.engine.charts[view.device]
        user.engine.set(FREED_BY.get(view.device, {}))
        for position, state in enumerate(chart.states[1:]):
            side = 2 * position - 1 if len(chart.states) > 2 else 0
            for _ in method(user, view, side, position):
                assert user[view.device] == state
            if user[view.device] != chart.rest:
                list(method(user, view, side, position))
            assert user[view.device] == chart.rest
        user.engine.set(
            {name: user.engine.charts[name].rest for name in FREED_BY.get(view.device, {})}
        )
        worked.add(view.device)
    devices = user.app.desk.run.station.devices.values()
    assert worked == {d.name for d in devices if d.chart.is_input and d.kind != "failure"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "end", "signals"), [("B", "St", "21 20B"), ("St", "B", "20B 21")]
)
def test_a_drag_through_both_levers_throws_them_the_way_it_goes(user, start, end, signals):
    user.drag(user.spot(f"lever.{start}"), user.spot(f"lever.{end}"))
    assert user["signal.B signal.L lever.St lever.B"] == f"{signals} normal normal"


def test_a_drag_takes_only_partners_along(user):
    user.drag(user.spot("button.crossing"), user.spot("button.earth"))
    assert user["lamp.crossing_white lamp.stop lever.Z3"] == "off off normal"


@pytest.mark.slow
@pytest.mark.parametrize("button", [3, 1], ids=["right-click", "the Hold button"])
def test_a_lever_left_held_goes_back_with_its_partner(user, button):
    user.drag(user.spot("lever.B"), user.spot("lever.St"))
    if button == 1:
        user.click(next(b for b in user.app.desk.buttons if b.action.key == "f6").hit.center)
    user.click(user.spot("lever.St", 1), button)
    assert user["lever.St signal.B"] == "right 21"
    user.click(user.spot("lever.B", -1))
    assert user["lever.St lever.B signal.B"] == "normal normal 20B"


def test_a_press_lets_go_of_a_lever_that_was_left_held(user):
    user.click(user.spot("lever.St", 1), button=3)
    user.click(user.spot("lever.St"))
    assert user["lever.St"] == "normal"


def test_two_fingers_hold_two_levers_and_lift_one_at_a_time(user):
    user.finger(pygame.FINGERDOWN, 0, user.spot("lever.St", 1))
    user.finger(pygame.FINGERDOWN, 1, user.spot("lever.B", 1))
    user.finger(pygame.FINGERUP, 0, (0, 0))
    assert user["signal.L lever.St lever.B"] == "21 normal right"


def test_a_control_held_twice_stays_until_both_let_go(user):
    user.key_down("x")
    user.click(user.spot("button.stop"))
    assert user["button.stop lamp.stop"] == "down on"


@pytest.mark.slow
@pytest.mark.parametrize("event", ["focus", "f1"])
def test_nothing_stays_held_when_the_desk_stops_hearing_keys(user, event):
    user.key_down("a")
    user.send(pygame.WINDOWFOCUSLOST) if event == "focus" else user.type(event)
    assert user["lever.St"] == "normal"


@pytest.mark.slow
def test_the_chooser_opens_a_station_and_resumes_one_as_it_was_left():
    user = User()
    user.press(("desk", "follum"))
    user.type("1", "escape", "1")
    assert user.app.desk.run.station.name == "Narvik"
    user.type("escape")
    user.press(("resume", "follum"))
    assert (user.app.desk.run.station.name, user["lever.Z1"]) == ("Follum", "down")


@pytest.mark.slow
def test_help_covers_the_controls_until_it_is_closed(user):
    at = user.spot("lever.Z1")
    user.type("f1", "1")
    user.click(at)
    assert (user.app.screen, user["lever.Z1"]) == (user.app.desk, "normal")
