"""Levers, and the collars and padlocks that hold them in normal."""

from typing import Annotated, Literal

import msgspec

from panel.devices.controls.inputs import input_chart
from panel.devices.spec import Device, Resolver, Rule, Source, Spec
from panel.devices.traits import Trait
from panel.frozen import frozen
from panel.logic.charts import Role
from panel.logic.conditions import all_of, is_
from panel.words import Message, msg

Position = Literal["down", "left", "right", "plus", "minus", "reverse"]


@frozen
class _Holder:
    """Something that fits a lever in normal, and keeps it there."""

    kind: str
    noun: Message
    off: Message
    on: Message
    description: Message

    def name_for(self, lever: str) -> str:
        """Its own kind, and then the lever's id."""
        return f"{self.kind}.{lever.partition('.')[2]}"

    def device(self, lever: Device, source: str) -> Device:
        """An input that can be put on only while the lever is in normal."""
        fits = is_(lever.name, "normal").citing(source)
        chart = input_chart(self.name_for(lever.name), Role.LATCHING, ("off", "on"), fits)
        noun, off, on = (words.about(name=lever.label) for words in (self.noun, self.off, self.on))
        says = {"off": off, "on": on}
        return Device(
            chart, self.kind, noun, says, traits=Trait.ON_THE_DESK, description=self.description
        )


_COLLAR = _Holder(
    "collar",
    msg("the collar for {name}"),
    msg("{name} has no collar on"),
    msg("{name} has a collar on"),
    msg("A collar is put on a lever so that nobody can move it by mistake."),
)
_PADLOCK = _Holder(
    "padlock",
    msg("the padlock for {name}"),
    msg("{name} is not padlocked"),
    msg("{name} is padlocked"),
    msg("A padlock keeps a lever from being moved by anyone who has no key."),
)


def collar_of(lever: str) -> str:
    """The name of this lever's collar, whether or not it has one."""
    return _COLLAR.name_for(lever)


def padlock_of(lever: str) -> str:
    """The name of this lever's padlock, whether or not it has one."""
    return _PADLOCK.name_for(lever)


class Lever(Spec, frozen=True, kw_only=True):
    """It moves unless something mechanical holds it. The relays may then do nothing."""

    kind = "lever"
    traits = Trait.ON_THE_DESK
    description = msg(
        "A lever asks the relays to change a signal or something else out by the track."
    )
    noun = msg("lever {id}")
    wording = {
        "normal": msg("{name} is in normal"),
        "down": msg("{name} is down"),
        "left": msg("{name} is over to the left"),
        "right": msg("{name} is over to the right"),
        "plus": msg("{name} is over to plus"),
        "minus": msg("{name} is over to minus"),
        "reverse": msg("{name} is thrown over"),
    }
    demands = {
        "down": msg("{name} must be down"),
        "left": msg("{name} must be held to the left"),
        "right": msg("{name} must be held to the right"),
        "plus": msg("{name} must be held to plus"),
        "minus": msg("{name} must be held to minus"),
        "reverse": msg("{name} must be thrown over"),
    }

    positions: Annotated[tuple[Position, ...], msgspec.Meta(min_length=1)] = ("down",)
    sprung: bool = False
    collar: Source | None = None
    padlock: Source | None = None
    throw_needs: tuple[Rule, ...] = ()  # locks that hold it in normal
    restore_needs: tuple[Rule, ...] = ()  # locks that hold it over

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """With its collar and padlock, if it has them."""
        role = Role.SPRUNG if self.sprung else Role.LATCHING
        states = ("normal", *dict.fromkeys(self.positions))
        holders = [
            (holder, holder.name_for(name), resolver.source(source))
            for holder, source in ((_COLLAR, self.collar), (_PADLOCK, self.padlock))
            if source
        ]
        unheld = all_of(is_(own, "off").citing(source) for _, own, source in holders)
        free, may_return = (
            unheld & resolver.every(self.throw_needs),
            resolver.every(self.restore_needs),
        )
        lever = self.device(input_chart(name, role, states, free, may_return))
        return [lever, *(holder.device(lever, source) for holder, _, source in holders)]
