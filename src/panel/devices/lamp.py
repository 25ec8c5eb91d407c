"""Indicator lamps."""

from panel.devices.spec import Device, Rule, Spec, Wiring
from panel.logic.charts import Chart, Role, following
from panel.words import msg

_STATES = ("off", "on", "flash")


class Lamp(Spec, frozen=True, kw_only=True):
    kind = "lamp"
    noun = msg("lamp {id}")
    wording = {
        "off": msg("{name} is not lit"),
        "on": msg("{name} is lit"),
        "flash": msg("{name} is flashing"),
    }
    demands = {"on": msg("{name} must be lit")}

    on_when: tuple[Rule, ...] = ()
    flash_when: tuple[Rule, ...] = ()

    def build(self, name: str, wiring: Wiring) -> list[Device]:
        cases = [
            ("flash", wiring.some(self.flash_when) & wiring.powered),
            ("on", wiring.some(self.on_when) & wiring.powered),
        ]
        return [self.device(Chart(name, Role.FOLLOWER, _STATES, following(_STATES, cases, "off")))]
