"""What hangs on each output, its resistor, and whether the board can drive it all."""

from collections import Counter

from panel.devices.traits import Trait
from panel.files.problems import InputError
from panel.frozen import frozen
from panel.layout import Station
from panel.layout.signal_heads import HEADS, Flash
from panel.link.wiring import Line, Node
from panel.words import Words, msg

SUPPLY_VOLTS = 5.0
LED_MILLIAMPS = 4.0  # plenty for a modern LED indoors
BUZZER_MILLIAMPS = 30.0
BOARD_MILLIAMPS = 90.0  # what the Arduino itself takes, generously

# Typical values; a builder's own LEDs may differ by a few tenths.
_FORWARD_VOLTS = {"red": 2.0, "yellow": 2.0, "green": 3.0, "blue": 3.0, "white": 3.0, "violet": 3.0}
_E12 = [
    step * decade
    for decade in (10, 100)
    for step in (10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82)
]
_BASE_VOLTS = 0.7


@frozen
class Load:
    """The LEDs, or the buzzer, on one output."""

    colour: str | None  # None for a buzzer's transistor
    leds: int = 1  # in series
    size: int = 5  # millimetres
    flash: Flash | None = None  # the bit is steady, so the LED must flash by itself
    borrowed: tuple[tuple[str, str], ...] = ()  # aspects whose LEDs it also lights, and the colours

    @property
    def ohms(self) -> int:
        """The smallest E12 resistor that keeps the current within `LED_MILLIAMPS`."""
        return next(r for r in _E12 if r >= self._volts * 1000 / LED_MILLIAMPS)

    @property
    def milliamps(self) -> float:
        """What the output gives when it is on, also to the LEDs that it borrows."""
        through_diodes = (Load(colour) for _, colour in self.borrowed)
        others = sum((each._volts - _BASE_VOLTS) * 1000 / each.ohms for each in through_diodes)
        return others + (self._volts * 1000 / self.ohms if self.leds else 0)

    @property
    def _volts(self) -> float:
        return SUPPLY_VOLTS - (
            _FORWARD_VOLTS[self.colour] * self.leds if self.colour else _BASE_VOLTS
        )


LINK_LAMP = Load("yellow")
PIVOT_LAMP = Load("white", size=3)  # the one that every aspect of a dwarf has, wired always lit


@frozen
class Budget:
    """The current that something must carry, beside the most that it may."""

    what: Words
    milliamps: float
    limit: float


def load_of(station: Station, line: Line) -> Load:
    """What an output must drive, from the kind of its device and the aspect that it shows."""
    kind = station.devices[line.name].kind
    if kind == "bell":
        return Load(None)
    if kind in HEADS:
        head = HEADS[kind]
        lens = head.lenses[dict(head.aspects).get(line.value, (0,))[-1]]
        # A bar is the two LEDs at its ends. Two white ones in series would need more than 5 V.
        if lens.length:
            return Load("yellow", 2, 3)
        within = head.within(line.value)
        borrowed = tuple((aspect, head.lenses[lit[-1]].colour) for aspect, lit in within.items())
        has_own = all(head.lenses[lit[-1]] is not lens for lit in within.values())
        flash = dict(head.flashes).get(line.value)
        return Load(lens.colour, int(has_own), led_size(lens.radius), flash, borrowed)
    colours = (
        p.colour
        for p in station.board.parts
        if line.name in (p.device, p.lamp) and p.lit in (None, line.value)
    )
    colour = next(colours, "white")
    return Load(colour if colour in _FORWARD_VOLTS else "white")


def led_size(lens_radius: float) -> int:
    """3 or 5 millimetres, for a lens of this radius on the screen."""
    return 5 if lens_radius > 6 else 3


def pivot_lamps(station: Station, node: Node) -> int:
    """One for each dwarf signal on the node: the lamp that its aspects share."""
    return len({line.name for line in node.outputs if station.devices[line.name].has(Trait.DWARF)})


def current_budget(station: Station, node: Node) -> list[Budget]:
    """With every output on at once, as in the lamp test."""
    loads = {line: load_of(station, line) for line in node.outputs}
    lamps = sum(load.milliamps for load in loads.values()) + LINK_LAMP.milliamps
    heaviest = max(load.milliamps for load in (LINK_LAMP, *loads.values()))
    if node.board == "uno":
        chips: Counter[int] = Counter()
        for line, load in loads.items():
            chips[line.bit // 8] += round(load.milliamps * 10)
        budget = [
            Budget(msg("One 74HC595 output"), heaviest, 6),
            Budget(msg("One 74HC595 in all"), max(chips.values(), default=0) / 10, 70),
        ]
    else:
        budget = [
            Budget(msg("One pin"), heaviest, 20),
            Budget(msg("All pins together"), lamps, 200),
        ]
    others = BUZZER_MILLIAMPS * sum(load.colour is None for load in loads.values())
    others += pivot_lamps(station, node) * PIVOT_LAMP.milliamps + 0.5 * len(node.inputs)
    budget.append(
        Budget(msg("From USB, with the board itself"), lamps + others + BOARD_MILLIAMPS, 500)
    )
    for row in (each for each in budget if each.milliamps > each.limit):
        cause = msg(
            "{what}: {drawn} mA is over the limit of {limit} mA. Spread the lamps over more nodes."
        )
        raise InputError(
            cause.about(what=row.what, drawn=round(row.milliamps), limit=round(row.limit))
        )
    return budget
