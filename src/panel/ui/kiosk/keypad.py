"""The staff's keypad."""

from collections.abc import Iterator
from functools import partial

from panel.exhibit.staff_exit import StaffExit
from panel.ui.kiosk.widgets import Button, Card, Label, Widget
from panel.ui.widgets import theme
from panel.words import Language, msg


def keypad(door: StaffExit, language: Language) -> Iterator[Widget]:
    heading = msg("Wrong PIN") if door.was_wrong else msg("Staff: enter the PIN")
    heading = msg("Wait a minute, then try again") if door.is_barred else heading
    yield Card((342, 50, 340, 500), edge=theme.DIM)
    yield Label((360, 62, 304, 44), language(heading), 23, bold=True, centred=True)
    yield Label((360, 106, 304, 52), "•" * len(door.typed), 38, theme.AMBER, centred=True)
    for n, key in enumerate("123456789<0>"):
        box = (362 + n % 3 * 103, 168 + n // 3 * 76, 94, 68)
        if key == "<":
            yield Button(box, "", door.rub_out, icon="left")
        elif key == ">":
            yield Button(box, "OK", door.enter, 24, bright=True)
        else:
            yield Button(box, key, partial(door.type, key), 28)
    yield Button((362, 478, 300, 54), language(msg("Back")), door.cancel)
