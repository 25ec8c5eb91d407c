"""Levers, and the collars that hold them in normal."""

from typing import Annotated, Literal

import msgspec

from panel.devices.inputs import input_chart
from panel.devices.spec import Device, Source, Spec, Wiring
from panel.logic.charts import Role
from panel.logic.conditions import is_
from panel.words import msg

Position = Literal["down", "left", "right", "plus", "minus"]


def collar_of(lever: str) -> str:
    return f"collar.{lever.partition('.')[2]}"


class Lever(Spec, frozen=True, kw_only=True):
    kind = "lever"
    noun = msg("lever {id}")
    wording = {
        "normal": msg("{name} is in normal"),
        "down": msg("{name} is down"),
        "left": msg("{name} is over to the left"),
        "right": msg("{name} is over to the right"),
        "plus": msg("{name} is over to plus"),
        "minus": msg("{name} is over to minus"),
    }
    demands = {
        "down": msg("{name} must be down"),
        "left": msg("{name} must be held to the left"),
        "right": msg("{name} must be held to the right"),
        "plus": msg("{name} must be held to plus"),
        "minus": msg("{name} must be held to minus"),
    }

    positions: Annotated[tuple[Position, ...], msgspec.Meta(min_length=1)] = ("down",)
    sprung: bool = False
    collar: Source | None = None

    def build(self, name: str, wiring: Wiring) -> list[Device]:
        role = Role.SPRUNG if self.sprung else Role.LATCHING
        states = ("normal", *dict.fromkeys(self.positions))
        if self.collar is None:
            return [self.device(input_chart(name, role, states))]
        source, collar = wiring.source(self.collar), collar_of(name)
        lever = self.device(input_chart(name, role, states, is_(collar, "off").citing(source)))
        fits = is_(name, "normal").citing(source)
        says = {
            "off": msg("{name} has no collar on", name=lever.label),
            "on": msg("{name} has a collar on", name=lever.label),
        }
        chart = input_chart(collar, Role.LATCHING, ("off", "on"), fits)
        return [
            lever,
            Device(chart, "collar", msg("the collar for {name}", name=lever.label), says),
        ]
