"""Text fields, worked with pygame's events. `|` is the cursor, and `[` where a selection began."""

import pygame
import pytest
from hypothesis import given
from hypothesis import strategies as st

from panel.ui.widgets import theme, typeface
from panel.ui.widgets.gestures import EditChord, KeyPress, Typed
from panel.ui.widgets.text_field import TextField
from support.dispatcher import Dispatcher
from support.user import User


class Writer:
    """Has pressed one of the product's fields."""

    def __init__(self, user, tag):
        self.user, self.tag = user, tag
        user.press(tag)

    @property
    def spot(self):
        return self.user.hotspot(self.tag)

    @property
    def sees(self):
        field = self.spot.text_line.field
        marks = {field.anchor: "[", field.cursor: "|"}
        return "".join(marks.get(n, "") + each for n, each in enumerate([*field.text, ""]))

    def after(self, text):
        """The pixel at which the field's text has got this far."""
        line, pixels = self.spot.text_line, round(19 * self.user.picture.width / 1600)
        return line.area.x + typeface.font(pixels).size(text)[0], line.area.centery

    def paste(self, text):
        pygame.scrap.put_text(text)
        self.user.type("ctrl+v")


def in_name():
    user = User()
    user.press(("lessons", "follum"))
    return Writer(user, "name")


def in_remark(station="narvik"):
    user = User(station, seed=1)
    user.press("books")
    return Writer(user, "remark")


@pytest.fixture
def name():
    writer = in_name()
    writer.user.write("Åse Bø Lie")
    return writer


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "seen"),
    [
        ("left left", "Åse Bø L|ie"),
        ("right", "Åse Bø Lie|"),
        ("home left backspace", "|Åse Bø Lie"),
        ("home right end delete", "Åse Bø Lie|"),
        ("home delete", "|se Bø Lie"),
        ("left backspace", "Åse Bø L|e"),
        ("ctrl+left ctrl+left", "Åse |Bø Lie"),
        ("home alt+right alt+right", "Åse Bø| Lie"),
        ("cmd+left", "|Åse Bø Lie"),
        ("ctrl+backspace", "Åse Bø |"),
        ("home ctrl+delete", "| Bø Lie"),
        ("left cmd+backspace", "|e"),
        ("shift+left shift+left", "Åse Bø L|ie["),
        ("ctrl+shift+left left", "Åse Bø |Lie"),
        ("left shift+home right", "Åse Bø Li|e"),
        ("ctrl+shift+left delete", "Åse Bø |"),
        ("ctrl+a", "[Åse Bø Lie|"),
        ("cmd+a backspace", "|"),
        ("ctrl+shift+left ctrl+x home ctrl+v", "Lie|Åse Bø "),
        ("ctrl+shift+left cmd+c end cmd+v", "Åse Bø LieLie|"),
        ("shift+left ctrl+insert home shift+insert", "e|Åse Bø Lie"),
        ("shift+left ctrl+c end ctrl+c ctrl+x ctrl+v", "Åse Bø Liee|"),
        ("ctrl+alt+a ctrl+alt+v", "Åse Bø Lie|"),  # AltGr on Windows
    ],
)
def test_editing_keys(name, keys, seen):
    name.user.type(*keys.split())
    assert name.sees == seen


@pytest.mark.slow
def test_typing_replaces_the_selection_and_reaches_the_settings(name):
    name.user.type("ctrl+left", "left", "ctrl+shift+left")
    name.user.write("Ærø")
    assert name.sees == "Åse Ærø| Lie"
    assert name.user.app.settings.trainee == "Åse Ærø Lie"


@pytest.mark.slow
def test_the_mouse_places_the_cursor_and_selects(name):
    user = name.user
    user.click(name.after("Åse B"))
    user.move(name.after("Å"))
    assert name.sees == "Åse B|ø Lie"
    user.drag(name.after("Åse "), (2000, 0))
    assert name.sees == "Åse [Bø Lie|"
    for clicks, seen in ((2, "Åse [Bø| Lie"), (3, "[Åse Bø Lie|")):
        user.send(pygame.MOUSEBUTTONDOWN, pos=name.after("Åse B"), button=1, clicks=clicks)
        user.move(name.after("Åse B"))
        user.up()
        assert name.sees == seen


@pytest.mark.slow
def test_a_click_with_shift_selects_from_the_cursor(name, monkeypatch):
    monkeypatch.setattr(pygame.key, "get_mods", lambda: pygame.KMOD_LSHIFT)
    name.user.click(name.after("Åse"))
    assert name.sees == "Åse| Bø Lie["


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pasted", "seen"),
    [
        ("Kari\r\nNordmann\n", "Kari Nordmann|"),
        ("a\x1b\x07\u202eb\tc\xa0d", "ab c d|"),
        ("A\u030ase", "Åse|"),
        ("ø" * 1_000_000, "ø" * 40 + "|"),
        ("\x07\n", "[Åse Bø Lie|"),
    ],
    ids=["lines", "control characters", "å in two parts", "a megabyte", "nothing to take"],
)
def test_a_paste_is_one_printable_line_that_fits(name, pasted, seen):
    name.user.type("ctrl+a")
    name.paste(pasted)
    assert name.sees == seen


@pytest.mark.slow
def test_a_full_field_keeps_its_end(name):
    name.user.type("home")
    name.paste("x" * 50)
    name.user.write("y")
    assert name.sees == "x" * 30 + "|Åse Bø Lie"


@pytest.mark.slow
def test_the_shift_number_takes_digits_alone():
    user = User()
    user.press(("practice", "narvik"))
    seed = Writer(user, "seed")
    user.type("ctrl+a")
    seed.paste("nr. 12 ² 34\n")
    user.press("start")
    assert user.app.desk.run.setup.seed == 1234


@pytest.mark.slow
def test_with_no_clipboard_nothing_is_lost(name, monkeypatch):
    def fail(*_):
        raise pygame.error("no clipboard")

    monkeypatch.setattr(pygame.scrap, "get_text", fail)
    monkeypatch.setattr(pygame.scrap, "put_text", fail)
    name.user.type("ctrl+a", "ctrl+c", "ctrl+x", "ctrl+v")
    assert name.sees == "[Åse Bø Lie|"


@pytest.mark.slow
def test_tab_goes_into_a_field_and_on_from_it(name):
    user = name.user
    user.type("tab")
    assert not user.app.screen.takes_text
    user.type("shift+tab")
    user.write("Bo")
    assert name.sees == "Bo|"


@pytest.mark.slow
def test_a_stored_name_that_could_not_be_typed_is_shown_and_can_be_mended():
    user = User()
    user.app.settings.trainee = "a\0b" + "c" * 100
    user.press(("lessons", "follum"), "name")
    user.write("x")
    user.type("home", "right", "delete")
    assert user.app.settings.trainee == "ab" + "c" * 100


def test_a_long_text_scrolls_to_keep_the_cursor_seen():
    remark = in_remark()
    user, area = remark.user, remark.spot.text_line.area
    user.write("W" * 120)

    def cursor_columns():
        def is_cursor(x):
            rows = range(area.centery - 7, area.centery + 7)
            return all(user.picture.get_at((x, y))[:3] == theme.PANEL for y in rows)

        return [x for x in range(area.left, area.right) if is_cursor(x)]

    assert cursor_columns() == [area.right - 1]
    user.type("left")
    assert area.right - 20 < cursor_columns()[0] < area.right - 5
    user.click((area.left + 1, area.centery))
    assert 60 < remark.sees.index("|") < 110
    user.type("home")
    assert cursor_columns() == [area.left]


@pytest.mark.slow
def test_a_selection_is_seen(name):
    area = name.spot.hit
    plain = name.user.pixels(area)
    name.user.type("ctrl+a")
    assert name.user.pixels(area) != plain
    name.user.type("end")
    assert name.user.pixels(area) == plain


def test_editing_fires_no_shortcut():
    remark = in_remark()
    user, session = remark.user, remark.user.app.desk.session
    before = session.paused, session.speed, len(session.run.history)
    user.type("end", "home", "space", "b", "page up", "page down", "ctrl+a", "ctrl+v", "escape")
    assert (session.paused, session.speed, len(session.run.history)) == before
    assert session.run.now < 5000
    assert user.app.desk.drawer


@pytest.mark.slow
def test_a_remark_at_a_workstation_takes_the_keys_from_the_command_line():
    remark = in_remark("stabekk-hovik")
    user = remark.user
    remark.paste("spor 3 er glatt")
    user.drag(remark.after(""), remark.after("spor"))
    assert remark.sees == "[spor| 3 er glatt"
    for _ in range(3):
        user.key_down("delete")  # held
    assert (remark.sees, user.app.desk.line.is_active) == ("| er glatt", False)


def test_a_command_is_pasted_mended_and_given_with_the_mouse():
    user = Dispatcher()
    line = Writer(user, "line")
    user.type("escape")
    line.paste("xSIS A\n")
    assert (line.sees, user.commands) == ("xSIS A|", [])
    user.type("home", "end", "ctrl+left", "left")
    assert line.sees == "xSIS| A"
    assert user.desk.run.now < 5000, "End has not skipped"
    user.click(line.spot.text_line.area.midleft)
    user.type("delete")
    assert line.sees == "|SIS A"
    user.press("enter")
    assert user.commands == ["SIS A"]
    user.type("return", "up")
    assert line.sees == "SIS A|"


KEYS = [
    KeyPress(None, held + key)
    for held in ("", "shift+")
    for key in ("left", "right", "home", "end", "backspace", "delete")
]
CHORDS = [
    EditChord(f"{reach} {key}", selecting)
    for reach in ("word", "line")
    for key in ("left", "right", "backspace", "delete")
    for selecting in (False, True)
]


@pytest.mark.slow
@given(st.lists(st.sampled_from([*KEYS, *CHORDS]) | st.builds(Typed, st.text("aå \n\0\u030a"))))
def test_no_editing_breaks_the_limits(gestures):
    pygame.display.init()
    field = TextField("", 12)
    for gesture in gestures:
        assert field.take(gesture)
        assert field.text.isprintable()
        assert 0 <= field.selection.start <= field.selection.stop <= len(field.text) <= 12
