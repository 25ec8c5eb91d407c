"""What the operator holds up or hangs up. People heed these; no relay has to."""

from panel.devices.controls.inputs import input_chart
from panel.devices.spec import Device, Resolver, Spec
from panel.devices.traits import Trait
from panel.logic.charts import Role
from panel.words import msg


class HandSignal(Spec, frozen=True, kw_only=True):
    """A flag, a disc or a gesture that drivers obey."""

    kind = "hand_signal"
    traits = Trait.ON_THE_DESK
    description = msg("The station master gives this signal to the driver by hand.")
    noun = msg("hand signal {id}")
    wording = {"off": msg("{name} is not being given"), "on": msg("{name} is being given")}
    demands = {"on": msg("{name} must be given")}

    sprung: bool = False  # a gesture, which is over when it is let go

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """An input that nothing can hold."""
        role = Role.SPRUNG if self.sprung else Role.LATCHING
        return [self.device(input_chart(name, role, ("off", "on")))]


class Reminder(Spec, frozen=True, kw_only=True):
    """A sign that is hung up so that something is not forgotten."""

    kind = "reminder"
    traits = Trait.ON_THE_DESK
    description = msg("A reminder helps the station master to keep something in mind.")
    noun = msg("reminder {id}")
    wording = {"off": msg("{name} is not hung up"), "on": msg("{name} is hung up")}

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """An input that stays where it is put."""
        return [self.device(input_chart(name, Role.LATCHING, ("off", "on")))]
