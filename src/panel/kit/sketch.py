"""A folder that the Arduino IDE opens as it is."""

import hashlib
from pathlib import Path

from panel.files.problems import InputError, quoted
from panel.files.saving import save
from panel.files.shipped import HARDWARE
from panel.files.templates import render_template
from panel.link.wiring import LINK_LAMP_PIN, SHIFT_PINS, Line, Node, Wiring
from panel.words import msg

SKETCH = HARDWARE / "cmri_node" / "cmri_node.ino"

# SHA-256 of the sketch in earlier releases, with LF line ends. Nobody's work is lost with these.
_EARLIER_SKETCHES = ("f96523bb44cd2d414eafe62580a7b646a6b01c3b4b6974ecb9b41dcefcc456a2",)


def wiring_header(wiring: Wiring, node: Node) -> str:
    """The text of wiring.h: this node's pins, and the masks of its lamps."""
    devices = wiring.station.devices
    masks = {
        "ALL_LAMPS": sum(
            1 << line.bit for line in node.outputs if devices[line.name].kind != "bell"
        ),
        "STOP_LAMPS": wiring.lamps(node, "stop"),
        "PROCEED_LAMPS": wiring.lamps(node, "proceed"),
    }
    fits_a_mega = all(line.pin for line in (*node.inputs, *node.outputs))
    return render_template(
        "wiring.h",
        wiring=wiring,
        node=node,
        link_lamp_pin=LINK_LAMP_PIN,
        shift_pins=SHIFT_PINS,
        masks={
            n: ", ".join(f"0x{b:02X}" for b in bits.to_bytes(node.output_bytes, "little"))
            for n, bits in masks.items()
        },
        pins=fits_a_mega and {"INPUT_PINS": _pins(node.inputs), "OUTPUT_PINS": _pins(node.outputs)},
    )


def _pins(lines: tuple[Line, ...]) -> list[tuple[str | None, Line | None]]:
    by_bit = {line.bit: line for line in lines}
    every = (by_bit.get(bit) for bit in range(max(by_bit, default=0) + 1))
    return [(line.pin if line else "NO_PIN", line) for line in every]


def _is_ours(sketch: bytes, source: bytes) -> bool:
    digest = hashlib.sha256(sketch.replace(b"\r\n", b"\n")).hexdigest()
    return sketch == source or digest in _EARLIER_SKETCHES


def write_sketch(wiring: Wiring, node: Node, folder: Path) -> Path:
    """The IDE wants the sketch named after its folder. One that has been changed is kept."""
    sketch, source = folder / f"{folder.resolve().name}.ino", SKETCH.read_bytes()
    if sketch.is_file() and not _is_ours(sketch.read_bytes(), source):
        raise InputError(
            msg(
                "a different {name} is there already. Choose another folder.",
                name=quoted(sketch.name),
            ),
            folder,
        )
    save(sketch, source, make_folder=True)
    save(folder / "wiring.h", wiring_header(wiring, node).encode())
    return sketch
