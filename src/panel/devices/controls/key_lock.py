"""A key lock that is released from the panel (S-lås). One withdrawal serves one movement."""

from panel.devices.spec import Device, Name, Resolver, Rule, SourcedSpec
from panel.logic.charts import Chart, Role, Transition, besides
from panel.logic.conditions import is_
from panel.words import msg

_STATES = ("locked", "released", "out", "serving", "used")


class KeyLock(SourcedSpec, frozen=True, kw_only=True):
    """Follows its key, and remembers whether the key has served a movement."""

    kind = "lock"
    description = msg("A lock holds its key until it is safe to take it out.")
    noun = msg("lock {id}")
    wording = {
        "locked": msg("{name} is locked"),
        "released": msg("{name} is still released"),
        "out": msg("the key is out of {name}"),
        "used": msg("the key from {name} has served one movement and has not been put back"),
    }

    key: Name
    released_when: Rule
    serving_when: Rule | None = None
    used_when: Rule | None = None

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """`serving` shows as `out`."""
        out = is_(resolver.device(self.key, "key"), "out")
        released = resolver.rule(self.released_when)
        rows = (
            Transition(besides(_STATES, "released"), "released", when=~out & released, remedy=True),
            Transition(besides(_STATES, "locked"), "locked", when=~out & ~released, remedy=True),
            Transition(("locked", "released"), "out", when=out, remedy=True),
            Transition(("out",), "serving", when=out & resolver.rule(self.serving_when)),
            Transition(("serving",), "used", when=out & resolver.rule(self.used_when)),
        )
        source = resolver.source(self.source)
        return [
            self.device(Chart(name, Role.MEMORY, _STATES, rows, {"serving": "out"}, source=source))
        ]
