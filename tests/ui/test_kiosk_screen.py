"""A screen station in the kiosk."""

import pygame
import pytest

from support.dispatcher import LOOP
from support.visitor import Visitor


@pytest.fixture
def visitor():
    return Visitor(LOOP).arrive()


def test_two_touches_set_a_route_and_every_ring_is_48_pixels(visitor):
    visitor.touch("signal.A")
    visitor.wait(1000)
    assert set(visitor.act.pointing) == {"signal.L", "signal.N", "end:east"}
    assert all(min(visitor.app.screen.face.rect_of(key).size) >= 48 for key in visitor.act.pointing)
    x, y = visitor.spot("signal.L")
    visitor.tap((x - 20, y + 20))
    assert (visitor["signal.A"], visitor.log.errors) == ("22", 0)


def test_a_touch_throws_points_or_is_told_why_not(visitor):
    visitor.touch("points.1")
    visitor.wait(4000)
    assert visitor["points.1"] == "reverse"
    visitor.touch("marker.stop")
    visitor.touch("signal.A")
    assert "The panel says no" in visitor.reads


def test_sliding_moves_the_diagram_and_touches_nothing(visitor):
    x, y = visitor.spot("points.3")
    visitor.finger(pygame.FINGERDOWN, (x, y))
    visitor.finger(pygame.FINGERMOTION, (x - 60, y))
    visitor.finger(pygame.FINGERUP, (x - 60, y))
    assert (visitor.spot("points.3"), visitor["points.3"]) == ((x - 60, y), "normal")


@pytest.mark.parametrize(
    ("key", "told"),
    [("section.01", "whether a train is on"), ("end:west", "A route can end here")],
)
def test_other_things_tell_what_they_are(visitor, key, told):
    visitor.touch(key)
    assert told in visitor.reads


def test_left_alone_it_shows_itself_off():
    visitor = Visitor(LOOP)
    visitor.wait_until(lambda: "Points are movable" in visitor.reads, step=3000)
    assert visitor.log.errors == 0
