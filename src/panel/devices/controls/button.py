"""Push buttons."""

from panel.devices.controls.inputs import input_chart
from panel.devices.spec import Device, Resolver, Spec
from panel.devices.traits import Trait
from panel.logic.charts import Role
from panel.words import msg


class Button(Spec, frozen=True, kw_only=True):
    """A push button on the desk, or at a neighbour's."""

    kind = "button"
    traits = Trait.ON_THE_DESK | Trait.UNDER_A_LEGEND | Trait.IN_THE_FIELD
    description = msg("A button gives an order to the relays behind the panel.")
    noun = msg("button {id}")
    wording = {"up": msg("{name} is not pressed"), "down": msg("{name} is pressed")}
    demands = {"down": msg("{name} must be held in")}

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """An input that springs back up."""
        return [self.device(input_chart(name, Role.SPRUNG, ("up", "down")))]
