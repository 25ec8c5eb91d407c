"""A desk worked as a browser would: it reads only JSON, and sends the lines in it."""

import random

import pytest

from support.client import Client
from support.lessons import LESSONS as ALL_LESSONS
from support.scripted_station import stations_with

DESKS = stations_with("board.toml")
LESSONS = [each for each in ALL_LESSONS if each[0] in DESKS]


@pytest.fixture
def user():
    return Client.at("narvik")


def place(user, device):
    return next(each for each in user.view["places"] if each["shows"]["device"] == device)


def values(user, devices):
    return " ".join(place(user, device)["shows"]["value"] for device in devices.split())


def rings(user):
    return {each["shows"]["device"]: each["ring"] for each in user.view["places"] if each["ring"]}


def test_the_first_lesson_is_passed_by_following_the_advice():
    user = Client.at("narvik", lesson="narvik-first")
    assert (user.view["card"]["passed"], user.advised()) == (None, ["start"])
    sent = user.follow_the_advice()
    assert user.view["card"]["passed"] is True
    assert [line.split()[0] for line in sent].count("work") >= 2


@pytest.mark.slow
def test_a_lesson_with_a_call_and_an_entry_is_passed_by_following_the_advice():
    user = Client.at("narvik", lesson="narvik-exit")
    verbs = {line.split()[0] for line in user.follow_the_advice()}
    assert user.view["card"]["passed"] is True
    assert verbs >= {"answer", "open", "choose", "fill", "say", "confirm", "write", "release"}


@pytest.mark.slow
@pytest.mark.parametrize(("station", "lesson"), LESSONS, ids=[lesson for _, lesson in LESSONS])
def test_every_lesson_is_passed_whichever_advised_line_is_taken(station, lesson):
    user = Client.at(station, lesson=lesson)
    user.follow_the_advice(random.Random(1).choice)
    assert user.view["card"]["passed"] is True


def test_a_breach_fails_the_lesson_and_is_named_on_the_card():
    user = Client.at("narvik", lesson="narvik-first")
    user.send("start", "set fault.lamp.block on", "set fault.lamp.block off")
    assert user.view["notice"]["tone"] == "breach"
    user.follow_the_advice()
    card = user.view["card"]
    assert (card["passed"], card["text"]["tone"]) == (False, "breach")
    assert "leave the trains" in card["notes"][0]


def test_unaided_there_is_no_advice_no_ring_and_no_cause():
    user = Client.at("narvik", "unaided", lesson="narvik-first")
    user.send("start", "work lever.Z2 down", "work lever.Z3 down")
    assert (user.advised(), rings(user), user.view["notice"]) == ([], {}, None)


WORKING = ["set lever.Z1 down", "work lever.Z1 down", "leave lever.St left", "why signal.B"]
WORKING += ["open call", "open books", "answer", "write note", "wait 5"]


@pytest.mark.slow
def test_nothing_can_be_worked_and_no_time_skipped_while_a_card_is_up():
    user = Client.at("narvik", lesson="narvik-first")
    lines = [*WORKING, "skip", "continue", "speed 60"]
    assert set(map(user.refusal_of, lines)) == {"the lesson has not been started."}
    user.follow_the_advice()
    assert set(map(user.refusal_of, lines)) == {"the lesson is over."}
    assert user.refusal_of("start")


@pytest.mark.slow
def test_someone_who_watches_has_the_clock_but_not_the_railway():
    user = Client.at("narvik", "watch", lesson="narvik-7.1")
    user.send("start")
    assert set(map(user.refusal_of, WORKING)) == {"this lesson is only to be watched."}
    assert not any(move["line"] for each in user.view["controls"] for move in each["moves"])
    user.press("Speed ×1")
    heads = set()
    for _ in range(30):
        user.wait(5000)
        heads |= {train["stretches"][-1]["head"] for train in user.view["tracks"]["trains"]}
    assert user.view["card"]["passed"] is True
    assert len(heads) > 2  # the train was seen to move


def test_a_lesson_has_no_instructor():
    user = Client.at("narvik", lesson="narvik-first")
    user.send("start")
    lines = ["open instructor", "open ring", "switch trains"]
    assert set(map(user.refusal_of, lines)) == {"a lesson has no instructor."}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("", "there is no statement ''."),
        ("  # a comment", "there is no statement ''."),
        ("paus", "Did you mean 'pause'?"),
        ("open bok", "Did you mean 'open books'?"),
        ("expect signal.B 21", "there is no statement 'expect'."),
        ("station follum", "there is no statement 'station'."),
        ("choose person driver", "there is no statement 'choose'."),
        ("pause now", "write this statement as: pause"),
        ("work lever.Z1", "write this statement as: work CONTROL POSITION [HAND]"),
        ("work lever.Z1 left", "'left' is not known here."),
        ("work signal.B 21", "is worked by the relays"),
        ("why signal.Q", "there is no device 'signal.Q'."),
        ("speed 1000", "The choices are: 1, 4, 15, 60."),
        ("set lever.Z1 down lever.Z2", "lacks a value"),
        ("again", "that cannot be done here."),
    ],
)
def test_a_bad_line_is_an_error_that_changes_nothing(user, line, told):
    assert told in user.refusal_of(line)
    assert user.presenter.session.run.history == []


def test_two_hands_hold_two_levers_and_let_go_one_at_a_time(user):
    user.send("work lever.St right one", "work lever.B right other", "release one")
    assert values(user, "signal.L lever.St lever.B") == "21 normal right"
    user.send("release all")
    assert values(user, "lever.B") == "normal"


def test_a_lever_that_is_left_held_is_ringed_and_goes_back_with_its_partner(user):
    user.send("leave lever.St left", "release")
    assert (values(user, "lever.St"), rings(user)["lever.St"]) == ("left", "plain")
    assert user.view["tip"].startswith("Left held")
    user.send("work lever.B left", "release")
    assert values(user, "signal.B lever.St lever.B") == "21 normal normal"


def test_why_names_and_rings_what_is_in_the_way(user):
    user.send("set section.Z1 occupied", place(user, "signal.Z1")["why"])
    assert rings(user) == {"lever.Z1": "caution", "section.Z1": "caution"}
    assert "lever Z1 must be down" in [each["sentence"] for each in user.view["notice"]["reasons"]]


def test_a_press_between_two_views_is_still_seen_and_heard(user):
    user.send("press button.stop")
    shown = place(user, "button.stop")["shows"]
    assert (shown["value"], shown["tapped"], shown["taps"]) == ("up", "down", 1)
    assert user.view["sounds"]["button"] == 2
    user.send("switch sound", "press button.stop")
    assert user.view["sounds"]["button"] == 2


def test_only_script_lines_are_recorded(user):
    user.send("pause", "why signal.B", "open books", "close", "work lever.Z1 down", "switch why")
    assert [action.inputs for _, action in user.presenter.session.run.history] == [
        {"lever.Z1": "down"}
    ]


def test_an_entry_is_written_with_a_remark_and_struck(user):
    user.send("open books", "choose form note")
    user.send(user.view["drawer"]["send"]["line"] + ' "no. #1"')
    (entry,) = user.view["drawer"]["entries"]
    assert (entry["text"].endswith("no. #1"), user.view["drawer"]["send"]["line"]) == (True, "")
    user.send(entry["strike"]["line"])
    assert user.view["drawer"]["entries"][0]["strike"] is None


def test_the_instructors_drawer_brings_out_the_tracks_and_the_train_that_is_sent(user):
    assert (user.view["strip"], user.view["tracks"]) == ("tiles", None)
    user.press("Instructor")
    assert (user.view["strip"], user.view["tracks"]["trains"]) == ("trains", [])
    user.send("send freight_out")
    assert [train["number"] for train in user.view["tracks"]["trains"]] == ["41903"]


@pytest.mark.slow
@pytest.mark.parametrize("station", DESKS)
def test_every_line_on_offer_is_taken_and_a_garbled_one_does_no_harm(station):
    user, chance = Client.at(station, seed=2), random.Random(3)
    refused = 0
    for _ in range(120):
        verbs = {}
        for line in [e["line"] for e in user.offers()] + [p["why"] for p in user.view["places"]]:
            verbs.setdefault(line.split()[0], []).append(line)
        one, other = (chance.choice(chance.choice(list(verbs.values()))) for _ in range(2))
        user.send(one)
        words = [*one.split(), *other.split()[1:], '"', "all"]
        refused += bool(user.refusal_of(" ".join([words[0], *chance.sample(words, 2)])))
    assert refused > 60
