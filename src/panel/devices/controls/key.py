"""Keys, on a hook or in a lock."""

from typing import Literal

from panel.devices.controls.inputs import input_chart
from panel.devices.failure import with_failure
from panel.devices.spec import Device, Resolver, Rule, Spec
from panel.devices.traits import Trait
from panel.logic.charts import Role
from panel.words import msg


class Key(Spec, frozen=True, kw_only=True):
    """A key that rules can trap where it is."""

    kind = "key"
    traits = Trait.ON_THE_DESK | Trait.IN_THE_FIELD | Trait.NOTED
    description = msg("Keys unlock things out by the track, so it matters where each key is.")
    noun = msg("key {id}")
    wording = {
        "hook": msg("{name} is on its hook"),
        "in": msg("{name} is in the lock"),
        "out": msg("{name} is out"),
    }
    demands = {"out": msg("{name} must be taken out"), "in": msg("{name} must be in the lock")}

    home: Literal["hook", "in", "out"] = "hook"  # out: the key of a lock that rests locked
    out_needs: tuple[Rule, ...] = ()
    in_needs: tuple[Rule, ...] = ()

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """One that is taken from its home can also go missing."""
        may_leave, may_enter = resolver.every(self.out_needs), resolver.every(self.in_needs)
        if self.home == "out":
            chart = input_chart(name, Role.LATCHING, ("out", "in"), may_enter, may_leave)
            return [self.device(chart)]
        chart = input_chart(name, Role.LATCHING, (self.home, "out"), may_leave, may_enter)
        key = self.device(chart)
        return with_failure(key, msg("{name} is missing"))
