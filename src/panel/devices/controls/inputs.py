"""The chart that all inputs share."""

from panel.logic.charts import Chart, Role, Transition, besides
from panel.logic.conditions import ALWAYS, Condition


def input_chart(
    name: str,
    role: Role,
    states: tuple[str, ...],
    free: Condition = ALWAYS,
    may_return: Condition = ALWAYS,
) -> Chart:
    """An input that can go back to rest while it `may_return`, and elsewhere while it is `free`."""
    rest, *others = states
    back = Transition(tuple(others), rest, when=may_return, remedy=True)
    away = (Transition(besides(states, state), state, when=free, remedy=True) for state in others)
    return Chart(name, role, states, (back, *away))
