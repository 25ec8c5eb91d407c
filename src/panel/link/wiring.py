"""wiring.toml: which bit of which node is which contact or lamp."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta, Struct

from panel.devices.spec import Name, Place, Written
from panel.files.problems import InputError, choose, quoted
from panel.frozen import frozen
from panel.layout import Station
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.layout.load import file_in
from panel.layout.names import word_of
from panel.link import SPEEDS as SPEEDS
from panel.words import Words, msg

WIRING_FILE = "wiring.toml"

Board = Literal["mega", "uno", "smini"]

# 0 and 1 carry the link, and 13 is its lamp.
MEGA_PINS = (
    *map(str, (*range(22, 54), *range(2, 13), *range(14, 22))),
    *(f"A{n}" for n in range(16)),
)
LINK_LAMP_PIN = 13
SHIFT_PINS = {
    "IN_DATA": 6,
    "IN_CLOCK": 7,
    "LOAD": 8,
    "ENABLE": 9,
    "LATCH": 10,
    "OUT_DATA": 11,
    "OUT_CLOCK": 12,
}

SMINI_BITS = (24, 48)
MOST_BITS = (64, 128)  # so that a burst to one node stays under its 64-byte buffer


class _Line(Struct, frozen=True):
    bit: Annotated[int, Meta(ge=0)]
    name: Name
    value: Written
    pin: int | str | None = None


class _Node(Struct, frozen=True):
    address: Annotated[int, Meta(ge=0, le=127)] = 0
    board: Board = "mega"
    inputs: tuple[_Line, ...] = ()
    outputs: tuple[_Line, ...] = ()


class _File(Struct, frozen=True):
    node: Annotated[tuple[_Node, ...], Meta(min_length=1, max_length=16)]
    baud: int = 115200
    stop_bits: Literal[1, 2] = 1


@frozen
class Line:
    """One bit of a node, and the value of a device that it stands for."""

    bit: int
    name: str
    value: str
    pin: str | None = None  # on a Mega; None if there are not enough


@frozen
class Node:
    """One board on the serial line, with its contacts and its lamps."""

    address: int
    board: Board
    inputs: tuple[Line, ...]
    outputs: tuple[Line, ...]

    @property
    def input_chips(self) -> int:
        """How many 8-bit shift registers its contacts need."""
        return _bytes_for(self.inputs)

    @property
    def output_chips(self) -> int:
        """How many 8-bit shift registers its lamps need."""
        return _bytes_for(self.outputs)

    @property
    def input_bytes(self) -> int:
        """No node is smaller than an SMINI, which is what other people's nodes expect."""
        return max(self.input_chips, SMINI_BITS[0] // 8)

    @property
    def dropped_by_set_bit(self) -> tuple[Line, ...]:
        """ArduinoCMRI 1.5.1 has a wrong bound, and so ignores a node's last seven inputs."""
        return tuple(line for line in self.inputs if line.bit > 8 * (self.input_bytes - 1))

    @property
    def output_bytes(self) -> int:
        """In a transmit frame: never fewer than an SMINI has."""
        return max(self.output_chips, SMINI_BITS[1] // 8)


@frozen
class Wiring:
    """A station's nodes and the settings of their line, checked."""

    station: Station
    nodes: tuple[Node, ...]
    baud: int
    stop_bits: int

    def adjusted(self, address: int | None, baud: int | None, stop_bits: int | None) -> "Wiring":
        """A new `address` is that of the first node; the others keep their distance from it."""
        shift = 0 if address is None else address - self.nodes[0].address
        nodes = tuple(replace(node, address=(node.address + shift) % 128) for node in self.nodes)
        return Wiring(self.station, nodes, baud or self.baud, stop_bits or self.stop_bits)

    def lamps(self, node: Node, word: str) -> int:
        """The bits of the signals' `stop` or `proceed` aspects."""
        charts = {line: self.station.devices[line.name].chart for line in node.outputs}
        return sum(
            1 << line.bit
            for line, chart in charts.items()
            if line.value in chart.groups.get(word, ())
        )


def _bytes_for(lines: tuple[Line, ...]) -> int:
    return max((line.bit // 8 + 1 for line in lines), default=0)


def load_wiring(station: Station, path: Path | None = None, board: Board | None = None) -> Wiring:
    """`path` and `board` stand in for the station's own file and the boards that it names."""
    if station.is_worked_by_screen:
        cause = msg("{station} is worked from a screen, so it has no panel to wire.")
        raise InputError(cause.about(station=station.name))
    document = Document(path or file_in(station.folder, WIRING_FILE))
    file = convert(document, (), document.tables, _File)
    with document.at(("baud",)):
        choose(str(file.baud), map(str, SPEEDS), msg("{word} is not allowed here.", word=file.baud))
    reader = _Reader(document, station)
    nodes = tuple(
        reader.node(("node", n), node, board or node.board) for n, node in enumerate(file.node)
    )
    return Wiring(station, nodes, file.baud, file.stop_bits)


class _Reader:
    def __init__(self, document: Document, station: Station) -> None:
        self._document = document
        self._devices = station.devices
        self._users: dict[tuple[object, ...], str] = {}

    def node(self, place: Place, node: _Node, board: Board) -> Node:
        with self._document.at((*place, "address")):
            self._take(("address", node.address), msg("address {n}", n=node.address), "")
        limits = SMINI_BITS if board == "smini" else MOST_BITS
        sides = (("inputs", node.inputs, limits[0]), ("outputs", node.outputs, limits[1]))
        inputs, outputs = (
            [self._line(node, side, each, most) for each in lines] for side, lines, most in sides
        )
        count = len(inputs) + len(outputs)
        if board == "mega" and count > len(MEGA_PINS):
            cause = msg(
                "{count} lines need more than a Mega's {pins} free pins. "
                "Use an Uno R3 with shift registers, or more nodes."
            )
            raise self._document.error(place, cause.about(count=count, pins=len(MEGA_PINS)))
        named = {line.pin for line in inputs + outputs}
        spare: Iterator[str] = (pin for pin in MEGA_PINS if pin not in named)

        def with_pins(lines: list[Line]) -> tuple[Line, ...]:
            in_order = sorted(lines, key=lambda line: line.bit)
            return tuple(replace(line, pin=line.pin or next(spare, None)) for line in in_order)

        return Node(node.address, board, with_pins(inputs), with_pins(outputs))

    def _line(self, node: _Node, side: str, line: _Line, most: int) -> Line:
        with self._document.at(line.name.place):
            is_input = side == "inputs"
            device = (self._devices.find_input if is_input else self._devices.find)(line.name.text)
            value = word_of(device, line.value.text)
            user = f"{device.name} {value}"
            if is_input and value == device.chart.rest:
                raise InputError(
                    msg("a contact must close away from rest, not at {value}.", value=quoted(value))
                )
            if value in device.chart.groups:
                raise InputError(msg("{word} is not allowed here.", word=quoted(value)))
            if line.bit >= most:
                raise InputError(msg("this board has only {count} {side}.", count=most, side=side))
            self._take((node.address, side, line.bit), msg("bit {n}", n=line.bit), user)
            if is_input:
                self._take((user,), user, user)
            pin = None
            if line.pin is not None:
                complaint = msg("pin {pin} is not a free pin on a Mega.", pin=quoted(str(line.pin)))
                pin = choose(str(line.pin), MEGA_PINS, complaint)
                self._take((node.address, "pin", pin), msg("pin {n}", n=pin), user)
        return Line(line.bit, device.name, value, pin)

    def _take(self, key: tuple[object, ...], what: Words, user: str) -> None:
        if key in self._users:
            other = self._users[key]
            clash = msg("{what} is used twice; {other} has it already.", what=what, other=other)
            raise InputError(
                clash if other and other != what else msg("{what} is used twice.", what=what)
            )
        self._users[key] = user
