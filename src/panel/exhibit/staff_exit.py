"""The way out, for those who know the key chord and the PIN."""

import hmac

from panel.exhibit.kiosk_settings import LONGEST_PIN

_PATIENCE = 20_000  # milliseconds, before the keypad goes away
_TRIES, _PENALTY = 3, 60_000


class StaffExit:
    """It opens at a knock if the PIN is empty. Its time is real milliseconds."""

    def __init__(self, pin: str) -> None:
        self.is_open = False
        self.typed = ""
        self.was_wrong = False
        self._pin = pin
        self._showing = 0
        self._barred = 0
        self._failures = 0

    @property
    def is_asking(self) -> bool:
        """Whether the keypad is up."""
        return self._showing > 0

    @property
    def is_barred(self) -> bool:
        """Whether there have been so many wrong tries that none is taken for a while."""
        return self._barred > 0

    def knock(self) -> None:
        """The chord has been pressed."""
        self.is_open = not self._pin
        self.typed, self.was_wrong, self._showing = "", False, _PATIENCE

    def cancel(self) -> None:
        """Put the keypad away. Wrong tries still count."""
        self._showing = 0

    def type(self, digit: str) -> None:
        """Each digit keeps the keypad up for longer."""
        self.typed = (self.typed + digit)[: LONGEST_PIN + 1]
        self.was_wrong, self._showing = False, _PATIENCE

    def rub_out(self) -> None:
        """Take back the last digit."""
        self.typed = self.typed[:-1]

    def enter(self) -> None:
        """Try what has been typed, and clear it."""
        typed, self.typed = self.typed, ""
        if typed and not self.is_barred:
            self.is_open = hmac.compare_digest(typed, self._pin)
            self.was_wrong = not self.is_open
            self._failures += 1
            if self._failures % _TRIES == 0:
                self._barred = _PENALTY

    def advance(self, milliseconds: int) -> None:
        """Count down to the keypad's going, and to the end of a bar."""
        self._showing = max(0, self._showing - milliseconds)
        self._barred = max(0, self._barred - milliseconds)
