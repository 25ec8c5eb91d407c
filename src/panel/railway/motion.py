"""How a movement gets along, in stretches of constant acceleration.

Each stretch is worked out whole and ends at a known place, so nothing depends on a time step.
"""

import math
from collections.abc import Sequence

from panel.frozen import frozen
from panel.operations.services import Vehicle

CLOSE = 0.01  # metres, or metres a second


@frozen
class Stretch:
    """A distance that is run with constant acceleration. Speeds are in metres a second."""

    metres: float
    start_speed: float
    end_speed: float

    @property
    def acceleration(self) -> float:
        """In metres a second, each second. It is negative when braking."""
        return (self.end_speed**2 - self.start_speed**2) / (2 * self.metres)

    @property
    def milliseconds(self) -> int:
        """Rounded up and at least 1, so that the clock always moves on."""
        return max(1, math.ceil(2000 * self.metres / (self.start_speed + self.end_speed)))

    def after(self, milliseconds: int) -> tuple[float, float]:
        """The distance run and the speed reached."""
        share = min(1, milliseconds / self.milliseconds)
        speed = self.start_speed + (self.end_speed - self.start_speed) * share
        mean = (self.start_speed + speed) / (self.start_speed + self.end_speed)
        return self.metres * share * mean, speed


def next_stretch(
    speed: float,
    limit: float,
    targets: Sequence[tuple[float, float]],
    at_most: float,
    vehicle: Vehicle,
) -> Stretch:
    """`targets` are distances ahead with the speed allowed there; the last is the stop."""
    braking = vehicle.braking
    reach = [allowed**2 + 2 * braking * metres for metres, allowed in targets]
    distance, target_speed = targets[reach.index(min(reach))]
    before_braking = distance - (speed**2 - target_speed**2) / (2 * braking)
    if before_braking <= CLOSE:
        whole = Stretch(distance, speed, target_speed)
    elif speed < limit - CLOSE:
        rate = vehicle.acceleration
        metres = min(
            (limit**2 - speed**2) / (2 * rate), before_braking * braking / (rate + braking)
        )
        whole = Stretch(metres, speed, math.sqrt(speed**2 + 2 * rate * metres))
    else:
        whole = Stretch(before_braking, speed, speed)
    return _at_most(whole, at_most)


def braking_stretch(speed: float, rate: float, at_most: float) -> Stretch:
    """Down to a stand at this rate, wherever that may be."""
    return _at_most(Stretch(speed**2 / (2 * rate), speed, 0), at_most)


def _at_most(whole: Stretch, at_most: float) -> Stretch:
    speed = whole.start_speed
    if whole.metres <= at_most:
        return whole
    return Stretch(at_most, speed, math.sqrt(max(0, speed**2 + 2 * whole.acceleration * at_most)))
