"""The cache changes nothing but the time that things take, whatever state it is in."""

import pygame
import pytest

from panel.files import cache
from panel.files.problems import InputError
from panel.layout import built_in_stations, load_station
from panel.layout.document import Document
from panel.layout.listing import Listing, built_in_listings
from panel.operations import load_operations
from panel.operations.actions import Setup
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.training import Run
from panel.training.operator import Operator
from panel.ui.app import App
from panel.ui.art import lamps, levers
from panel.ui.sound import Speaker

SIZE = (800, 450)


@pytest.fixture
def folder(tmp_path):
    cache.open_cache()
    yield tmp_path / "cache" / "1"
    cache.close_cache()


def app_with(stations):
    pygame.display.init()
    return App(lambda: stations, Settings(language="en"), Speaker(later=True), pytest.fail)


def picture(app):
    target = pygame.Surface(SIZE)
    app.draw(target)
    return pygame.image.tobytes(target, "RGB")


def desk(station="narvik"):
    for sprite in (levers.lever_handle, levers.button, lamps.lamp, lamps.repeater, lamps.light):
        sprite.cache_clear()
    app = app_with([])
    app.sit(TrainingSession(Run(load_operations(load_station(station))), pytest.fail))
    return app


@pytest.mark.slow
def test_a_kept_desk_is_the_same_and_is_not_drawn_again(folder, monkeypatch):
    drawn = picture(desk())
    monkeypatch.setattr("panel.ui.art.sheet.Sheet.sprite", pytest.fail)
    assert picture(desk()) == drawn


@pytest.mark.slow
@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-1], lambda data: data[:-9] + b"x" * 9]
)
def test_damaged_entries_are_made_again(folder, damage):
    drawn = picture(desk())
    for entry in folder.iterdir():
        entry.write_bytes(damage(entry.read_bytes()))
    assert picture(desk()) == drawn


@pytest.mark.slow
def test_a_folder_that_cannot_be_made_is_no_error(folder):
    folder.parent.write_text("in the way")
    without = picture(desk())
    folder.parent.unlink()
    assert picture(desk()) == without


@pytest.mark.slow
def test_a_changed_station_is_read_and_drawn_anew(folder, narvik_copy):
    before, board = picture(desk(narvik_copy)), narvik_copy / "board.toml"
    board.write_text(board.read_text("utf-8").replace('"enamel"', '"green"'), "utf-8")
    assert picture(desk(narvik_copy)) != before
    board.write_text("format = 1\nsize =")
    with pytest.raises(InputError):
        desk(narvik_copy)


def test_another_program_finds_nothing(folder, monkeypatch):
    cache.keep("key", b"ours")
    assert cache.fetch("key") == b"ours"
    monkeypatch.setattr(cache, "_program", lambda: b"another")
    assert cache.fetch("key") is None


@pytest.mark.parametrize("value", ["1979-05-27", "inf", "1.0", "1", "true", "1" + "0" * 30])
def test_kept_tables_keep_their_types(folder, tmp_path, value):
    (path := tmp_path / "file.toml").write_text(f"format = 1\nvalue = {value}")
    assert repr(Document(path).tables) == repr(Document(path).tables)


def test_the_cache_is_bounded_and_spares_other_files(folder, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 100_000)
    folder.mkdir(parents=True)
    (folder / "notes.txt").touch()
    for n in range(40):
        cache.keep(str(n), bytes(10_000))
    assert sum(entry.stat().st_size for entry in folder.iterdir()) <= 100_000
    assert cache.fetch("39")
    assert (folder / "notes.txt").exists()


@pytest.mark.slow
def test_after_its_chores_a_lever_moves_without_shading(monkeypatch):
    app = desk()
    before = picture(app)
    while app.do_chore():
        pass
    monkeypatch.setattr("panel.ui.art.sheet.Sheet.sprite", pytest.fail)
    app.desk.run.set({"lever.St": "left", "lever.B": "left"})
    for _ in range(10):
        app.advance(16)
        assert picture(app) != before


@pytest.mark.slow
def test_the_chooser_fills_in_its_pictures_and_then_needs_no_station(folder, monkeypatch):
    whole = picture(app_with([load_station("follum")]))
    app = app_with([Listing("follum")])
    assert picture(app) != whole
    assert app.do_chore()
    assert picture(app) == whole
    monkeypatch.setattr("panel.layout.listing.load_station", pytest.fail)
    assert picture(app_with([Listing("follum")])) == whole


@pytest.mark.slow
def test_listings_say_what_the_stations_do():
    def facts(each):
        return each.reference, each.folder, each.name, each.summary, each.is_worked_by_screen

    assert list(map(facts, built_in_listings())) == list(map(facts, built_in_stations()))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["narvik", "museum"])
def test_operations_read_on_demand_give_the_same_run(name):
    def digest(on_demand):
        run = Run(load_operations(load_station(name), on_demand), Setup(seed=3, faults=True))
        Operator(run)
        run.advance(4 * 3_600_000)
        assert run.watch.movements_completed
        return run.digest()

    assert digest(on_demand=True) == digest(on_demand=False)


@pytest.mark.slow
def test_a_mistake_that_was_left_unread_is_found_by_the_chores(narvik_copy):
    with (narvik_copy / "jobs.toml").open("a") as file:
        file.write('\n[job.broken]\nlabel = "Broken"\nscript = ["dance"]\n')
    operations = load_operations(load_station(narvik_copy), on_demand=True)
    with pytest.raises(InputError, match="dance"):
        list(operations.chores())
