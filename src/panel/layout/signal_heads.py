"""The shapes of lenses and signal repeaters, for the screen and the faceplate alike."""

from panel.frozen import frozen

XY = tuple[float, float]


@frozen
class Lens:
    """One light, round or a slot, placed from the middle of its head."""

    colour: str
    radius: float
    at: XY = (0, 0)
    length: float = 0  # of the straight part of a slot
    degrees: float = 0


@frozen
class Flash:
    """A rhythm: lit for the first part of each period."""

    period: int  # milliseconds
    lit: int

    def is_lit(self, now: int) -> bool:
        """At this many milliseconds, so that all with one rhythm keep in step."""
        return now % self.period < self.lit


# 40 and 90 a minute. The rules say only "slow" and "fast".
SLOW, FAST = Flash(1500, 1000), Flash(667, 333)
SIGNAL_FLASH = Flash(1000, 500)  # 60 a minute is assumed


@frozen
class Head:
    """A signal's repeater: its outline, its lenses, and which of them each aspect lights."""

    size: XY
    corner: float
    lenses: tuple[Lens, ...]
    aspects: tuple[tuple[str, tuple[int, ...]], ...]
    flashes: tuple[tuple[str, Flash], ...] = ()  # by aspect

    def within(self, aspect: str) -> dict[str, tuple[int, ...]]:
        """The other aspects whose lights are all part of this one."""
        lit = set(dict(self.aspects).get(aspect, ()))
        return {other: lenses for other, lenses in self.aspects if set(lenses) < lit}


def _crossing_head(colour: str, stop: str, proceed: str) -> Head:
    lenses = (Lens(colour, 8.6, (-13, 0)), Lens("white", 8.6, (13, 0)))
    return Head(
        (58, 31), 6, lenses, ((stop, (0,)), (proceed, (1,))), ((stop, SLOW), (proceed, FAST))
    )


_HIGH_SHUNTING = Head(
    (44, 44),
    22,
    (Lens("white", 3.6, length=24), Lens("white", 3.6, length=24, degrees=45)),
    (("41", (0,)), ("42", (1,))),
)
_MAIN = Head(
    (58, 31),
    15.5,
    (Lens("red", 8.6, (-13, 0)), Lens("green", 8.6, (13, 0))),
    (("20B", (0,)), ("21", (1,))),
)
_DWARF = Head(
    (48, 48),
    7,
    tuple(Lens("white", 5, at) for at in ((13, 13), (-13, 13), (-6, -6), (13, -13))),
    (("43", (0, 1)), ("44", (0, 2)), ("45", (0, 3)), ("46", (1, 3))),
)
_THREE_LIGHTS = Head(
    (80, 31),
    15.5,
    (Lens("green", 8.6, (24, 0)), Lens("red", 8.6), Lens("green", 8.6, (-24, 0))),
    (("20A", (1,)), ("20B", (1,)), ("21", (0,)), ("22", (0, 2))),
    (("20A", SIGNAL_FLASH),),
)
_DISTANT = Head(
    (58, 31),
    9,
    (Lens("yellow", 8.6, (13, 0)), Lens("green", 8.6, (-13, 0))),
    (("23", (0,)), ("24", (0, 1)), ("25", (1,))),
    tuple((aspect, SIGNAL_FLASH) for aspect in ("23", "24", "25")),
)
TURNING_BOXES = ("point_indicator", "derailer_indicator")  # painted faces, with no lenses
HEADS = {
    "main_signal": _MAIN,
    "entry_signal": _MAIN,
    "crossing_signal": _crossing_head("red", "55", "56"),
    "crossing_distant": _crossing_head("violet", "57", "58"),
    "shunting_signal": _HIGH_SHUNTING,
    "waiting_signal": _HIGH_SHUNTING,
    "dwarf_signal": _DWARF,
    "route_dwarf": _DWARF,
    "route_signal": _THREE_LIGHTS,
    "distant_signal": _DISTANT,
}
