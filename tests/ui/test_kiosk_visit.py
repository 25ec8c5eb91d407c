"""The kiosk as a visitor meets it."""

import shutil
from datetime import timedelta

import pygame
import pytest

from panel.exhibit.captioned_sounds import CAPTIONS
from panel.exhibit.challenge_play import ChallengePlay
from panel.exhibit.challenges import load_programme
from panel.exhibit.exhibit import Phase
from panel.exhibit.opening_hours import Hours, parse_spans
from panel.files.shipped import LAYOUTS
from panel.layout import load_station
from panel.link.panel_link import PanelLink
from panel.link.polling import Reading
from panel.link.wiring import load_wiring
from panel.operations import load_operations
from panel.ui.sound import WAVES
from panel.words import Text
from support.distant_visitor import programme_of
from support.fake_nodes import Wire
from support.visitor import Visitor

STATIONS = sorted(path.parent.name for path in LAYOUTS.glob("*/visitors.toml"))
CHORD = pygame.KMOD_LCTRL | pygame.KMOD_LALT | pygame.KMOD_LSHIFT
ORE = "Let the ore train in"


def at_the_ore_trains_signal(visitor):
    visitor.press(ORE)
    visitor.wait_until(lambda: visitor.act.is_asking)
    visitor.press("Show me how")
    visitor.wait_until(lambda: visitor.act.is_asking)
    return visitor


@pytest.mark.parametrize("station", STATIONS)
@pytest.mark.slow
def test_each_challenge_takes_one_finger_and_under_two_minutes_at_five_seconds_a_step(station):
    visitor = Visitor(station)
    challenges = visitor.exhibit.programme.challenges
    assert len(challenges) >= 3
    visitor.arrive()
    for challenge in challenges:
        visitor.press(challenge.title.en)
        started, play, asked = visitor.time, visitor.act, []
        while not play.is_over:
            visitor.wait_until(lambda play=play: play.waits_for_visitor, step=1000)
            if play.is_asking:
                asked.append(play.headline)
                assert play.headline.en in visitor.reads
                visitor.wait(5000)
                for _ in range(4):  # a command has one touch after the other
                    for device in visitor.ringed:
                        assert min(visitor.app.screen.face.rect_of(device).size) >= 48
                        visitor.touch(device)
                assert not play.pointing
        assert visitor.time - started < timedelta(minutes=2), challenge.name
        assert asked == [ask.say for ask in challenge.asks]
        assert play.run.watch.movements_completed
        assert f"Well done! | {challenge.ending.en}" in visitor.reads
        visitor.press("More tasks")
    assert visitor.log.errors == 0


@pytest.mark.parametrize("station", STATIONS)
@pytest.mark.slow
def test_every_target_is_48_pixels_on_the_smallest_screen_and_tells_what_it_is(station):
    visitor = Visitor(station).arrive()
    screen = visitor.app.screen
    assert all(min(b.hit.size) >= 48 for b, _ in screen.buttons())
    for device in {part.device for part in visitor.exhibit.station.board.parts}:
        assert min(screen.face.rect_of(device).size) >= 48
        visitor.exhibit.show_menu()
        visitor.wait(0)
        visitor.touch(device)
        label = screen.language.capitalised(visitor.exhibit.station.devices[device].label)
        assert f"| {label} | " in visitor.reads
        assert f"| {label} |  |" not in visitor.reads, "nothing is said of its purpose"


def test_a_small_lamp_answers_from_23_pixels_away():
    visitor = Visitor().arrive()
    x, y = visitor.spot("lamp.crossing_red")
    visitor.tap((x + 23, y - 23))
    assert "The red crossing lamp is not lit." in visitor.reads


@pytest.mark.slow
def test_the_train_waits_at_the_signal_until_the_visitor_clears_it():
    visitor = at_the_ore_trains_signal(Visitor().arrive())
    visitor.wait(30_000)
    (train,) = visitor.act.run.world.yard.movements.values()
    assert (train.moving, train.authority.before) == (False, "B")
    visitor.touch("button.stop")
    assert "Puts every signal to stop" in visitor.reads
    assert visitor["toggle.stop"] == "off"
    visitor.send(pygame.MOUSEBUTTONDOWN, pos=visitor.spot("lever.B"), button=1)
    visitor.send(pygame.MOUSEMOTION, pos=visitor.spot("lever.St", -1))
    assert visitor["signal.B"] == "21"
    assert train.moving


@pytest.mark.slow
def test_in_free_play_one_finger_works_two_levers_and_a_refusal_is_explained():
    visitor = Visitor().arrive()
    visitor.touch("lever.St", 1)
    visitor.wait(3000)
    assert "Now touch its partner" in visitor.reads
    visitor.touch("lever.B")
    visitor.wait(1000)
    assert visitor["signal.L lever.St lever.B"] == "21 normal normal"
    visitor.touch("lever.St", -1)
    visitor.touch("lever.B", -1)
    assert "The panel says no: the exit route" in visitor.reads


@pytest.mark.slow
def test_left_alone_it_runs_a_train_and_a_touch_hands_over_at_once():
    visitor = Visitor(title=Text("Museet", "The Museum"), text=Text("Hei", "Our own words"))
    assert {"The Museum", "Our own words"} <= set(visitor.reads.split(" | "))
    visitor.wait_until(lambda: visitor["lever.St signal.B"] == "left 21", step=200)
    assert "Here comes the ore train!" in visitor.reads
    visitor.touch("lever.Z1")
    assert visitor["signal.B signal.Z1"] == "20B 42"
    assert "Choose a task" in visitor.reads


def test_it_warns_and_then_resets_with_the_museums_language():
    visitor = Visitor(language="nb", idle_seconds=20)
    visitor.press("English")
    visitor.touch("lever.Z1")
    visitor.wait(15_000)
    assert "Still there?" in visitor.reads
    visitor.wait(5000)
    assert "Velkommen!" in visitor.reads
    assert visitor["lever.Z1"] == "normal"


@pytest.mark.slow
def test_watching_the_train_is_not_being_idle():
    visitor = at_the_ore_trains_signal(Visitor(idle_seconds=15).arrive())
    visitor.press("Show me how")
    visitor.wait(16_000)
    assert visitor.exhibit.phase is Phase.CHALLENGE


def test_every_sound_has_its_caption():
    assert CAPTIONS.keys() == WAVES.keys()
    visitor, rung = Visitor(), set()
    while "bell" not in rung:
        visitor.ears.heard.clear()
        visitor.wait(400)
        rung |= visitor.ears.ringing
        for name in (*visitor.ears.heard, *visitor.ears.ringing):
            assert CAPTIONS[name].template in visitor.reads.casefold()
    assert "telephone" in rung


@pytest.mark.slow
def test_outside_the_opening_hours_it_is_dark_until_touched():
    visitor = Visitor(hours=Hours((parse_spans("10-12:01"),) * 7))
    visitor.wait_until(lambda: visitor.exhibit.phase is Phase.CLOSED, step=2000)
    assert visitor.picture.get_at((1000, 590))[:3] == (0, 0, 0)
    assert not visitor.ears.ringing
    visitor.touch("lever.Z1")
    assert (visitor.exhibit.phase, visitor["lever.Z1"]) == (Phase.MENU, "normal")
    visitor.wait(60_000)
    visitor.wait(1000)
    assert "Closed" in visitor.reads
    visitor.wait(22 * 3_600_000)
    assert "Welcome!" in visitor.reads


def test_only_the_chord_leads_out():
    visitor = Visitor()
    visitor.send(pygame.QUIT)
    visitor.send(pygame.WINDOWCLOSE)
    for mod in (0, pygame.KMOD_ALT, pygame.KMOD_CTRL, pygame.KMOD_CTRL | pygame.KMOD_ALT):
        visitor.type("escape", "q", "w", "tab", "f1", "f4", "f11", mod=mod)
    assert visitor.app.running
    visitor.type("q", mod=CHORD)
    assert not visitor.app.running


@pytest.mark.slow
def test_the_pin_can_be_typed_or_touched_and_guessing_is_slowed():
    visitor = Visitor(pin="0471")
    visitor.type("q", mod=CHORD)
    visitor.type(*["1", "return"] * 3, *"0471", "return")
    assert "Wait a minute" in visitor.reads
    visitor.wait(60_000)
    assert "PIN" not in visitor.reads
    visitor.type("q", mod=CHORD)
    for key in "0471":
        visitor.press(key)
    assert visitor.app.running
    visitor.press("OK")
    assert not visitor.app.running


@pytest.mark.parametrize(
    "broken",
    [
        "panel.exhibit.challenge_play.ChallengePlay.advance",
        "panel.ui.kiosk.lineside.Lineside.draw",
        "panel.exhibit.exhibit.Exhibit.touch",
    ],
)
@pytest.mark.slow
def test_it_recovers_from_an_internal_error_and_logs_it(broken, monkeypatch):
    visitor = Visitor().arrive()
    with monkeypatch.context() as patch:
        patch.setattr(broken, lambda *_: 1 / 0)
        visitor.press(ORE)
        visitor.tap((300, 200))
    assert "ZeroDivisionError" in visitor.log.path.read_text()
    visitor.wait(2000)
    assert "Welcome!" in visitor.reads
    assert at_the_ore_trains_signal(visitor.arrive()).log.errors == 1


def test_a_challenge_that_sticks_is_logged_and_left(monkeypatch):
    visitor = Visitor().arrive()
    monkeypatch.setattr("panel.exhibit.challenge_play._Prompter.next_move", lambda _: None)
    visitor.press(ORE)
    visitor.wait_until(lambda: "Choose a task" in visitor.reads, most=200_000, step=5000)
    assert "ore_in came to a dead end" in visitor.log.path.read_text()


class AtTheRealPanel(Visitor):
    def __init__(self, *closed):
        wiring = load_wiring(programme_of("narvik").operations.station)
        self.node, self.wire = wiring.nodes[0], Wire()
        super().__init__(link=PanelLink(wiring, self.wire, print))
        self.close(*closed, baseline=True)

    def close(self, *contacts, baseline=False):
        lines = (line for line in self.node.inputs if f"{line.name} {line.value}" in contacts)
        self.wire.readings.append(Reading(0, sum(1 << line.bit for line in lines), baseline))
        self.wait(16)


def test_a_real_lever_hands_over_and_is_asked_for_back_after_the_reset():
    visitor = AtTheRealPanel()
    visitor.wait_until(lambda: visitor.exhibit.phase is Phase.DEMONSTRATION)
    visitor.close("lever.Z1 down")
    assert (visitor.exhibit.phase, visitor["signal.Z1"]) == (Phase.MENU, "42")
    assert "put back" not in visitor.reads
    visitor.wait(60_000)
    assert "Please put back lever Z1 on the real panel." in visitor.reads
    assert visitor["signal.Z1"] == "41"
    visitor.close()
    assert "put back" not in visitor.reads


@pytest.mark.slow
def test_a_challenge_at_the_real_panel_takes_only_the_levers_that_it_asks_for():
    visitor = at_the_ore_trains_signal(AtTheRealPanel().arrive())
    visitor.close("lever.Z3 down", "lever.St left")
    assert "Please put back lever Z3 on" in visitor.reads
    visitor.close("lever.B left")
    assert visitor["signal.B lever.St"] == "20B normal"
    visitor.close("lever.St left", "lever.B left")
    assert visitor["signal.B lever.Z3"] == "21 normal"


def own_station(tmp_path, *kept):
    folder = shutil.copytree(LAYOUTS / "follum", tmp_path / "mine")
    for path in folder.iterdir():
        if path.stem == "visitors" or (kept and path.stem not in kept):
            path.unlink()
    return load_programme(load_operations(load_station(folder)))


@pytest.mark.slow
def test_a_station_with_no_challenges_gets_them_from_its_lessons(tmp_path):
    visitor = Visitor(own_station(tmp_path)).arrive()
    visitor.press("From Follum to Hønefoss")
    visitor.wait_until(lambda: visitor.act.is_asking)
    visitor.touch("lever.Follum")
    visitor.touch("lever.Honefoss")
    visitor.wait_until(lambda: "Well done!" in visitor.reads)


@pytest.mark.slow
def test_a_bare_station_is_toured_and_can_be_played_with(tmp_path):
    visitor = Visitor(own_station(tmp_path, "station", "board"))
    visitor.wait_until(lambda: visitor["lever.Z1"] == "down", step=2000)
    assert "Lever Z1: A lever asks" in visitor.reads
    assert not isinstance(visitor.act, ChallengePlay)
    visitor.touch("lever.Honefoss", 1)
    visitor.touch("lever.Follum")
    assert "Try the panel" in visitor.reads
    assert visitor.act.run.engine.is_("signal.R43", "proceed")
