"""Someone at the workstation."""

from panel.ui.widgets import theme
from panel.ui.widgets.message_bar import Notice
from panel.ui.workstation.palette import HUES, TRACK
from panel.words import ENGLISH
from support.files import ROOT
from support.scripted_station import station_named, stations_with
from support.user import User

LOOP = str(ROOT / "tests" / "support" / "loop")
SCREEN_STATIONS = [n for n in stations_with("track.toml") if station_named(n).is_worked_by_screen]


class Dispatcher(User):
    def __init__(self, station=LOOP, **details):
        super().__init__(station, **details)

    @property
    def desk(self):
        return self.app.desk

    @property
    def commands(self):
        actions = (action for _, action in self.desk.run.history)
        return [" ".join(action.words) for action in actions if hasattr(action, "words")]

    @property
    def menu(self):
        menu = self.desk.presenter.menu()
        return menu and [entry.line.removeprefix("choose ") for entry in menu.entries]

    @property
    def reads(self):
        message = self.desk.message()
        if not isinstance(message, Notice):
            return ENGLISH(message)
        return " | ".join(map(ENGLISH, (message.heading, *(r.sentence for r in message.reasons))))

    def thing(self, key):
        return self.desk.plan.by_id[key]

    def spot(self, key, side=0):
        thing = self.desk.plan.by_id.get(key) if isinstance(key, str) else key
        if thing is None or thing.box:
            return self.desk.boxes.rect_of(thing.id if thing else key).center
        return self.desk.diagram.rect_of(thing).center

    def pick(self, *keys, button=1):
        for key in keys:
            self.click(self.spot(key), button)

    def choose(self, key, entry):
        self.pick(key, button=3)
        self.take(entry)

    def take(self, words):
        """Click the one entry of the menu whose line has these words."""
        entries = self.desk.presenter.menu().entries
        (line,) = (each.line for each in entries if f" {words} " in f" {each.line} ")
        self.press(line)

    def enter(self, text):
        self.write(text)
        self.type("return")

    def ringed(self, tone=None):
        rings = self.desk.presenter.rings().items()
        return {key for key, ring in rings if tone in (None, ring)}

    def colour_at(self, x, y):
        """Of a point of the diagram, by name."""
        viewport = self.desk.viewport
        at = [
            round(o + units * viewport.scale)
            for o, units in zip(viewport.origin, (x, y), strict=True)
        ]
        seen = self.picture.get_at(at)[:3]
        named = {**HUES, "track": TRACK}.items()
        return next(
            (n for n, hue in named if max(abs(a - b) for a, b in zip(seen, hue, strict=True)) < 9),
            seen,
        )

    def colour_of(self, key):
        thing = self.thing(key)
        return self.colour_at(
            thing.at[0] + (2.5 * thing.way if thing.symbol == "dwarf" else 0), thing.at[1]
        )

    def follow_the_rings(self):
        """Click whatever the guide rings, until the lesson is over."""
        desk = self.desk
        self.press("start")
        for _ in range(400):
            if desk.session.result:
                return
            spots = (spot.hit for pane in desk.panes for spot in pane.hotspots)
            places = [
                hit.center for hit in spots if self.picture.get_at(hit.midtop)[:3] == theme.GUIDE
            ]
            rings = desk.presenter.rings().items()
            self.click((places or [self.spot(key) for key, ring in rings if ring == "guide"])[0])
