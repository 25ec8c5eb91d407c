"""The question that stands between the Hand in tool and the end of a lesson."""

from panel.frozen import frozen
from panel.operations.actions import Action, HandIn
from panel.presenter.drawer import Drawer, DrawerView
from panel.presenter.shown import Choice, Offer
from panel.script.write import line_of
from panel.words import Words, msg


@frozen
class HandInView(DrawerView):
    """`confirm` ends the lesson, and `go_on` is the same as closing the drawer."""

    text: Words
    confirm: Choice
    go_on: Choice


class HandInDrawer(Drawer):
    """Nothing is handed in until the user has pressed a second time, in another place."""

    def view(self, offer: Offer) -> HandInView:
        """It says nothing of how the attempt stands."""
        text = msg(
            "The lesson ends here, and is graded as it stands. "
            "Whatever is left undone counts against you."
        )
        confirm = offer(msg("Yes, hand in"), line_of(HandIn()))
        go_on = offer(msg("No, go on working"), "close", chosen=True)
        title = msg("Hand in the lesson?")
        return HandInView("hand in", title, self._close(offer), text, confirm, go_on)

    def stays_after(self, action: Action) -> bool:
        """Whatever the user does is an answer."""
        return False
