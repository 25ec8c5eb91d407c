import itertools
import random

import numpy as np
import pygame
import pytest

from panel.ui.sound import WAVES, Speaker
from panel.ui.widgets import theme
from support.scripted_station import stations_with
from support.user import User


@pytest.fixture
def user():
    return User("narvik")


def ringed(user):
    desk = user.app.desk
    return {view.device for view in desk.views if desk.ring_colour(view) == theme.AMBER}


def brightness(user, device):
    return sum(user.picture.get_at(user.view(device).hit.center)[:3])


def test_the_blocking_control_is_ringed_until_the_next_action(user):
    user.type("2", "3")
    assert ringed(user) == {"lever.Z2"}
    user.type("3")
    assert ringed(user) == set()


def test_why_can_be_switched_off(user):
    user.type("f3", "2", "3")
    assert ringed(user) == set()
    user.type("f3")
    assert ringed(user) == {"lever.Z2"}


def test_a_lone_lever_points_at_its_partner_and_a_collar_at_itself(user):
    user.type("a")
    assert ringed(user) == {"lever.B"}
    user.type("shift+1", "1")
    assert ringed(user) == {"collar.Z1", "lever.Z1"}


def test_pressing_a_signal_tells_why_it_is_at_stop(user):
    user.type("q")
    user.click(user.spot("signal.Z1"))
    assert ringed(user) == {"lever.Z1", "section.Z1"}


def test_a_waiting_signal_is_explained_as_things_change():
    user = User("follum")
    user.type("w", "m", "1")
    assert {"points.86", "key.slock"} <= ringed(user)
    user.wait(4000)
    assert ringed(user) == {"key.slock", "lever.slock"}
    user.type("g", "h")
    assert ringed(user) == set()


def test_a_lamp_flashes_once_a_second_and_fades(user):
    user.type("d")
    user.wait(1000 - user.app.desk.now % 1000)
    levels = [(user.wait(20), brightness(user, "lamp.block"))[1] for _ in range(100)]
    assert levels[10:50] == levels[60:]
    assert levels[15] > levels[27] > levels[45]


@pytest.mark.slow
@pytest.mark.parametrize("station", stations_with("board.toml"))
def test_redrawing_what_changed_gives_the_same_picture_as_redrawing_all(station):
    user, chance = User(station), random.Random(5)
    for _ in range(150):
        view = chance.choice(user.app.desk.views)
        chance.choice((user.click, user.move, user.down))(
            user.spot(view.device, chance.randint(-1, 1))
        )
        user.wait(chance.choice((10, 40, 700)))
        patched = user.pixels()
        user.app.screen.scene(user.picture.get_size()).invalidate()
        user.wait(0)
        assert patched == user.pixels()


def test_a_desk_at_rest_draws_nothing(user):
    assert user.wait(5000) == []
    assert user.app.patience() > 100


@pytest.mark.slow
@pytest.mark.parametrize("station", stations_with("board.toml"))
@pytest.mark.parametrize("size", [(1024, 600), (1280, 1024), (3840, 2160)])
def test_controls_are_on_screen_and_apart_in_both_languages(station, size):
    user = User(station, size)
    for _ in "nb", "en":
        user.type("f2")
        areas = [each.hit for each in user.app.desk.targets if getattr(each, "workable", True)]
        assert all(user.picture.get_rect().contains(area) for area in areas)
        assert not any(a.colliderect(b) for a, b in itertools.combinations(areas, 2))


@pytest.mark.slow
def test_every_screen_survives_a_tiny_window():
    user = User(size=(40, 3))
    user.type("1", "2", "3", "f1", "f1", "f4")
    assert user["signal.Z2"] == "42"


@pytest.mark.slow
def test_the_field_strip_can_be_hidden(user):
    user.type("f4")
    assert not any(view.device.startswith("section.") for view in user.app.desk.views)


@pytest.mark.slow
def test_levers_clack_relays_click_and_the_bell_rings_unless_muted(user):
    user.type("1")
    assert sorted(user.ears.heard) == ["lever", "relay"]
    user.type("d", "p")
    assert user.ears.ringing == {"bell"}
    user.ears.heard.clear()
    user.type("f5", "1")
    assert (user.ears.ringing, user.ears.heard) == (set(), [])


@pytest.mark.parametrize("name", WAVES)
def test_each_sound_is_audible_and_does_not_clip(name):
    assert 0.05 < np.abs(WAVES[name]()).max() <= 1


@pytest.mark.parametrize("driver", ["dummy", "no such driver"])
def test_sound_needs_no_device(monkeypatch, driver):
    pygame.mixer.quit()
    monkeypatch.setenv("SDL_AUDIODRIVER", driver)
    speaker = Speaker()
    speaker.play("lever")
    speaker.ring({"bell"})
    assert bool(pygame.mixer.get_init() and pygame.mixer.get_busy()) == (driver == "dummy")
