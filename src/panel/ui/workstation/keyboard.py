"""The keyboard at the workstation: typing goes to the command line, and Esc cancels."""

from collections.abc import Callable, Hashable

from panel.presenter.shown import Choice
from panel.presenter.workstation.dialogue import CANCEL
from panel.ui.widgets.gestures import KeyPress
from panel.ui.workstation.command_line import CommandLine

_REPEATING = ("left", "right", "up", "down", "backspace", "delete")
_DOUBLE_ESCAPE = 1000  # milliseconds: one Esc too many should not leave the station


class Keys:
    """Sees each key before the buttons do. `cancel` tells whether Esc has anything to cancel."""

    def __init__(self, line: CommandLine, cancel: Callable[[], Choice]) -> None:
        self.down: set[Hashable] = set()
        self._line = line
        self._cancel = cancel
        self._cancelled_at = -_DOUBLE_ESCAPE

    def take(self, press: KeyPress, now: int) -> bool:
        """Tell whether that was all. A held key repeats, but must not confirm a command."""
        line, repeats = self._line, press.pointer in self.down
        self.down.add(press.pointer)
        if repeats and press.name.removeprefix("shift+") not in _REPEATING:
            return True
        is_soon_after = now - self._cancelled_at < _DOUBLE_ESCAPE
        if press.name == "escape" and (self._cancel().line or is_soon_after):
            line.act(CANCEL)
            self._cancelled_at = now
            return True
        return line.is_active and line.key(press.name)

    def type(self, text: str) -> None:
        """A space by itself is the key for a pause."""
        if self._line.is_active or text != " ":
            self._line.type(text)
