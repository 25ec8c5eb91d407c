"""Handing a lesson in, trying it again, and what the call drawer puts first."""

import pytest

from panel.layout.listing import built_in_listings
from panel.presenter.trainer import Trainer
from panel.records.user_settings import Settings
from support.client import Client


def tools_of(user):
    return [tool["label"] for tool in user.view["tools"]]


def test_handing_in_takes_a_second_press_and_ends_the_lesson():
    user = Client.at("narvik", "unaided", lesson="narvik-entry")
    assert "not been started" in user.refusal_of("open hand-in")
    user.press("Start", "Hand in", "No, go on working")
    assert (user.view["card"], user.view["drawer"]) == (None, None)
    user.press("Hand in", "Yes, hand in")
    assert (user.view["card"]["passed"], user.view["drawer"]) == (False, None)
    assert "is over" in user.refusal_of("open hand-in")


def test_only_a_lesson_that_one_works_can_be_handed_in():
    for user in (Client.at("narvik"), Client.at("narvik", "watch", lesson="narvik-entry")):
        assert "Hand in" not in tools_of(user)
        assert user.refusal_of("open hand-in")


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["unaided", "guided"])
def test_only_an_unaided_attempt_gets_a_seed_and_again_gets_another(mode):
    user = Client(Trainer(built_in_listings, Settings(language="en"), pytest.fail))
    user.press("Lessons")
    user.send(f"mode {mode}", user.view["shown"]["lessons"][0]["begin"]["line"])
    seeds = set()
    for _ in range(3):
        seeds.add(user.presenter.latest.session.run.setup.lesson_seed)
        user.press("Start", "Hand in", "Yes, hand in", "Again")
    user.presenter.close()
    assert seeds == {None} if mode == "guided" else (None not in seeds and len(seeds) > 1)


def test_wait_and_no_come_first_and_so_do_the_signals_ahead():
    user = Client.at("narvik", lesson="narvik-7.2")
    user.send("start", "open call", "choose person driver", "choose form pass_signal")
    drawer = user.view["drawer"]
    assert [form["line"] for form in drawer["forms"][:2]] == [
        "choose form wait",
        "choose form refuse",
    ]
    signals = [choice["label"] for choice in drawer["slots"][1]["choices"]]
    assert signals[:3] == ["Z1", "Z3", "B"]
    assert len(signals) == len(set(signals))
