"""Telling that a movement has gone through: its sections were occupied in order, and are clear."""

from collections.abc import Iterable

from panel.devices.spec import Device, Name, Resolver
from panel.logic.charts import Chart, Role, Transition
from panel.logic.conditions import Condition, all_of, is_
from panel.words import msg


def passage(
    owner: str, sections: Iterable[Name], watching: Condition, resolver: Resolver
) -> tuple[Condition, list[Device]]:
    """The condition, and the relay for each section that remembers it while `watching` holds."""
    relays, passed, in_turn = [], [], watching
    for section in dict.fromkeys(resolver.device(each, "section") for each in sections):
        name, number = f"{owner}.{section}", section.partition(".")[2]
        rows = (
            Transition(("waiting",), "passed", when=in_turn & is_(section, "occupied")),
            Transition(("passed",), "waiting", when=~watching),
        )
        chart = Chart(name, Role.MEMORY, ("waiting", "passed"), rows, auxiliary=True)
        label = msg("section {id}", id=number)
        says = {
            "waiting": msg("{name} has not been passed", name=label),
            "passed": msg("{name} has been passed", name=label),
        }
        relays.append(Device(chart, "passage", label, says))
        in_turn = watching & is_(name, "passed")
        passed.append(is_(name, "passed") & is_(section, "clear"))
    return all_of(passed), relays
