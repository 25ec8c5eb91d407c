"""What the people and trains of a job do, one line at a time."""

from collections.abc import Mapping

from panel.frozen import frozen
from panel.logic.conditions import Condition
from panel.operations.actions import Filled, Ring, Write


@frozen
class Pause:
    """Nothing more happens in this job for so long."""

    milliseconds: int


@frozen
class Await:
    """Waits for a condition, and rings with the reminder while it is kept waiting."""

    condition: Condition
    reminder: Ring | None


@frozen
class Put:
    """Sets inputs or facts. Hand points wait until nothing is on them."""

    values: Mapping[str, str]


@frozen
class Claim:
    """Says how the job uses an area. Other jobs see it as `others.AREA`."""

    area: str
    state: str


@frozen
class Appear:
    """Brings the job's movement in at a place, once that is free."""

    place: str


@frozen
class Go:
    """The movement sets off for a place. The script goes on at once."""

    place: str


@frozen
class Arrive:
    """Waits until the movement stands where it was sent, or is `within` a place on its way."""

    within: str | None = None


@frozen
class Vanish:
    """The movement goes beyond what is simulated."""


@frozen
class Pass:
    """The movement may pass this signal at stop while the condition holds."""

    stop: str
    condition: Condition


@frozen
class Notice:
    """Something that the operator sees or hears for themself, with no telephone."""

    message: Filled
    from_movement: bool  # its whistle


Cue = Pause | Await | Put | Claim | Ring | Appear | Go | Arrive | Vanish | Pass | Notice | Write
