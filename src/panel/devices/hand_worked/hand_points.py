"""Points and derailers that are thrown by hand, and the turning boxes that show how they lie."""

from typing import Literal

from panel.devices.relay.points import Derailer, Points
from panel.devices.spec import Device, Name, Resolver, SourcedSpec
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, following
from panel.logic.conditions import is_
from panel.words import msg


class _Rodded(SourcedSpec, frozen=True, kw_only=True):
    """Joined to another device by a rod, so it has no position in between."""

    def rodded(
        self, name: str, resolver: Resolver, states: tuple[str, str], to: str, at_rest: str
    ) -> list[Device]:
        """It is in the first of its states while the device `to` is `at_rest`."""
        source = resolver.source(self.source)
        rows = following(states, [(states[0], is_(to, at_rest).citing(source))], states[1])
        return [self.device(Chart(name, Role.FOLLOWER, states, rows, source=source))]


class HandPoints(_Rodded, frozen=True, kw_only=True):
    """Points that are thrown by a weighted lever beside them."""

    kind = "hand_points"
    traits = Trait.POINTS | Trait.IN_THE_FIELD
    description = Points.description
    noun = Points.noun
    wording = Points.wording
    demands = Points.demands

    lever: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """They lie normal while the lever does."""
        lever = resolver.device(self.lever, "lever")
        return self.rodded(name, resolver, ("normal", "reverse"), lever, "normal")


class HandDerailer(_Rodded, frozen=True, kw_only=True):
    """A derailer that is thrown by its own lever."""

    kind = "hand_derailer"
    traits = Trait.DERAILER | Trait.IN_THE_FIELD
    description = Derailer.description
    noun = Derailer.noun
    wording = Derailer.wording
    demands = Derailer.demands

    lever: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """It is on the rail while the lever is in normal."""
        lever = resolver.device(self.lever, "lever")
        return self.rodded(name, resolver, ("on", "off"), lever, "normal")


class PointIndicator(_Rodded, frozen=True, kw_only=True):
    """Its value is the face that a movement towards the blades sees."""

    kind = "point_indicator"
    traits = Trait.ON_THE_DESK
    description = msg("This indicator shows the driver which way the points lie.")
    noun = msg("point indicator {id}")
    wording = {
        "51a": msg("{name} shows 51a, straight ahead"),
        "51c": msg("{name} shows 51c, to the left, and 51b the other way"),
        "51d": msg("{name} shows 51d, to the right, and 51b the other way"),
    }

    points: Name
    diverges: Literal["left", "right"]

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """51a while the points lie normal, and else the arrow for their side."""
        aspects = ("51a", "51c" if self.diverges == "left" else "51d")
        points = resolver.device(self.points, "hand_points")
        return self.rodded(name, resolver, aspects, points, "normal")


class DerailerIndicator(_Rodded, frozen=True, kw_only=True):
    """The turning box beside a hand derailer."""

    kind = "derailer_indicator"
    traits = Trait.ON_THE_DESK
    description = msg("This indicator shows whether the derailer is on the rail.")
    noun = msg("derailer signal {id}")
    wording = {
        "53": msg("{name} shows 53, track blocked"),
        "54": msg("{name} shows 54, track free"),
    }

    derailer: Name

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """53 while the derailer is on the rail."""
        derailer = resolver.device(self.derailer, "hand_derailer")
        return self.rodded(name, resolver, ("53", "54"), derailer, "on")
