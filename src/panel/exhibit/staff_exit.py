"""The way out, for those who know the key chord and the PIN."""

import hmac

from panel.exhibit.kiosk_settings import LONGEST_PIN

_PATIENCE = 20_000  # milliseconds, before the keypad goes away
_TRIES, _PENALTY = 3, 60_000


class StaffExit:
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
        return self._showing > 0

    @property
    def is_barred(self) -> bool:
        return self._barred > 0

    def knock(self) -> None:
        self.is_open = not self._pin
        self.typed, self.was_wrong, self._showing = "", False, _PATIENCE

    def cancel(self) -> None:
        self._showing = 0

    def type(self, digit: str) -> None:
        self.typed = (self.typed + digit)[: LONGEST_PIN + 1]
        self.was_wrong, self._showing = False, _PATIENCE

    def rub_out(self) -> None:
        self.typed = self.typed[:-1]

    def enter(self) -> None:
        typed, self.typed = self.typed, ""
        if typed and not self.is_barred:
            self.is_open = hmac.compare_digest(typed, self._pin)
            self.was_wrong = not self.is_open
            self._failures += 1
            if self._failures % _TRIES == 0:
                self._barred = _PENALTY

    def advance(self, milliseconds: int) -> None:
        self._showing = max(0, self._showing - milliseconds)
        self._barred = max(0, self._barred - milliseconds)
