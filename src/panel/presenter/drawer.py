"""What the user pulls out over the station: a call, the books, the instructor's lists."""

from abc import ABC, abstractmethod
from collections.abc import Hashable

from panel.frozen import frozen
from panel.operations.actions import Action
from panel.presenter.shown import Choice, Offer
from panel.presenter.verbs import Verbs
from panel.training import Run
from panel.words import Words, msg


@frozen
class DrawerView:
    """What every drawer shows. `kind` tells a front end which other fields there are."""

    kind: str
    title: Words
    close: Choice


class Drawer(ABC):
    """One is out at a time. Its `verbs` are taken only for as long as it is."""

    def __init__(self, run: Run) -> None:
        self.verbs = Verbs()
        self._run = run

    @abstractmethod
    def view(self, offer: Offer) -> DrawerView:
        """Kept until there is a line or a happening, or until `state` changes."""

    def state(self) -> Hashable:
        """Changes whenever what it shows does with no line, and nothing new in the journal."""
        run = self._run
        return len(run.history), len(run.world.tasks), run.now // 60_000

    def lines_towards(self, action: Action | None) -> set[str]:
        """Those that lead from here to what the guide advises."""
        return {"close"}

    def stays_after(self, action: Action) -> bool:
        """Hear of what the user has done, and tell whether to stay out."""
        return True

    def _close(self, offer: Offer) -> Choice:
        return offer(msg("Close"), "close")
