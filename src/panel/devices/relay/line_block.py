"""One end of a line block with two sections.

A train releases the block only by running through it: into the first section, then the second,
and out of the second last. A flicker, or a train that backs out again, leaves the direction set.
"""

from panel.devices.failure import with_failure, working
from panel.devices.spec import Device, Name, Resolver, Rule, SourcedSpec
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.logic.conditions import Condition, is_
from panel.words import msg

_INWARD = ("inward", "inward_first", "inward_both", "inward_second")
_OUTWARD = ("outward", "outward_first", "outward_both", "outward_second")


class LineBlock(SourcedSpec, frozen=True, kw_only=True):
    kind = "block"
    noun = msg("the line block to {id}")
    wording = {
        "free": msg("{name} is not set"),
        "inward": msg("{name} is set for a train towards this station"),
        "outward": msg("{name} is set for a train from this station"),
    }

    near: Name
    far: Name
    outward_when: Rule
    inward_by: Rule
    inward_released_by: Rule
    outward_released_by: Rule
    release_needs: tuple[Rule, ...] = ()

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        source, powered = resolver.source(self.source), resolver.powered
        near, far = (
            is_(resolver.device(section, "section"), "occupied").citing(source)
            for section in (self.near, self.far)
        )
        clear = ~near & ~far & powered
        may_release = clear & resolver.every(self.release_needs)
        inward = Trigger(
            "inward", resolver.rule(self.inward_by) & powered
        )  # asked anew after a cut
        release_inward = Trigger("release_inward", resolver.rule(self.inward_released_by))
        release_outward = Trigger("release_outward", resolver.rule(self.outward_released_by))
        rows = (
            Transition(("free",), "outward", resolver.rule(self.outward_when)),
            Transition(("free",), "inward", clear, inward),
            *_running_through(_INWARD, far, near, powered & working(name)),
            *_running_through(_OUTWARD, near, far, powered & working(name)),
            Transition(_INWARD, "free", may_release, release_inward, remedy=True),
            Transition(_OUTWARD, "free", may_release, release_outward, remedy=True),
        )
        shows = dict.fromkeys(_INWARD, "inward") | dict.fromkeys(_OUTWARD, "outward")
        states = ("free", *_INWARD, *_OUTWARD)
        chart = Chart(name, Role.MEMORY, states, rows, shows, source=source)
        return with_failure(self.device(chart), msg("{name} does not release behind a train"))


def _running_through(
    states: tuple[str, ...], first: Condition, second: Condition, following: Condition
) -> list[Transition]:
    empty, in_first, in_both, in_second = states
    steps = (
        ((empty,), in_first, first),
        ((in_first,), in_both, second),
        ((in_both,), in_first, first & ~second),
        ((in_both,), in_second, ~first),
        ((in_second,), in_both, first & second),
        ((in_second,), "free", ~first & ~second),
    )
    return [Transition(sources, dest, when & following) for sources, dest, when in steps]
