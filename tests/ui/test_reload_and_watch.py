import os

import pytest

from panel.authoring.overlays import Reloader, ScriptOverlay
from panel.authoring.reloading import StationFiles
from panel.layout import load_station
from panel.records.script_session import ScriptSession
from panel.script import parse_script, play
from panel.ui.widgets.banner import Banner
from panel.words import ENGLISH
from support.user import User


class Author(User):
    def __init__(self, folder):
        super().__init__(str(folder))
        station = load_station(folder)
        self.file = folder / "station.toml"
        self.reloader = Reloader(StationFiles(station), station.reference, pytest.fail)
        self.banner = Banner(self.reloader)

    def look(self, milliseconds):
        for _ in range(milliseconds // 250):
            self.reloader.advance(self.app, 250)
            self.banner.draw_with(self.app, self.picture)
        return self.reloader.notice and ENGLISH(self.reloader.notice)

    def save(self, old, new):
        written = self.file.stat().st_mtime_ns
        self.file.write_text(self.file.read_text("utf-8").replace(old, new), "utf-8")
        os.utime(self.file, ns=(written + 10**9, written + 10**9))
        return self.look(500)


@pytest.mark.slow
def test_a_saved_change_takes_effect_with_the_levers_where_they_were(narvik_copy):
    author = Author(narvik_copy)
    author.app.desk.run.set({"lever.Z1": "down"})
    author.app.desk.run.set({"lever.Z2": "down"})
    assert (author.look(1000), author["signal.Z2"]) == (None, "41")
    notice = author.save('["lever.Z1 normal [assumed]", "lever.Z3', '["lever.Z3')
    assert (notice, author["lever.Z2 signal.Z2"]) == ("The station has been reloaded.", "down 42")
    assert author.look(3000) is None


@pytest.mark.slow
def test_a_mistake_is_shown_in_the_window_until_it_is_mended(narvik_copy):
    author = Author(narvik_copy)
    author.look(250)
    clean, desk = author.pixels(), author.app.desk
    line = author.file.read_text("utf-8").split("\n").index("[lamp.route]") + 1
    assert author.save("[lamp.route]", "[lamp.route").startswith(f"station.toml:{line}: ")
    assert author.look(60_000)
    assert author.pixels() != clean
    assert author.app.desk is desk
    author.save("[lamp.route", "[lamp.route]")
    author.look(3000)
    assert author.pixels() == clean


def watched(text, danger=""):
    user, viewing = User(), ScriptSession(parse_script(text), pytest.fail, danger)
    user.app.sit(viewing)
    return user, viewing, ScriptOverlay(viewing)


def captions_of(user, projector, seconds):
    captions = {}
    for now in range(0, seconds * 1000, 250):
        user.app.advance(250)
        projector.advance(user.app, 250)
        captions.setdefault(ENGLISH(projector.notice), now)
    return captions


@pytest.mark.slow
def test_a_script_is_shown_slowly_and_ends_just_as_it_plays():
    actions = ["set lever.Z1 down", "flick lever.St left lever.B left"]
    text = "\n".join(["station narvik", *actions, *["wait 2"] * 300, "expect signal.B proceed"])
    user, viewing, projector = watched(text)
    captions = captions_of(user, projector, 15)
    assert list(captions)[1:] == [*actions, "The script has ended. signal.B 21"]
    assert captions[actions[1]] - captions[actions[0]] >= 1000
    play(script := parse_script(text), played := script.start())
    assert (viewing.run.digest(), viewing.run.now) == (played.digest(), played.now)


@pytest.mark.slow
def test_it_can_be_paused_and_a_counterexample_ends_in_a_warning():
    user, viewing, projector = watched("station narvik\nset lever.Z1 down", danger="Z1 is off.")
    viewing.paused = True
    captions_of(user, projector, 5)
    assert user["signal.Z1"] == "41"
    viewing.paused = False
    assert "Unsafe: Z1 is off." in captions_of(user, projector, 5)
    assert projector.is_trouble
