"""What is on show at the panel: a challenge, a demonstration or free play."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping

from panel.frozen import frozen
from panel.training import Run
from panel.words import Words


@frozen
class Touch:
    """A finger on a device, or on a thing of the diagram by its key."""

    device: str
    is_control: bool = False  # and not a lamp or the like, which can only be asked about
    side: str | None = None  # the position that the finger points to, if it is clear


class Activity(ABC):
    """Its time is real milliseconds. Its run may go faster."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.headline: Words = ""
        self.caption: Words = ""
        self.is_over = False

    @property
    def pointing(self) -> Mapping[str, str]:
        """The controls to point at, each with the position that it should go to, or none."""
        return {}

    @property
    def attention(self) -> tuple[str, ...]:
        """What should be in view, where not everything can be."""
        return tuple(self.pointing)

    @property
    def waits_for_visitor(self) -> bool:
        """Whether time that passes now counts as idle."""
        return True

    @abstractmethod
    def advance(self, milliseconds: int) -> None:
        """Let real time pass."""

    @abstractmethod
    def touch(self, touch: Touch, pointer: Hashable) -> None:
        """A finger has come to a control on the screen."""

    @abstractmethod
    def lift(self, pointer: Hashable) -> None:
        """A finger has left the screen."""

    @abstractmethod
    def move(self, inputs: Mapping[str, str]) -> None:
        """Controls have moved on the real panel."""
