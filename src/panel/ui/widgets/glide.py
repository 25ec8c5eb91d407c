"""Things that take a moment to follow their state: filaments and handles."""

import math


class Glide:
    """A number that moves towards its goal at a set pace, in whole steps that can be cached."""

    def __init__(self, rise: int, fall: int, steps: int) -> None:
        self._rise = rise  # milliseconds for a distance of 1, away from 0
        self._fall = fall
        self._steps = steps
        self._value = self._goal = 0.0
        self._time: int | None = None

    @property
    def moving(self) -> bool:
        return self._value != self._goal

    @property
    def shown(self) -> float:
        return round(self._value * self._steps) / self._steps

    def towards(self, goal: float, now: int) -> float:
        if self._time is None:
            self._value = goal
        elif self._value != goal:
            # A new goal starts with one frame's worth, however long the window has been idle.
            elapsed = now - self._time if goal == self._goal else 16
            reach = elapsed / (self._rise if goal else self._fall)
            gap = goal - self._value
            self._value = goal if abs(gap) <= reach else self._value + math.copysign(reach, gap)
        self._goal, self._time = goal, now
        return self.shown


def filament() -> Glide:
    return Glide(rise=70, fall=170, steps=12)
