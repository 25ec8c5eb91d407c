"""The workstation's help: how it is worked, what the symbols mean, and the station's commands."""

from collections.abc import Callable, Iterator

from panel.layout import Station
from panel.records.report import DISCLAIMER
from panel.records.user_settings import Settings
from panel.schematic.indications import Look
from panel.schematic.plan import Hue, Thing
from panel.ui.widgets import theme
from panel.ui.widgets.gestures import Gesture, KeyPress
from panel.ui.widgets.pane import Form, Sketch, cell
from panel.ui.widgets.screen import FormScreen
from panel.ui.workstation import palette
from panel.ui.workstation.rails import WIDTH
from panel.ui.workstation.shapes import Shape, bar, dashes, paint
from panel.ui.workstation.symbols import symbol_of
from panel.words import Language, Words, joined, msg

_WAYS = (
    (
        msg("Set a route"),
        msg(
            "Click the first signal, any via point, and the end point. A main signal begins "
            "a train route, and a dwarf a shunting route."
        ),
    ),
    (
        msg("Use a menu"),
        msg(
            "Right-click a signal, points or a track, or tap it twice. The menu has its "
            "commands, “Why?”, and faults to give it."
        ),
    ),
    (
        msg("Move about"),
        msg(
            "Drag, or use the arrow keys. Zoom with the wheel, two fingers, or + and –. "
            "Home shows the whole station."
        ),
    ),
    (
        msg("Type, if you like"),
        msg(
            "Begin typing at any time. Tab completes a word, the up arrow brings back "
            "a command, and Enter gives it."
        ),
    ),
)
_TRACKS: tuple[tuple[Hue, Words], ...] = (
    ("green", msg("Train route")),
    ("yellow", msg("Shunting route")),
    ("orange", msg("Overlap")),
    ("red", msg("Occupied")),
    ("violet", msg("Blocked or locked")),
)
_SYMBOLS: tuple[tuple[str, Look, Words], ...] = (
    ("main", Look("grey"), msg("Main signal at stop")),
    ("main", Look("red"), msg("At stop, and in use or held")),
    ("main", Look("green"), msg("Main signal at proceed")),
    ("main", Look("red", state="dark"), msg("Dark signal")),
    ("dwarf", Look("grey"), msg("Dwarf signal")),
    ("dwarf", Look("light_blue"), msg("In a local area")),
    ("", Look("grey"), msg("End point")),
    ("main", Look("red", releasing=True), msg("Flashing: time release")),
)
_ROWS = 13


class _HelpForm(Form):
    def __init__(self, station: Station) -> None:
        super().__init__()
        self._station = station

    def compose(self, sketch: Sketch) -> None:
        for n, (title, text) in enumerate(_WAYS):
            x, y, width, _ = box = cell((0, 0, 1520, 0), n, 4, 166)
            sketch.ground(box, theme.TILE)
            sketch.text(title, (x + 16, y + 8, width - 32, 36), 22, theme.AMBER, bold=True)
            sketch.text(text, (x + 16, y + 44, width - 32, 108), 18)
        sketch.heading(msg("Symbols"), 0, 178, 360)
        scale = sketch.stage.scale * 1.25
        for n, (shapes, words) in enumerate(_samples(sketch.language)):
            area = sketch.stage.rect((0, 212 + n * 39, 84, 35))
            sketch.picture.blit(
                paint(shapes, area.move_to(center=(0, 0)), scale, palette.GROUND), area
            )
            sketch.text(words, (98, 212 + n * 39, 270, 35), 18)
        sketch.heading(
            msg("Commands. Those in red are critical, and ask for confirmation."), 382, 178, 800
        )
        verbs = list(self._station.commands.verbs.items())
        for n, (word, verb) in enumerate(
            sketch.page("verbs", verbs, 3 * _ROWS, (1260, 176, 266, 32))
        ):
            x, y, width, height = cell((382, 212, 1138, 0), n, 3, 39, downwards=_ROWS)
            sketch.text(
                word, (x, y, 76, height), 18, theme.BREACH if verb.critical else theme.FOCUS, True
            )
            sketch.text(verb.label, (x + 80, y, width - 84, height), 18)
        notes = msg(
            "A § refers to {instruction}; “assumed” marks our guess. Symbols and "
            "colours that the instruction does not give are our own.",
            instruction=self._station.instruction
            if self._station.instruction.en
            else self._station.name,
        )
        sketch.text(joined((notes, DISCLAIMER), " "), (0, 732, 1520, 70), 17, theme.DIM)


def _samples(language: Language) -> Iterator[tuple[list[Shape], Words]]:
    ends = ((-26.0, 0.0), (26.0, 0.0))
    plain = bar(*ends, WIDTH, palette.TRACK)
    for hue, words in _TRACKS:
        if hue == "violet":
            yield [*dashes(ends, 4, WIDTH + 7, palette.BLOCKED), plain], words
        else:
            yield [bar(*ends, WIDTH, palette.HUES[hue])], words
    for symbol, look, words in _SYMBOLS:
        thing = Thing(
            kind="signal" if symbol else "end", name="", at=(0, 0), title="", symbol=symbol
        )
        yield [plain, *symbol_of(thing, look, True, language)], words


class WorkstationHelp(FormScreen):
    """One page, drawn from the station's files and not from a run."""

    def __init__(self, station: Station, settings: Settings, close: Callable[[], None]) -> None:
        super().__init__(
            _HelpForm(station), joined((station.name, msg("Help")), ": "), settings, close
        )

    def handle(self, gesture: Gesture) -> bool:
        """The key that opened it also closes it."""
        if isinstance(gesture, KeyPress) and gesture.name == "f1":
            self._back.do()
        return super().handle(gesture)
