import re

import pygame
import pytest

from panel.presenter.held_controls import THROWS
from panel.records.progress import Progress
from panel.training.operator import Operator
from panel.ui.widgets import theme, typeface
from support.lessons import LESSONS as ALL_LESSONS
from support.scripted_station import operations_of, stations_with
from support.user import User

LESSONS = [each for each in ALL_LESSONS if each[0] in stations_with("board.toml")]


def ringed_buttons(user):
    """Those with the guide's green on their edge, as drawn."""
    spots = (spot for pane in user.app.screen.panes for spot in pane.hotspots)
    return [spot for spot in spots if user.picture.get_at(spot.hit.midtop)[:3] == theme.GUIDE]


def follow_the_rings(user):
    """Someone who presses whatever is ringed, and knows nothing else but which way levers go."""
    desk = user.app.desk
    user.press("start")
    for _ in range(400):
        if desk.session.result:
            return
        ringed = (view for view in desk.views if desk.ring_colour(view) == theme.GUIDE)
        views = list({view.device: view for view in ringed}.values())  # a key has two places
        ways = [
            THROWS.get(desk.coach.advice.action.inputs[view.device], (0, 0))[0] for view in views
        ]
        for kind in (pygame.FINGERDOWN, pygame.FINGERUP):
            for finger, (view, way) in enumerate(zip(views, ways, strict=True)):
                user.finger(kind, finger, user.spot(view.device, way))
        if not views:
            user.click(ringed_buttons(user)[0].hit.center)


@pytest.mark.slow
@pytest.mark.parametrize(("station", "lesson"), LESSONS, ids=[lesson for _, lesson in LESSONS])
def test_following_the_rings_passes_every_lesson(station, lesson):
    user = User(station, lesson=lesson)
    follow_the_rings(user)
    assert user.app.desk.session.result.passed


@pytest.mark.slow
def test_a_lesson_is_chosen_taken_and_noted_under_the_trainees_name():
    user = User()
    user.press(("lessons", "follum"), "name")
    user.write("Åsee")
    user.type("backspace", "return")
    user.press("follum-2.3")
    follow_the_rings(user)
    assert Progress(pytest.fail).of("Åse")["follum-2.3"].best == "guided"


def test_watching_needs_no_hand_and_ignores_one():
    user = User("narvik", mode="watch", lesson="narvik-7.1")
    user.type("return", "5")
    user.click(user.spot("lever.Z7"))
    user.wait(600_000)
    assert user.app.desk.session.result.passed
    assert user["lever.Z5 lever.Z7"] == "normal normal"


def test_unaided_gives_no_ring_and_no_cause():
    user = User("narvik", mode="unaided", lesson="narvik-first")
    user.type("return", "2", "3")
    user.wait(30_000)
    desk = user.app.desk
    assert (desk.coach.notice(), ringed_buttons(user)) == (None, [])
    assert not any(map(desk.ring_colour, desk.views))


@pytest.mark.slow
def test_pause_speed_and_skip():
    user = User()
    user.press(("practice", "narvik"), "start", "pause")
    run = user.app.desk.run
    before = run.now
    user.wait(5000)
    assert run.now == before
    user.press("pause", "speed", "speed", "speed")
    user.wait(60_000)
    assert (len(run.world.telephone.waiting), user.app.desk.session.speed) == (1, 1)
    user.wait(16)
    assert user.ears.ringing == {"telephone"}
    user.type("f10")
    known = len(run.journal)
    user.press("skip")
    assert len(run.journal) > known


@pytest.mark.slow
def test_the_instructor_sends_a_train_gives_a_fault_and_rings():
    user = User("narvik")
    user.type("f8")
    user.press(
        ("send", "freight_out"),
        "fault.lamp.block",
        "ring",
        ("person", "signalgiver"),
        ("form", "danger"),
        "send",
    )
    world = user.app.desk.run.world
    assert (list(world.yard.movements), user["lamp.block"]) == (["41903"], "off")
    assert [call.ring.person for call in world.telephone.waiting] == ["driver", "signalgiver"]


def test_typing_a_remark_works_no_lever_and_an_entry_can_be_struck():
    user = User("narvik", seed=1)
    user.press("books", ("form", "note"), "remark")
    user.type("1")
    user.write("1 ting")
    user.press("send", ("strike", 1))
    (entry,) = user.app.desk.run.world.books.entries
    assert (entry.remark, entry.struck_at is None, user["lever.Z1"]) == ("1 ting", False, "normal")


@pytest.mark.slow
def test_the_debrief_goes_back_to_before_a_breach_and_saves_a_report(tmp_path):
    user = User("narvik", lesson="narvik-7.1")
    user.type("return")
    user.wait(10_000)
    user.type("f10", "4", "2", "f9")
    user.press("save", "filter", ("line", 0), "go back")
    assert (user["lever.Z4 lever.Z2"], user.app.desk.run.breaches) == ("down normal", [])
    saved = {path.name for path in (tmp_path / "documents").rglob("*.*")}
    assert saved == {"report.html", "tmb.csv", "receipts.csv", "keys.csv"}
    assert len(list((tmp_path / "data").rglob("*.panel"))) == 2


@pytest.mark.slow
def test_another_window_resumes_what_was_never_closed():
    first = User("follum", lesson="follum-2.4")
    first.type("return")
    first.wait(20_000)
    first.app.desk.session._recorder._file.close()  # as a kill would
    second = User()
    second.press(("resume", "follum"))
    assert second.app.desk.run.digest() == first.app.desk.run.digest()
    assert second.app.desk.run.world.yard.movements["5303"].moving


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "nb"])
@pytest.mark.parametrize("station", stations_with("lessons.toml"))
def test_no_text_is_cut_short_on_the_smallest_screen(monkeypatch, station, language):
    cut, render = set(), typeface.render

    def noting_render(text, *rest, **options):
        cut.update([text] if re.search(r"\w…$", text) else [])
        return render(text, *rest, **options)

    monkeypatch.setattr(typeface, "render", noting_render)
    user = User()
    user.app.settings.language = language
    user.wait(0)
    operations = operations_of(station)
    for n, lesson in enumerate(operations.lessons):
        pages = [("lessons", 1)] * (n // 22)
        user.press(("lessons", station), *pages, lesson)
        user.type("escape")
    user.press(("practice", station), "start")
    user.type("f1", "f1", "f7", "f7", "f8")
    user.press("ring")
    for person in operations.speech.people:
        user.press(
            ("person", person),
            *(("form", name) for name in list(operations.speech.phrases_by(person))[:8]),
        )
    user.press("books")
    for name, form in operations.speech.entries.items():
        user.press(("book", form.book), ("form", name))
    Operator(user.app.desk.run)
    user.wait(3_600_000)
    user.type("f9")
    assert cut == set()
