"""Keys, on a hook or in a lock."""

from typing import Literal

from panel.devices.failure import with_failure
from panel.devices.inputs import input_chart
from panel.devices.spec import Device, Rule, Spec, Wiring
from panel.logic.charts import Role
from panel.words import msg


class Key(Spec, frozen=True, kw_only=True):
    kind = "key"
    noun = msg("key {id}")
    wording = {
        "hook": msg("{name} is on its hook"),
        "in": msg("{name} is in the lock"),
        "out": msg("{name} is out"),
    }
    demands = {"out": msg("{name} must be taken out")}

    home: Literal["hook", "in"] = "hook"
    out_needs: tuple[Rule, ...] = ()

    def build(self, name: str, wiring: Wiring) -> list[Device]:
        free = wiring.every(self.out_needs)
        key = self.device(input_chart(name, Role.LATCHING, (self.home, "out"), free))
        return with_failure(key, msg("{name} is missing"))
