import ast
import string

import pytest

from panel.files.languages import load_language, system_language
from panel.files.shipped import LAYOUTS
from panel.layout.explain import explain, explain_refusals
from panel.words import ENGLISH
from support.scripted_station import Desk


def templates():
    for path in (LAYOUTS.parent / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "msg":
                yield node.args[0].value


def fields(template):
    return {field for _, field, _, _ in string.Formatter().parse(template) if field}


def said(explanation, language=ENGLISH):
    return [f"{language(r.sentence)} [{language(r.source)}]" for r in explanation.reasons]


@pytest.mark.slow
def test_the_catalogue_has_just_the_messages_of_the_source_with_the_same_fields():
    catalogue = load_language("nb").catalogue
    assert sorted(set(templates()) - set(catalogue)) == [], "these have no Bokmål"
    assert sorted(set(catalogue) - set(templates())) == [], "nothing uses these entries"
    assert [text for text in catalogue if fields(text) != fields(catalogue[text])] == []


@pytest.mark.parametrize(
    ("asked", "code"), [("nb_NO.UTF-8", "nb"), ("nn:en", "nb"), ("de_DE", "en")]
)
def test_the_language_follows_the_system(monkeypatch, asked, code):
    monkeypatch.setenv("LANGUAGE", asked)
    assert system_language() == code


def test_a_refusal_gives_each_cause_with_its_source_in_both_languages():
    desk = Desk("narvik").do("set lever.Z2 down; press button.stop; set lever.Z3 down")
    explanation = explain_refusals(desk.station.devices, desk.engine.latest_refusals)
    assert said(explanation) == [
        "lever Z2 is down [assumed]",
        "signal stop is on (see the Sign.stp. button) [§3.5]",
    ]
    assert said(explanation, load_language("nb"))[0] == "stiller Z2 ligger nede [antatt]"


@pytest.mark.parametrize(
    ("station", "script", "signal", "reasons"),
    [
        ("narvik", "wait 0", "Z1", ["lever Z1 must be down [§3.3]"]),
        (
            "narvik",
            "set lever.Z1 down; flick section.Z1 occupied",
            "Z1",
            ["lever Z1 must be restored and thrown again [assumed]"],
        ),
        (
            "narvik",
            "set lever.Z7 down lever.B left",
            "B",
            ["signal lever St. must be held to the left [§5.1]", "lever Z7 is down [assumed]"],
        ),
        (
            "follum",
            "set section.4 occupied; flick lever.86 minus; wait 5; "
            "set lever.Z2 down lever.slock down",
            "Z2",
            ["the S-lås is still released (see the S-lås lever) [§2.5]"],
        ),
    ],
)
def test_why_a_signal_is_at_stop(station, script, signal, reasons):
    desk = Desk(station).do(script)
    causes = desk.engine.why_not(f"signal.{signal}", "proceed")
    assert said(explain(desk.station.devices, "", causes)) == reasons


def test_a_sentence_keeps_the_capitals_within_it():
    assert ENGLISH.capitalised("lever Z2 is down") == "Lever Z2 is down"
