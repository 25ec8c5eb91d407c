"""Makes every picture in the manual, by working the program as a user would.

    python docs/make_pictures.py [FOLDER]

Each scene is a script, whose `expect` lines must hold, and then keys and clicks. A click can miss
if the layout changes, so look at what comes out. Desks are JPEG, a third of their size as PNG.
"""

import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from unittest.mock import patch

os.environ["SDL_VIDEODRIVER"] = os.environ["SDL_AUDIODRIVER"] = "dummy"
os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"

import pygame
from click.testing import CliRunner

from panel.cli import main
from panel.exhibit.challenges import load_programme
from panel.exhibit.counts import Counts
from panel.exhibit.exhibit import Exhibit
from panel.exhibit.kiosk_settings import KioskSettings
from panel.exhibit.log import Log
from panel.layout import load_station
from panel.layout.listing import built_in_listings
from panel.operations import load_operations
from panel.records.folders import data_folder
from panel.records.progress import Mode
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.script import parse_script, play
from panel.ui.app import App
from panel.ui.kiosk.kiosk_app import KioskApp
from panel.ui.sound import Speaker
from panel.words import Text

WINDOW, WIDE_WINDOW = (1600, 900), (1920, 1080)

# Parts of the window.
DESK, DESK_AND_BAR = (0, 56, 1600, 572), (0, 56, 1600, 664)
DRAWER, BAR_AND_STRIP = (64, 54, 1472, 528), (56, 590, 1488, 310)

_FRAME = 100  # milliseconds


class User:
    """Someone at the window or the kiosk, who has only keys, a mouse and time."""

    def __init__(self, app: App | KioskApp, size: tuple[int, int] = WINDOW) -> None:
        self._app = app
        self._picture = pygame.Surface(size)

    def key(self, key: int) -> "User":
        """Press a key and let it go."""
        return self._send((pygame.KEYDOWN, pygame.KEYUP), key=key, mod=0)

    def click(self, x: int, y: int, button: int = pygame.BUTTON_LEFT) -> "User":
        """Click at a pixel of the window."""
        return self._send((pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP), pos=(x, y), button=button)

    def wait(self, seconds: float) -> "User":
        """Let time pass, frame by frame."""
        for _ in range(round(seconds * 1000 / _FRAME)):
            self._app.draw(self._picture)
            self._app.advance(_FRAME)
        return self

    def look(self) -> pygame.Surface:
        """The window, once its levers have come to rest and its flashing lamps are alight."""
        self.wait(1.4)._app.draw(self._picture)
        return self._picture

    def _send(self, kinds: tuple[int, ...], **details: object) -> "User":
        self._app.draw(self._picture)
        for kind in kinds:
            self._app.handle(pygame.event.Event(kind, details), self._picture.size)
        return self


def panel(*words: str) -> str:
    """What a `panel` command prints."""
    result = CliRunner().invoke(main, [*words, "--lang", "en"], catch_exceptions=False)
    if result.exit_code:
        sys.exit(result.output)
    return result.stdout


def solution(lesson: str, as_far_as: str) -> str:
    """A lesson's model solution, up to and with one of its lines."""
    lines = panel("lesson", "script", lesson).splitlines()
    return "\n".join(lines[: lines.index(as_far_as) + 1])


def new_app() -> App:
    """The program as it is at a first start, in English."""
    return App(built_in_listings, Settings(language="en"), Speaker(later=True), print)


def after(*lines: str, mode: Mode = "guided", size: tuple[int, int] = WINDOW) -> User:
    """A user at the station that a script names, when the script has been played."""
    script, app = parse_script("\n".join(lines)), new_app()
    run, user = script.start(), User(app, size)
    app.sit(TrainingSession(run, print, mode))
    if run.lesson:
        user.key(pygame.K_RETURN)  # past the lesson's card
    if failures := play(script, run):
        sys.exit(f"This scene is not what it should be: {failures[0]}\n" + "\n".join(lines))
    return user


def at_kiosk(station: str) -> User:
    """A visitor whose first touch has woken the kiosk."""
    title = Text(nb="Dalen jernbanemuseum", en="The Valley Railway Museum")
    settings, log = KioskSettings(title=title), Log(data_folder())
    programme = load_programme(load_operations(load_station(station)))
    exhibit = Exhibit(programme, settings, Counts(data_folder(), log.note), log)
    return User(KioskApp(exhibit, Speaker(later=True))).key(pygame.K_SPACE).wait(1)


def chooser() -> pygame.Surface:
    app = new_app()
    user = User(app).wait(1)
    while app.do_chore():  # the stations' pictures
        pass
    return user.look()


def why() -> pygame.Surface:
    return after(
        "station narvik",
        "flick button.crossing down lever.crossing down",
        "wait 20",
        "set neighbour.exit on",
        "set section.line_far occupied",
        "set neighbour.exit off",
        "press button.route",
        "set lever.Z2 down lever.Z4 down collar.Z1 on key.28 out",
        "flick lever.St left lever.B left",
        "set lever.Z5 down",
        "expect signal.B 21",
        "expect refusal route.entry",
    ).look()


def lever_held() -> pygame.Surface:
    user = after("station narvik", "flick lever.St left lever.B left", "expect signal.B 21")
    return user.click(985, 398, pygame.BUTTON_RIGHT).look().subsurface(DESK_AND_BAR)


def guided_lesson() -> pygame.Surface:
    script = solution("narvik-first", "press button.route")
    return after(script, "wait 45", "expect signal.B stop").look()


def read_back() -> pygame.Surface:
    script = solution("narvik-entry", "say signalgiver route 41904 2")
    return after(script, "wait 2").look().subsurface(BAR_AND_STRIP)


def books() -> pygame.Surface:
    user = after(
        "station narvik",
        "wait 720",
        "write arrived 9904 4",
        "wait 840",
        "write arrived 41908 1",
        "wait 180",
        "write shunt_start 41908 2 terminal",
        "strike 3",
        "write shunt_start 41908 1 terminal",
        "wait 240",
        "write shunt_end 41908",
    )
    return user.key(pygame.K_F7).click(1470, 862).look().subsurface(DRAWER)


def debrief() -> pygame.Surface:
    script = solution("narvik-entry", "flick lever.St left lever.B left")
    too_soon = ("wait 130", "press button.route", "wait 60", "write arrived 41904 2", "wait 60")
    user = after(script, *too_soon, mode="unaided").wait(1)
    return user.key(pygame.K_F9).click(800, 566).look()


def instructor() -> pygame.Surface:
    user = after("station narvik", "traffic 7", "wait 520", "set fault.earth on")
    return user.key(pygame.K_F8).look().subsurface(DRAWER)


def narvik() -> pygame.Surface:
    script = solution("narvik-7.1", "confirm")
    return after(script, "wait 20", "expect signal.Z2 42", "expect signal.Z4 42").look()


def follum() -> pygame.Surface:
    script = solution("follum-2.4", "set lever.slock down")
    return after(script, "wait 30", "expect signal.Z1 42", "expect key.slock out").look()


def museum() -> pygame.Surface:
    script = solution("museum-loop", "set lever.B down")
    user = after(script, "wait 13", "expect signal.B 21", "expect points.2 reverse")
    return user.wait(2).look()  # the crossing's signals flash slowly


def nsi63() -> pygame.Surface:
    user = after(
        "station nsi63",
        "set section.02 occupied",
        "flick lever.A right lever.1 right",
        "flick lever.1 right lever.B right",
        "expect signal.A 22",
        "expect signal.L 22",
    )
    return user.look().subsurface(DESK)


def drammen() -> pygame.Surface:
    return after(
        "station drammen",
        "traffic 1",
        "wait 420",
        "command HTV 47001 47003",
        "command HTV 47022 47026",
        "command DTV R34 56",
        "command LOT L6",
        "wait 25",
        size=WIDE_WINDOW,
    ).look()


def stabekk_hovik() -> pygame.Surface:
    script = solution("stabekk-turn", "command HTV 4401 4741")
    return after(script, "wait 10", "expect signal.4401 proceed", size=WIDE_WINDOW).look()


def workstation() -> pygame.Surface:
    user = after(
        "station drammen",
        "traffic 1",
        "wait 420",
        "command HTV 47022 47026",
        "wait 10",
        size=WIDE_WINDOW,
    )
    return user.click(172, 467).look()


def kiosk_menu() -> pygame.Surface:
    return at_kiosk("museum").look()


def kiosk_challenge() -> pygame.Surface:
    return at_kiosk("narvik").click(770, 685).wait(20).click(1170, 215).wait(8).look()


SCENES: dict[str, Callable[[], pygame.Surface]] = {
    "chooser.jpg": chooser,
    "why.jpg": why,
    "lever-held.jpg": lever_held,
    "guided-lesson.jpg": guided_lesson,
    "read-back.png": read_back,
    "books.png": books,
    "debrief.png": debrief,
    "instructor.png": instructor,
    "narvik.jpg": narvik,
    "follum.jpg": follum,
    "museum.jpg": museum,
    "nsi63.jpg": nsi63,
    "drammen.png": drammen,
    "stabekk-hovik.png": stabekk_hovik,
    "workstation.png": workstation,
    "kiosk-menu.jpg": kiosk_menu,
    "kiosk-challenge.jpg": kiosk_challenge,
}


def make_pictures(folder: Path) -> None:
    """The scenes' recordings and counts go to a scratch folder, not among the user's own."""
    folder.mkdir(parents=True, exist_ok=True)
    pygame.display.init()
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        patch("platformdirs.user_data_path", return_value=Path(scratch)),
    ):
        panel("wiring", "narvik", "--kit", scratch)
        for drawing in ("faceplate.svg", "wiring-0.svg"):
            shutil.copy(Path(scratch, drawing), folder)
        for name, scene in SCENES.items():
            pygame.image.save(scene(), folder / name)


if __name__ == "__main__":
    make_pictures(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "pictures")
