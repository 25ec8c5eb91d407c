"""Real controls and lamps at the window, with the line itself replaced."""

import pytest

from panel.link.panel_link import PanelLink
from panel.link.polling import Reading
from panel.link.wiring import load_wiring
from panel.ui.widgets import theme
from panel.words import ENGLISH
from support.fake_nodes import Wire
from support.scripted_station import station_named
from support.user import User


class Builder(User):
    def __init__(self, station="narvik", closed=(), **options):
        wiring = load_wiring(station_named(station))
        self.node, self.wire = wiring.nodes[0], Wire()
        super().__init__(station, link=PanelLink(wiring, self.wire, print), **options)
        self.close(*closed, baseline=True)

    def close(self, *contacts, baseline=False):
        """These contacts, and no others, are closed."""
        bits = sum(
            1 << line.bit for line in self.node.inputs if f"{line.name} {line.value}" in contacts
        )
        self.wire.readings.append(Reading(0, bits, baseline))
        self.wait(16)

    @property
    def lit(self):
        return {
            f"{line.name} {line.value}"
            for line in self.node.outputs
            if self.wire.outputs[0] >> line.bit & 1
        }

    @property
    def told(self):
        notice = self.app.desk.coach.notice()
        return [ENGLISH(reason.sentence) for reason in notice.reasons] if notice else []


@pytest.mark.slow
def test_what_is_held_or_over_at_connection_fires_nothing_and_is_pointed_out():
    held = ("lever.St left", "lever.B left", "button.stop down", "lever.Z1 down")
    user = Builder(closed=held)
    user.close(*held, "lever.Z5 down")
    assert user["signal.B lamp.stop signal.Z1 signal.Z5"] == "20B off 41 42"
    assert "restore lever Z1 on the real panel" in user.told
    assert user.app.desk.ring_colour(user.view("lever.Z1")) == theme.AMBER
    user.close()
    user.close("lever.Z1 down")
    assert (user["signal.Z1"], user.told) == ("42", [])


def test_a_real_lever_thrown_against_a_collar_does_not_clear_when_the_collar_comes_off():
    user = Builder()
    user.type("shift+1")
    user.close("lever.Z1 down")
    user.type("shift+1")
    user.close("lever.Z1 down", "key.7 out")
    assert user["signal.Z1 key.7"] == "41 out"


def test_a_lever_restored_during_a_break_is_not_followed_if_a_signal_is_waiting_for_it():
    user = Builder("follum")
    user.close("section.4 occupied", "lever.86 minus")
    user.wait(5000)
    user.close("section.4 occupied", "lever.Z1 down", "lever.Z2 down")
    user.wire.readings.append(Reading(0, None))
    user.close("section.4 occupied", "lever.Z2 down", baseline=True)
    assert user["signal.Z2"] == "41"
    assert "lever Z1 is down here, but not on the real panel" in user.told


def test_a_lever_that_lies_both_ways_does_nothing():
    user = Builder()
    user.close("lever.St left", "lever.St right", "lever.B left")
    assert "two contacts of signal lever St. are closed at once" in user.told
    user.close("lever.St left", "lever.B left")
    assert user["signal.B"] == "20B"


@pytest.mark.slow
def test_real_controls_pass_a_lesson_and_the_bell_and_a_flashing_lamp_follow():
    user = Builder(lesson="narvik-first")
    user.type("return")
    user.wait(60_000)
    assert "bell.arrival on" in user.lit
    assert {(user.wait(500), "lamp.block on" in user.lit)[1] for _ in range(2)} == {True, False}
    for contacts in (["lever.St left", "lever.B left"], ["button.route down"]):
        user.close(*contacts)
        user.close()
        user.wait(200_000)
    assert user.app.desk.session.result.passed
    assert len(user.app.desk.run.history) >= 3


@pytest.mark.slow
def test_the_wiring_test_lights_each_lamp_and_judges_each_contact():
    user = Builder(closed=["button.earth down"])
    user.type("f12")
    test, seen = user.app.link.test, []
    for _ in user.node.outputs:
        seen += user.lit
        user.wait(1200)
    assert seen == [f"{line.name} {line.value}" for line in user.node.outputs]
    user.close("button.earth down", "lever.Z1 down")
    user.close("button.earth down", "lever.Z2 down", "lever.B left", "lever.B right")
    findings = {line.name: test.finding(line) for line in test.contacts}
    expected = {
        "button.earth": "stuck",
        "lever.Z1": "works",
        "lever.Z2": "closed",
        "lever.B": "contradictory",
        "lever.Z3": "untried",
    }
    assert {name: findings[name] for name in expected} == expected
    user.type("escape")
    assert (user.app.desk.run.history, "signal.Z2 41" in user.lit) == ([], True)


def test_the_screen_works_the_real_lamps_too():
    user = Builder()
    user.type("5")
    assert {"signal.Z5 42", "lamp.block on"} <= user.lit
    assert user.told == ["lever Z5 is down here, but not on the real panel"]


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["watch", "guided"])
def test_real_controls_wait_for_the_lesson_to_be_ones_own(mode):
    user = Builder(lesson="narvik-7.1", mode=mode)
    user.close("lever.Z5 down")
    user.type("return")
    assert user["lever.Z5"] == "normal"
