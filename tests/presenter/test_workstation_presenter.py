"""A workstation worked as a browser would: it reads only JSON, and sends the lines in it."""

import json
import random

import pytest

from panel.files.problems import InputError
from panel.operations.actions import Setup
from panel.presenter import presenter_for
from panel.presenter.wire import as_json
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training import Run
from panel.words import ENGLISH
from support.files import ROOT
from support.scripted_station import operations_of, station_named, stations_with

LOOP = str(ROOT / "tests" / "support" / "loop")
STATIONS = [name for name in stations_with("track.toml") if station_named(name).is_worked_by_screen]
LESSONS = [(name, each) for name in STATIONS for each in operations_of(name).lessons]


class Browser:
    def __init__(self, station=LOOP, mode="guided", **setup):
        self.run = Run(operations_of(station), Setup(**setup))
        self.session = TrainingSession(self.run, pytest.fail, mode)
        self.presenter = presenter_for(self.session, Settings(language="en"))
        self.presenter.show_brief()
        self.wait(0)

    def wait(self, milliseconds):
        self.presenter.pass_time(milliseconds)
        self.view = json.loads(json.dumps(as_json(self.presenter.view(), ENGLISH)))

    def send(self, *lines):
        for line in lines:
            self.presenter.act(line)
            self.wait(16)

    def target(self, name):
        return next(each for each in self.view["targets"] if each["id"] == name)

    def click(self, *names):
        for name in names:
            self.send(self.target(name)["pick"]["line"])

    def entry(self, text):
        return next(e for e in self.view["menu"]["entries"] if text in (e["word"], e["label"]))

    def choose(self, name, text):
        self.send(self.target(name)["menu"])
        self.send(self.entry(text)["line"])

    def colour_of(self, name):
        return self.view["diagram"]["objects"][name]["colour"]

    def rows(self, name):
        lists = (self.view["alarms"], *self.view["lists"])
        rows = next(each["lines"] for each in lists if each["name"] == name)
        return [(row["words"], row["tone"]) for row in rows]

    def offers(self):
        return [each for each in dictionaries_in(self.view) if each.get("line")]

    def is_refused(self, line):
        """And that leaves no trace."""
        self.wait(0)
        before = (self.view, list(self.run.history))
        try:
            self.presenter.act(line)
        except InputError:
            self.wait(0)
            assert (self.view, self.run.history) == before, line
            return True
        return False


def dictionaries_in(value):
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    for each in value if isinstance(value, list) else ():
        yield from dictionaries_in(each)


@pytest.fixture
def user():
    return Browser()


def test_a_drammen_route_is_set_by_three_picks():
    user = Browser("drammen")
    user.click("signal.47001")
    assert (user.view["rings"]["signal.47001"], user.view["rings"]["signal.R5"]) == (
        "picked",
        "open",
    )
    assert user.view["notice"]["tone"] == "picking"
    user.click("signal.R5", "signal.47035")
    user.wait(20_000)
    assert (user.colour_of("signal.47001"), user.colour_of("signal.47035")) == ("green", "red")
    assert "green" in {track["colour"] for track in user.view["diagram"]["tracks"]}
    assert (user.view["picking"]["picked"], user.view["rings"]) == ([], {})
    assert [action.words for _, action in user.run.history] == [("HTV", "47001", "R5", "47035")]


def test_an_end_point_is_closed_if_the_route_would_be_refused_but_only_as_a_hint(user):
    user.send("command HTV A L")
    user.click("signal.B")
    assert user.view["rings"]["signal.M"] == "closed"
    user.send("switch why")
    assert user.view["rings"]["signal.M"] == "open"


def test_a_critical_command_is_given_once_and_only_when_confirmed(user):
    user.choose("marker.stop", "SSS Loop")
    user.choose("marker.stop", "ASS Loop")
    assert (user.view["menu"]["confirms"], user.colour_of("signal.A")) == (["ASS", "Loop"], "red")
    confirm = user.entry("Confirm")["line"]
    user.send(user.entry("Cancel")["line"])
    assert user.is_refused(confirm)
    user.choose("marker.stop", "ASS Loop")
    user.send(confirm)
    assert (user.view["menu"], user.colour_of("signal.A")) == (None, "grey")
    assert user.is_refused(confirm)


def test_an_alarm_rings_until_it_is_acknowledged(user):
    assert user.rows("alarms") == [("No alarms.", "faint")]
    assert user.view["alarms"]["acknowledge"] is None
    user.send("set fault.points.1 on")
    assert user.rows("alarms") == [("points 1 are out of control", "breach")]
    assert (user.view["ringing"], user.view["alarms"]["title"]) == (["alarm"], "Alarms (1)")
    user.send(user.view["alarms"]["acknowledge"]["line"])
    assert user.rows("alarms") == [("points 1 are out of control", "plain")]
    assert (user.view["ringing"], user.is_refused("acknowledge")) == ([], True)


def test_why_names_the_cause_and_rings_it(user):
    user.send("command HTV B M")
    user.choose("points.2", "Why?")
    assert "train route B1 is set (see NUH M)" in user.view["notice"]["reasons"][0]["sentence"]
    assert user.view["rings"] == {"signal.B": "blamed"}
    user.send("pick")
    assert (user.view["notice"], user.view["rings"]) == (None, {})


def test_the_pointer_gets_a_description(user):
    user.send(user.target("signal.A")["point"])
    assert user.view["tip"].endswith("Click to begin a route, or right-click for the menu.")
    assert user.view["rings"] == {"signal.A": "pointed"}


def test_the_command_line_offers_completions_and_keeps_a_mistake(user):
    user.send('type "htv  b "')
    assert [each["word"] for each in user.view["prompt"]["completions"]] == ["M", "O"]
    user.send(user.view["prompt"]["completions"][1]["line"], "enter")
    assert user.rows("log")[-1] == ("the command HTV B O", "picking")
    user.send('type "sis q"', "enter")
    assert "SIS cannot be followed by 'q'" in user.view["notice"]["heading"]
    assert user.view["prompt"]["text"] == "sis q"
    user.send("recall earlier")
    assert (user.view["prompt"]["text"], user.view["prompt"]["mistake"]) == ("HTV B O", None)


def test_a_whole_list_is_a_drawer_that_follows_the_railway(user):
    user.send(*["command SIS A", "command OSIS A"] * 3)
    user.send(user.view["lists"][0]["show_all"]["line"])
    count = len(user.view["drawer"]["lines"])
    assert count > len(user.rows("log"))
    user.run.set({"fault.points.1": "on"})
    user.wait(0)
    assert len(user.view["drawer"]["lines"]) > count


def test_a_train_has_its_number_on_the_tracks_that_are_red():
    user = Browser("drammen", seed=1)
    while not any(track["colour"] == "red" for track in user.view["diagram"]["tracks"]):
        assert user.run.now < 3_600_000
        user.wait(60_000)
    diagram = user.view["diagram"]
    train = diagram["trains"][0]
    assert "red" in {diagram["tracks"][number]["colour"] for number in train["tracks"]}
    assert train["number"] in [row["lead"] for row in user.view["lists"][0]["lines"]]


@pytest.mark.parametrize("station", STATIONS)
def test_each_thing_has_an_id_of_its_own(station):
    user = Browser(station)
    assert len(user.view["diagram"]["objects"]) == len(user.presenter.plan.everything)


BAD_LINES = [
    *("", "pick signal.Q", "pick signal.A signal.L", "menu", "menu box:2", "point nowhere"),
    *("choose", "choose command HTV A L", "choose confirm ASS Loop", "choose why signal.B"),
    *("choose via signal.L", "choose set section.M occupied", "cancel it", "acknowledge"),
    *("type", "type htv", 'type "htv', 'type "a" "b"', r'type "\x"', "recall", "recall sooner"),
    *("enter now", "open", "open lists", "command HTV", "pick \0", "pick " + "x" * 10_000),
]


@pytest.mark.slow
@pytest.mark.parametrize("before", ["cancel", "pick signal.A", "menu points.1", 'type "ht"'])
def test_a_bad_line_changes_nothing(user, before):
    user.send("command HTV L east", "command HTV L east", before)
    assert [line for line in BAD_LINES if not user.is_refused(line)] == []


@pytest.mark.slow
def test_a_marker_that_is_not_shown_cannot_be_picked():
    user = Browser("stabekk-hovik")
    hidden = user.view["diagram"]["objects"].keys() - {each["id"] for each in user.view["targets"]}
    assert {user.colour_of(name) for name in hidden} == {"none"}
    assert all(user.is_refused(f"pick {name}") for name in hidden)


@pytest.mark.slow
@pytest.mark.parametrize(("mode", "first"), [("guided", []), ("watch", ["start"])])
def test_nothing_can_be_worked_behind_the_brief_or_while_watching(mode, first):
    user = Browser("drammen", mode, lesson="drammen-first")
    user.send(*first)
    assert not any(each["pick"]["line"] or each["menu"] for each in user.view["targets"])
    lines = ("pick signal.47001", "menu box:1", 'type "sss"', "enter", "command SIS 47001")
    assert all(map(user.is_refused, lines))


def test_an_unaided_lesson_gives_no_hint_and_no_hand_on_the_field():
    user = Browser("drammen", "unaided", lesson="drammen-first")
    user.send("start", "menu signal.47001")
    assert not any(each["advised"] for each in dictionaries_in(user.view) if "advised" in each)
    assert not {"?", "Field"} & {entry["word"] for entry in user.view["menu"]["entries"]}
    assert user.is_refused("choose why signal.47001")
    assert user.is_refused("choose set fault.signal.47001 on")


def test_the_guide_leads_back_from_a_wrong_menu_or_a_wrong_signal():
    user = Browser("drammen", lesson="drammen-first")
    user.send("start")
    for line in "menu points.126", "pick signal.47011":
        user.send(line)
        assert [each["line"] for each in user.offers() if each.get("advised")] == ["cancel"]


@pytest.mark.slow
def test_every_line_that_is_offered_is_taken(user):
    chance, verbs = random.Random(5), set()
    for _ in range(400):
        menu, targets = user.view["menu"], user.view["targets"]
        offers = [*menu["entries"], user.view["cancel"]] if menu else user.offers()
        lines = [each["line"] for each in offers]
        line = chance.choice([*lines, *(each["menu"] for each in targets if not menu)])
        verbs.add(" ".join(line.split()[: 1 + line.startswith("choose")]))
        user.send(line)
    assert {"pick", "menu", "cancel", "choose command", "choose set", "choose why"} <= verbs


@pytest.mark.slow
@pytest.mark.parametrize(("station", "lesson"), LESSONS, ids=[lesson for _, lesson in LESSONS])
def test_sending_what_is_advised_passes_every_lesson(station, lesson):
    user = Browser(station, lesson=lesson)
    for _ in range(400):
        if user.session.result:
            break
        user.send(next(each["line"] for each in user.offers() if each.get("advised")))
    assert user.session.result.passed
    assert "Passed" in json.dumps(user.view["card"])
