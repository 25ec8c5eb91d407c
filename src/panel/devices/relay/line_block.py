"""One end of a line block, which gives the line to one direction at a time.

Each direction is freed in one or more of three ways: by a train that runs through the block's two
sections, by hand, or by itself when a rule holds.

To run through is to enter the first section, then the second, and leave the second last. A flicker,
or a train that backs out again, leaves the direction set.
"""

from dataclasses import replace

from panel.devices.failure import with_failure, working
from panel.devices.spec import Device, Name, Resolver, Rule, SourcedSpec, only_if
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.logic.conditions import Condition, Is, all_of, is_
from panel.words import msg

_STAGES = ("first", "both", "second")  # the sections that a train is in as it runs through


class LineBlock(SourcedSpec, frozen=True, kw_only=True):
    """Set outwards by this station's exit, or inwards by the neighbour's."""

    kind = "block"
    noun = msg("the line block to {id}")
    description = msg("The line block lets only one train at a time onto the line.")
    wording = {
        "free": msg("{name} is not set"),
        "inward": msg("{name} is set for a train towards this station"),
        "outward": msg("{name} is set for a train from this station"),
    }

    near: Name | None = None
    far: Name | None = None
    outward_when: Rule
    inward_by: Rule | None = None  # a request, which is forgotten if it is refused
    inward_when: Rule | None = None  # it stands until it is granted
    inward_needs: tuple[Rule, ...] = ()
    inward_released_by: Rule | None = None
    outward_released_by: Rule | None = None
    inward_released_when: Rule | None = None
    outward_released_when: Rule | None = None
    release_needs: tuple[Rule, ...] = ()  # unless a train releases it

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """One that trains release can fail to, so it gets a fault, and the journal follows it."""
        self._check(resolver)
        source = resolver.source(self.source)
        occupied = [
            is_(resolver.device(section, "section"), "occupied").citing(source)
            for section in filter(None, (self.near, self.far))
        ]
        inward, outward = (
            (way, *(f"{way}_{stage}" for stage in _STAGES if occupied))
            for way in ("inward", "outward")
        )
        rows = self._rows(name, resolver, inward, outward, occupied)
        shows = {state: way[0] for way in (inward, outward) for state in way if occupied}
        chart = Chart(name, Role.MEMORY, ("free", *inward, *outward), rows, shows, source=source)
        block = self.device(chart)
        if not occupied:
            return [block]
        noted = replace(block, traits=Trait.NOTED)
        return with_failure(noted, msg("{name} does not release behind a train"))

    def _check(self, resolver: Resolver) -> None:
        has_sections = self.near or self.far
        needed = {  # the setting to ask for, and all that would do
            "near": self.near or not has_sections,
            "far": self.far or not has_sections,
            "inward_by": self.inward_by or self.inward_when,
            "inward_released_by": self.inward_released_by or self.inward_released_when,
            "outward_released_by": self.outward_released_by or self.outward_released_when,
        }
        for key in (key for key, given in needed.items() if not given):
            resolver.refuse(self.source, msg("the setting {key} is missing.", key=f"'{key}'"))

    def _rows(
        self,
        name: str,
        resolver: Resolver,
        inward: tuple[str, ...],
        outward: tuple[str, ...],
        occupied: list[Is],
    ) -> tuple[Transition, ...]:
        rule, powered = resolver.rule, resolver.powered
        clear, following = all_of(~each for each in occupied), powered & working(name)
        needs, release_needs = resolver.every(self.inward_needs), resolver.every(self.release_needs)
        asked = Trigger("inward", rule(self.inward_by) & powered)  # anew after a power cut
        rows = [
            # Order: outward is first. This station's exit is locked by then, and the block must not
            # be turned against it by a neighbour who asks in the same instant.
            Transition(("free",), "outward", when=rule(self.outward_when)),
            *only_if(
                self.inward_when,
                Transition(("free",), "inward", when=rule(self.inward_when) & clear & needs),
            ),
            *only_if(
                self.inward_by,
                Transition(("free",), "inward", when=clear & powered & needs, on=asked),
            ),
        ]
        if occupied:
            near, far = occupied
            rows += _running_through(inward, far, near, following)
            rows += _running_through(outward, near, far, following)
        for way, released_when in (
            (outward, self.outward_released_when),
            (inward, self.inward_released_when),
        ):
            done = rule(released_when) & clear & release_needs
            rows += only_if(released_when, Transition(way, "free", when=done))
        for way, by in ((inward, self.inward_released_by), (outward, self.outward_released_by)):
            may, release = clear & powered & release_needs, Trigger(f"release_{way[0]}", rule(by))
            rows += only_if(by, Transition(way, "free", when=may, on=release, remedy=True))
        return tuple(rows)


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
    return [Transition(sources, dest, when=when & following) for sources, dest, when in steps]
