"""The chart that all inputs share."""

from panel.logic.charts import Chart, Role, Transition, besides
from panel.logic.conditions import ALWAYS, Condition


def input_chart(name: str, role: Role, states: tuple[str, ...], free: Condition = ALWAYS) -> Chart:
    """An input that can always go back to rest, and anywhere else while it is `free`."""
    rest, *others = states
    back = Transition(tuple(others), rest, remedy=True)
    away = (Transition(besides(states, state), state, free, remedy=True) for state in others)
    return Chart(name, role, states, (back, *away))
