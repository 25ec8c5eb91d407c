"""Indicator lamps."""

from panel.devices.failure import with_failure, working
from panel.devices.spec import Device, Resolver, Rule, Spec
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, following
from panel.words import msg

_STATES = ("off", "on", "flash")


class Lamp(Spec, frozen=True, kw_only=True):
    """Steady or flashing by its rules, and dark without power."""

    kind = "lamp"
    traits = Trait.ON_THE_DESK | Trait.UNDER_A_LEGEND
    description = msg("A lamp reports what is happening out by the track.")
    noun = msg("lamp {id}")
    wording = {
        "off": msg("{name} is not lit"),
        "on": msg("{name} is lit"),
        "flash": msg("{name} is flashing"),
    }
    demands = {"on": msg("{name} must be lit")}

    on_when: tuple[Rule, ...] = ()
    flash_when: tuple[Rule, ...] = ()

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """Flashing wins over steady. With a fault that puts it out."""
        alive = resolver.powered & working(name)
        cases = [
            ("flash", resolver.some(self.flash_when) & alive),
            ("on", resolver.some(self.on_when) & alive),
        ]
        chart = Chart(name, Role.FOLLOWER, _STATES, following(_STATES, cases, "off"))
        return with_failure(self.device(chart), msg("{name} is dead"))
