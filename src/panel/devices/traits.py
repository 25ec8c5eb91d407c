"""What a kind of device declares itself to be, so that no other package lists kinds by name."""

from enum import Flag, auto


class Trait(Flag):
    """Joined with `|`. Where a trait is asked for, several joined mean any one of them."""

    NONE = 0

    # Each signal is one of these three. The proof asks far more of a main signal than of the rest.
    MAIN_SIGNAL = auto()  # lets a train go, so all its sections must be clear
    SHUNTING_SIGNAL = auto()  # lets a shunt go, perhaps into occupied track
    WARNING_SIGNAL = auto()  # only tells of what lies ahead, so no movement starts or ends at it

    DWARF = auto()  # a shunting signal that trains run on past
    POINTS = auto()  # powered or thrown by hand
    DERAILER = auto()

    # Where board.toml may put it. With `lit`, any device can be shown as a lamp.
    ON_THE_DESK = auto()
    UNDER_A_LEGEND = auto()
    IN_THE_FIELD = auto()

    NOTED = auto()  # its changes go into a run's journal


Kind = str | Trait  # a kind by its name, or every kind that has a trait
