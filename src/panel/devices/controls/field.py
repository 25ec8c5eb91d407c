"""What the world tells the relays: track sections, faults and other people's switches."""

from typing import Literal

from panel.devices.controls.inputs import input_chart
from panel.devices.failure import with_failure
from panel.devices.spec import Device, Resolver, Spec
from panel.devices.traits import Trait
from panel.logic.charts import Role
from panel.words import msg

ON_OFF = {"off": msg("{name} is off"), "on": msg("{name} is on")}


class Section(Spec, frozen=True, kw_only=True):
    """A piece of track that detects trains."""

    kind = "section"
    traits = Trait.ON_THE_DESK | Trait.UNDER_A_LEGEND | Trait.IN_THE_FIELD
    description = msg("This shows whether a train is on one piece of the track.")
    noun = msg("section {id}")
    wording = {"clear": msg("{name} is clear"), "occupied": msg("{name} is occupied")}
    demands = {"occupied": msg("{name} must be occupied")}

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """With a fault, which the world answers by showing it occupied."""
        section = self.device(input_chart(name, Role.FIELD, ("clear", "occupied")))
        return with_failure(section, msg("{name} has failed"))


class Switch(Spec, frozen=True, kw_only=True):
    """Any two-way input: the neighbour's route, a power cut, a switch on the desk."""

    kind = "switch"
    traits = Trait.ON_THE_DESK | Trait.UNDER_A_LEGEND | Trait.IN_THE_FIELD | Trait.NOTED
    noun = msg("switch {id}")
    wording = ON_OFF
    demands = {"on": msg("{name} must be on")}

    rest: Literal["off", "on"] = "off"
    on_desk: bool = False  # the operator's own

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """An input that stays where it is put."""
        role = Role.LATCHING if self.on_desk else Role.FIELD
        states = ("off", "on") if self.rest == "off" else ("on", "off")
        return [self.device(input_chart(name, role, states))]
