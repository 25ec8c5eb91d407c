"""Simulated time: a count of milliseconds and at most one running timer for each device."""

import heapq

FLASH_PERIOD = 1000  # milliseconds


def flash_is_lit(now: int) -> bool:
    """One clock for all lamps keeps them in phase."""
    return now % FLASH_PERIOD < FLASH_PERIOD // 2


class Clock:
    """It does not move by itself: the engine sets `now`."""

    def __init__(self) -> None:
        self.now = 0
        self._deadlines: dict[str, int] = {}
        self._queue: list[tuple[int, str]] = []

    @property
    def running(self) -> dict[str, int]:
        """The time that is left on each timer."""
        return {device: deadline - self.now for device, deadline in self._deadlines.items()}

    def start(self, device: str, duration: int) -> None:
        """This replaces any timer that the device has running."""
        self._deadlines[device] = self.now + duration
        heapq.heappush(self._queue, (self.now + duration, device))

    def cancel(self, device: str) -> None:
        """The device need not have a timer running."""
        self._deadlines.pop(device, None)

    def next_deadline(self) -> int | None:
        """When the first running timer runs out, or None with none running."""
        while self._queue:
            deadline, device = self._queue[0]
            if self._deadlines.get(device) == deadline:
                return deadline
            heapq.heappop(self._queue)  # cancelled or restarted
        return None

    def take_due(self) -> list[str]:
        """The devices whose timers run out now."""
        due = []
        while self.next_deadline() == self.now:
            _, device = heapq.heappop(self._queue)
            del self._deadlines[device]
            due.append(device)
        return due
